# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads declarations/, and fills in what each entry inherits. docs/declarations.md has the keys."""
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[1]
Entry = dict[str, Any]

_FILE_KEYS = """label kind module base header help cpp also parameters returns inputs outputs checks
attribute attributes methods companion"""
_KEYS = {
    "parameters": """like type default help range options struct setter argument field label dtype
    initial hide passes check""",
    "ports": "like help dtype vlen count multiplicity domain optional hide",
    "members": "parameters returns help cpp static",
}


@dataclass
class Declaration:
    """A class or a function. Each parameter, port and member has its `name` among its keys."""

    name: str
    subject: str
    keys: Entry
    parameters: list[Entry]
    inputs: list[Entry]
    outputs: list[Entry]
    attributes: list[Entry]
    methods: list[Entry]

    @property
    def arguments(self) -> list[Entry]:
        return [parameter for parameter in self.parameters if parameter.get("argument", True)]

    @property
    def is_function(self) -> bool:
        return self.keys.get("kind") == "function"

    @property
    def base(self) -> str:
        """Empty for a description or a function."""
        return "" if self.is_function else self.keys.get("base", "frame_block") or ""

    @property
    def is_exported(self) -> bool:
        """The bases of blocks are not, but for the one that tells a block of ours."""
        return "label" in self.keys or not self.base or self.name == "frame_block"


def _read(path: Path) -> Any:
    return yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def _check_keys(entry: Entry, known: str) -> None:
    if unknown := set(entry) - set(known.split()):
        raise ValueError(f"{', '.join(sorted(unknown))} is none of {', '.join(known.split())}")


def _inherit(name: str, own: Entry | None, *pools: Entry) -> Entry:
    """An entry starts from its `like`, or else its namesake, in the first pool that has it."""
    own = dict(own or {})
    parent = own.pop("like", name)
    for place, pool in enumerate(pools):
        if parent in pool:
            rest = {key: entry for key, entry in pool.items() if key != parent}
            return _inherit(parent, pool[parent], rest, *pools[place + 1 :]) | own
    if parent != name:
        raise ValueError(f"{name} is like {parent}, which is not declared")
    return own


def _entries(given: Entry | None, kind: str, *pools: Entry) -> list[Entry]:
    entries = []
    for name, own in (given or {}).items():
        _check_keys(own or {}, _KEYS[kind])
        entry = _inherit(name, own, *pools) | {"name": name}
        if entry.get("default") == "required":
            del entry["default"]
        if not entry.get("help"):
            raise ValueError(f"{name} has no help")
        if kind == "parameters":
            if entry.get("type") not in common()["types"]:
                raise ValueError(f"the type of {name} is none of those in common.yml")
            entry["type"] = common()["types"][entry["type"]]
        entries.append(entry)
    return entries


def _declaration(path: Path) -> Declaration:
    keys = _read(path)
    _check_keys(keys, _FILE_KEYS)
    pools = keys.get("parameters", {}), common()["parameters"]

    def members(given: Entry) -> list[Entry]:
        found = []
        for name, own in given.items():
            member = {"returns": own} if isinstance(own, str) else own
            _check_keys(member, _KEYS["members"])
            parameters = _entries(member.get("parameters"), "parameters", *pools)
            found.append(member | {"name": name, "parameters": parameters})
        return found

    return Declaration(
        path.stem,
        path.parent.name,
        keys,
        _entries(pools[0], "parameters", pools[1]),
        _entries(keys.get("inputs"), "ports", common()["inputs"]),
        _entries(keys.get("outputs"), "ports", common()["outputs"]),
        members(keys.get("attributes", {})),
        members(keys.get("methods", {})),
    )


@cache
def common() -> Any:
    return _read(ROOT / "declarations" / "common.yml")


@cache
def declarations() -> dict[str, Declaration]:
    """All of them by name, each after its base."""
    found, ordered = {}, dict[str, Declaration]()
    for path in sorted(ROOT.glob("declarations/*/*.yml"), key=lambda path: path.stem):
        try:
            found[path.stem] = _declaration(path)
        except ValueError as error:
            raise SystemExit(f"{path}: {error}") from None

    def lineage(name: str) -> list[Declaration]:
        return [*lineage(found[name].base), found[name]] if name in found else []

    for name, declared in found.items():
        ordered |= {each.name: each for each in lineage(name)}
        taken = {method["name"] for each in lineage(name) for method in each.methods}
        for parameter in declared.parameters if declared.base else []:
            if parameter.get("setter") and (setter := f"set_{parameter['name']}") not in taken:
                value = {key: parameter[key] for key in parameter.keys() - {"default"}}
                about = "Changes it, also while the block runs."
                declared.methods.append({"name": setter, "parameters": [value], "help": about})
    return ordered


def help_of(parameter: Entry) -> str:
    """A parameter's line of help, with its range."""
    limits = " The range is {} to {}.".format(*parameter["range"]) if parameter.get("range") else ""
    return f"{parameter['help']}{limits}"


def ports_help(declared: Declaration) -> dict[str, list[str]]:
    sides = {"Input": declared.inputs, "Output": declared.outputs}
    return {
        title: [f"{p['name']}{' (optional)' * p.get('optional', False)}: {p['help']}" for p in side]
        for title, side in sides.items()
    }


def with_sections(text: str, sections: dict[str, list[str]]) -> str:
    parts = ["\n  ".join([f"{title}:", *lines]) for title, lines in sections.items() if lines]
    return "\n\n".join([text, *parts])
