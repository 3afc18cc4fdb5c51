# SPDX-License-Identifier: GPL-3.0-or-later
"""Trellis codes and their decoders. A packet counts as one codeword."""
from functools import partial
from typing import Any

import numpy as np

from ... import design
from ... import mimosm_python as blocks
from ..link import Batch, Setup
from ..registry import built_in
from .receivers import Detect
from .senders import send

JOINT = ("optimum", "pilots-first", "quasi", "blind", "smoothed", "mmse", "ml", "genie", "trained")
_WARM_UP = 256  # frames that do not count, with which a trained receiver starts each batch
_decoder = partial(built_in, "decoder", gives=("soft_bits",))


def encode(setup: Setup, code: blocks.trellis_code, packet: int | None = None) -> None:
    """Drawn statistics give a new matrix in each step."""
    setup.code, packet = code, packet or setup.options.packet or 100
    encoder = blocks.sttc_encoder(code, packet)
    send(setup, encoder.process, code.n_tx, packet * code.bits, code.uses(packet))
    setup.hold, setup.about["code"] = 1 if setup.grid else code.slots, str(
        setup.chosen["sender"].spec
    )


def _union_bound(setup: Setup, snrs_db: list[float]) -> list[dict[str, float]]:
    try:
        found = [design.union_bound(setup.code, setup.stats, 10 ** (-snr / 10)) for snr in snrs_db]
    except ValueError:  # it does not cover this channel or code
        return [{} for _ in snrs_db]
    return [{"ber_bound": bound} if bound < 1 else {} for bound in found]


@_decoder("viterbi", needs=("trellis", "csi"), passes=("depth", "weighted", "weights"))
def _viterbi(setup: Setup, **options: Any) -> Detect:
    if setup.grid:
        return _interleaved(setup, setup.grid, **options)
    if options:
        raise ValueError(f"--detector viterbi:{min(options)} needs a --grid, such as psam")
    decoder = blocks.sttc_decoder(setup.code, setup.n_rx, setup.bits // setup.code.bits, setup.hold)
    setup.bounds = partial(_union_bound, setup)
    return lambda batch: decoder.process(batch.rx, batch.csi)


def _interleaved(
    setup: Setup,
    grid: blocks.pilot_grid,
    depth: int = 64,
    weighted: bool | None = None,
    weights: str = "equal",
) -> Detect:
    """Each trial is one block of the interleaver, between frames that carry only pilots."""
    code, streams, n_rx, length = setup.code, setup.streams, setup.inputs, setup.slots
    has_variances = setup.chosen["estimator"].spec.name in ("lmmse", "ls")
    has_variances &= not {"precoder", "rejecter"} & set(setup.chosen)
    weighted = has_variances if weighted is None else weighted
    if (weighted or weights != "equal") and not has_variances:
        raise ValueError(
            "weighted and weights need --estimator lmmse or ls, and no --precoder or --irc"
        )
    if not grid.n_data:
        raise ValueError("the --grid has no data elements")
    weigh = blocks.antenna_weights(setup.stats, 1, weights) if weights != "equal" else None
    interleaver = blocks.interleaver(streams, length, depth)
    deinterleaver = blocks.deinterleaver(streams, n_rx, length, depth, weighted)
    decoder = blocks.sttc_decoder(code, n_rx, setup.bits // code.bits, 1, weighted)
    uses, guard, together = length * depth, grid.span // 2, 1 if grid.span > 1 else setup.frames
    filled = -(-uses // (grid.n_data * together)) * together  # as the estimator takes them
    data = slice(guard * grid.n_data, guard * grid.n_data + uses)
    setup.long_trials, setup.codewords = True, depth
    setup.frames, setup.counted = filled + 2 * guard, range(guard, guard + filled)
    padding = (0, 0), (data.start, setup.frames * grid.n_data - data.stop)

    def interleave(batch: Batch) -> None:
        batch.interleaved = interleaver.process(batch.tx)
        batch.tx = np.pad(batch.interleaved, padding)

    def decode(batch: Batch) -> Any:
        rx, seen = batch.rx, [part[data] for part in (batch.csi, *batch.variances)]
        if weigh:  # the same draw again, now that the transmitter has the estimates
            weigh.set_noise_var(batch.noise_var)
            precoder, *seen = weigh.process(*seen)
            tx = blocks.matrix_precoder(streams, streams).process(batch.interleaved, precoder)
            again = batch.fork(tx=np.pad(tx, padding), noise_var=batch.thermal)
            rx = setup.run(again, "grid", "estimator").rx
        decoder.set_noise_var(batch.noise_var)
        return decoder.process(*deinterleaver.process(rx[:, data], *seen[: 2 if weighted else 1]))

    setup.steps["sender"].append(interleave)
    return decode


def _burst(setup: Setup) -> blocks.pilot_grid:
    """Without a --grid, each packet follows two rounds of orthogonal pilots."""
    return blocks.pilot_grid.preamble(setup.n_tx, setup.slots, repeats=2, orthogonal=True)


def _joint(setup: Setup, **options: Any) -> Detect:
    assert setup.grid
    name, grid = setup.chosen["receiver"].spec.name, setup.grid
    if setup.options.packet and setup.options.grid:
        raise ValueError("--packet does not apply to a joint receiver whose --grid sets it")
    method, trained = name.replace("trained", "optimum"), options.setdefault(
        "trained", name == "trained"
    )
    if setup.options.matrices and not trained and name not in ("quasi", "ml", "genie"):
        raise ValueError(
            f"--detector {name} needs statistics, which a --channel-file lacks; "
            f"use trained, {name}:trained=true, quasi, ml or genie"
        )
    receiver = blocks.optimum_receiver(setup.code, grid, setup.stats, 1, method, **options)
    encode(setup, setup.code, receiver.packet)
    setup.frames, setup.counted = 1, range(1)

    def receive(batch: Batch) -> Any:
        if name != "genie":
            return receiver.process(batch.rx)
        by_frame = batch.channel.reshape(batch.trials, grid.size, setup.n_rx, -1)
        return receiver.process(batch.rx, np.concatenate(by_frame[:, : grid.n_subcarriers]))

    def decode(batch: Batch) -> Any:
        receiver.reset()
        receiver.set_noise_var(batch.noise_var)
        if trained:
            frames = int(options.get("window") or _WARM_UP)
            silence = np.zeros((setup.n_tx, frames * grid.n_data), np.complex64)
            before = {"seed": batch.seed ^ 1, "first": batch.first - frames, "trials": frames}
            earlier = batch.fork(tx=silence, noise_var=batch.thermal, **before)
            receive(setup.run(earlier, "channel", "impairment"))
        return receive(batch)

    return decode


for _name in JOINT:
    _needs = ("trellis", "no precoder", "no rejecter", *["channel"] * (_name == "genie"))
    _decoder(_name, needs=_needs, passes=("rank", "trained", "window", "debias"), frame=_burst)(
        _joint
    )
