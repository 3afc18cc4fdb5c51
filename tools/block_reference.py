# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes docs/blocks.md from the help of the declared blocks."""
import re
import textwrap
from itertools import groupby
from typing import Any

from declarations import declarations
from write_descriptors import descriptor


def descriptors() -> list[dict[str, Any]]:
    return [descriptor(block) for block in declarations().values() if "label" in block.keys]


def _help(text: str) -> str:
    """Its indented lines become lists."""
    text = re.sub(r"([*<])", r"\\\1", textwrap.dedent(text).strip())
    text = re.sub(r"^(\w[\w ]*):\n(?= )", r"**\1**\n\n", text, flags=re.MULTILINE)
    return re.sub(r"^ +", "- ", text, flags=re.MULTILINE)


def _section(block: dict[str, Any]) -> str:
    name = block["id"].removeprefix("mimosm_")
    arguments = [
        parameter["name"] + (f"={parameter['default']!r}" if "default" in parameter else "")
        for parameter in declarations()[name].arguments
    ]
    call = f"{name}({', '.join(arguments)})".replace("'...'", "...") if arguments else name
    return f"### {block['label']}\n\n`mimosm.{call}`\n\n{_help(block['documentation'])}"


def page() -> str:
    index, sections = [], []
    ordered = sorted(descriptors(), key=lambda block: (block["category"], block["label"]))
    for category, group in groupby(ordered, lambda block: str(block["category"]).split("/")[-1]):
        blocks = list(group)
        anchors = [re.sub(r"[^\w -]", "", b["label"].lower()).replace(" ", "-") for b in blocks]
        links = ", ".join(f"[{b['label']}](#{anchor})" for b, anchor in zip(blocks, anchors))
        index.append(f"| {category} | {links} |")
        sections += [f"## {category}", *map(_section, blocks)]
    head = "Companion shows this help too, and so does `help(mimosm.mapper)` in Python."
    table = "\n".join(["| Category | Blocks |", "|---|---|", *index])
    return "\n\n".join(["# Block reference", head, table, *sections]) + "\n"
