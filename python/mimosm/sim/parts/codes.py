# SPDX-License-Identifier: GPL-3.0-or-later
"""Block codes around any link. A block of the code then counts as one codeword."""
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..link import Array, Batch, BlockCode, Setup
from ..registry import Part, built_in, fits

_HARD_SIZE = np.float32(2)  # the soft bit that stands for a hard decision


def block_size(setup: Setup) -> int:
    return int(setup.options.coding_block or 2048)


def _fitted(setup: Setup, size: int) -> tuple[int, int, int]:
    """Short trials share a block, and a long one has several. Gives trials, bits and blocks."""
    trials = -(-size // (setup.per_trial * setup.bits))
    bits = trials * setup.per_trial * setup.bits
    return trials, bits, bits // size


@built_in("code", "convolutional", needs=("soft_bits",))
def _convolutional(setup: Setup, rate: str = "1/2") -> tuple[Any, ...]:
    """Its blocks grow to fill their trials."""
    _, bits, count = _fitted(setup, block_size(setup))
    encoder, decoder = (
        make(bits // count, rate) for make in (blocks.fec_encoder, blocks.fec_decoder)
    )
    return encoder.bits, bits // count, encoder.process, decoder.process


@fits("code")
def _fit(setup: Setup, code: Any, part: Part) -> None:
    """The link sends its own random bits. They differ from the coded ones by a random word, which
    thus is a scrambler's, and the receiver takes it out."""
    if not isinstance(code, tuple) or len(code) != 4 or not 0 < code[0] <= code[1]:
        raise ValueError(
            f"the code {part.name} must return (data bits, coded bits, encode, decode)"
        )
    width, size, encode, decode = code
    trials, bits, count = _fitted(setup, size)

    def wrong(batch: Batch, *transfer: Array) -> Array:
        sent, received = (x.reshape(-1, bits)[:, : count * size].ravel() for x in transfer)
        if received.dtype.kind != "f":
            received = np.where(received, _HARD_SIZE, -_HARD_SIZE)
        data = blocks.bit_source(batch.seed ^ 1).process(len(sent) // size * width)
        signs = 1 - np.float32(2) * (np.ravel(encode(data)) != sent)
        return np.reshape((np.ravel(decode(received * signs)) > 0) != data, (-1, count, width))

    setup.block_code = BlockCode(trials, count, wrong)
    uses = (
        setup.slots
        * (size if part.own else bits // setup.bits)
        / (setup.bits if part.own else count)
    )
    setup.about |= {"coding": str(setup.options.coding), "bits_per_codeword": width, "slots": uses}
