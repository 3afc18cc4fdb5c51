# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem, composed of the module's own blocks."""
from collections.abc import Sequence
from typing import Any

import numpy as np
from gnuradio import blocks as standard
from gnuradio import gr

from . import mimosm_python as blocks
from .mimosm_python import burst_format, codebook

RECEIVERS = ("ml", "mmse", "robust", "irc", "cbdfb")
PRECODERS = ("none", "thp")

Port = tuple[Any, int]


def _choice(name: str, value: Any, names: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value.lower() not in names:
        raise ValueError(f"{name} must be one of {', '.join(names)}, not {value!r}")
    return value.lower()


def _ports(block: Any, count: int, first: int = 0) -> list[Port]:
    return [(block, port) for port in range(first, first + count)]


def whitener(grid: blocks.pilot_grid, n_rx: int, pilots: int) -> blocks.irc_receiver:
    """For rx and csi at a noise variance of 1, interference included, so the loading is small."""
    return blocks.irc_receiver(grid, n_rx, 1e-3, min(pilots, grid.n_pilots), whiten=True)


class _Link:
    """What both ends must agree on."""

    def __init__(self, book: codebook | str, form: burst_format | None, precoder: str) -> None:
        if not isinstance(book, (codebook, str)):
            raise ValueError(f"codebook must be a mimosm.codebook or the name of one, not {book!r}")
        self.book = codebook(book) if isinstance(book, str) else book
        self.format = burst_format.ofdm(self.book.n_tx) if form is None else form
        if not isinstance(self.format, burst_format):
            raise ValueError(f"format must be a mimosm.burst_format, not {form!r}")
        book, form = self.book, self.format
        if form.n_tx != book.n_tx:
            raise ValueError(
                f"format has {form.n_tx} transmit antennas, "
                f"but codebook {book.name} has {book.n_tx}"
            )
        if form.payload % book.slots:
            raise ValueError(
                f"the payload of format has {form.payload} channel uses, which is no multiple of "
                f"the {book.slots} slots of {book.name}"
            )
        self.capacity = form.payload // book.slots * book.bits
        # The matrices of one feedback update.
        self.subcarriers = int(form.grid.data_mask[-1].sum())
        self.thp = _choice("precoder", precoder, PRECODERS) == "thp"
        family, _, self.modulation, *more = (*book.name.split("-"), "", "")
        if self.thp and (family != "smx" or any(more)):
            raise ValueError(f"THP needs a codebook such as smx-2tx-16qam, not {book.name}")


class _Composed(gr.hier_block2):  # type: ignore[misc]
    def __init__(self, name: str, inputs: int, outputs: int) -> None:
        size = gr.sizeof_gr_complex
        gr.hier_block2.__init__(
            self, name, *(gr.io_signature(n, n, size if n else 0) for n in (inputs, outputs))
        )

    def _feed(self, sources: Sequence[Port], block: Any, outputs: int = 0) -> list[Port]:
        """Connects `sources` to the block's first inputs, and returns its first outputs."""
        for port, source in enumerate(sources):
            self.connect(source, (block, port))
        return _ports(block, outputs)


class packet_tx(_Composed):
    """PDUs on the port pdus -> tx, as bursts with the tags that a radio's sink wants.

    format: a burst_format; by default OFDM. coding: 'none', '1/2', '2/3' or '3/4'.
    mtu: the most bytes of a PDU; a longer one is refused. A PDU takes as many bursts as it needs.
    backoff_db: the power of all antennas together, below full scale. padding: zeros after a burst.
    precoder: 'thp' takes a packet_rx's messages on the port feedback, and needs its n_rx.
    """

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
    ) -> None:
        link = _Link(codebook, format, precoder)
        form, n_tx = link.format, link.book.n_tx
        self.format = form
        self._framer = blocks.packet_framer(link.capacity, coding, mtu)
        if isinstance(padding, int) and padding > 0:
            padding += form.least_padding
        self._shaper = blocks.burst_shaper(n_tx, form.length, backoff_db, padding, length_tag)
        mapper: blocks.frame_block = blocks.mapper(link.book)
        if link.thp:
            mapper = blocks.thp_precoder(
                n_tx,
                n_tx if n_rx is None else n_rx,
                link.modulation,
                form.payload,
                method="mmse",
                feedback="messages",
                subcarriers=link.subcarriers,
            )
        header = blocks.header_insert(form)
        modulator = (
            blocks.ofdm_modulator(n_tx, form.fft_size, form.prefixes, form.grid)
            if form.fft_size
            else blocks.pulse_shaper(form)
        )

        super().__init__("packet_tx", 0, n_tx)
        self.message_port_register_hier_in("pdus")
        self.message_port_register_hier_in("feedback")
        self.msg_connect(self, "pdus", self._framer, "pdus")
        if link.thp:
            self.msg_connect(self, "feedback", mapper, "feedback")
        tx = [*self._feed([(self._framer, 0)], mapper, n_tx), (self._framer, 1)]
        for block in (header, blocks.pilot_insert(form.grid), modulator, self._shaper, self):
            tx = self._feed(tx, block, n_tx)

    @property
    def bytes_per_burst(self) -> int:
        return self._framer.bytes_per_burst

    @property
    def refused(self) -> int:
        """Messages that were too long, or no PDUs."""
        return self._framer.refused

    def set_backoff_db(self, backoff_db: float) -> None:
        self._shaper.set_backoff_db(backoff_db)


