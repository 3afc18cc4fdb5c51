# SPDX-License-Identifier: GPL-3.0-or-later
"""Drawn fading, from a channel_stats or a cdl, or from several that stand side by side."""
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..identity import changed
from ..link import Signal

_SEED_STEP = 0x9E3779B97F4A7C15  # far from the seeds of neighbouring trials


def channel_block(model: Any, noise_var: float, hold: int, seed: int) -> blocks.kronecker_channel:
    make: Any = blocks.cdl_channel if type(model) is blocks.cdl else blocks.kronecker_channel
    channel: blocks.kronecker_channel = make(model, noise_var, hold, seed)
    return channel


@dataclass(frozen=True)
class Fading:
    """Each model has transmit antennas of its own, and a power."""

    models: Sequence[Any]
    powers: Sequence[float] = (1,)

    @property
    def doppler(self) -> float:
        return float(self.models[0].doppler)

    @property
    def latency(self) -> int:
        return int(self.models[0].latency)

    def with_doppler(self, doppler: float) -> "Fading":
        return replace(self, models=[model.with_doppler(doppler) for model in self.models])

    def _each(self, seed: int) -> Iterator[tuple[Any, np.float32, int]]:
        for place, (model, power) in enumerate(zip(self.models, self.powers, strict=True)):
            yield model, np.float32(power**0.5), (seed + place * _SEED_STEP) % 2**64

    def _drawn(self, source: Callable[[Any, int], Any], seed: int, count: int) -> Signal:
        if len(self.models) == 1:
            return np.asarray(source(self.models[0], seed).process(count))
        parts = [gain * source(model, own).process(count) for model, gain, own in self._each(seed)]
        return np.concatenate(parts, 2)

    def matrices(self, hold: int, seed: int, count: int, *ofdm: Any) -> Signal:
        """`ofdm` has the last arguments of fading_source."""
        return self._drawn(lambda m, own: blocks.fading_source(m, hold, own, *ofdm), seed, count)

    def on_grid(self, grid: blocks.pilot_grid, frames: int, seed: int, count: int) -> Signal:
        if len(self.models) > 1:
            grid = changed(grid, pilots=grid.pilots[..., : self.models[0].n_tx])
        return self._drawn(
            lambda model, own: blocks.grid_fading_source(grid, model, own, frames), seed, count
        )

    def through(self, tx: Signal, noise_var: float, hold: int, seed: int) -> Signal:
        """The received samples. The channel is the one that `matrices` gives for this seed."""
        rx = None
        for (model, gain, own), sent in zip(self._each(seed), np.split(tx, len(self.models))):
            channel = channel_block(model, noise_var if rx is None else 0, hold, own)
            part = channel.process(sent if gain == 1 else gain * sent)[0]
            rx = part if rx is None else rx + part
        return np.asarray(rx)
