# SPDX-License-Identifier: GPL-3.0-or-later
"""How a plot looks. It is apart from the drawing, since Matplotlib is slow to import."""
import math
from collections.abc import Sequence
from dataclasses import dataclass

from . import MEASURES

LEGENDS = ("below", "inside", "none")


@dataclass
class Style:
    metric: Sequence[str] = ()  # a panel each; by default those that the run asked for
    axis: str | None = None  # snr or ebn0
    bits_per_use: float | None = None  # that turns one into the other, for curves from CSV files
    size: Sequence[float] | None = None  # inches
    xlim: Sequence[float] | None = None
    ylim: Sequence[float] | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    title: str | None = None  # "" is none
    labels: Sequence[str] = ()  # of the curves
    legend: str = LEGENDS[0]
    font_size: float = 10
    dpi: float = 120

    def __post_init__(self) -> None:
        self.metric = [self.metric] if isinstance(self.metric, str) else self.metric
        self.labels = [self.labels] if isinstance(self.labels, str) else self.labels
        words = [("metric", name, MEASURES) for name in self.metric]
        for name, word, valid in (
            *words,
            ("legend", self.legend, LEGENDS),
            ("axis", self.axis or "snr", ("snr", "ebn0")),
        ):
            if word not in valid:
                raise ValueError(f"{name} must be one of {', '.join(valid)}, not {word!r:.40}")
        for name, pair in (("xlim", self.xlim), ("ylim", self.ylim)):
            if pair is not None and not (
                len(pair) == 2 and -math.inf < pair[0] < pair[1] < math.inf
            ):
                raise ValueError(f"{name} must be two numbers, the lower one first")
        if self.size is not None and not (
            len(self.size) == 2 and all(1 <= x <= 50 for x in self.size)
        ):
            raise ValueError("size must be a width and a height, each from 1 to 50 inches")
        for name, value, low, high in (
            ("font_size", self.font_size, 3, 72),
            ("dpi", self.dpi, 20, 1200),
            ("bits_per_use", 1 if self.bits_per_use is None else self.bits_per_use, 1e-6, 1e6),
        ):
            if not low <= value <= high:
                raise ValueError(f"{name} must be from {low:g} to {high:g}, not {value:g}")
