# SPDX-License-Identifier: GPL-3.0-or-later
"""Frees hierarchical blocks that have message ports.

GNU Radio makes such a block an owner of itself, so its buffers would stay for ever. The system has
room for those of about fifty receivers, and then no flowgraph on the machine can start.
"""
import weakref
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pmt

from .. import mimosm_python

Edge = tuple[Any, str, Any, str]
_owners = mimosm_python._owners  # type: ignore[attr-defined]


@dataclass
class _Remains:
    block: Any
    edges: list[Edge]
    parts: dict[str, Any]  # those in Python must live as long as a flowgraph has the block
    own_owners: int = 0


_dropped: list[_Remains] = []


def _free_unused(*more: _Remains) -> None:
    waiting = list(more)
    while _dropped:  # the garbage collector may call this again at any point
        waiting.append(_dropped.pop())
    for one in waiting:
        if _owners(one.block) > one.own_owners:
            _dropped.append(one)
            continue
        for source, output, sink, port in one.edges:
            # For an input of the block itself, GNU Radio removes the edge and then raises.
            with suppress(RuntimeError):
                ends = source, pmt.intern(output), sink, pmt.intern(port)
                one.block.primitive_msg_disconnect(*ends)
        one.block.disconnect_all()


def connect_messages(hierarchy: Any, edges: list[Edge]) -> None:
    """Makes all of a block's message connections. Call it last in the constructor."""
    _free_unused()
    for edge in edges:
        hierarchy.msg_connect(*edge)
    ends = [(a.to_basic_block(), output, b.to_basic_block(), port) for a, output, b, port in edges]
    remains = _Remains(hierarchy.to_basic_block(), ends, vars(hierarchy))
    remains.own_owners = _owners(remains.block)
    weakref.finalize(hierarchy, _free_unused, remains).atexit = False
