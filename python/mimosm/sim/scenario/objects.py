# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' own objects in a scenario: from Python, from files, and from tables of numbers."""
import re
from pathlib import Path
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ...files.formats import open_arrays
from ...files.notes import counted, note
from ...files.storage import Choices
from ..identity import Own
from ..parts.senders import OwnLink
from ..registry import Part, Spec

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".npy", ".npz", ".mat", ".h5", ".hdf5")
_ARRAY = (np.ndarray, list)
# By key: the objects that it takes, and the slot of the parts that it takes.
_TAKES: dict[str, tuple[tuple[type, ...], str]] = {
    "codebook": ((blocks.codebook, *_ARRAY), "sender"),
    "code": ((blocks.trellis_code,), ""),
    "grid": ((blocks.pilot_grid,), "grid"),
    "channel": ((blocks.channel_stats, blocks.cdl), "channel"),
    "profile": ((blocks.delay_profile, blocks.channel_stats, blocks.cdl), ""),
    **{end: ((blocks.panel,), "") for end in ("base", "terminal")},
    "channel_file": (_ARRAY, ""),
    "tx_corr": ((blocks.linear_array, *_ARRAY), ""),
    "rx_corr": ((blocks.linear_array, *_ARRAY), ""),
    "detector": ((), "receiver"),
    "coding": ((), "code"),
    **{slot: ((), slot) for slot in ("link", "estimator", "precoder", "impairment")},
}


def _complex(text: str) -> complex:
    return complex(re.sub(r"\s", "", text).lower().replace("i", "j"))


def is_table_of_numbers(data: Any, key: str) -> bool:
    """Points or a matrix. For a correlation, a flat list is a sweep."""
    try:
        return np.ndim(np.vectorize(_complex, [complex])(data)) > (key != "codebook")
    except (ValueError, TypeError):
        return False


class Labels(dict[str, Any]):
    """The objects of one scenario, each with a label of its own."""

    def of(self, name: str, value: Any) -> Own:
        labels = (f"{name}-{i}" if i > 1 else name for i in range(1, len(self) + 2))
        label = next(label for label in labels if self.setdefault(label, value) is value)
        return Own(label, value)

    def find(self, key: str, value: Any) -> str | None:
        """The text that stands for a value, if that is an object."""
        if isinstance(value, (Part, OwnLink)):
            return self.of(value.name, value)
        if isinstance(value, (blocks.codebook, blocks.trellis_code)):
            return value.name if value.name != "custom" else self.of("custom", value)
        if isinstance(value, np.ndarray) and value.dtype.kind in "iufc":
            whole = value.ndim > (0 if key in ("codebook", "links") else 1 if key in _TAKES else 9)
            if whole and key.endswith("corr") and value.ndim > 2:
                return None  # a sweep over matrices
            return self.of("custom", value) if whole else None
        is_description = type(value).__module__ == blocks.__name__
        if is_description or callable(value):
            return self.of("custom", value)
        return None


def as_value(key: str, own: Own) -> Any:
    """What an option holds for an object."""
    value, (kinds, slot) = own.value, _TAKES.get(key, ((), ""))
    value = value.part if isinstance(value, OwnLink) else value
    if isinstance(value, Part) and value.slot == slot:
        return Spec(str(own), {}, value)
    if not isinstance(value, kinds):
        found = f"a part for the slot {value.slot}" if isinstance(value, Part) else f"{value!r:.60}"
        takes = [kind.__name__ for kind in kinds] + [f'@sim.part("{slot}")'] * bool(slot)
        raise ValueError(f"takes {' or '.join(takes) or 'no object'}, not {found}")
    if isinstance(value, list):
        value = np.vectorize(_complex, [complex])(value)
    if key == "grid":
        facts = ("frames", "pilots", "subcarriers")
        return Spec(str(own), {}, Part("grid", str(own), lambda _: value, gives=facts, own=True))
    return Own(
        own, blocks.codebook(value) if key == "codebook" and isinstance(value, _ARRAY) else value
    )


def is_file(text: str) -> bool:
    return text.lower().endswith(_SUFFIXES)


def from_file(kind: str, path: Path) -> Own:
    """A codebook's points [label, n_tx] or [label, slot, n_tx], or a correlation matrix."""
    stored = open_arrays(path, Choices())[0]
    array: Any = np.array(stored.array.whole(), complex)
    if kind == "codebook":
        try:
            array = blocks.codebook(array.ravel() if array.shape == (1, array.size) else array)
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None
        size = f"{counted(2**array.bits, 'codeword')} for {counted(array.n_tx, 'antenna')}"
        note(f"Read {path} as {stored.form}: {size}.")
    elif array.shape == (2,):  # two real columns of text pass for I and Q
        array = array.view(float).reshape(2, 2)
    elif array.ndim != 2 or len(array) != array.shape[1]:
        raise ValueError(f"{path} must hold a square matrix, with a number in every cell")
    own = Own(path.name, array)
    own.file = path
    return own
