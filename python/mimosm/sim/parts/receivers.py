# SPDX-License-Identifier: GPL-3.0-or-later
"""The detectors of a codebook. They give soft bits where a code or a metric takes them."""
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..link import Array, Batch, Setup
from ..registry import Part, built_in, fits
from .estimators import noise_of, tracking

Detect = Callable[[Batch], Any]

# Beyond this a union bound takes longer than the simulation.
_MOST_BITS_FOR_BOUND, _MOST_BITS_FOR_BOUND_WITH_SLOTS = 14, 10
_COHERENT = ("codebook", "csi")
_WHOLE_FRAMES = ("codebook", "no precoder", "no rejecter")
_BLOCKS: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "ml": (blocks.ml_detector, ()),
    "mmse": (partial(blocks.linear_detector, method="mmse"), ()),
    "zf": (partial(blocks.linear_detector, method="zf"), ()),
    "combiner": (blocks.ostbc_combiner, ()),
    "sphere": (blocks.sphere_detector, ("max_nodes", "llr_clip")),
    "kbest": (blocks.kbest_detector, ("k", "llr_clip")),
    "ep": (blocks.ep_detector, ("iterations", "damping", "llr_clip")),
    "mmse-pic": (blocks.mmse_pic_detector, ("llr_clip",)),
    "vblast": (blocks.vblast_detector, ("ordering", "method")),
}
ROBUST_METRICS = ("robust", "opt", "mismatched", "whitened")
receiver = partial(built_in, "receiver", gives=("soft_bits",))


def as_received(part: Part, result: Any, batch: Batch) -> Array:
    """A user's bits or soft bits."""
    found = np.asarray(result)
    if found.size != batch.bits.size or found.dtype.kind not in "buif":
        raise ValueError(
            f"the {part.slot} {part.name} got {batch.bits.size} bits, and must return as many bits "
            f"or soft bits, not {found.dtype} in the shape {found.shape}"
        )
    return found.ravel() if found.dtype.kind == "f" else (found.ravel() > 0).view(np.uint8)


@fits("receiver")
@fits("decoder")
def fit(setup: Setup, detect: Detect, part: Part) -> None:
    def step(batch: Batch) -> None:
        if part.own and "csi" in part.needs and setup.hold > 1:
            batch.csi = batch.csi.repeat(setup.hold, 0)
        found = detect(batch)
        batch.soft_bits = as_received(part, found, batch) if part.own else found

    setup.steps["receiver"].append(step)
    if "receiver" in setup.chosen:
        setup.about["detector"] = str(setup.chosen["receiver"].spec)


def _union_bound(setup: Setup, snrs_db: list[float]) -> list[dict[str, float]]:
    book, stats = setup.codebook, setup.stats
    independent_rayleigh = (
        stats.k_factor == 0
        and np.all(stats.link_powers == 1)
        and all(np.count_nonzero(r) == len(r) for r in (stats.tx_corr, stats.rx_corr))
    )
    most_bits = _MOST_BITS_FOR_BOUND if book.slots == 1 else _MOST_BITS_FOR_BOUND_WITH_SLOTS
    if not independent_rayleigh or book.bits > most_bits:
        return [{} for _ in snrs_db]
    return [{"cer_bound": float(b)} for b in blocks.union_bound(book, setup.n_rx, snrs_db)]


def coherent(name: str, setup: Setup, **options: Any) -> Detect:
    make = _BLOCKS[name][0]
    block = make(setup.codebook, setup.inputs, hold=setup.hold, soft=setup.soft, **options)
    if name in ("ml", "combiner", "sphere") and not options:
        setup.bounds = partial(_union_bound, setup)

    def detect(batch: Batch) -> Any:
        block.set_noise_var(batch.noise_var)
        return block.process(batch.rx, batch.csi)

    return detect


for _name, (_, _options) in _BLOCKS.items():
    receiver(_name, needs=_COHERENT, passes=_options)(partial(coherent, _name))


@receiver("separate", needs=(*_COHERENT, "diagonal", "no rejecter"))
def _separate(setup: Setup) -> Detect:
    """Each antenna decides its own stream alone."""
    detect, own = coherent("zf", setup), np.eye(setup.n_rx, dtype=np.float32)
    return lambda batch: detect(batch.fork(csi=batch.csi * own))


@receiver("demapper", needs=("codebook", "symbols", "no precoder"))
def demapper(setup: Setup) -> Detect:
    block = blocks.demapper(setup.codebook, setup.soft)
    return lambda batch: block.process(*batch.symbols)


@receiver(*ROBUST_METRICS, needs=("pilots", "lmmse", *_WHOLE_FRAMES))
def _robust(setup: Setup) -> Detect:
    make = partial(blocks.robust_ml_detector, setup.codebook)
    metric, options = setup.chosen["receiver"].spec.name, setup.chosen["estimator"].spec.options
    return tracking(setup, make, metric=metric, soft=setup.soft, **options)


@built_in("coherent receiver", "whitened", needs=(*_COHERENT, "no rejecter"), gives=("soft_bits",))
def _whitened(setup: Setup) -> None:
    """The same metric behind any other estimator than LMMSE."""
    detect, n_rx = coherent("ml", setup), setup.n_rx

    def whiten(batch: Batch) -> None:
        inverse = np.linalg.inv(np.linalg.cholesky(noise_of(setup, batch))).astype(np.complex64)
        rx = blocks.apply_channel(n_rx, n_rx, hold=0).process(batch.rx, inverse)
        batch.soft_bits = detect(batch.fork(rx=rx, csi=inverse @ batch.csi, noise_var=1))

    setup.steps["receiver"].append(whiten)
    setup.about["detector"] = "whitened"


def _cbdfb_block(setup: Setup) -> blocks.cbdfb_receiver:
    options = setup.chosen["receiver"].spec.options
    return blocks.cbdfb_receiver(setup.codebook, setup.n_rx, soft=setup.soft, **options)


def _cbdfb_frame(setup: Setup) -> blocks.pilot_grid:
    choice = setup.chosen["receiver"]
    choice.part.check(choice.spec.options)
    _cbdfb_block(setup)  # its message about a wrong block is clearer than the grid's
    return blocks.pilot_grid.preamble(setup.n_tx, choice.spec.options.get("block", 64))


@receiver(
    "cbdfb",
    needs=_WHOLE_FRAMES,
    gives=("soft_bits", "estimate"),
    passes=("mode", "block", "passes", "track_phase"),
    frame=_cbdfb_frame,
)
def _cbdfb(setup: Setup, **_: Any) -> Detect:
    block = _cbdfb_block(setup)

    def detect(batch: Batch) -> Any:
        bits, csi, _ = block.process(batch.rx)
        if "estimate" in setup.needed:
            batch.estimate = csi.repeat(setup.per_trial, 0)
        return bits

    return detect
