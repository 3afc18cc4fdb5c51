# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes Companion's descriptor of a declared block."""
import re
from string import Template
from typing import Any

import yaml
from declarations import Declaration, Entry, help_of, ports_help, with_sections


def _id(parameter: Entry) -> str:
    return str(parameter.get("field") or parameter["name"])


def _dtype(parameter: Entry) -> str:
    return str(parameter.get("dtype") or parameter["type"].get("dtype", "raw"))


def _field(parameter: Entry) -> Entry:
    field: Entry = {"id": _id(parameter), "label": parameter["label"], "dtype": _dtype(parameter)}
    if (initial := parameter.get("initial", parameter.get("default", "blank"))) != "blank":
        field["default"] = str(initial)
    options = (
        {"False": "No", "True": "Yes"} if field["dtype"] == "bool" else parameter.get("options")
    )
    if options:
        field |= {"options": list(options), "option_labels": list(options.values())}
    return field | ({"hide": parameter["hide"]} if parameter.get("hide") else {})


def _port(port: Entry, side: str) -> Entry:
    if port.get("domain") == "message":
        entry = {"domain": "message", "id": port["name"]}
    else:
        entry = {"label": port["name"], "dtype": port.get("dtype") or "complex"}
    if port.get("vlen"):
        entry["vlen"] = f"${{ {port['vlen']} }}"
    if port.get("count"):  # the owner of an attribute may be None, after a typing error
        count = re.sub(r"^([\w.()]+)\.(\w+)$", r"\1, '\2'", port["count"])
        entry[
            "multiplicity"
        ] = f"${{ mimosm.companion.ports(id, '{side} {port['name']}', {count}) }}"
    return entry | {key: port[key] for key in ("multiplicity", "optional", "hide") if port.get(key)}


def _checks(parameter: Entry) -> list[str]:
    of_type, own = parameter["type"].get("check"), parameter.get("check") or []
    checks = [Template(of_type).substitute(name=_id(parameter))] if of_type else []
    if parameter.get("range"):
        checks.append(f" <= {_id(parameter)} <= ".join(map(str, parameter["range"])))
    return checks + ([own] if isinstance(own, str) else own)


def _passed(parameter: Entry) -> str:
    quote = '"' * (_dtype(parameter) == "enum")
    value = parameter.get("passes") or f"{quote}${{{_id(parameter)}}}{quote}"
    return f"{parameter['name']}={value}" if "default" in parameter else value


def _documentation(declared: Declaration, fields: list[Entry]) -> str:
    text, lines = declared.keys["help"], []
    if not declared.base:
        names = ", ".join(attribute["name"] for attribute in declared.attributes)
        text += (
            "\n\nInput, Output: none. Put this block's ID into a field of other blocks. "
            f"The variable has the attributes {names}."
        )
    for field in fields:
        lines.append(f"{field['label']}: {help_of(field)} {field['type'].get('hint', '')}".strip())
        options = field.get("options") or {}
        presets = [method for method in declared.methods if method["name"] in options]
        lines += [f"{options[preset['name']]}: {preset['help']}" for preset in presets]
    return with_sections(text, ports_help(declared) | {"Parameters": lines})


def descriptor(declared: Declaration) -> Entry:
    own = dict(declared.keys.get("companion", {}))
    fields = [parameter for parameter in declared.parameters if parameter.get("field", True)]
    block: Entry = {
        "id": f"mimosm_{declared.name}",
        "label": declared.keys["label"],
        "category": f"[MIMO]/{declared.subject.capitalize()}",
        "flags": ["python"] if declared.base else ["show_id", "python"],
        "parameters": list(map(_field, fields)),
        "inputs": [_port(port, "input") for port in declared.inputs],
        "outputs": [_port(port, "output") for port in declared.outputs],
        "value": own.pop("value", None),
    }
    templates: Entry = {"imports": "from gnuradio import mimosm"}
    if declared.base:  # a description's own error shows in Companion
        block["asserts"] = [
            f"${{ {check} }}"
            for check in sum(map(_checks, fields), []) + declared.keys.get("checks", [])
        ]
        templates["make"] = f"mimosm.{declared.name}({', '.join(map(_passed, declared.arguments))})"
    setters = [f"set_{f['name']}(${{{_id(f)}}})" for f in fields if f.get("setter")]
    if callbacks := setters + own.pop("callbacks", []):
        templates["callbacks"] = callbacks
    block |= {"templates": templates | own, "documentation": _documentation(declared, fields)}
    return {key: value for key, value in block.items() if value} | {"file_format": 1}


class _Dumper(yaml.SafeDumper):  # type: ignore[misc]
    def represent_scalar(self, tag: str, value: str, style: str | None = None) -> Any:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def descriptor_text(declared: Declaration) -> str:
    block = descriptor(declared)
    return str(yaml.dump(block, None, _Dumper, sort_keys=False, default_flow_style=None, width=999))
