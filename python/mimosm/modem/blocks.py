# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's two ends as hierarchical blocks."""
from collections.abc import Iterable
from typing import Any

import numpy as np
from gnuradio import gr
from numpy.typing import ArrayLike, NDArray

from ..mimosm_python import (
    adaptive_rx,
    adaptive_tx,
    burst_detector,
    burst_format,
    codebook,
    csi_feedback,
    packet_deframer,
    packet_framer,
)
from .adaptive import adaptive_receiver, is_adaptive, name_of, refuse_precoder
from .lifetime import Edge, connect_messages
from .receive import ReceiveChain
from .status import Diagnosis, Reporter, Status
from .transmit import TransmitChain
from .wiring import InFlowgraph, ports

_USUAL_OFFSET = 0.04  # of the sample rate, as in burst_detector


class _Composed(gr.hier_block2):  # type: ignore[misc]
    def __init__(self, name: str, inputs: int, outputs: int) -> None:
        size = gr.sizeof_gr_complex
        gr.hier_block2.__init__(
            self, name, *(gr.io_signature(n, n, size if n else 0) for n in (inputs, outputs))
        )


class packet_tx(_Composed):
    """PDUs on the port pdus -> tx, as bursts with the tags that a radio's sink wants.

    format: a burst_format; by default OFDM. coding: 'none', '1/2', '2/3' or '3/4'.
    mtu: the most bytes of a PDU; a longer one is refused. A PDU takes as many bursts as it needs.
    backoff_db: the power of all antennas together, below full scale. padding: zeros after a burst.
    precoder: 'thp' takes a packet_rx's messages on the port feedback, and needs its n_rx.
    max_backlog: the most PDUs that may wait; further ones are refused. 0 is no limit.

    An adaptive format also has the codings 'ldpc-1/2', 'multilevel-1/2' and higher rates. Its
    codebook and coding change by set_mode, by a dictionary with those keys on the port feedback,
    or by a PDU's own. Its bursts are as long as their data, and waiting PDUs share one.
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
        max_backlog: int = 0,
    ) -> None:
        self._adaptive: adaptive_tx | None = None
        self._framer: adaptive_tx | packet_framer
        if format is not None and is_adaptive(format):
            refuse_precoder(precoder)
            self.format = format
            self._framer = self._adaptive = adaptive_tx(
                format, name_of(codebook), coding, mtu, backoff_db, padding, length_tag, max_backlog
            )
        else:
            chain = self._chain = TransmitChain(
                codebook,
                format,
                coding,
                mtu,
                backoff_db,
                padding,
                length_tag,
                precoder,
                n_rx,
                max_backlog,
            )
            self.format, self._framer, self._coding = chain.settings.format, chain.framer, coding

        super().__init__("packet_tx", 0, self.format.n_tx)
        self.message_port_register_hier_in("pdus")
        self.message_port_register_hier_in("feedback")
        edges: list[Edge] = [(self, "pdus", self._framer, "pdus")]
        wiring = InFlowgraph(self)
        if self._adaptive:
            edges.append((self, "feedback", self._adaptive, "mode"))
            wiring.feed(self, ports(self._adaptive, self.format.n_tx))
        else:
            if chain.settings.thp:
                edges.append((self, "feedback", chain.mapper, "feedback"))
            wiring.feed(self, chain.wire(wiring, *wiring.feed(chain.framer)))
        connect_messages(self, edges)

    def process(self, packets: Iterable[bytes]) -> NDArray[np.complex64]:
        """The bursts of these PDUs as [antenna, time], without the scheduler."""
        return (self._adaptive or self._chain).process(packets)

    def set_mode(self, codebook: codebook | str | None = None, coding: str | None = None) -> None:
        """Changes an adaptive format's mode from the next burst on. None keeps what is in use."""
        if not self._adaptive:
            raise ValueError("set_mode needs a format from burst_format.adaptive")
        name = "" if codebook is None else name_of(codebook)
        self._adaptive.set_mode(name, "" if coding is None else coding)

    @property
    def mode(self) -> tuple[str, str]:
        """The names of the codebook and the coding in use."""
        if self._adaptive:
            return self._adaptive.mode
        return self._chain.settings.book.name, self._coding.lower()

    @property
    def bytes_per_burst(self) -> int:
        """0 in an adaptive format, whose bursts are as long as their data."""
        return 0 if self._adaptive else self._chain.framer.bytes_per_burst

    @property
    def refused(self) -> int:
        """Messages that were too long, no PDUs, or beyond max_backlog."""
        return self._framer.refused

    @property
    def overflowed(self) -> int:
        """PDUs that were beyond max_backlog."""
        return self._framer.overflowed

    @property
    def backlog(self) -> int:
        """PDUs that wait."""
        return self._framer.backlog

    def set_backoff_db(self, backoff_db: float) -> None:
        (self._adaptive or self._chain.shaper).set_backoff_db(backoff_db)


