# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the C++ that reads the declared arguments and calls the library, a unit per subject."""
from itertools import groupby
from string import Template

from declarations import ROOT, Declaration, Entry, declarations
from write_python import callables


def _lambda(declared: Declaration, member: Entry) -> str:
    name, role, lines = declared.name, member["role"], []
    has_self = role in ("method", "attribute")
    if has_self:
        lines.append(f"[[maybe_unused]] auto& self = given[0].cast<{name}&>();")
    values = []
    for place, parameter in enumerate(member["parameters"]):
        read = Template(parameter["type"].get("reads", "$value")).substitute(
            name=f'"{parameter["name"]}"', value=f"py::object(given[{place + has_self}])"
        )
        lines.append(f"const auto a{place} = {read};")
        values.append((parameter.get("struct") or "", f"a{place}"))
    arguments = []
    for struct, group in groupby(values, lambda value: value[0]):
        listed = ", ".join(value for _, value in group)
        arguments.append(f"{struct}{{ {listed} }}" if struct else listed)

    usual = {
        "function": f"{name}(...)",
        "constructor": f"{name}::make(...)",
        "static": f"{name}::$name(...)",
        "method": "self.$name(...)",
        "attribute": declared.keys.get("attribute", "self.$name()"),
    }[role]
    call = Template(member.get("cpp", usual)).substitute(name=member["name"])
    call = call.replace("...", ", ".join(arguments))
    if has_self and declared.base and "cpp" not in member:  # it may wait for the block's lock
        call = f"released([&] {{ return {call}; }})"
    lines.append(
        f"return {call};"
        if role == "constructor"
        else f"return to_python([&] {{ return {call}; }});"
    )
    body = "".join(f"        {line}\n" for line in lines)
    return f"[]([[maybe_unused]] const py::args& given) {{\n{body}    }}"


def _function(declared: Declaration) -> str:
    name, base, lines = declared.name, declared.base, []
    if not declared.is_function:
        bases = {"": "", "gr::block": ", gr::block, gr::basic_block"}.get(base, f", {base}")
        lines.append(f'bound_class<{name}{bases}> type(module, "{name}");')
    for member in callables(declared):
        if member.get("cpp") is not False:
            call = _lambda(declared, member)
            if member["role"] == "constructor":
                lines.append(f"type.def(py::init({call}));")
                call = 'type.attr("__init__")'
            lines.append(f'add_call(module, "{name}.{member["name"]}", {call});')
    lines += [f"{declared.keys['also']};"] if "also" in declared.keys else []
    body = "".join(f"    {line}\n" for line in lines)
    return f"void bind_{name}(py::module_& module)\n{{\n{body}}}\n"


def _unit(includes: list[str], functions: list[str]) -> str:
    lines = [f"#include {name}" for name in dict.fromkeys(includes)]
    return "\n".join([*lines, "", "namespace gr::mimosm::bindings {", "", *functions, "}", ""])


def units() -> dict[str, str]:
    native = [declared for declared in declarations().values() if "module" not in declared.keys]
    written = {}
    for subject in {declared.subject for declared in declarations().values()}:
        own = [declared for declared in native if declared.subject == subject]
        headers = [f"<gnuradio/mimosm/{d.keys.get('header', d.name + '.h')}>" for d in own]
        by_hand = sorted(ROOT.glob(f"python/mimosm/bindings/{subject}/*.cc"))
        includes = ['"calls.h"', *headers, *(f'"{subject}/{path.name}"' for path in by_hand)]
        written[f"{subject}.cc"] = _unit(includes, list(map(_function, own)))
    calls = "".join(f"    bind_{declared.name}(module);\n" for declared in native)
    functions = [f"void bind_{declared.name}(py::module_& module);" for declared in native]
    functions.append(f"\nvoid bind_declared(py::module_& module)\n{{\n{calls}}}\n")
    return written | {"declared.inc": _unit([], functions)}
