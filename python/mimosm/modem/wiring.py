# SPDX-License-Identifier: GPL-3.0-or-later
"""The two ways to put blocks in a row: connected in a flowgraph, or called on arrays.

Both pass groups from block to block. A group is what `process` takes as one array: all antennas,
or any other single port.
"""
from collections.abc import Sequence
from typing import Any, Protocol

from gnuradio import blocks, gr

Group = Any  # an array, or a list of (block, port)


class Wiring(Protocol):
    def feed(self, block: Any, *inputs: Group, antennas: int = 1) -> Sequence[Group]:
        """The block's outputs, of which the first has so many antennas."""

    def tails(self, antennas: Group, size: int, first: int, real: bool = False) -> Group:
        """Of every `size` items, those from `first` on. With `real`, it is one port of floats."""

    def weigh(self, soft: Group, weights: Group, slots: int, bits: int) -> Group:
        """Each codeword's soft bits, times the weight of its first slot."""

    def discard(self, floats: Group) -> None:
        """An output that is not needed, but comes before one that is."""


class OnArrays:
    def feed(self, block: Any, *inputs: Group, antennas: int = 1) -> Sequence[Group]:
        outputs = block.process(*inputs)
        return outputs if isinstance(outputs, tuple) else (outputs,)

    def tails(self, antennas: Group, size: int, first: int, real: bool = False) -> Group:
        if real:
            return antennas.reshape(-1, size)[:, first:].ravel()
        bursts = antennas.reshape(len(antennas), antennas.shape[1] // size, size)
        return bursts[:, :, first:].reshape(len(antennas), bursts.shape[1] * (size - first))

    def weigh(self, soft: Group, weights: Group, slots: int, bits: int) -> Group:
        return soft * weights[::slots].repeat(bits)

    def discard(self, floats: Group) -> None:
        pass


def ports(block: Any, count: int, first: int = 0) -> Group:
    return [(block, port) for port in range(first, first + count)]


class InFlowgraph:
    def __init__(self, graph: Any) -> None:
        self._graph = graph

    def feed(self, block: Any, *inputs: Group, antennas: int = 1) -> Sequence[Group]:
        for port, source in enumerate(source for group in inputs for source in group):
            self._graph.connect(source, (block, port))
        others = range(antennas, block.output_signature().max_streams())
        return [ports(block, antennas), *(ports(block, 1, port) for port in others)]

    def _untagged(self, block: Any, *inputs: Group) -> Group:
        block.set_tag_propagation_policy(gr.TPP_DONT)
        return self.feed(block, *inputs)[0][:1]

    def tails(self, antennas: Group, size: int, first: int, real: bool = False) -> Group:
        item = gr.sizeof_float if real else gr.sizeof_gr_complex
        return [
            self._untagged(blocks.keep_m_in_n(item, size - first, size, first), [antenna])[0]
            for antenna in antennas
        ]

    def weigh(self, soft: Group, weights: Group, slots: int, bits: int) -> Group:
        if slots > 1:
            weights = self._untagged(blocks.keep_m_in_n(gr.sizeof_float, 1, slots, 0), weights)
        weights = self._untagged(blocks.repeat(gr.sizeof_float, bits), weights)
        return self._untagged(blocks.multiply_ff(), soft, weights)

    def discard(self, floats: Group) -> None:
        self._graph.connect(floats[0], blocks.null_sink(gr.sizeof_float))
