# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's receive chain: from samples to PDUs."""
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import mimosm_python as blocks
from ..mimosm_python import burst_format, codebook
from .settings import Settings, choice
from .wiring import Group, OnArrays, Wiring


def _mmse(book: codebook, n_rx: int, soft: bool) -> blocks.frame_block:
    if book.code_symbols:
        return blocks.ostbc_combiner(book, n_rx, soft=soft)
    return blocks.linear_detector(book, n_rx, soft=soft)


_DETECTORS: dict[str, Callable[..., blocks.frame_block]] = {
    "mmse": _mmse,
    "zf": partial(blocks.linear_detector, method="zf"),
    "combiner": blocks.ostbc_combiner,
    "sphere": blocks.sphere_detector,
    "kbest": blocks.kbest_detector,
    "ep": blocks.ep_detector,
    "mmse-pic": blocks.mmse_pic_detector,
    "vblast": blocks.vblast_detector,
    "whitened": blocks.ml_detector,  # each antenna already has a noise variance of 1
}
RECEIVERS = ("ml", *_DETECTORS, "robust", "irc", "cbdfb")

_WHITENER_LOADING = 1e-3  # small, since the noise variance of 1 includes the interference
_PILOTS_PER_ANTENNA = 16  # in the window over which OFDM's interference counts as alike


class Estimates(NamedTuple):
    """What the front end gives for each burst."""

    rx: Group  # the data elements, header first, at a noise variance of 1
    csi: Group
    grid_rx: Group  # every element, with the phase tracked, at the input's scale
    grid_csi: Group
    snr_db: Group
    clock_ppm: Group
    weights: Group  # by data element: the share of its SNR that age and spurs leave


class FrontEnd:
    """From bursts that have been cut out to their data and its channel.

    phase and track_clock are the phase tracker's. whiten: reject interference.
    steady: the interference is the same throughout a burst, so all pilots measure it together.
    strong: it may exceed the signal, so the phase tracker rejects it too.
    """

    def __init__(
        self,
        format: burst_format,
        n_rx: int,
        phase: str = "common",
        track_clock: bool = True,
        whiten: bool = False,
        steady: bool = False,
        strong: bool = False,
    ) -> None:
        grid, self._n_rx = format.grid, n_rx
        self._demodulator = (
            blocks.ofdm_demodulator(n_rx, format.fft_size, format.prefixes, grid)
            if format.fft_size
            else blocks.symbol_sampler(format, n_rx)
        )
        self._tracker = blocks.phase_tracker(format, n_rx, phase, track_clock, strong)
        self._noise = blocks.noise_estimator(grid, n_rx, whiten, training=format.training_symbols)
        window = grid.n_pilots
        if format.fft_size and not steady:
            window = min(window, _PILOTS_PER_ANTENNA * n_rx)
        self._whitener = (
            blocks.irc_receiver(grid, n_rx, _WHITENER_LOADING, window, whiten=True)
            if whiten
            else None
        )

    def wire(self, wiring: Wiring, bursts: Group) -> Estimates:
        n_rx = self._n_rx
        grids = wiring.feed(self._demodulator, bursts, antennas=n_rx)[0]
        grid_rx, grid_csi, clock_ppm, _ = wiring.feed(self._tracker, grids, antennas=n_rx)
        rx, csi, snr_db, weights = wiring.feed(self._noise, grid_rx, grid_csi, antennas=n_rx)
        if self._whitener:
            rx, csi, *_ = wiring.feed(self._whitener, rx, csi, antennas=n_rx)
        return Estimates(rx, csi, grid_rx, grid_csi, snr_db, clock_ppm, weights)

    def reset(self) -> None:
        for block in filter(None, (self._demodulator, self._tracker, self._noise, self._whitener)):
            block.reset()

    def process(self, bursts: ArrayLike) -> Estimates:
        return self.wire(OnArrays(), bursts)


