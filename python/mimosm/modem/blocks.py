# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's two ends as hierarchical blocks."""
from collections.abc import Iterable
from typing import Any

import numpy as np
from gnuradio import gr
from numpy.typing import ArrayLike, NDArray

from ..mimosm_python import burst_format, codebook, csi_feedback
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
        self.format, self._framer = chain.settings.format, chain.framer

        super().__init__("packet_tx", 0, self.format.n_tx)
        self.message_port_register_hier_in("pdus")
        self.message_port_register_hier_in("feedback")
        edges: list[Edge] = [(self, "pdus", chain.framer, "pdus")]
        if chain.settings.thp:
            edges.append((self, "feedback", chain.mapper, "feedback"))
        wiring = InFlowgraph(self)
        wiring.feed(self, chain.wire(wiring, *wiring.feed(chain.framer)))
        connect_messages(self, edges)

    def process(self, packets: Iterable[bytes]) -> NDArray[np.complex64]:
        """The bursts of these PDUs as [antenna, time], without the scheduler."""
        return self._chain.process(packets)

    @property
    def bytes_per_burst(self) -> int:
        return self._framer.bytes_per_burst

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
        self._chain.shaper.set_backoff_db(backoff_db)


class packet_rx(_Composed):
    """rx -> PDUs on the port pdus, each with its snr_db, evm_db, frequency_offset and channel.

    codebook, format, coding and precoder are the transmitter's.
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
        status_period: float = 0,
        detector: Any = None,
    ) -> None:
        if not isinstance(independent, (bool, np.bool_)):
            raise ValueError(f"independent must be True or False, not {independent!r}")
        chain = self._chain = ReceiveChain(
            codebook,
            n_rx,
            format,
            coding,
            mtu,
            receiver,
            samp_rate=samp_rate,
            max_offset=max_offset,
            threshold=threshold,
            phase="independent" if independent else "common",
            precoder=precoder,
            detector=detector,
            evm=True,
            status_period=status_period,
        )
        self.format = chain.settings.format
        updates = self._make_feedback(feedback, feedback_bits)
        most_offset = _USUAL_OFFSET * samp_rate if max_offset is None else max_offset
        self._diagnosis = Diagnosis(self.format, most_offset, chain.deframer.counts)

        super().__init__("packet_rx", chain.n_rx, 0)
        self.message_port_register_hier_out("pdus")
        self.message_port_register_hier_out("feedback")
        self.message_port_register_hier_out("status")
        edges: list[Edge] = [(chain.deframer, "pdus", self, "pdus")]
        if status_period:
            self._reporter = Reporter(self._diagnosis)
            edges.append((chain.finder, "status", self._reporter, "status"))
            edges.append((self._reporter, "status", self, "status"))
        wiring = InFlowgraph(self)
        (bursts,) = wiring.feed(chain.finder, ports(self, chain.n_rx), antennas=chain.n_rx)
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
        return self._chain.process(rx, last)

    def counts(self) -> dict[str, int]:
        """So far: bursts, bad_headers, packets and bad_packets."""
        return self._chain.deframer.counts()

    def status(self) -> Status:
        """The counts, what the input has been like since the last status, and its `problems`."""
        return self._diagnosis.status(self._chain.finder.status())
