# SPDX-License-Identifier: GPL-3.0-or-later
"""Block codes around any link. A block of the code then counts as one codeword."""
from fractions import Fraction
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..link import Array, Batch, BlockCode, Setup
from ..registry import Part, built_in, fits

_HARD_SIZE = np.float32(2)  # the soft bit that stands for a hard decision
_LARGEST_BARE_BLOCK = 8448
_MOST_USES = 1 << 20


def block_size(setup: Setup) -> int:
    return int(setup.options.coding_block or 2048)


def fitted(setup: Setup, size: int) -> tuple[int, int, int]:
    """Short trials share a block, and a long one has several. Gives trials, bits and blocks."""
    trials = -(-size // (setup.per_trial * setup.bits))
    bits = trials * setup.per_trial * setup.bits
    return trials, bits, bits // size


@built_in("code", "convolutional", needs=("soft_bits",))
def _convolutional(setup: Setup, rate: str = "1/2") -> tuple[Any, ...]:
    """Its blocks grow to fill their trials."""
    _, bits, count = fitted(setup, block_size(setup))
    encoder, decoder = (
        make(bits // count, rate) for make in (blocks.fec_encoder, blocks.fec_decoder)
    )
    return encoder.bits, bits // count, encoder.process, decoder.process


def code_rate(name: str, rate: Any) -> Fraction:
    try:
        if 0 < (value := Fraction(str(rate))) < 1:
            return value
    except (ValueError, ZeroDivisionError):
        pass
    raise ValueError(
        f"the rate of {name} must be between 0 and 1, as 1/2 or 0.75, not {rate!r:.40}"
    )


def coded_bits(setup: Setup, name: str, uses: Any) -> int:
    """Of a block that fills so many data elements, or else whole trials of about --coding-block."""
    if uses is None:
        _, bits, count = fitted(setup, block_size(setup))
        return max(1, bits // setup.bits // count) * setup.bits
    if setup.options.coding_block:
        raise ValueError(f"--coding-block and the uses of {name} both set the length; give one")
    if type(uses) not in (int, float) or not 1 <= uses <= _MOST_USES or uses % 1:
        raise ValueError(
            f"the uses of {name} must be a whole number from 1 to 2^20, not {uses!r:.40}"
        )
    if uses % setup.slots:
        below = max(1, int(uses) // setup.slots) * setup.slots
        raise ValueError(
            f"the uses of {name} must be whole codewords, which here have {setup.slots} each. The "
            f"nearest are {below} and {below + setup.slots}"
        )
    return int(uses) // setup.slots * setup.bits


def ldpc_code(
    setup: Setup,
    rate: Any,
    uses: Any,
    rv: Any = 0,
    transport: bool | None = None,
    interleave: bool = True,
) -> blocks.ldpc_code:
    """`rate` and `uses` are those of one transmission. A long block is a transport block."""
    e = coded_bits(setup, "ldpc", uses)
    k = max(1, round(code_rate("ldpc", rate) * e))
    if not all(version in ("0", "1", "2", "3") for version in str(rv).split("/")):
        raise ValueError(f"the rv of ldpc must be 0 to 3, or several as 0/2, not {rv!r:.40}")
    if not isinstance(interleave, int):
        raise ValueError(f"interleave must be true or false, not {interleave!r:.40}")
    options: dict[str, Any] = {
        "rv": [int(version) for version in str(rv).split("/")],
        "codebook": setup.labels if interleave else None,
        "transport": k > _LARGEST_BARE_BLOCK if transport is None else transport,
    }
    code = blocks.ldpc_code.fit(k, e, **options)
    # The payload may shrink to make equal code blocks. A rate that is too high is an error.
    return code if k - code.k < code.code_blocks else blocks.ldpc_code(k, e, **options)


@built_in("code", "ldpc", needs=("soft_bits",), passes=("rv", "transport", "interleave"))
def _ldpc(
    setup: Setup,
    rate: Any = "1/2",
    uses: int | None = None,
    iterations: int = 20,
    early_stop: bool = True,
    **options: Any,
) -> tuple[Any, ...]:
    code = ldpc_code(setup, rate, uses, **options)
    encoder, decoder = blocks.ldpc_encoder(code), blocks.ldpc_decoder(code, iterations, early_stop)
    return code.k, code.sent, encoder.process, decoder.process


@fits("code")
def _fit(setup: Setup, code: Any, part: Part) -> None:
    """The link sends its own random bits. They differ from the coded ones by a random word, which
    thus is a scrambler's, and the receiver takes it out."""
    if not isinstance(code, tuple) or len(code) != 4 or not 0 < code[0] <= code[1]:
        raise ValueError(
            f"the code {part.name} must return (data bits, coded bits, encode, decode)"
        )
    width, size, encode, decode = code
    trials, bits, count = fitted(setup, size)

    def wrong(batch: Batch, *transfer: Array) -> Array:
        sent, received = (x.reshape(-1, bits)[:, : count * size].ravel() for x in transfer)
        if received.dtype.kind != "f":
            received = np.where(received, _HARD_SIZE, -_HARD_SIZE)
        data = blocks.bit_source(batch.seed ^ 1).process(len(sent) // size * width)
        signs = 1 - np.float32(2) * (np.ravel(encode(data)) != sent)
        return np.reshape((np.ravel(decode(received * signs)) > 0) != data, (-1, count, width))

    setup.block_code = BlockCode(trials, count, wrong)
    fills_trials = part.name == "convolutional"
    uses = (
        setup.slots * (bits // setup.bits) / count
        if fills_trials
        else setup.slots * size / setup.bits
    )
    setup.about |= {"coding": str(setup.options.coding), "bits_per_codeword": width, "slots": uses}
