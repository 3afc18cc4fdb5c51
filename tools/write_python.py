# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes Python's side of the declarations: the signatures, the stub and the exports."""
import textwrap
from collections.abc import Iterator

from declarations import Declaration, Entry, declarations, help_of, ports_help, with_sections

_STUB = """
from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__: str

# The core's design tools, to which design.py gives their public form.
def psam_design(*arguments: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def trellis_pairwise_error(*arguments: Any) -> tuple[float, float, float, float]: ...
def trellis_union_bound(*arguments: Any) -> float: ...
def best_pilot_power(*arguments: Any) -> float: ...
def capacity_bound(*arguments: Any) -> tuple[NDArray[np.float64], NDArray[np.complex128]]: ...
def search_codes(*arguments: Any) -> dict[str, Any]: ...
"""
_PACKAGE = '''\
"""MIMO radio for GNU Radio: codebooks, frames, channels, estimators, detectors and precoders.

y = Hx + n, with unit mean energy in x, unit mean power per link and SNR = 1/noise_var.
"""'''
_MODULES = ["companion", "complexity", "design"]


def callables(declared: Declaration) -> Iterator[Entry]:
    """Its constructor, attributes and methods, or the function that it is."""
    own = declared.keys | {"parameters": declared.arguments}
    if declared.is_function:
        yield own | {"name": declared.name, "role": "function"}
    elif declared.arguments:
        yield own | {"name": "__init__", "role": "constructor", "help": ""}
    yield from (attribute | {"role": "attribute"} for attribute in declared.attributes)
    for method in declared.methods:
        yield method | {"role": "static" if method.get("static") else "method"}


def _definition(member: Entry) -> list[str]:
    words = [] if member["role"] in ("function", "static") else ["self"]
    for parameter in member["parameters"]:
        words.append(f"{parameter['name']}: {parameter['type']['python']}")
        if "default" in parameter:
            words[-1] += (
                " = ..." if parameter["default"] == "..." else f" = {parameter['default']!r}"
            )
    decorators = {"static": ["@staticmethod"], "attribute": ["@property"]}.get(member["role"], [])
    returns = member.get("returns", "None")
    return [*decorators, f"def {member['name']}({', '.join(words)}) -> {returns}:"]


def _docstring(text: str, parameters: list[Entry], ports: dict[str, list[str]]) -> str:
    def line(parameter: Entry) -> str:
        options = ", ".join(map(repr, parameter.get("options") or []))
        return f"{parameter['name']}: {help_of(parameter)}" + f" One of {options}." * bool(options)

    whole = with_sections(text, ports | {"Parameters": [line(p) for p in parameters]})
    lines = [
        textwrap.fill(line, 90, subsequent_indent="    " * line.startswith(" "))
        for line in whole.splitlines()
    ]
    return repr("\n".join(lines).strip())


def _indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


def _native() -> list[Declaration]:
    return [declared for declared in declarations().values() if "module" not in declared.keys]


def signatures() -> str:
    """Functions that take Python's arguments, and pass them on in order to those of C++."""
    lines = []
    for declared in _native():
        body = []
        for member in callables(declared):
            if member.get("cpp") is False:
                continue
            names = [parameter["name"].lstrip("*") for parameter in member["parameters"]]
            names[:0] = ["self"] * (member["role"] not in ("function", "static"))
            call = f"return _calls['{declared.name}.{member['name']}']({', '.join(names)})"
            parameters = [] if member["role"] == "constructor" else member["parameters"]
            about = _docstring(member.get("help", ""), parameters, {})
            body += [*_definition(member), *_indented([about, call])]
        if not declared.is_function:
            about = _docstring(declared.keys["help"], declared.arguments, ports_help(declared))
            body = [f"class {declared.name}:", *_indented([about, *body])]
        lines += ["@_complete", *body]
    head = ["from __future__ import annotations", "def declare(_complete, _calls):"]
    return "\n".join([*head, *_indented(lines), ""])


def stub() -> str:
    lines = [_STUB.strip()]
    for declared in _native():
        body = []
        for member in callables(declared):
            *decorators, definition = _definition(member)
            body += [*decorators, f"{definition} ..."]
            if member["role"] == "attribute":
                body[-2:] = [f"{member['name']}: {member['returns']}"]
        if declared.base == "gr::block":
            body.append("def __getattr__(self, name: str) -> Any: ...  # the methods of gr.block")
        if not declared.is_function:
            base = f"({declared.base})" * (declared.base in declarations())
            body = [f"class {declared.name}{base}:", *_indented(body or ["..."])]
        lines += ["", *body]
    return "\n".join([*lines, ""])


def exports() -> str:
    sources = {"": _MODULES, "mimosm_python": ["__version__"]}
    for name, declared in declarations().items():
        if declared.is_exported:
            sources.setdefault(declared.keys.get("module", "mimosm_python"), []).append(name)
    lines = [_PACKAGE]
    for module, names in sorted(sources.items()):
        lines += [f"from .{module} import (", *(f"    {name}," for name in sorted(names)), ")"]
    listed = [f'    "{name}",' for name in sorted(sum(sources.values(), []))]
    return "\n".join([*lines, "", "__all__ = [", *listed, "]", ""])
