# SPDX-License-Identifier: GPL-3.0-or-later
"""What the modem's two ends have in common."""
from typing import Any

from ..mimosm_python import burst_format, codebook

PRECODERS = ("none", "thp")


def choice(name: str, value: Any, names: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value.lower() not in names:
        raise ValueError(f"{name} must be one of {', '.join(names)}, not {value!r}")
    return value.lower()


class Settings:
    """What both ends must agree on."""

    def __init__(self, book: codebook | str, form: burst_format | None, precoder: str) -> None:
        if not isinstance(book, (codebook, str)):
            raise ValueError(f"codebook must be a mimosm.codebook or the name of one, not {book!r}")
        self.book = codebook(book) if isinstance(book, str) else book
        self.format = burst_format.ofdm(self.book.n_tx) if form is None else form
        if not isinstance(self.format, burst_format):
            raise ValueError(f"format must be a mimosm.burst_format, not {form!r}")
        book, form = self.book, self.format
        if form.midamble_spacing:
            raise ValueError("an adaptive format runs only in packet_tx and packet_rx")
        if form.n_tx != book.n_tx:
            raise ValueError(
                f"format has {form.n_tx} transmit antennas, "
                f"but codebook {book.name} has {book.n_tx}"
            )
        if form.payload % book.slots:
            raise ValueError(
                f"the payload of format has {form.payload} channel uses, which is no multiple of "
                f"the {book.slots} slots of {book.name}"
            )
        self.capacity = form.payload // book.slots * book.bits
        # The matrices of one feedback update.
        self.subcarriers = int(form.grid.data_mask[-1].sum())
        self.thp = choice("precoder", precoder, PRECODERS) == "thp"
        family, _, self.modulation, *more = (*book.name.split("-"), "", "")
        if self.thp and (family != "smx" or any(more)):
            raise ValueError(f"THP needs a codebook such as smx-2tx-16qam, not {book.name}")

    def require_open_loop(self) -> None:
        if self.thp:
            raise ValueError("THP needs its feedback messages, so it runs only in a flowgraph")
