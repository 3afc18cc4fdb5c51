# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes docs/blocks.md from Companion's descriptors."""
import re
import textwrap
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "blocks.md"


def descriptors() -> list[dict[str, Any]]:
    return [yaml.safe_load(path.read_text()) for path in sorted((ROOT / "grc").glob("*.yml"))]


def _help(text: str) -> str:
    """Its indented lines become lists."""
    text = re.sub(r"([*<])", r"\\\1", textwrap.dedent(text).strip())
    text = re.sub(r"^(\w[\w ]*):\n(?= )", r"**\1**\n\n", text, flags=re.MULTILINE)
    return re.sub(r"^ +", "- ", text, flags=re.MULTILINE)


def _section(block: dict[str, Any]) -> str:
    name = block["id"].removeprefix("mimosm_")
    return f"### {block['label']}\n\n`mimosm.{name}`. {_help(block['documentation'])}"


def page() -> str:
    index, sections = [], []
    ordered = sorted(descriptors(), key=lambda block: (block["category"], block["label"]))
    for category, group in groupby(ordered, lambda block: str(block["category"]).split("/")[-1]):
        blocks = list(group)
        anchors = [re.sub(r"[^\w -]", "", b["label"].lower()).replace(" ", "-") for b in blocks]
        links = ", ".join(f"[{b['label']}](#{anchor})" for b, anchor in zip(blocks, anchors))
        index.append(f"| {category} | {links} |")
        sections += [f"## {category}", *map(_section, blocks)]
    head = "Companion shows this help too. `./run record` writes the page from the descriptors."
    table = "\n".join(["| Category | Blocks |", "|---|---|", *index])
    return "\n\n".join(["# Block reference", head, table, *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
