# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole links as flowgraphs, and a few that the tests of restarts and of the log share."""
from gnuradio import blocks, gr, mimosm
from support import finish

BOOK = mimosm.codebook("smx-2tx-qpsk")
FLAT = mimosm.channel_stats(2, 2)
ECHOES = mimosm.channel_stats(2, 2, profile="eva", samp_rate=1.92e6)
BINS = list(range(-24, 24))


class Link(gr.top_block):
    """Bits, `stages` in a row, and a count of errors. It is endless unless `bits` is given.

    A stage takes as many outputs of the one before as it can, but a pair (block, ports) only so
    many, and a list has a block for each antenna. `csi` feeds the inputs that are then left, and
    is a block or a (block, port), or a list of those in a row.
    """

    def __init__(self, *stages, csi=None, bits=None):
        super().__init__()
        self.errors, sent = mimosm.error_rate(), mimosm.bit_source()
        if bits:
            self.connect(sent, sent := blocks.head(1, bits))
        self.connect(sent, self.errors)
        *before, csi = csi if isinstance(csi, list) else [csi]
        if before:
            self.connect(*before, csi)
        outputs, self._stages = [(sent, 0)], stages
        for stage in stages:
            if isinstance(stage, list):
                for output, block in zip(outputs, stage):
                    self.connect(output, block)
                outputs = [(block, 0) for block in stage]
                continue
            block, taken = stage if isinstance(stage, tuple) else (stage, len(outputs))
            for port in range(block.input_signature().max_streams()):
                self.connect(outputs[port] if port < taken else csi, (block, port))
            outputs = [(block, port) for port in range(block.output_signature().max_streams())]
        self.connect(outputs[0], (self.errors, 1))

    def counts(self):
        """Runs it to its end."""
        self.start()
        finish(self)
        return self.errors.counts()


def ofdm(channel, detector, delay=0, bins=BINS, size=64, **options):
    """The channel's csi goes around the demodulator."""
    return Link(
        mimosm.mapper(BOOK),
        mimosm.ofdm_modulator(2, size, 36, bins),
        channel,
        mimosm.ofdm_demodulator(2, size, 36, bins, delay),
        detector,
        **{"csi": (channel, 2), **options},
    )


def framed(grid, channel, *receivers, **options):
    return Link(mimosm.mapper(BOOK), mimosm.pilot_insert(grid), channel, *receivers, **options)
