# SPDX-License-Identifier: GPL-3.0-or-later
"""A simulated link: parts in order, which pass a batch of named arrays along."""
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import mimosm_python as blocks
from .metrics import measure
from .registry import FITS, Part, Spec
from .results.counts import Counts, Sums, TrialCounts

Array = NDArray[Any]
Signal = NDArray[np.complex64]
Step = Callable[["Batch"], None]

# Steps run in this order. A part adds its own to any stage, as a precoder does at both ends.
STAGES = (
    *("sender", "channel", "feedback", "precoder", "grid", "air"),
    *("impairment", "estimator", "rejecter", "equaliser", "receiver"),
)
_ENDS = ("sender", "receiver")
_LARGEST_BATCH = 32768
_CHANNEL_ENTRIES_PER_BATCH = 1 << 19


def largest_batch(entries_per_codeword: int) -> int:
    """Codewords whose channel matrices fit in the cache."""
    return min(_LARGEST_BATCH, max(64, _CHANNEL_ENTRIES_PER_BATCH // entries_per_codeword))


class Batch(SimpleNamespace):
    """The arrays of `trials` independent trials, of which the first has the number `first`."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the batch has no {name} here, only {', '.join(vars(self))}")

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    def fork(self, **changes: Any) -> "Batch":
        return Batch(**{key: v for key, v in vars(self).items() if key != "rng"} | changes)


@dataclass(frozen=True)
class Choice:
    """A part with its options."""

    spec: Spec
    part: Part


@dataclass(frozen=True)
class BlockCode:
    """`blocks` of its blocks share `trials` of the link's trials."""

    trials: int
    blocks: int
    decode: Callable[[Batch, Array, Array], Array]  # from sent and received bits, to wrong ones


class Setup:
    """What the parts of a link know of each other, and the steps that they have added."""

    codebook: blocks.codebook
    code: blocks.trellis_code
    streams: int  # that the sender gives
    n_tx: int
    bits: int  # of a codeword, for one user
    slots: int  # channel uses of a codeword
    stats: blocks.channel_stats  # what the receivers assume

    def __init__(self, options: Any, chosen: dict[str, Choice], needs: Iterable[str]) -> None:
        self.options, self.chosen = options, chosen
        self.needed = {*needs, *(need for choice in chosen.values() for need in choice.part.needs)}
        self.steps: dict[str, list[Step]] = {stage: [] for stage in STAGES}
        self.about: dict[str, Any] = {}  # the fields of its curve
        self.bounds: Callable[[list[float]], list[dict[str, float]]] | None = None
        self.soft = "code" in chosen or "modem" in chosen or "mi" in options.metric
        self.n_rx: int = options.n_rx
        self.inputs = self.n_rx  # of the detector
        self.model: Any = None  # a Fading, unless the matrices are given
        self.hold = 1  # channel uses for each matrix of csi
        self.own_bits: Array | None = None  # of several users' codeword, those that count
        self.labels: blocks.codebook | None = None  # sends the bits that count, label by label
        self.block_code: BlockCode | None = None
        self.cycle = 1  # trials, after which measured matrices start again
        self.largest_batch = 0  # codewords, where a part knows better than the usual rule
        # With a grid, a trial has so many frames, and only the counted ones are scored.
        self.grid: blocks.pilot_grid | None = None
        self.frames, self.counted = 1, range(1)
        # Without one, it has so many codewords on each subcarrier.
        self.subcarriers = self.codewords = 1
        self.long_trials = False  # a trial is `codewords` over many frames, and runs on its own
        for choice in chosen.values():
            part, options = choice.part, choice.spec.options
            part.check(options)
            product = part.make(self, **options)
            if part.own and part.slot not in ("sender", "grid", "code") and not callable(product):
                raise ValueError(f"the {part.slot} {part.name} must return a function of the batch")
            if product is not None or part.own:
                FITS[part.slot](self, product, part)

    @property
    def per_trial(self) -> int:
        """The codewords that count."""
        if not self.grid or self.long_trials:
            return self.subcarriers * self.codewords
        if self.grid.n_data % self.slots or not self.grid.n_data:
            raise ValueError(
                f"the grid's {self.grid.n_data} data elements are no whole number of codewords of "
                f"{self.chosen['sender'].spec}, which has {self.slots} slots"
            )
        return len(self.counted) * self.grid.n_data // self.slots

    @property
    def uses(self) -> int:
        """The channel uses of a trial, pilots included."""
        if self.grid:
            return self.frames * self.grid.size
        return self.subcarriers * max(self.slots, self.hold)

    @property
    def noise_shape(self) -> Array:
        """The noise's covariance over its variance."""
        lags = np.subtract.outer(np.arange(self.n_rx), np.arange(self.n_rx))
        return np.asarray(float(self.options.noise_corr or 0) ** np.abs(lags))

    def data(self, elements: Array, axis: int = 0) -> Array:
        """Of an array with every element of whole frames, the data in the order that it is sent."""
        if not self.grid:
            return elements
        starts = np.arange(0, elements.shape[axis], self.grid.size)
        return elements.take(np.add.outer(starts, self.grid.data_elements).ravel(), axis)

    def by_trial(self, batch: Batch, items: Array) -> Array:
        """[trial, item, ...] of the frames that count."""
        frames = items.reshape(batch.trials, self.frames, -1, *items.shape[1:])
        counted = frames[:, self.counted.start : self.counted.stop]
        return counted.reshape(batch.trials, -1, *items.shape[1:])

    def scored(self, batch: Batch, bits: Array) -> Array:
        """[trial, codeword, bit] of those that count."""
        words = bits.reshape(-1, self.bits * self.options.users)
        words = words if self.own_bits is None else words[:, self.own_bits]
        return words[None] if self.long_trials else self.by_trial(batch, words)

    def run(self, batch: Batch, first: str = STAGES[0], last: str = STAGES[-1]) -> Batch:
        for stage in STAGES[STAGES.index(first) : STAGES.index(last) + 1]:
            for step in self.steps[stage]:
                step(batch)
        return batch


def returned(part: Part, array: Any, *shapes: tuple[int, ...]) -> Array:
    """What a user's part has returned, if it has one of these shapes."""
    found = np.asarray(array)
    if found.shape not in shapes or found.dtype.kind not in "buifc":
        raise ValueError(
            f"the {part.slot} {part.name} must return numbers in the shape "
            f"{' or '.join(map(str, dict.fromkeys(shapes)))}, not {found.dtype} in {found.shape}"
        )
    return np.ascontiguousarray(found, np.complex64)


class Link:
    """Runs batches through its parts. Batches that run at once each get a setup of their own."""

    def __init__(self, name: str, make_setup: Callable[[], Setup]) -> None:
        self.name, self._make_setup = name, make_setup
        setup = self.setup = make_setup()
        self._idle = [setup]
        code, inner = setup.block_code, setup.per_trial
        self._group, self.per_trial = (code.trials, code.blocks) if code else (1, inner)
        self.cycle = self.per_trial * setup.cycle // math.gcd(setup.cycle, self._group)
        by_frame = setup.grid and "code" not in setup.about
        entries = setup.n_tx * setup.n_rx * (setup.uses if by_frame else setup.slots * inner)
        trials = max(1, (setup.largest_batch or largest_batch(entries // inner)) // inner)
        self.largest_batch = self.per_trial * max(1, trials // self._group)
        # Codewords that each have their own channel need no statistics over trials.
        shared = {"grid", "precoder", "modem", "link", "code"} & set(setup.chosen)
        self.no_counts = TrialCounts() if shared or "code" in setup.about else Counts()
        self.run(0, 0, 0, self.per_trial)  # reports a wrong parameter before the run

    def _transfer(self, setup: Setup, batch: Batch) -> tuple[Array, Array, Sums]:
        """The bits that count, sent and received, and the metrics' sums."""
        share = 1 if setup.long_trials else setup.frames / len(setup.counted)
        words = round(batch.trials * setup.per_trial * share)
        batch.bits = blocks.bit_source(batch.seed).process(words * setup.bits * setup.options.users)
        if not setup.long_trials:
            return self._score(setup, setup.run(batch))
        forks = (
            batch.fork(bits=bits, trials=1, first=batch.first + i, seed=(batch.seed + i) % 2**64)
            for i, bits in enumerate(batch.bits.reshape(batch.trials, -1))
        )
        sent, received, sums = zip(*(self._score(setup, setup.run(fork)) for fork in forks))
        return np.concatenate(sent), np.concatenate(received), sum(sums, Sums())

    @staticmethod
    def _score(setup: Setup, batch: Batch) -> tuple[Array, Array, Sums]:
        sent, received = setup.scored(batch, batch.bits), setup.scored(batch, batch.soft_bits)
        sums = measure(setup, batch, sent, received) if setup.options.metric else Sums()
        return sent, received, sums

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> Counts:
        """Simulates `codewords` codewords, of which the first is number `first` of its point."""
        try:
            setup = self._idle.pop()
        except IndexError:
            setup = self._make_setup()
        first, trials = (count // self.per_trial * self._group for count in (first, codewords))
        noise = 10 ** (-snr_db / 10)
        batch = Batch(seed=seed, first=first, trials=trials, noise_var=noise, thermal=noise)
        sent, received, sums = self._transfer(setup, batch)
        counts: Counts
        if setup.block_code:
            counts = TrialCounts.of(setup.block_code.decode(batch, sent, received))
        else:
            decided = received if received.dtype == np.uint8 else (received > 0).view(np.uint8)
            if isinstance(self.no_counts, TrialCounts):
                counts = TrialCounts.of(decided != sent)
            else:
                counter = blocks.error_rate(setup.bits)
                counter.process(sent.ravel(), decided.ravel())
                counts = Counts.counted_by(counter)
        self._idle.append(setup)
        return replace(counts, sums=sums) if sums else counts

    def describe(self) -> dict[str, Any]:
        """Its curve in a result, still without points."""
        setup = self.setup
        sizes: dict[str, Any] = {
            "n_tx": setup.n_tx,
            "n_rx": setup.n_rx,
            "bits_per_codeword": setup.bits,
        }
        if setup.grid and "estimator" in setup.chosen:
            sizes["estimator"] = str(setup.chosen["estimator"].spec)
        return {"name": self.name, **sizes, "slots": setup.slots, **setup.about, "points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        """More fields for each point: the union bound, which holds for the simplest links only."""
        setup, options = self.setup, self.setup.options
        between = [c.spec.name for slot, c in setup.chosen.items() if slot not in _ENDS]
        spoilt = options.noise_corr or options.csi_error or options.users > 1
        if setup.bounds and between == ["kronecker", "perfect"] and not spoilt:
            return setup.bounds(snrs_db)
        return [{} for _ in snrs_db]
