# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's transmit chain: from PDUs to bursts."""
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from .. import mimosm_python as blocks
from ..mimosm_python import burst_format, codebook
from .settings import Settings
from .wiring import Group, OnArrays, Wiring


class TransmitChain:
    """The arguments are those of packet_tx."""

    def __init__(
        self,
        codebook: codebook | str,
        format: burst_format | None = None,
        coding: str = "1/2",
        mtu: int = 1500,
        backoff_db: float = 12,
        padding: int = 64,
        length_tag: str = "packet_len",
        precoder: str = "none",
        n_rx: int | None = None,
        max_backlog: int = 0,
    ) -> None:
        settings = self.settings = Settings(codebook, format, precoder)
        form, n_tx = settings.format, settings.book.n_tx
        self.framer = blocks.packet_framer(settings.capacity, coding, mtu, max_backlog)
        if isinstance(padding, int) and padding > 0:
            padding += form.least_padding
        self.shaper = blocks.burst_shaper(n_tx, form.length, backoff_db, padding, length_tag)
        self.mapper: blocks.frame_block = blocks.mapper(settings.book)
        if settings.thp:
            self.mapper = blocks.thp_precoder(
                n_tx,
                n_tx if n_rx is None else n_rx,
                settings.modulation,
                form.payload,
                method="mmse",
                feedback="messages",
                subcarriers=settings.subcarriers,
            )
        self._header = blocks.header_insert(form)
        self._pilots = blocks.pilot_insert(form.grid)
        self._modulator = (
            blocks.ofdm_modulator(n_tx, form.fft_size, form.prefixes, form.grid)
            if form.fft_size
            else blocks.pulse_shaper(form)
        )

    def wire(self, wiring: Wiring, bits: Group, header: Group) -> Group:
        """From the framer's outputs to the antennas."""
        n_tx = self.settings.book.n_tx
        tx = wiring.feed(self.mapper, bits, antennas=n_tx)[0]
        tx = wiring.feed(self._header, tx, header, antennas=n_tx)[0]
        for block in (self._pilots, self._modulator, self.shaper):
            tx = wiring.feed(block, tx, antennas=n_tx)[0]
        return tx

    def process(self, packets: Iterable[bytes]) -> NDArray[np.complex64]:
        """The bursts of these PDUs, as [antenna, time]."""
        self.settings.require_open_loop()
        if isinstance(packets, (bytes, str)) or not isinstance(packets, Iterable):
            raise ValueError(f"packets must be a list of bytes objects, not {packets!r:.40}")
        framed = [self.framer.process(data) for data in packets]
        if not framed:
            return np.zeros((self.settings.book.n_tx, 0), np.complex64)
        return np.asarray(self.wire(OnArrays(), *map(np.concatenate, zip(*framed))))