class ReceiveChain:
    """The arguments that packet_rx has too mean the same.

    phase, track_clock: the phase tracker's. evm: measure it, for the PDUs' metadata.
    detector: on arrays it may be any object whose `process(rx, csi)` gives soft bits. That gets a
    matrix for each channel use, and a noise variance of 1.
    """

    def __init__(
        self,
        codebook: codebook | str,
        n_rx: int,
        format: burst_format | None = None,
        coding: str = "1/2",
        mtu: int = 1500,
        receiver: str = "ml",
        *,
        samp_rate: float = 1,
        max_offset: float | None = None,
        threshold: float = 0.3,
        phase: str = "common",
        track_clock: bool = True,
        precoder: str = "none",
        detector: Any = None,
        evm: bool = False,
        status_period: float = 0,
    ) -> None:
        settings = self.settings = Settings(codebook, format, precoder)
        form, book = settings.format, settings.book
        receiver = self._receiver = choice("receiver", receiver, RECEIVERS)
        irc = receiver == "irc"
        self.finder = blocks.burst_detector(
            form, n_rx, threshold, max_offset, samp_rate, irc, status_period
        )
        n_rx = self.n_rx = int(n_rx)
        self._check(phase, detector)
        self._front_end = FrontEnd(form, n_rx, phase, track_clock, irc, strong=irc)
        self._header = blocks.header_parser(form, n_rx)
        self._detector = self._make_detector(detector, coding)
        # These two take whole frames and one noise variance, so the antennas must be made alike.
        self._balancer = (
            blocks.noise_estimator(form.grid, n_rx, True, True, form.training_symbols)
            if receiver in ("robust", "cbdfb")
            else None
        )
        self.follower = (
            blocks.feedback_follower(book.n_tx, n_rx, 1, settings.subcarriers)
            if settings.thp
            else None
        )
        self._meter = (
            blocks.evm_meter(book, n_rx, form.payload) if evm and not settings.thp else None
        )
        streams = book.n_tx if self._meter else 0
        self.deframer = blocks.packet_deframer(settings.capacity, coding, mtu, streams)

    def _check(self, phase: str, detector: Any) -> None:
        receiver = self._receiver
        if receiver == "cbdfb" and self.settings.format.fft_size:
            raise ValueError("the receiver cbdfb needs a format from burst_format.single_carrier")
        if phase == "independent" and receiver in ("robust", "cbdfb"):
            raise ValueError(f"the receiver {receiver} cannot follow independent oscillators")
        if self.settings.thp and receiver not in ("ml", "irc"):
            raise ValueError("THP has its own detector, so the receiver must be ml or irc")
        if detector is not None and receiver not in ("ml", "irc"):
            raise ValueError(f"the receiver {receiver} has its own detector, and takes no other")
        if detector is not None and self.settings.thp:
            raise ValueError("THP has its own detector, and takes no other")

    def _make_detector(self, detector: Any, coding: str) -> Any:
        book, form, n_rx = self.settings.book, self.settings.format, self.n_rx
        if detector is not None and not isinstance(detector, str):
            _check_detector(detector, book, n_rx)
            return detector
        if self.settings.thp:
            return blocks.thp_receiver(
                book.n_tx, n_rx, self.settings.modulation, soft=True, method="mmse", known_hold=1
            )
        if self._receiver == "robust":
            return blocks.robust_ml_detector(
                book, _without_header(form), form.models(n_rx), None, soft=True, noise_frames=1
            )
        if self._receiver == "cbdfb":
            return blocks.cbdfb_receiver(book, n_rx, form.block, soft=True)
        name = "ml" if self._receiver == "irc" else self._receiver
        name = name if detector is None else choice("detector", detector, ("ml", *_DETECTORS))
        if name == "ml":
            return blocks.packet_detector(book, n_rx, form.payload, coding)
        return _DETECTORS[name](book, n_rx, soft=True)

    def wire(self, wiring: Wiring, bursts: Group) -> Group:
        """From the finder's bursts to the deframer. Returns the payload's csi, for feedback."""
        form, estimates = self.settings.format, self._front_end.wire(wiring, bursts)
        rx, csi, header = wiring.feed(self._header, estimates.rx, estimates.csi, antennas=self.n_rx)
        inputs = [rx, csi]
        if isinstance(self._detector, blocks.packet_detector):
            inputs.append(header)
        elif self.follower:
            inputs += wiring.feed(self.follower, rx[:1])
        elif self._balancer:
            grids = estimates.grid_rx, estimates.grid_csi
            inputs = [wiring.feed(self._balancer, *grids, antennas=self.n_rx)[0]]
        if self._receiver == "cbdfb":
            first = form.training_symbols + form.header
            inputs = [wiring.tails(inputs[0], form.grid.size, first)]
        soft = wiring.feed(self._detector, *inputs)[0]
        if self._receiver == "robust":  # it takes the channel as steady, and the noise as white
            book = self.settings.book
            wiring.discard(estimates.snr_db)
            weights = wiring.tails(estimates.weights, form.grid.n_data, form.header, real=True)
            soft = wiring.weigh(soft, weights, book.slots, book.bits)
        evm = wiring.feed(self._meter, rx, csi, soft) if self._meter else ()
        wiring.feed(self.deframer, soft, header, *evm)
        return csi

    def reset(self) -> None:
        """Goes back to the start of a stream."""
        stages: list[Any] = [self.finder, self._front_end, self._header, self._detector]
        stages += [self.follower, self._meter, self.deframer]
        for stage in stages:
            if stage is not None:
                stage.reset()

    def process_bursts(self, bursts: ArrayLike) -> list[bytes]:
        """The PDUs in bursts that have been cut out, as [antenna, time]."""
        self.settings.require_open_loop()
        self.wire(OnArrays(), bursts)
        return self.deframer.packets()

    def process(self, rx: ArrayLike, last: bool = False) -> list[bytes]:
        """The PDUs in [antenna, time]. Each call continues the stream, and `last` ends it."""
        bursts = self.finder.process(rx, last)
        self.finder.found()  # or its reports would pile up
        return self.process_bursts(bursts)


def _check_detector(detector: Any, book: codebook, n_rx: int) -> None:
    """Tries a block on two codewords. With other rates it would put a flowgraph out of step."""
    if not hasattr(detector, "process"):
        raise ValueError(f"detector must be a block or the name of one, not {detector!r}")
    if not isinstance(detector, blocks.frame_block) or isinstance(detector, blocks.packet_detector):
        return
    uses = 2 * book.slots
    try:
        soft = detector.process(np.zeros((n_rx, uses)), np.zeros((uses, n_rx, book.n_tx)))
        detector.reset()
    except (TypeError, ValueError) as error:
        raise ValueError(f"detector does not fit {book.name}, n_rx and hold=1: {error}") from None
    if getattr(soft, "dtype", None) != np.float32 or len(soft) != 2 * book.bits:
        raise ValueError(f"detector must give the soft bits of {book.name}, and nothing else")


def _without_header(form: burst_format) -> blocks.pilot_grid:
    grid = form.grid
    mask = grid.data_mask
    mask.flat[grid.data_elements[: form.header]] = False
    return blocks.pilot_grid(grid.pilots, mask, grid.subcarrier_spacing, 1, grid.subcarriers)
