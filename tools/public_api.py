# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists the public API, an entry per line, and adds new entries to its record.

An entry is kept if it is still there, or has only gained arguments with defaults at its end.
A declaration may also move to a header that its own includes. The record never loses a line.
"""
import argparse
import inspect
import re
import sys
from collections.abc import Iterator
from typing import Any

from block_reference import descriptors
from declarations import ROOT
from gnuradio import mimosm
from gnuradio.mimosm import cli, sim
from gnuradio.mimosm.sim.scenario.options import OPTIONS

RECORD = ROOT / "tests" / "public_api.txt"
HEADERS = ROOT / "include" / "gnuradio" / "mimosm"


def _declarations(text: str) -> Iterator[str]:
    """Those of a header, with their scopes. Fields and enumerators get their places."""
    text = re.sub(
        r"/\*.*?\*/|//[^\n]*|^#(\\\n|[^\n])*|MIMOSM_(API|BEGIN_C|END_C)",
        " ",
        text,
        flags=re.S | re.M,
    )
    text = " ".join(text.split())
    # A typedef's name comes after its body.
    text = re.sub(r"typedef (struct|enum) \{([^{}]*)\} (\w+);", r"\1 \3 {\2};", text)
    text = re.sub(r"= ?\{([^{}]*)\}", r"= <\1>", text)
    scopes: list[dict[str, Any]] = [{"name": "", "public": True, "count": 0}]
    for words, end in re.findall(r"(.*?)([;{}]|\b(?:public|protected|private):)", text):
        words, scope = words.strip(), scopes[-1]
        is_type = end == "{" and re.match(
            r"(template <[^>]*> )?(struct|class|enum|namespace)\b", words
        )
        for item in words.split(",") if scope["name"].startswith("enum") else [words]:
            if (
                item.strip()
                and all(s["public"] for s in scopes)
                and not item.startswith("namespace")
            ):
                plain = (
                    scope["name"].startswith(("struct", "enum")) and "(" not in item and not is_type
                )
                scope["count"] += plain
                names = [
                    s["name"].split()[-1]
                    for s in scopes
                    if s["name"] and "namespace" not in s["name"]
                ]
                place = f"[{scope['count'] - 1}]" * plain
                yield f"{'::'.join(names)}{place} {item.strip()}".strip()
        if end == "{":
            public = bool(is_type) and not words.startswith("class")
            scopes.append(
                {"name": re.split(" : ", words)[0] if is_type else "", "public": public, "count": 0}
            )
        elif end == "}":
            scopes.pop()
        elif end != ";":
            scope["public"] = end == "public:"


def header_entries() -> Iterator[str]:
    for path in sorted(HEADERS.rglob("*.h")):
        name = path.relative_to(HEADERS)
        language = "C" if name.parts[0] == "core" else "C++"
        yield from (f"{language} {name} {entry}" for entry in _declarations(path.read_text()))


def _included(name: str) -> set[str]:
    """A header, and all of ours that it brings in."""
    if not (HEADERS / name).exists():
        return set()
    inner = re.findall(r"#include <gnuradio/mimosm/(.*)>", (HEADERS / name).read_text())
    return {name}.union(*map(_included, inner))


def _signatures(function: Any) -> list[str]:
    try:
        parameters = inspect.signature(function).parameters.values()
        forms = [[str(parameter.replace(annotation=parameter.empty)) for parameter in parameters]]
    except ValueError:  # pybind11 has them in the help
        forms = [
            [
                re.sub(r": [^=]*?( = |$)", lambda m: m[1].strip(), p)
                for p in re.split(r", (?=\*?\w+(?::|$))", inside)
            ]
            for inside in re.findall(r"^(?:\d+\. )?\w+\((.*)\) -> ", function.__doc__ or "", re.M)
        ]
    return [", ".join(part for part in form if part != "self") for form in forms]


def _python_entries(name: str, value: Any) -> Iterator[str]:
    if inspect.ismodule(value):
        own = [n for n, v in vars(value).items() if getattr(v, "__module__", "") == value.__name__]
        for key in getattr(value, "__all__", [key for key in own if key[0] != "_"]):
            yield from _python_entries(f"{name}.{key}", getattr(value, key))
    elif inspect.isclass(value):
        ours = [base for base in value.__mro__ if "mimosm" in base.__module__]
        fields = [*getattr(value, "_fields", ()), *getattr(value, "__dataclass_fields__", ())]
        for key in sorted({key for base in ours for key in vars(base)} | set(fields)):
            member = getattr(value, key, None)
            inherited = inspect.ismethoddescriptor(member) and "self:" not in (member.__doc__ or "")
            if key[0] != "_" or (key == "__init__" and not inherited):
                yield from _python_entries(f"{name}.{key}", member)
    elif callable(value):
        yield from (f"Python {name}({arguments})" for arguments in _signatures(value))
    else:
        yield f"Python {name}"


def companion_entries(blocks: list[dict[str, Any]]) -> Iterator[str]:
    for block in blocks:
        for parameter in block.get("parameters", []):
            start = f"GRC {block['id']} {parameter['id']}"
            yield f"{start} = {parameter.get('default')!r}"
            yield from (f"{start} option {option}" for option in parameter.get("options", []))
        for side in ("inputs", "outputs"):
            for place, port in enumerate(block.get(side, [])):
                yield f"GRC {block['id']} {side}[{place}] {port.get('label', port.get('id'))}"


def _flags(name: str, parser: argparse.ArgumentParser) -> Iterator[str]:
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for command, inner in action.choices.items():
                yield from _flags(f"{name} {command}", inner)
        else:
            yield from (f"Command {name} {flag}" for flag in action.option_strings or [action.dest])


def _formats() -> Iterator[str]:
    yield from (f"Scenario {key} = {option.default}" for key, option in OPTIONS.items())
    links = [{}, {"grid": "lte", "sir": 0}, {"precoder": "svd", "coding": "1/2"}]
    result = sim.run(codebook="smx-2tx-qpsk", n_rx=2, snr=0, max_codewords=1, links=links, jobs=1)
    yield f"Result format = {result['format']}"
    yield from (f"Result {key}" for key in result)
    for curve in result["curves"]:
        yield from (f"Result curve {key}" for key in curve)
        yield from (f"Result point {key}" for key in curve["points"][0])


def entries() -> set[str]:
    return {
        *header_entries(),
        *_python_entries("mimosm", mimosm),
        *_python_entries("mimosm.sim", sim),
        *companion_entries(descriptors()),
        *_flags("mimosm", cli.make_parser()),
        *_formats(),
    }


def is_kept(entry: str, present: set[str]) -> bool:
    if entry in present:
        return True
    if entry.startswith(("C ", "C++ ")):
        language, header, rest = entry.split(" ", 2)
        return any(_is_there(f"{language} {name} {rest}", present) for name in _included(header))
    return _is_there(entry, present)


def _is_there(entry: str, present: set[str]) -> bool:
    start, bracket, end = entry.rpartition(")")
    longer = re.escape(start) + r"((, |(?<=\())[^,=]+=[^,]+|, \*)+\)" + re.escape(end)
    return (
        entry in present
        or bool(bracket)
        and any(re.fullmatch(longer, other) for other in present if other.startswith(start))
    )


def recorded() -> set[str]:
    return set(RECORD.read_text(encoding="utf-8").splitlines())


def lost(present: set[str]) -> list[str]:
    return [entry for entry in sorted(recorded()) if not is_kept(entry, present)]


if __name__ == "__main__":
    now = entries()
    if gone := lost(now):
        sys.exit("\n".join(["These entries of the public API are gone or changed:", *gone]))
    lines = sorted(now | recorded())
    RECORD.write_text("".join(f"{entry}\n" for entry in lines), encoding="utf-8")
