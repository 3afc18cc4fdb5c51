# SPDX-License-Identifier: GPL-3.0-or-later
"""Support for the block descriptors, which GNU Radio Companion evaluates."""
import weakref
from collections.abc import Callable
from typing import Any

from .files.arrays import load_channels
from .files.notes import muted

_MOST_PORTS = 64
_most_seen: dict[tuple[str, str], int] = {}


def ports(block_id: str, group: str, value: object, attribute: str = "") -> int:
    """The size of a port group: `value`, or its `attribute`.

    Companion deletes the connections of ports that disappear. So while a mistyped parameter
    leaves the size unknown, the group keeps the most ports that it has had.
    """
    count = getattr(value, attribute, None) if attribute else value
    known = _most_seen.get((block_id, group), 1)
    if not isinstance(count, int) or not 1 <= count <= _MOST_PORTS:
        return known
    _most_seen[block_id, group] = max(known, count)
    return count


def first(models: object) -> object:
    """The statistics themselves, or the first of a list."""
    return models[0] if isinstance(models, (list, tuple)) and models else models


def same_antennas(models: Any) -> bool:
    listed = models if isinstance(models, (list, tuple)) else [models]
    return len({(stats.n_tx, stats.n_rx) for stats in listed}) == 1


def measured(file: Any, axes: str, variable: str, datatype: str = "") -> tuple[int, ...]:
    """The receive and transmit antennas of measured matrices."""
    with muted():  # Companion asks again after every edit
        return load_channels(file, axes, variable, True, datatype).shape[1:]


def radio_clock(flowgraph: Any, sink: str) -> Callable[[], float]:
    """The clock of the flowgraph's UHD sink with this ID, which may be made later."""
    owner = weakref.proxy(flowgraph)  # or it could never be freed, nor its radio closed
    return lambda: float(getattr(owner, sink).get_time_now().get_real_secs())
