# SPDX-License-Identifier: GPL-3.0-or-later
"""What turns bits into streams: a codebook, for one user or several; DSM; a whole link."""
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import mimosm_python as blocks
from ..link import Batch, Setup, largest_batch
from ..registry import Part, built_in, fits
from .receivers import as_received

_MOST_JOINT_BITS = 16


def send(setup: Setup, process: Callable[[Any], Any], streams: int, bits: int, slots: int) -> None:
    """A precoder or a resource-block receiver may spread the streams over more antennas."""
    setup.streams, setup.bits, setup.slots = streams, bits, slots
    setup.n_tx, setup.hold = streams, 1 if "modem" in setup.chosen else slots
    for slot in ("rejecter", "precoder"):
        if choice := setup.chosen.get(slot):
            usual = 2 if choice.spec.name == "rb" else setup.n_tx
            setup.n_tx = choice.spec.options.get("n_tx", usual)
    setup.steps["sender"] = [lambda batch: setattr(batch, "tx", process(batch.bits))]


def _joint(book: blocks.codebook, users: int) -> blocks.codebook:
    """All that the users can send together, each on its own antennas."""
    if book.name.startswith("smx-"):
        each = book.name.split("-")[2:]
        names = each * users if len(each) > 1 else each
        return blocks.codebook("-".join(["smx", f"{users * book.n_tx}tx", *names]))
    if users * book.bits > _MOST_JOINT_BITS:
        raise ValueError(
            f"--users {users} of {book.name} send {users * book.bits} bits together, and the limit "
            f"is {_MOST_JOINT_BITS}; multiplexing, as in smx-1tx-16qam, has none"
        )
    labels = np.indices([2**book.bits] * users).reshape(users, -1)
    return blocks.codebook(np.concatenate(book.points()[labels], axis=2))


@fits("sender")
def _fit(setup: Setup, book: Any, part: Part) -> None:
    book = book if isinstance(book, blocks.codebook) else blocks.codebook(book)
    users, user = setup.options.users, setup.options.user
    joint = setup.codebook = _joint(book, users) if users > 1 else book
    mapper, setup.labels = blocks.mapper(joint), book
    send(setup, mapper.process, joint.n_tx, book.bits, book.slots)
    setup.about["codebook"] = str(setup.chosen["sender"].spec)
    if users > 1:  # a user's bits are those that move its antennas
        probes = mapper.process(np.eye(joint.bits + 1, joint.bits, -1, np.uint8).ravel())
        words = probes.reshape(users, book.n_tx, -1, book.slots)[user]
        setup.own_bits = np.flatnonzero(np.any(words[:, 1:] != words[:, :1], axis=(0, 2)))
        setup.about |= {"users": users, "user": user + 1}


def _dsm_frame(setup: Setup) -> blocks.pilot_grid:
    """The reference codeword is the same as a preamble."""
    block = setup.chosen["sender"].spec.options.get("block", 64)
    return blocks.pilot_grid.preamble(setup.n_tx, setup.n_tx * block)


@built_in("sender", "dsm", gives=("soft_bits", "framed"), frame=_dsm_frame)
def _dsm(setup: Setup, block: int = 64) -> None:
    spec = setup.chosen["sender"].spec
    found = re.fullmatch(r"dsm-(\d{1,3})tx-([a-z0-9-]+)", spec.name)
    if not found:
        raise ValueError(
            f"codebook {spec.name!r} must have the form of dsm-4tx-qpsk or dsm-2tx-bpsk-qpsk"
        )
    n_tx = int(found[1])
    encoder = blocks.dsm_encoder(n_tx, found[2], block)
    detector = blocks.dsm_detector(n_tx, setup.n_rx, found[2], block)
    send(setup, encoder.process, n_tx, encoder.bits, n_tx)
    setup.steps["receiver"].append(lambda b: setattr(b, "soft_bits", detector.process(b.rx)))
    setup.about |= {"codebook": str(spec), "detector": "ml"}


@dataclass(frozen=True)
class OwnLink:
    """The factory of a part that is the whole link."""

    function: Callable[..., ArrayLike]
    bits: int
    per_trial: int
    about: dict[str, int]

    @property
    def name(self) -> str:
        return getattr(self.function, "__name__", "link").lower()

    @property
    def __signature__(self) -> inspect.Signature:
        """The setup, and the function's options."""
        setup = inspect.Parameter("_", inspect.Parameter.POSITIONAL_ONLY)
        found = enumerate(inspect.signature(self.function).parameters.values())
        named = [
            p
            for i, p in found
            if (i > 2 and p.kind != p.VAR_POSITIONAL) or p.kind >= p.KEYWORD_ONLY
        ]
        return inspect.Signature([setup, *named])

    @property
    def part(self) -> Part:
        return Part("link", self.name, self, gives=("soft_bits",), own=True)

    def __call__(self, setup: Setup, **options: Any) -> Callable[[Batch], ArrayLike]:
        setup.n_tx, setup.n_rx, setup.slots = self.about.values()
        setup.bits, setup.codewords = self.bits, self.per_trial
        setup.largest_batch = largest_batch(max(self.bits, setup.n_tx * setup.n_rx * setup.slots))
        return lambda batch: self.function(
            batch.bits.copy(), batch.noise_var, batch.seed, **options
        )


@fits("link")
def _fit_link(setup: Setup, transfer: Callable[[Batch], ArrayLike], part: Part) -> None:
    setup.steps["receiver"].append(
        lambda batch: setattr(batch, "soft_bits", as_received(part, transfer(batch), batch))
    )


def own_link(
    bits: int, per_trial: int = 1, n_tx: int = 1, n_rx: int = 1, slots: int = 1
) -> Callable[[Callable[..., ArrayLike]], OwnLink]:
    """Makes a link of function(bits, noise_var, seed), which returns bits or soft bits.

    bits: per codeword. per_trial: the codewords that share a channel. The others describe it.
    Several workers call the function at once, and all its randomness must come from the seed.
    """
    about = {"n_tx": n_tx, "n_rx": n_rx, "slots": slots}
    for name, value in {"bits": bits, "per_trial": per_trial, **about}.items():
        if not isinstance(value, (int, np.integer)) or not 1 <= value <= 1 << 24:
            raise ValueError(f"{name} must be a whole number from 1 to 2^24, not {value!r}")
    return lambda function: OwnLink(
        function, int(bits), int(per_trial), {name: int(n) for name, n in about.items()}
    )