class packet_rx(_Composed):
    """rx -> PDUs on the port pdus, each with its snr_db, evm_db, frequency_offset and channel.

    codebook, format, coding and precoder are the transmitter's.
    receiver: 'ml', 'mmse', 'robust', 'irc' (whitening, then ML), or on one carrier 'cbdfb'.
    samp_rate: makes offsets Hz, and times seconds. max_offset: by default 0.04 of it.
    independent: each transmit antenna has its own oscillator.
    feedback: the bursts between two messages on that port; 0 is none, or with THP 1.
    feedback_bits: per real part of the channel in those; 0 is floats.
    """

    def __init__(
        self,
        codebook: codebook | str,
        n_rx: int,
        format: burst_format | None = None,
        coding: str = "1/2",
        mtu: int = 1500,
        receiver: str = "ml",
        samp_rate: float = 1,
        max_offset: float | None = None,
        threshold: float = 0.3,
        independent: bool = False,
        precoder: str = "none",
        feedback: int = 0,
        feedback_bits: int = 0,
    ) -> None:
        link = self._link = _Link(codebook, format, precoder)
        form, n_tx = link.format, link.book.n_tx
        self.format, self._receiver = form, _choice("receiver", receiver, RECEIVERS)
        detector = blocks.burst_detector(form, n_rx, threshold, max_offset, samp_rate)
        n_rx = self._n_rx = int(n_rx)
        self._check(independent, feedback)
        self._deframer = blocks.packet_deframer(link.capacity, coding, mtu, 0 if link.thp else n_tx)
        demodulator = (
            blocks.ofdm_demodulator(n_rx, form.fft_size, form.prefixes, form.grid)
            if form.fft_size
            else blocks.symbol_sampler(form, n_rx)
        )
        tracker = blocks.phase_tracker(form, n_rx, "independent" if independent else "common")

        super().__init__("packet_rx", n_rx, 0)
        self.message_port_register_hier_out("pdus")
        self.message_port_register_hier_out("feedback")
        self.msg_connect(self._deframer, "pdus", self, "pdus")
        bursts = self._feed(_ports(self, n_rx), detector, n_rx)
        tracked = self._feed(self._feed(bursts, demodulator, n_rx), tracker, n_rx + 1)
        *payload, header = self._feed(
            self._scale(tracked), blocks.header_parser(form, n_rx), n_rx + 2
        )
        updates = self._feed_back(payload[-1], feedback or link.thp, feedback_bits)
        if link.thp:
            self._feed([self._undo_thp(payload, updates), header], self._deframer)
        else:
            soft = self._detect(tracked[:-1], payload)
            evm = self._feed([*payload, soft], blocks.evm_meter(link.book, n_rx, form.payload), 1)
            self._feed([soft, header, *evm], self._deframer)

    def _check(self, independent: Any, feedback: Any) -> None:
        receiver, most = self._receiver, 2**31 // self.format.payload
        if not isinstance(independent, (bool, np.bool_)):
            raise ValueError(f"independent must be True or False, not {independent!r}")
        if not isinstance(feedback, (int, np.integer)) or not 0 <= feedback < most:
            raise ValueError(
                f"feedback must be a whole number from 0 to {most - 1}, not {feedback!r}"
            )
        if receiver == "cbdfb" and self.format.fft_size:
            raise ValueError("the receiver cbdfb needs a format from burst_format.single_carrier")
        if independent and receiver in ("robust", "cbdfb"):
            raise ValueError(f"the receiver {receiver} cannot follow independent oscillators")
        if self._link.thp and receiver not in ("ml", "irc"):
            raise ValueError("THP has its own detector, so the receiver must be ml or irc")

    def _scale(self, tracked: list[Port]) -> list[Port]:
        """The data and its csi, with noise of the variance 1."""
        grid, n_rx, rejects = self.format.grid, self._n_rx, self._receiver == "irc"
        scaled = self._feed(tracked, blocks.noise_estimator(grid, n_rx, rejects), n_rx + 1)
        if not rejects:
            return scaled
        pilots = 16 * n_rx if self.format.fft_size else grid.n_pilots
        return self._feed(scaled, whitener(grid, n_rx, pilots), n_rx + 1)

    def _feed_back(self, csi: Port, bursts: int, bits: int) -> blocks.csi_feedback:
        link = self._link
        period = max(int(bursts), 1) * link.format.payload // link.subcarriers
        updates = blocks.csi_feedback(link.book.n_tx, self._n_rx, period, 0, bits, link.subcarriers)
        if bursts:
            self._feed([csi], updates)
            self.msg_connect(updates, "feedback", self, "feedback")
        return updates

    def _undo_thp(self, payload: list[Port], updates: blocks.csi_feedback) -> Port:
        link, n_tx = self._link, self._link.book.n_tx
        follower = blocks.feedback_follower(n_tx, self._n_rx, 1, link.subcarriers)
        self.msg_connect(updates, "feedback", follower, "feedback")
        receiver = blocks.thp_receiver(
            n_tx, self._n_rx, link.modulation, soft=True, method="mmse", known_hold=1
        )
        return self._feed([*payload, *self._feed(payload[:1], follower, 1)], receiver, 1)[0]

    def _detect(self, frames: list[Port], payload: list[Port]) -> Port:
        book, form, n_rx, grid = self._link.book, self.format, self._n_rx, self.format.grid
        detector: blocks.frame_block
        if self._receiver == "robust":
            mask = grid.data_mask
            mask.flat[grid.data_elements[: form.header]] = False
            grid = blocks.pilot_grid(
                grid.pilots, mask, grid.subcarrier_spacing, 1, grid.subcarriers
            )
            payload = frames
            detector = blocks.robust_ml_detector(
                book, grid, form.models(n_rx), None, soft=True, noise_frames=1
            )
        elif self._receiver == "cbdfb":
            first = form.training_symbols + form.header
            payload = [
                self._feed([antenna], _tail_of(grid.size, first), 1)[0] for antenna in frames
            ]
            detector = blocks.cbdfb_receiver(book, n_rx, form.block, soft=True)
        elif self._receiver != "mmse":
            detector = blocks.ml_detector(book, n_rx, soft=True)
        elif book.code_symbols:
            detector = blocks.ostbc_combiner(book, n_rx, soft=True)
        else:
            detector = blocks.linear_detector(book, n_rx, soft=True)
        return self._feed(payload, detector, 1)[0]

    def counts(self) -> dict[str, int]:
        """So far: bursts, bad_headers, packets and bad_packets."""
        return self._deframer.counts()


def _tail_of(size: int, first: int) -> Any:
    block = standard.keep_m_in_n(gr.sizeof_gr_complex, size - first, size, first)
    block.set_tag_propagation_policy(gr.TPP_DONT)
    return block
