# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes whose receiver both detects and decodes: multilevel codes, and LDPC in several passes."""
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..link import Array, Batch, BlockCode, Setup
from ..registry import built_in
from .codes import code_rate, coded_bits, fitted, ldpc_code

_NEEDS = ("codebook", "csi")
_ITERATED = ("ml", "mmse-pic", "ep", "kbest")


def _detector(setup: Setup, who: str, allowed: tuple[str, ...]) -> str:
    choice = setup.chosen.get("receiver")
    if not choice or str(choice.spec) not in allowed:
        found = f"--detector {choice.spec}" if choice else "the receiver that this link brings"
        raise ValueError(
            f"--coding {who} has its detector within it, which is {' or '.join(allowed)} without "
            f"options, and not {found}"
        )
    return str(choice.spec)


def _counted(setup: Setup, batch: Batch, items: Array, trials: int, length: int) -> Array:
    """Of each group of `trials`, the first `length` items of the frames that count."""
    groups = setup.by_trial(batch, items).reshape(batch.trials // trials, -1, *items.shape[1:])
    return groups[:, :length].reshape(-1, *items.shape[1:])


def _on_all_elements(grid: blocks.pilot_grid, items: Array) -> Array:
    """With zeros at the pilots, where the receiver reads nothing."""
    frames = np.zeros((len(items) // grid.n_data, grid.size, *items.shape[1:]), items.dtype)
    frames[:, grid.data_elements] = items.reshape(len(frames), -1, *items.shape[1:])
    return frames.reshape(-1, *items.shape[1:])


def _add(
    setup: Setup,
    code: blocks.multilevel_code | blocks.ldpc_code,
    encode: Callable[[Array], Array],
    make: Callable[..., Any],
    grid: blocks.pilot_grid | None = None,
) -> None:
    """The link sends the coded bits in place of its random ones. With a `grid`, the receiver gets
    its whole frames. Several users each have a stream, and blocks of their own."""
    users, user = setup.options.users, setup.options.user
    trials, bits, count = fitted(setup, code.sent)
    uses = count * code.sent // setup.bits * setup.slots
    receiver = cache(make)
    receiver(weighted=False)

    def send(batch: Batch) -> None:
        frames = batch.bits.reshape(batch.trials, setup.frames, -1)
        counted = frames[:, setup.counted.start : setup.counted.stop]
        groups = counted.reshape(-1, bits * users)
        source = blocks.bit_source(batch.seed ^ 1)
        batch.payload = source.process(len(groups) * count * users * code.k)
        streams = encode(batch.payload).reshape(-1, users, code.sent)[:, ::-1]
        groups[:, : count * users * code.sent] = streams.swapaxes(1, 2).reshape(len(groups), -1)
        counted[:] = groups.reshape(counted.shape)

    def wrong(batch: Batch, *_: Array) -> Array:
        hold = batch.rx.shape[1] // len(batch.csi)
        matrices = [
            _counted(setup, batch, x.repeat(hold, 0) if hold > 1 else x, trials, uses)
            for x in (batch.csi, *getattr(batch, "variances", ()))
        ]
        if grid:
            rx, matrices = batch.whole_frames, [_on_all_elements(grid, x) for x in matrices]
        else:
            rx = np.array([_counted(setup, batch, row, trials, uses) for row in batch.rx])
        block = receiver(weighted=len(matrices) > 1)
        block.set_noise_var(batch.noise_var)
        errors = block.process(rx, *matrices) != batch.payload
        return np.asarray(errors.reshape(-1, count, users, code.k)[:, :, user])

    setup.steps["sender"].insert(0, send)
    if grid:
        setup.steps["estimator"].insert(0, lambda batch: setattr(batch, "whole_frames", batch.rx))
    if "mi" not in setup.options.metric:  # nothing else reads the plain detector's soft bits
        setup.steps["receiver"] = [lambda batch: setattr(batch, "soft_bits", batch.bits)]
    setup.block_code = BlockCode(trials, count, wrong)
    setup.about |= {"coding": str(setup.options.coding), "bits_per_codeword": code.k}
    setup.about["slots"] = uses / count


def _ensemble(setup: Setup) -> Any:
    """What the detector's channel is like. Behind a precoder, that is not known."""
    if "precoder" in setup.chosen or setup.inputs != setup.n_rx:
        return blocks.channel_stats(setup.codebook.n_tx, setup.inputs)
    return setup.options.matrices[0] if setup.options.channel_file is not None else setup.stats


@built_in("code", "multilevel", needs=_NEEDS)
def _multilevel(
    setup: Setup, rate: Any = "1/2", uses: int | None = None, iterations: int = 40
) -> None:
    _detector(setup, "multilevel", ("ml",))
    if setup.options.users > 1:
        raise ValueError("--coding multilevel has one transmitter, so it takes no --users")
    length = coded_bits(setup, "multilevel", uses if uses or setup.options.coding_block else 1024)
    share = float(code_rate("multilevel", rate))
    code = blocks.multilevel_code(
        setup.codebook, share, length // setup.bits * setup.slots, _ensemble(setup)
    )
    make = partial(blocks.multilevel_receiver, code, setup.inputs, 1, iterations=iterations)
    _add(setup, code, blocks.multilevel_encoder(code).process, make)
    setup.about["level_sizes"] = code.sizes


def _frames_to_estimate(setup: Setup, sent: int) -> blocks.pilot_grid:
    grid = setup.grid
    if not grid or "pilots" not in setup.chosen["grid"].part.gives:
        raise ValueError("reestimate needs a --grid with pilots, such as lte")
    if {"precoder", "rejecter"} & set(setup.chosen) or setup.frames > 1:
        raise ValueError(
            "reestimate works on single frames as the antennas get them, so it takes no "
            "--precoder, no --irc, and no grid or estimator that spans several frames"
        )
    uses = sent // setup.bits * setup.slots
    if uses % grid.n_data and grid.n_data % uses:
        raise ValueError(
            f"with reestimate, the uses of ldpc must be a multiple or a divisor of the grid's "
            f"{grid.n_data} data elements, not {uses}"
        )
    return grid


@built_in("iterated code", "ldpc", needs=_NEEDS, passes=("rv", "transport", "interleave"))
def _iterated(
    setup: Setup,
    rate: Any = "1/2",
    uses: int | None = None,
    passes: int = 4,
    iterations: int = 10,
    reestimate: bool = False,
    **options: Any,
) -> None:
    detector, users = _detector(setup, "ldpc with passes", _ITERATED), setup.options.users
    if users > 1 and not (setup.codebook.name.startswith("smx") and setup.codebook.n_tx == users):
        raise ValueError(
            "with passes, each of the --users must send one stream, as smx-1tx-16qam does"
        )
    if not isinstance(reestimate, int):
        raise ValueError(f"reestimate must be true or false, not {reestimate!r:.40}")
    code = ldpc_code(setup, rate, uses, **options)
    grid = _frames_to_estimate(setup, code.sent) if reestimate else None
    make = partial(
        blocks.iterative_receiver,
        *(setup.codebook, code, setup.inputs, 1),
        passes=passes,
        detector=detector,
        iterations=iterations,
        per_stream=users > 1,
        grid=grid,
        stats=setup.stats if grid else None,
    )
    _add(setup, code, blocks.ldpc_encoder(code).process, make, grid)