class packet_rx(_Composed):
    """rx -> PDUs on the port pdus, each with its snr_db, evm_db, frequency_offset and channel.

    codebook, format, coding and precoder are the transmitter's. An adaptive format's header names
    the codebook and the coding, so those two are not used, and its feedback recommends a mode.
    receiver: a detector, such as 'ml', 'mmse' or 'kbest'; 'robust'; 'irc' (whitening, then ML); or
    on one carrier 'cbdfb'. modem.RECEIVERS has them all.
    samp_rate: makes offsets Hz, and times seconds. max_offset: by default 0.04 of it.
    independent: each transmit antenna has its own oscillator.
    feedback: the bursts between two messages on that port; 0 is none, or with THP 1.
    feedback_bits: per real part of the channel in those; 0 is floats.
    status_period: the seconds of input between two reports, on the console and the port status.
    detector: in place of ML behind the receiver 'ml' or 'irc'. It is a name, or a block with
    soft=True, noise_var=1 and hold=1.
    """

    def __init__(
        self,
        codebook: codebook | str | None,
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
        status_period: float = 0,
        detector: Any = None,
    ) -> None:
        if not isinstance(independent, (bool, np.bool_)):
            raise ValueError(f"independent must be True or False, not {independent!r}")
        self._adaptive: adaptive_rx | None = None
        self._finder: adaptive_rx | burst_detector
        self._deframer: adaptive_rx | packet_deframer
        search: dict[str, Any] = {
            "samp_rate": samp_rate,
            "max_offset": max_offset,
            "threshold": threshold,
            "status_period": status_period,
        }
        if format is not None and is_adaptive(format):
            refuse_precoder(precoder)
            if independent:
                raise ValueError("independent oscillators need a format from burst_format.ofdm")
            self.format = format
            self._finder = self._deframer = self._adaptive = adaptive_receiver(
                format, n_rx, receiver, detector, mtu=mtu, feedback=feedback, **search
            )
        elif codebook is None:
            raise ValueError("codebook may be None only with a format from burst_format.adaptive")
        else:
            chain = self._chain = ReceiveChain(
                codebook,
                n_rx,
                format,
                coding,
                mtu,
                receiver,
                phase="independent" if independent else "common",
                precoder=precoder,
                detector=detector,
                evm=True,
                **search,
            )
            self.format = chain.settings.format
            self._finder, self._deframer = chain.finder, chain.deframer
            updates = self._make_feedback(feedback, feedback_bits)
        most_offset = _USUAL_OFFSET * samp_rate if max_offset is None else max_offset
        self._diagnosis = Diagnosis(self.format, most_offset, self._deframer.counts)

        n_rx = int(n_rx)
        super().__init__("packet_rx", n_rx, 0)
        self.message_port_register_hier_out("pdus")
        self.message_port_register_hier_out("feedback")
        self.message_port_register_hier_out("status")
        edges: list[Edge] = [(self._deframer, "pdus", self, "pdus")]
        if status_period:
            self._reporter = Reporter(self._diagnosis)
            edges.append((self._finder, "status", self._reporter, "status"))
            edges.append((self._reporter, "status", self, "status"))
        wiring = InFlowgraph(self)
        bursts = wiring.feed(self._finder, ports(self, n_rx), antennas=n_rx)[0]
        if self._adaptive:
            edges.append((self._adaptive, "feedback", self, "feedback"))
        else:
            csi = chain.wire(wiring, bursts)
            if feedback or chain.follower:
                wiring.feed(updates, csi)
                edges.append((updates, "feedback", self, "feedback"))
            if chain.follower:
                edges.append((updates, "feedback", chain.follower, "feedback"))
        connect_messages(self, edges)

    def _make_feedback(self, bursts: Any, bits: int) -> csi_feedback:
        form, subcarriers = self.format, self._chain.settings.subcarriers
        most = 2**31 // form.payload
        if not isinstance(bursts, (int, np.integer)) or not 0 <= bursts < most:
            raise ValueError(
                f"feedback must be a whole number from 0 to {most - 1}, not {bursts!r}"
            )
        period = max(int(bursts), 1) * form.payload // subcarriers
        return csi_feedback(form.n_tx, self._chain.n_rx, period, 0, bits, subcarriers)

    def process(self, rx: ArrayLike, last: bool = False) -> list[bytes]:
        """The PDUs in [antenna, time], without the scheduler.

        Each call continues the stream, and `last` ends it.
        """
        return (self._adaptive or self._chain).process(rx, last)

    @property
    def recommended(self) -> tuple[str, str] | None:
        """The codebook and the coding of the last feedback, in an adaptive format."""
        return self._adaptive.recommended if self._adaptive else None

    def counts(self) -> dict[str, int]:
        """So far: bursts, bad_headers, packets and bad_packets."""
        return self._deframer.counts()

    def status(self) -> Status:
        """The counts, what the input has been like since the last status, and its `problems`."""
        return self._diagnosis.status(self._finder.status())
