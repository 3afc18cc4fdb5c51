# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's description of an OFDM frame, as a burst_format."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..mimosm_python import burst_format
from .document import Node, load_document
from .text import number, numbers

_SHIPPED = Path(__file__).parents[1] / "frames"
_SIZES = ("transmitters", "fft_size", "prefix", "header_symbols")
_KEYS = (*_SIZES, "data_symbols", "subcarriers", "pilots", "training")
_KEYS_BESIDE = ("independent_oscillators", "sample_rate", "modulation")


@dataclass(frozen=True)
class FrameDescription:
    options: dict[str, Any]  # of burst_format.ofdm
    data_symbols: int | None  # None: each frame lasts as long as its power
    independent: bool = False
    samp_rate: float | None = None
    modulation: str | None = None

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
        burst_format.ofdm(**options, **tried)
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).replace('n_tx', 'transmitters')}") from None
    return FrameDescription(
        options,
        None if symbols is None else int(symbols),
        keys.get("independent_oscillators", Node("no")).truth(),
        keys["sample_rate"].read(_real) if "sample_rate" in keys else None,
        keys["modulation"].text() if "modulation" in keys else None,
    )
