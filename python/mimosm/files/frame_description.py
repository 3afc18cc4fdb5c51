# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's description of an OFDM frame, as a burst_format."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..mimosm_python import burst_format
from .document import Node, load_document
from .text import number, numbers

_SHIPPED = Path(__file__).parents[1] / "frames"
_SIZES = ("transmitters", "fft_size", "prefix", "header_symbols")
_KEYS = (*_SIZES, "data_symbols", "subcarriers", "pilots", "training", "sounding")
_KEYS_BESIDE = ("independent_oscillators", "sample_rate", "modulation")


@dataclass(frozen=True)
class Sounding:
    """Known symbols after a training that all antennas send alike."""

    values: NDArray[np.complex128]  # [symbol, subcarrier, n_tx]
    prefixes: list[int]
    starts: list[int]  # where each symbol's prefix ends
    length: int  # samples

    @property
    def n_tx(self) -> int:
        return int(self.values.shape[2])


@dataclass(frozen=True)
class FrameDescription:
    options: dict[str, Any]  # of burst_format.ofdm; with a sounding, for one antenna
    data_symbols: int | None  # None: each frame lasts as long as its power
    independent: bool = False
    samp_rate: float | None = None
    modulation: str | None = None
    sounding: Sounding | None = None

    def format(self, data_symbols: int) -> burst_format:
        return burst_format.ofdm(data_symbols=data_symbols, **self.options)


def shipped_frames() -> list[str]:
    return sorted(path.stem for path in _SHIPPED.glob("*.yaml"))


def _real(text: str) -> float:
    return float(number(text))


def _values(text: str) -> list[complex]:
    try:
        return [
            complex(item.replace(" ", "").lower().replace("i", "j")) for item in text.split(",")
        ]
    except ValueError:
        raise ValueError("must be numbers, such as 1, -1 or 0.7+0.7j") from None


def _bins(node: Node) -> list[float]:
    return [float(value) for value in node.read(lambda text: numbers(text, 4096))]


def _options(keys: dict[str, Node]) -> dict[str, Any]:
    options: dict[str, Any] = {key: keys[key].read(_real) for key in _SIZES if key in keys}
    options = {"n_tx": options.pop("transmitters", 1), "header_symbols": 0} | options
    if "subcarriers" in keys:
        options["subcarriers"] = _bins(keys["subcarriers"])
    if "pilots" in keys and isinstance(keys["pilots"].value, dict):
        pilots = keys["pilots"].table()
        options["pilots"] = [Node(key, n.place, "pilots").read(_real) for key, n in pilots.items()]
        options["pilot_values"] = [value for n in pilots.values() for value in n.read(_values)]
    elif "pilots" in keys:
        options["pilots"] = _bins(keys["pilots"])
    training = keys.get("training", Node({})).table(("values", "guard", "repeats", "in_turn"))
    for key, node in training.items():
        if key == "values":
            options["training"] = node.read(_values)
        else:
            options[key] = node.truth() if key == "in_turn" else node.read(_real)
    return options


def _sounding(node: Node, form: burst_format) -> Sounding:
    values, prefixes, starts, length = [], [], [], 0
    width = form.grid.n_subcarriers
    for symbol in node.items():
        keys = symbol.table(("gap", "prefix", "values"))
        antennas = [row.read(_values) for row in keys["values"].items()] if "values" in keys else []
        if [len(row) for row in antennas] != [width] * form.n_tx:
            raise symbol.fail(f"values must be a list of {width} for each of {form.n_tx} antennas")
        gap = keys["gap"].read(_real) if "gap" in keys else 0
        prefix = keys["prefix"].read(_real) if "prefix" in keys else form.prefixes[-1]
        if not all(size in range(form.fft_size + 1) for size in (gap, prefix)):
            raise symbol.fail(f"gap and prefix must be whole numbers from 0 to {form.fft_size}")
        values.append(np.transpose(antennas))
        prefixes.append(int(prefix))
        starts.append(length + int(gap + prefix))
        length = starts[-1] + form.fft_size
    sent = np.array(values)
    if (
        not np.isfinite(sent).all()
        or np.linalg.matrix_rank(sent.reshape(-1, form.n_tx)) < form.n_tx
    ):
        raise node.fail("its values must be finite, and must tell the transmitters apart")
    return Sounding(sent, prefixes, starts, length)


def load_frame(name: str, offered: list[str] | None = None) -> FrameDescription:
    """`name` is a shipped frame's, or a file. An error lists the `offered` names."""
    path = _SHIPPED / f"{name.lower()}.yaml" if name.lower() in shipped_frames() else Path(name)
    if not path.is_file():
        names = ", ".join(offered or shipped_frames())
        raise ValueError(f"the frame {name} is no file, and none of {names}")
    keys = load_document(path).table((*_KEYS, *_KEYS_BESIDE))
    length = keys.get("data_symbols", Node("auto"))
    symbols = None if length.text().lower() == "auto" else length.read(_real)
    options = _options(keys)
    try:
        tried: dict[str, Any] = {"data_symbols": 1 if symbols is None else symbols}
        form = burst_format.ofdm(**options, **tried)
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).replace('n_tx', 'transmitters')}") from None
    independent = keys.get("independent_oscillators", Node("no")).truth()
    sounding = _sounding(keys["sounding"], form) if "sounding" in keys else None
    if sounding and (independent or options.get("in_turn") or "pilot_values" not in options):
        raise keys["sounding"].fail(
            "the transmitters must then send training and pilots alike: give the pilots' values, "
            "and neither in_turn nor independent_oscillators"
        )
    return FrameDescription(
        options | {"n_tx": 1} if sounding else options,
        None if symbols is None else int(symbols),
        independent,
        keys["sample_rate"].read(_real) if "sample_rate" in keys else None,
        keys["modulation"].text() if "modulation" in keys else None,
        sounding,
    )
