# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' own objects: how they are copied, sent to a worker, and told apart."""
import copyreg
import hashlib
import sys
import uuid
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from .. import mimosm_python as blocks

_ARGUMENTS: dict[type, str] = {
    blocks.pilot_grid: "pilots data_mask subcarrier_spacing symbol_time subcarriers span order",
    blocks.channel_stats: "n_tx n_rx tx_corr rx_corr k_factor doppler profile samp_rate los "
    "los_doppler path_corr link_powers link_dopplers",
    blocks.linear_array: "spacing angle spread shape",
    blocks.delay_profile: "delays powers_db",
    blocks.panel: "rows columns slants pattern orientation spacing",
    blocks.cdl: "profile base terminal delay_spread doppler direction uplink samp_rate k_factor "
    "normalise aod aoa zod zoa",
}
_PLAIN = (type(None), bool, int, float, complex, str, bytes, np.generic)


def arguments_of(description: Any) -> dict[str, Any]:
    """Those that make it again."""
    found = {key: getattr(description, key) for key in _ARGUMENTS[type(description)].split()}
    if isinstance(description, blocks.channel_stats):
        name, delays = description.profile, description.delays
        if name == "custom":
            powers_db = 10 * np.log10(np.maximum(description.powers, 1e-30))
            found["profile"] = blocks.delay_profile(delays, powers_db)
        elif name.startswith(("tdl", "bessel")):
            usual = blocks.channel_stats(1, 1, profile=name, delay_spread=1e-7).delays
            found["delay_spread"] = float(f"{1e-7 * delays.max() / usual.max():.12g}")
    return found


def changed(description: Any, **changes: Any) -> Any:
    return type(description)(**arguments_of(description) | changes)


def _trellis(labels: Any, next_states: Any, points: Any, tail: int) -> blocks.trellis_code:
    book = blocks.codebook(points)
    return blocks.trellis_code.from_table(labels, next_states, codebook=book, tail=tail)


def _reduce(value: Any) -> Any:
    if type(value) in _ARGUMENTS:
        return partial(type(value), **arguments_of(value)), ()
    if value.name != "custom":
        return type(value), (value.name,)
    if isinstance(value, blocks.codebook):
        return blocks.codebook, (value.points(),)
    return _trellis, (value.labels, value.next_states, value.points(), value.tail)


for _type in (*_ARGUMENTS, blocks.codebook, blocks.trellis_code):
    copyreg.pickle(_type, _reduce)


def _from_a_library(value: Any) -> bool:
    """Installed code is known by its name. Only the user's own is read."""
    module = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
    file = getattr(sys.modules.get(str(module)), "__file__", None) or ""
    root = str(module).partition(".")[0]
    return root == "gnuradio" or root in sys.stdlib_module_names or "-packages" in file


def _names(code: CodeType) -> set[str]:
    inner = (_names(item) for item in code.co_consts if isinstance(item, CodeType))
    return set(code.co_names).union(*inner)


def state_of(function: Any) -> list[Any]:
    """What its results depend on beside its code: defaults, closure, and the globals it names."""
    if not isinstance(function, FunctionType):
        return [function]
    state = [*(function.__defaults__ or ()), *sorted((function.__kwdefaults__ or {}).items())]
    for cell in function.__closure__ or ():
        state += [cell.cell_contents] if cell != type(cell)() else []
    names = (
        () if _from_a_library(function) else _names(function.__code__) & set(function.__globals__)
    )
    used = [(name, function.__globals__[name]) for name in sorted(names)]
    return state + [
        (name, v) for name, v in used if not (isinstance(v, ModuleType) and _from_a_library(v))
    ]


def _contents(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        return [
            value.dtype.str,
            value.shape,
            value.tolist() if value.dtype.hasobject else value.tobytes(),
        ]
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, (set, frozenset)):
        return sorted(map(digest, value))
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, FunctionType):
        return [value.__qualname__, value.__code__, state_of(value)]
    if isinstance(value, ModuleType):
        file = None if _from_a_library(value) else getattr(value, "__file__", None)
        return [value.__name__, file and Path(file).read_bytes()]
    if isinstance(value, type):
        own = () if _from_a_library(value) else vars(value).items()
        return [
            value.__qualname__,
            value.__bases__,
            *(v for k, v in own if k[:2] != "__" or callable(v)),
        ]
    if inner := getattr(value, "__wrapped__", None) or getattr(value, "fget", None):
        return [inner]
    reducer = copyreg.dispatch_table.get(type(value))
    reduced = reducer(value) if reducer else value.__reduce_ex__(4)
    return [list(item) if isinstance(item, Iterator) else item for item in reduced]


def digest(value: Any) -> str:
    """Equal for equal contents, in any process. What cannot be read, such as a block or an open
    file, equals nothing: its points start anew, and never take another's counts."""
    total, left = hashlib.sha256(), [value]
    seen: dict[int, tuple[int, Any]] = {}  # it keeps them alive, so that no id comes twice
    while left:
        item = left.pop()
        if isinstance(item, _PLAIN):
            total.update(
                hashlib.sha256(item).digest() if type(item) is bytes else repr(item).encode()
            )
        elif id(item) in seen:
            total.update(b"as %d" % seen[id(item)][0])
        else:
            seen[id(item)] = len(seen), item
            try:
                contents = _contents(item)
            except Exception:  # pickling raises whatever an object likes
                return uuid.uuid4().hex
            left += [*contents, f"{type(item).__name__} of {len(contents)}"]
    return total.hexdigest()


class Own(str):
    """An object in a scenario, which is text: its label in names and tables, and the object."""

    value: Any
    file: Path | None = None  # that it was read from

    def __new__(cls, label: str, value: Any = None) -> "Own":
        own = super().__new__(cls, label)
        own.value = value
        return own
