# SPDX-License-Identifier: GPL-3.0-or-later
"""Where data and pilots sit in a frame."""
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...mimosm_python import pilot_grid, pilot_insert
from ..identity import changed
from ..link import Batch, Setup
from ..registry import PARTS, Part, Spec, built_in, fits
from .codes import block_size

_COMMON = ("pilot_power", "subcarrier_spacing", "symbol_time", "order", "null_dc")
_PRESETS = {
    "lte": ("resource_blocks", "cell_id", "span", *_COMMON),
    "wifi": ("data_symbols", "span", *_COMMON),
    "ht40": ("data_symbols", "pilot_power", "subcarrier_spacing", "symbol_time"),
    "psam": ("spacing", "length", *_COMMON),
    "preamble": ("data_symbols", "n_subcarriers", "repeats", "orthogonal", "span", *_COMMON),
    "comb": ("n_subcarriers", "spacing", "symbols", "span", *_COMMON),
}
# A link without a grid has these subcarriers, and LTE's spacing and symbol time.
_SUBCARRIERS, _SPACING, _PREFIXED = 64, 15e3, 15 / 14
_SYMBOLS, _SYMBOLS_ON_ONE_CARRIER = 14, 64  # of a frame in a channel that moves
_MOST_DOPPLER_PERIODS = 32  # beyond which a new draw is as good as the old one's future


@dataclass(frozen=True)
class Ofdm:
    """Takes a link through the time domain. Checkpoints hold a digest of its repr."""

    fft_size: int
    prefix: int

    def __str__(self) -> str:
        return f"{self.fft_size}:{self.prefix}"


def make_grid(spec: Spec, n_tx: int) -> pilot_grid:
    PARTS["grid"][spec.name].check(spec.options)
    grid: pilot_grid = getattr(pilot_grid, spec.name)(n_tx, **spec.options)
    return grid


def _preset(setup: Setup, **options: Any) -> pilot_grid:
    return make_grid(setup.chosen["grid"].spec, setup.n_tx)


for _name, _options in _PRESETS.items():
    _gives = ("frames", "pilots", "subcarriers", _name)
    built_in("grid", _name, gives=_gives, passes=_options)(_preset)


def only_data(n_tx: int, symbols: int, columns: int, **options: Any) -> pilot_grid:
    shape = symbols, columns
    return pilot_grid(np.zeros((*shape, n_tx)), np.ones(shape, bool), **options)


def carriers(setup: Setup) -> tuple[int, float]:
    """The subcarriers of a link without a grid, and their spacing."""
    options, rate = setup.options, setup.options.fading.get("samp_rate")
    if not options.ofdm and not options.multipath:
        return 1, rate or 1
    count = options.ofdm.fft_size if options.ofdm else _SUBCARRIERS
    return count, rate / count if rate else _SPACING


def known_frame(setup: Setup) -> pilot_grid:
    """For a known channel that moves or has echoes. It is long enough for a block of the code."""
    (count, spacing), doppler = carriers(setup), setup.options.fading.get("doppler", 0)
    time = (_PREFIXED if count > 1 else 1) / spacing
    if doppler * time > 0.5:
        raise ValueError(
            f"--doppler needs a --grid or a --samp-rate here: {doppler:g} Hz is more than half of "
            f"the {1 / time:g} symbols per second"
        )
    words = -(-block_size(setup) // (setup.bits * count)) if "code" in setup.chosen else 1
    if doppler or setup.options.phase_ramp or "code" in setup.about:
        words = max(words, (_SYMBOLS if count > 1 else _SYMBOLS_ON_ONE_CARRIER) // setup.hold)
    if doppler:
        words = max(1, min(words, int(_MOST_DOPPLER_PERIODS / (doppler * time * setup.hold))))
    timing = {"subcarrier_spacing": spacing, "symbol_time": time, "order": "time"}
    return only_data(setup.n_tx, words * setup.hold, count, **timing)


@fits("grid")
def _fit(setup: Setup, grid: Any, part: Part) -> None:
    if not isinstance(grid, pilot_grid):
        raise ValueError(f"the grid {part.name} must be a mimosm.pilot_grid, not {grid!r:.40}")
    if grid.n_tx != setup.n_tx:
        raise ValueError(f"--grid has {grid.n_tx} transmit antennas, and the link {setup.n_tx}")
    if ofdm := setup.options.ofdm:
        if not grid.subcarrier_spacing:
            raise ValueError("--ofdm needs a --grid with a subcarrier_spacing")
        time = (ofdm.fft_size + ofdm.prefix) / (ofdm.fft_size * grid.subcarrier_spacing)
        grid = changed(grid, symbol_time=time)
    elif "subcarriers" not in part.gives and "samp_rate" in setup.options.fading:
        grid = changed(grid, symbol_time=1 / setup.options.fading["samp_rate"])
    setup.grid, setup.hold, insert = grid, 1, pilot_insert(grid)
    if "framed" not in setup.chosen["sender"].part.gives:
        setup.steps["grid"].append(lambda batch: setattr(batch, "tx", insert.process(batch.tx)))
    setup.about["data_share"] = grid.n_data / grid.size
    setup.about["energy_share"] = grid.n_data / (grid.n_data + np.sum(np.abs(grid.pilots) ** 2))
    if grid.span == 1:
        return

    # Where pilots serve other frames, a silent frame parts the draws, and the frames at their ends
    # do not count. A receiver that takes frames in another way sets these numbers anew.
    def silence(batch: Batch) -> None:
        if setup.counted.start and not setup.long_trials:
            batch.rx.reshape(setup.n_rx, batch.trials, -1)[..., : grid.size] = 0

    first = 1 + grid.span // 2
    setup.frames, setup.counted = 5 * grid.span, range(first, first + 4 * grid.span)
    setup.steps["estimator"].append(silence)
