# SPDX-License-Identifier: GPL-3.0-or-later
"""Equalises frames whose antennas send one training alike, and only then sound their channels.

Without its sounding, such a frame looks like the burst of one antenna, whose channel is the sum of
all. The modem's front end follows its phase as such, and the sounding tells the antennas apart.
"""
import numpy as np

from . import mimosm_python as blocks
from .files.arrays import Signal
from .files.frame_description import Sounding
from .modem import FrontEnd


def _training_length(form: blocks.burst_format) -> int:
    return form.training_symbols * form.fft_size + sum(form.prefixes[: form.training_symbols])


def without_sounding(burst: Signal, form: blocks.burst_format, length: int, early: int) -> Signal:
    """The burst was cut `early`, and its sounding has `length` samples."""
    first = early + _training_length(form)
    return np.hstack([burst[:, :first], burst[:, first + length :]])


class SoundedReceiver:
    """For frames of one length. `form` is what is left of them without the sounding."""

    def __init__(self, form: blocks.burst_format, sounding: Sounding, n_rx: int) -> None:
        self.format, self._sounding = form, sounding
        own, training, n_tx = form.grid, form.training_symbols, sounding.n_tx
        rest = np.repeat(own.pilots[training:], n_tx, axis=2)
        pilots = np.concatenate([sounding.values, rest]) / n_tx**0.5
        mask = np.concatenate([np.zeros(sounding.values.shape[:2], bool), own.data_mask[training:]])
        alone, whole = (
            blocks.pilot_grid(pilots[:end], mask[:end], own.subcarrier_spacing, 1, own.subcarriers)
            for end in (len(sounding.values), None)
        )
        alike = blocks.burst_format.ofdm(n_tx, 1, form.fft_size, form.prefixes[-1])
        self._front_end = FrontEnd(form, n_rx)
        self._demodulator = blocks.ofdm_demodulator(n_rx, form.fft_size, 0, alone)
        self._estimator = blocks.lmmse_estimator(alone, alike.models(n_rx), None, keep_pilots=True)
        self._noise, self._symbols = blocks.noise_estimator(whole, n_rx), whole.symbols

    def _windows(self, burst: Signal, early: int) -> Signal:
        """The FFT may lead the strongest path by half a prefix. Where that is less than the cut's
        lead, the window is taken later, and rotated back so that the channel is the same."""
        windows, size = [], self.format.fft_size
        for start, prefix in zip(self._sounding.starts, self._sounding.prefixes):
            late = max(early - prefix // 2, 0) if prefix < self.format.prefixes[-1] else 0
            first = _training_length(self.format) + start + late
            windows.append(np.roll(burst[:, first : first + size], late, axis=1))
        return np.hstack(windows)

    def equalise(
        self, burst: Signal, early: int
    ) -> tuple[Signal, Signal, Signal, dict[str, float]]:
        """The payload's samples and csi at a noise of 1, the channel, and what was measured."""
        form, width = self.format, self.format.grid.n_subcarriers
        tracked = self._front_end.process(without_sounding(burst, form, self._sounding.length, 0))
        sounded = self._demodulator.process(self._windows(burst, early))
        self._estimator.reset()
        channel = self._estimator.process(sounded)[1][:width]
        elements = np.hstack([sounded, tracked.grid_rx[:, form.training_symbols * width :]])
        rx, csi, snr_db = self._noise.process(elements, np.tile(channel, (self._symbols, 1, 1)))[:3]
        measured = {"snr_db": snr_db[0], "clock_ppm": tracked.clock_ppm[0]}
        return rx[:, form.header :], csi[form.header :], channel, measured
