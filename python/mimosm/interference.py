# SPDX-License-Identifier: GPL-3.0-or-later
"""A co-channel interferer, composed of the module's own blocks."""
import math
from numbers import Real
from typing import Any

import numpy as np
from gnuradio import blocks as standard
from gnuradio import gr
from numpy.typing import ArrayLike, NDArray

from . import mimosm_python as blocks

Signal = NDArray[np.complex64]

_MOST_DELAY = 2**24


def _amplitude(sir_db: Any) -> float:
    if not isinstance(sir_db, Real) or not -200 <= float(sir_db) <= 200:
        raise ValueError(f"sir_db must be from -200 to 200, not {sir_db!r}")
    return float(10 ** (-float(sir_db) / 20))


def _samples(delay: Any) -> int:
    if not isinstance(delay, Real) or not 0 <= float(delay) <= _MOST_DELAY or float(delay) % 1:
        raise ValueError(f"delay must be a whole number from 0 to {_MOST_DELAY}, not {delay!r}")
    return int(float(delay))


def _mapper(modulation: str) -> tuple[blocks.mapper, int]:
    try:
        book = blocks.codebook(f"smx-1tx-{modulation}")
    except ValueError:
        raise ValueError(
            f"modulation must be a constellation, such as qpsk or 16qam, not {modulation!r}"
        ) from None
    return blocks.mapper(book), book.bits


class interferer(gr.hier_block2):  # type: ignore[misc]
    """rx -> rx, with another transmitter's signal added through its own channel `stats`.

    It sends one random stream, on all its antennas alike. sir_db is against a wanted power of 1.
    Without a grid it has one carrier. With a grid it sends those frames, pilots included: on the
    elements, or with fft_size and prefix as OFDM samples. delay is in samples, and hold is that of
    its channel, in samples or on the elements in frames. With data=False it sends only pilots.
    Give it another seed than the wanted channel's.
    """

    def __init__(
        self,
        stats: blocks.channel_stats,
        sir_db: float = 0,
        modulation: str = "16qam",
        delay: int = 0,
        grid: blocks.pilot_grid | None = None,
        fft_size: int = 0,
        prefix: ArrayLike = 0,
        hold: int = 1,
        seed: int = 1,
        data: bool = True,
    ) -> None:
        if not isinstance(stats, blocks.channel_stats):
            raise ValueError(f"stats must be a mimosm.channel_stats, not {stats!r}")
        if fft_size and grid is None:
            raise ValueError("fft_size needs a grid")
        if delay and grid is not None and not fft_size:
            raise ValueError(
                "a delay with a grid needs the time domain, so give fft_size and prefix"
            )
        self._n_tx, self._n_rx, self._delay = stats.n_tx, stats.n_rx, _samples(delay)
        self._amplitude = _amplitude(sir_db)
        self._bits = blocks.bit_source(seed)
        self._mapper, self._width = _mapper(modulation)
        self._beam = np.full((self._n_tx, 1), bool(data) / math.sqrt(self._n_tx), np.complex64)
        self._spread = blocks.matrix_precoder(self._n_tx, 1, 0)
        self._stages: list[blocks.frame_block] = []
        self._fading: blocks.grid_fading_source | None = None
        self._symbols = 1  # that make whole frames, and whole rounds of prefixes
        if grid is not None:
            self._stages.append(blocks.pilot_insert(grid))
            if grid.n_tx != stats.n_tx:
                raise ValueError(f"grid has {grid.n_tx} antennas, but stats has {stats.n_tx}")
            self._symbols = grid.n_data * np.size(prefix)
            if fft_size:
                self._stages.append(blocks.ofdm_modulator(grid.n_tx, fft_size, prefix, grid))
            else:
                self._fading = blocks.grid_fading_source(grid, stats, seed, hold)
        if self._delay:
            line = blocks._delay(self._n_tx, self._delay)  # type: ignore[attr-defined]
            self._stages.append(line)
        self._size = grid.size if grid is not None else 1
        self._channel: blocks.frame_block = (
            blocks.apply_channel(self._n_tx, self._n_rx)
            if self._fading
            else blocks.kronecker_channel(stats, 0, hold, seed)
        )
        ports = gr.io_signature(self._n_rx, self._n_rx, gr.sizeof_gr_complex)
        super().__init__("interferer", ports, ports)
        self._gains = [standard.multiply_const_cc(-self._amplitude) for _ in range(self._n_rx)]
        self._wire()
        self.reset()

    def _wire(self) -> None:
        self.connect(self._bits, self._mapper, self._spread)
        self.connect(
            standard.vector_source_c(self._beam.ravel(), False, self._n_tx), (self._spread, 1)
        )
        for a in range(self._n_tx):
            self.connect(*((block, a) for block in (self._spread, *self._stages, self._channel)))
        if self._fading:
            self.connect(self._fading, (self._channel, self._n_tx))
        for r, gain in enumerate(self._gains):
            total = standard.sub_cc()  # add_cc would drop the last samples of a stream
            self.connect((self, r), total, (self, r))
            self.connect((self._channel, r), gain, (total, 1))

    def set_sir_db(self, sir_db: float) -> None:
        self._amplitude = _amplitude(sir_db)
        for gain in self._gains:
            gain.set_k(-self._amplitude)

    def reset(self) -> None:
        """Goes back to the start of the stream."""
        for block in (self._bits, self._spread, *self._stages, self._channel, self._fading):
            if block:
                block.reset()
        self._ready: Signal = np.zeros((self._n_rx, 0), np.complex64)

    def _faded(self, tx: Signal) -> Signal:
        if self._fading:
            return np.asarray(
                self._channel.process(tx, self._fading.process(tx.shape[1] // self._size))
            )
        return np.asarray(self._channel.process(tx)[0])

    def _more(self, rounds: int) -> Signal:
        bits = self._bits.process(rounds * self._symbols * self._width)
        tx = self._spread.process(self._mapper.process(bits), self._beam)
        for stage in self._stages:
            tx = stage.process(tx)
        return self._faded(tx)

    def process(self, rx: ArrayLike) -> Signal:
        """The same on an array [antenna, time]. Each call continues the stream."""
        samples = np.atleast_2d(np.asarray(rx, np.complex64))
        if samples.ndim != 2 or len(samples) != self._n_rx:
            raise ValueError(
                f"rx must have the shape [{self._n_rx} antennas, time], not {samples.shape}"
            )
        count = samples.shape[1]
        if self._ready.shape[1] < count:
            first = self._more(1)
            rest = self._more((count - self._ready.shape[1] - 1) // first.shape[1])
            self._ready = np.hstack([self._ready, first, rest])
        now, self._ready = np.hsplit(self._ready, [count])
        return np.asarray(samples + self._amplitude * now)
