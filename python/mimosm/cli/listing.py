# SPDX-License-Identifier: GPL-3.0-or-later
"""List the codebooks, codes, receivers, precoders, grids, channel profiles and instruction sets."""
import textwrap
from argparse import ArgumentParser, Namespace

from ..mimosm_python import available_isas, channel_stats, codebook, isa, trellis_code
from ..sim.metrics import METRICS
from ..sim.registry import PARTS
from .design import describe_codes

_FAMILIES = {
    "ssk-8tx": "space shift keying: 2, 4, ... 64 antennas",
    "sm-4tx-16qam": "spatial modulation: 1, 2, 4, ... 64 antennas",
    "qsm-4tx-16qam": "quadrature SM: as SM, with qpsk or QAM",
    "gsm-4tx-2-qpsk": "generalised SM: here 2 of 4 antennas are active",
    "smx-2tx-qpsk": "spatial multiplexing: 1 to 64 antennas",
    "smx-2tx-16qam-32qam": "the same, with a constellation for each antenna",
    "esm-16tx12b": "ESM: 2^k antennas up to 64, and 2k + 2, 4 or 6 bits",
    "alamouti-qpsk": "Alamouti's code",
    "ostbc-4tx-r34-qpsk": "orthogonal codes: 3 or 4 antennas, rate r12 or r34",
    "stbcsm-4tx-qpsk": "Alamouti on a pair of antennas: bpsk, qpsk, 4psk, 8psk, 16qam",
    "pairs-5tx-bpsk": "one symbol on two antennas: 2 to 64 antennas",
}
_PARTS = {
    "Detectors": "receiver",
    "Trellis decoders": "decoder",
    "Pilot grids": "grid",
    "Estimators": "estimator",
    "Precoders": "precoder",
    "IRC receivers": "rejecter",
    "Modems": "modem",
}


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def _row(name: str, note: str = "") -> str:
    book = codebook(name)
    return f"  {name:20} {book.n_tx:4} {book.bits:5} {book.slots:6}  {note}".rstrip()


def run(arguments: Namespace) -> None:
    in_use, columns = isa(), "n_tx  bits  slots"
    print(f"{'Codebooks':22} {columns}")
    print("\n".join(map(_row, codebook.listed_names())))
    print(f"\n{'Families, by example':22} {columns}")
    print("\n".join(_row(name, note) for name, note in _FAMILIES.items()))
    print("  mimosm sim also takes differential SM, as dsm-4tx-qpsk or dsm-2tx-bpsk-qpsk")
    print("\nTrellis codes, with their distances")
    print(
        textwrap.indent(describe_codes(list(map(trellis_code, trellis_code.listed_names()))), "  ")
    )
    print("\nConstellations:   bpsk, qpsk, 4psk, 8psk, ... 1024psk, 8qam, 16qam, ... 1024qam")
    for title, slot in _PARTS.items():
        print(f"{title + ':':17}", ", ".join(PARTS[slot]))
    print("Metrics:         ", ", ".join(METRICS))
    print("Delay profiles:  ", ", ".join(channel_stats.profile_names()))
    print("CDL profiles:    ", ", ".join(f"cdl-{letter}" for letter in "abcde"))
    print("Correlations:     low, medium, high")
    print("Instruction sets:", ", ".join(available_isas()), f"({in_use} in use)")
