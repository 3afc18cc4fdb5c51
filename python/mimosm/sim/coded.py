# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulated links with a trellis code. A packet counts as one codeword."""
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import design
from .. import mimosm_python as blocks
from .results.counts import TrialCounts
from .frame_channel import FrameChannel, MeasuredChannel, Signal
from .link import Channel, largest_batch, send_flat
from .receivers import Bits, estimation
from .spec import Spec

JOINT = ("optimum", "pilots-first", "quasi", "blind", "smoothed", "mmse", "ml", "genie", "trained")
DECODERS = ("viterbi", *JOINT)
# A trained receiver starts each batch with this many frames that do not count.
_WARM_UP = 256

# From the sent bits, the noise variance, the seed and the first packet's number, to the decisions.
Transfer = Callable[[Bits, float, int, int], Bits]


class CodedLink:
    """A trial is `together` packets that share a channel. Each thread gets its own transfer."""

    no_counts = TrialCounts()

    def __init__(
        self,
        curve: dict[str, Any],
        make_transfer: Callable[[], Transfer],
        together: int = 1,
        cycle: int = 1,
        bound: Callable[[float], float] | None = None,
    ) -> None:
        self.name: str = curve["name"]
        self._curve, self._make_transfer, self._bound = curve, make_transfer, bound
        self.per_trial, self._per_thread = together, threading.local()
        self.cycle = together * cycle
        entries = curve["slots"] * curve["n_tx"] * curve["n_rx"]
        self.largest_batch = together * max(1, largest_batch(entries) // together)
        self.run(0, 0, 0, together)  # reports a wrong parameter before the run

    def transfer(self, snr_db: float, seed: int, first: int, codewords: int) -> tuple[Bits, Bits]:
        if not hasattr(self._per_thread, "transfer"):
            self._per_thread.transfer = self._make_transfer()
        sent = blocks.bit_source(seed).process(codewords * self._curve["bits_per_codeword"])
        return sent, self._per_thread.transfer(sent, 10 ** (-snr_db / 10), seed, first)

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        wrong = np.not_equal(*self.transfer(snr_db, seed, first, codewords))
        return TrialCounts.of(wrong.reshape(-1, self.per_trial, self._curve["bits_per_codeword"]))

    def describe(self) -> dict[str, Any]:
        return {**self._curve, "points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        found = [self._bound(10 ** (-snr / 10)) if self._bound else np.inf for snr in snrs_db]
        return [{"ber_bound": bound} if bound < 1 else {} for bound in found]


def _curve(code: blocks.trellis_code, packet: int, n_rx: int, *parts: Spec) -> dict[str, Any]:
    return {
        "name": " ".join([code.name, *(str(part) for part in parts if part != Spec("viterbi"))]),
        "code": code.name,
        "detector": str(parts[-1]),
        "n_tx": code.n_tx,
        "n_rx": n_rx,
        "bits_per_codeword": packet * code.bits,
        "slots": code.uses(packet),
    }


def known_channel_link(
    code: blocks.trellis_code, packet: int, channel: Channel, decoder: Spec
) -> CodedLink:
    """Statistics give a new matrix in each step, and measured ones serve a packet each."""
    decoder.check(())
    drawn = isinstance(channel, blocks.channel_stats)
    n_rx = channel.n_rx if isinstance(channel, blocks.channel_stats) else channel.shape[1]
    hold = code.slots if drawn else code.uses(packet)

    def make_transfer() -> Transfer:
        encoder = blocks.sttc_encoder(code, packet)
        search = blocks.sttc_decoder(code, n_rx, packet, hold)
        return lambda sent, noise_var, seed, first: np.asarray(
            search.process(*send_flat(channel, encoder.process(sent), noise_var, hold, seed, first))
        )

    def bound(noise_var: float) -> float:
        if not isinstance(channel, blocks.channel_stats):
            return np.inf
        try:
            return design.union_bound(code, channel, noise_var)
        except ValueError:  # it does not cover this channel or code
            return np.inf

    cycle = 1 if isinstance(channel, blocks.channel_stats) else len(channel)
    return CodedLink(_curve(code, packet, n_rx, decoder), make_transfer, 1, cycle, bound)


def _send_long(
    channel: FrameChannel, tx: Signal, noise_var: float, seed: int
) -> tuple[Signal, Signal | None]:
    """One draw. On one carrier, the stream's fader is faster for so many Doppler periods."""
    grid, stats = channel.grid, channel.stats
    plain = not (channel.noise_corr or channel.ofdm or channel.phase_ramp)
    if plain and grid.n_subcarriers == len(stats.delays) == 1 and stats.doppler:
        moving = stats.with_doppler(stats.doppler * grid.symbol_time * stats.samp_rate)
        return send_flat(moving, tx, noise_var, 1, seed, 0)
    return channel.send(tx, noise_var, seed, tx.shape[1] // grid.size, 0)


class _Interleaved:
    """Each trial is one block of the interleaver, between frames that carry only pilots."""

    def __init__(
        self,
        code: blocks.trellis_code,
        packet: int,
        channel: FrameChannel,
        estimator: Spec,
        depth: int = 64,
        weighted: bool | None = None,
        weights: str = "equal",
    ) -> None:
        grid, n_tx, n_rx, length = channel.grid, code.n_tx, channel.n_rx, code.uses(packet)
        has_variances = estimator.name in ("lmmse", "ls")
        self.weighted = has_variances if weighted is None else weighted
        self.weights = blocks.antenna_weights(channel.stats, 1, weights)
        self.precoder = None if weights == "equal" else blocks.matrix_precoder(n_tx, n_tx)
        if (self.weighted or self.precoder) and not has_variances:
            raise ValueError("weighted and weights need the estimator lmmse or ls")
        if not grid.n_data:
            raise ValueError("the grid has no data elements")
        self.channel, self.estimate = channel, estimation(channel, estimator)
        self.encoder, self.insert = blocks.sttc_encoder(code, packet), blocks.pilot_insert(grid)
        self.interleaver = blocks.interleaver(n_tx, length, depth)
        self.deinterleaver = blocks.deinterleaver(n_tx, n_rx, length, depth, self.weighted)
        self.decoder = blocks.sttc_decoder(code, n_rx, packet, 1, self.weighted)
        self.uses, self.guard = length * depth, grid.span // 2 * grid.n_data

    def _receive(self, tx: Signal, noise_var: float, seed: int) -> list[Any]:
        after = self.guard + -self.uses % self.channel.grid.n_data
        framed = self.insert.process(np.pad(tx, ((0, 0), (self.guard, after))))
        rx, *matrices = self.estimate(*_send_long(self.channel, framed, noise_var, seed), noise_var)
        data = slice(self.guard, self.guard + self.uses)
        return [rx[:, data], *(part[data] for part in matrices[:2])]

    def _trial(self, tx: Signal, noise_var: float, seed: int) -> Bits:
        received = self._receive(tx, noise_var, seed)
        if self.precoder:  # the same draw again, now that the transmitter has the estimates
            precoder, *seen = self.weights.process(*received[1:])
            rx = self._receive(self.precoder.process(tx, precoder), noise_var, seed)[0]
            received = [rx, *seen]
        ordered = self.deinterleaver.process(*received[: 2 + self.weighted])
        return np.asarray(self.decoder.process(*ordered))

    def __call__(self, sent: Bits, noise_var: float, seed: int, first: int) -> Bits:
        self.decoder.set_noise_var(noise_var)
        self.weights.set_noise_var(noise_var)
        tx = self.interleaver.process(self.encoder.process(sent))
        trials = enumerate(np.hsplit(tx, tx.shape[1] // self.uses))
        return np.concatenate([self._trial(x, noise_var, (seed + i) % 2**64) for i, x in trials])


def interleaved_link(
    code: blocks.trellis_code, packet: int, channel: FrameChannel, estimator: Spec, decoder: Spec
) -> CodedLink:
    def make() -> _Interleaved:
        allowed = ("depth", "weighted", "weights")
        return decoder.call(_Interleaved, code, packet, channel, estimator, allowed=allowed)

    curve = _curve(code, packet, channel.n_rx, estimator, decoder)
    curve |= {"estimator": str(estimator), "data_share": channel.grid.n_data / channel.grid.size}
    return CodedLink(curve, make, int(make().uses) // code.uses(packet))


def joint_link(
    code: blocks.trellis_code, channel: FrameChannel | MeasuredChannel, decoder: Spec
) -> CodedLink:
    grid = channel.grid
    if decoder.name == "trained":
        options = Spec("optimum", {"trained": True} | decoder.options)
    else:
        options = decoder
    trained = options.options.get("trained", False)
    if isinstance(channel, FrameChannel):
        stats = channel.stats
    elif trained or options.name in ("quasi", "ml", "genie"):
        stats = blocks.channel_stats(code.n_tx, channel.n_rx)
    else:
        raise ValueError(
            f"{decoder.name} needs statistics, which a channel file lacks; "
            f"use trained, {decoder.name}:trained=true, quasi, ml or genie"
        )

    def make_receiver() -> blocks.optimum_receiver:
        allowed = ("rank", "trained", "window", "debias")
        return options.call(
            blocks.optimum_receiver, code, grid, stats, 1, options.name, allowed=allowed
        )

    packet = make_receiver().packet

    def make_transfer() -> Transfer:
        receiver, insert = make_receiver(), blocks.pilot_insert(grid)
        encoder = blocks.sttc_encoder(code, packet)

        def receive(tx: Signal, noise_var: float, seed: int, first: int) -> Bits:
            rx, csi = channel.send(insert.process(tx), noise_var, seed, 1, first)
            if options.name != "genie":
                return np.asarray(receiver.process(rx))
            if csi is None:
                raise ValueError("the genie needs the frequency domain, so leave out OFDM")
            by_frame = csi.reshape(tx.shape[1] // grid.n_data, -1, *csi.shape[1:])
            start = by_frame[:, np.arange(grid.n_subcarriers) % by_frame.shape[1]]
            return np.asarray(receiver.process(rx, start.reshape(-1, *csi.shape[1:])))

        def transfer(sent: Bits, noise_var: float, seed: int, first: int) -> Bits:
            receiver.reset()
            receiver.set_noise_var(noise_var)
            if trained:
                frames = int(options.options.get("window") or _WARM_UP)
                silence = np.zeros((code.n_tx, frames * grid.n_data), np.complex64)
                receive(silence, noise_var, seed ^ 1, first - frames)
            return receive(encoder.process(sent), noise_var, seed, first)

        return transfer

    curve = _curve(code, packet, channel.n_rx, decoder) | {"data_share": grid.n_data / grid.size}
    return CodedLink(curve, make_transfer, cycle=channel.cycle)
