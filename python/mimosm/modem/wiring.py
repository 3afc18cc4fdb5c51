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

    def tails(self, antennas: Group, size: int, first: int) -> Group:
        """Of every `size` items, those from `first` on."""


class OnArrays:
    def feed(self, block: Any, *inputs: Group, antennas: int = 1) -> Sequence[Group]:
        outputs = block.process(*inputs)
        return outputs if isinstance(outputs, tuple) else (outputs,)

    def tails(self, antennas: Group, size: int, first: int) -> Group:
        bursts = antennas.reshape(len(antennas), antennas.shape[1] // size, size)
        return bursts[:, :, first:].reshape(len(antennas), bursts.shape[1] * (size - first))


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

    def tails(self, antennas: Group, size: int, first: int) -> Group:
        kept = []
        for antenna in antennas:
            block = blocks.keep_m_in_n(gr.sizeof_gr_complex, size - first, size, first)
            block.set_tag_propagation_policy(gr.TPP_DONT)
            kept += self.feed(block, [antenna])[0]
        return kept
