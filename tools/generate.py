# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes what follows from declarations/: the files in the tree, or those of a build.

usage: generate.py [FOLDER_FOR_THE_BINDINGS FOLDER_OF_THE_PACKAGE]
"""
import sys
from pathlib import Path

import block_reference
import write_bindings
import write_python
from declarations import ROOT, declarations
from write_descriptors import descriptor_text

NOTICE = "Generated from declarations/ by ./run record. Edit the declaration, not this file."
_HEAD = f"# SPDX-License-Identifier: GPL-3.0-or-later\n# {NOTICE}\n"


def tree_files() -> dict[Path, str]:
    files = {
        ROOT / "grc" / f"mimosm_{name}.block.yml": f"# {NOTICE}\n{descriptor_text(declared)}"
        for name, declared in declarations().items()
        if "label" in declared.keys
    }
    return files | {
        ROOT / "python/mimosm/__init__.py": _HEAD + write_python.exports(),
        ROOT / "python/mimosm/mimosm_python.pyi": _HEAD + write_python.stub(),
        ROOT / "docs/blocks.md": f"<!-- {NOTICE} -->\n{block_reference.page()}",
    }


def build_files(bindings: Path, package: Path) -> dict[Path, str]:
    notice = "Generated from declarations/ by the build."
    files = {
        bindings / name: f"// {notice}\n{code}" for name, code in write_bindings.units().items()
    }
    return files | {package / "_signatures.py": f"# {notice}\n{write_python.signatures()}"}


if __name__ == "__main__":
    wanted = build_files(*map(Path, sys.argv[1:])) if sys.argv[1:] else tree_files()
    for path, text in wanted.items():
        if not path.exists() or path.read_text("utf-8") != text:  # or the build would redo it
            path.write_text(text, "utf-8")
