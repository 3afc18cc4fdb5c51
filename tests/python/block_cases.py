# SPDX-License-Identifier: GPL-3.0-or-later
"""The cases of all blocks: those that a block's own test file holds, and those in the tables.

A test file with a list BLOCKS at its top level is found by itself. test_mapper.py is the model.
"""
import re
from importlib import import_module
from pathlib import Path

import argument_cases
import stream_cases
from support import Block

OWN = {
    block.kind: (block, path.name)
    for path in sorted(Path(__file__).parent.glob("test_*.py"))
    if re.search(r"^BLOCKS = ", path.read_text(), re.MULTILINE)
    for block in import_module(path.stem).BLOCKS
}
BLOCKS = {
    kind: Block(
        kind,
        valid,
        {name: values for (own, name), values in argument_cases.OWN_WRONG.items() if own is kind},
        **stream_cases.TRAITS.get(kind, {}),
    )
    for kind, valid in argument_cases.VALID.items()
} | {kind: block for kind, (block, _) in OWN.items()}
CASES = dict(stream_cases.CASES)
for _block, _file in OWN.values():
    assert not CASES.keys() & _block.streams.keys(), f"{_file} takes a case's name again"
    CASES |= _block.streams
