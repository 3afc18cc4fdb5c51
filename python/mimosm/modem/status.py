# SPDX-License-Identifier: GPL-3.0-or-later
"""What a receiver says about its input, also while no packet decodes."""
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pmt
from gnuradio import gr

from ..mimosm_python import burst_format

Status = dict[str, Any]

_MOST_CLIPPED = 1e-4  # of all samples, while bursts may be only a thousandth of them
_SILENCE_DB = -100  # below the noise of a 16-bit converter
_WEAK_ANTENNA_DB = 20  # against the strongest
_CLEAR_REPETITION = 0.6  # which neither noise nor the prefixes of data reach
_ENOUGH_FAILURES = 3
_CARRIER_WINDOW = 4  # symbols


class Diagnosis:
    """Turns the burst detector's measurements and the deframer's counts into a status."""

    def __init__(
        self, form: burst_format, max_offset: float, counts: Callable[[], dict[str, int]]
    ) -> None:
        self._n_tx, self._max_offset, self._counts = form.n_tx, max_offset, counts
        self._most_skew = (
            form.prefixes[-1] if form.fft_size else _CARRIER_WINDOW * form.samples_per_symbol
        )
        self._before = counts()

    def status(self, measured: Status) -> Status:
        counts = self._counts()
        new = {key: count - self._before[key] for key, count in counts.items()}
        self._before = counts
        status = measured | counts | {"delays": measured["delays"].reshape(-1, self._n_tx)}
        problems = dict(self._problems(status, new)) if status["samples"] else {}
        return status | {"problems": problems}

    def _problems(self, status: Status, new: dict[str, int]) -> Iterator[tuple[str, str]]:
        found = [*self._of_antennas(status), *self._of_training(status, new)]
        yield from found
        if found or new["packets"]:
            return
        if new["bad_packets"] >= _ENOUGH_FAILURES:
            yield "packets", (
                "headers decode and packets do not. The SNR is too low for the codebook, the "
                "channel has too low a rank, or the ends differ in codebook, coding or format"
            )
        elif new["bad_headers"] >= _ENOUGH_FAILURES:
            yield "headers", (
                "bursts are found and their headers do not decode. The signal is too weak or "
                "distorted, or the ends differ in format"
            )

    def _of_antennas(self, status: Status) -> Iterator[tuple[str, str]]:
        powers = status["burst_power_db"]
        for antenna, clipped in enumerate(status["clipped"]):
            if clipped > _MOST_CLIPPED:
                yield f"clipping {antenna}", (
                    f"antenna {antenna} clips in {clipped:.2%} of its samples. Lower the gain"
                )
            elif status["power_db"][antenna] < _SILENCE_DB:
                yield f"silence {antenna}", (
                    f"antenna {antenna} has not even noise. Check the radio's channels and gain"
                )
            elif (below := powers.max() - powers[antenna]) > _WEAK_ANTENNA_DB:
                yield f"weak {antenna}", (
                    f"antenna {antenna} is {below:.0f} dB below the strongest. Check its cable, "
                    "its port and its gain"
                )

    def _of_training(self, status: Status, new: dict[str, int]) -> Iterator[tuple[str, str]]:
        offset, delays = status["frequency_offset"], status["delays"]
        if status["skew"] > self._most_skew:
            # NaN compares as false, so links that are not heard take no part.
            at_one_receiver = (delays[:, :, None] - delays[:, None] > self._most_skew).any()
            cure = (
                "Send timed bursts or a continuous stream, with a burst_scheduler"
                if at_one_receiver
                else "The channels of each radio must start together"
            )
            yield "skew", (
                f"the {'transmit ' * bool(at_one_receiver)}channels are {status['skew']:.0f} "
                f"samples apart, and the format allows {self._most_skew}. {cure}"
            )
        if abs(offset) > self._max_offset and not new["packets"]:
            yield "offset", (
                f"the frequency offset is {offset:.4g}, and max_offset is {self._max_offset:.4g}. "
                "Retune, or raise max_offset"
            )
        if np.isnan(offset) and status["repetition"] > _CLEAR_REPETITION and not new["bursts"]:
            yield "format", (
                "a signal repeats as training does, but it is not this format's. Check the "
                "transmitter's format, sample rate and bandwidth"
            )


def describe(status: Status) -> str:
    """One line."""

    def listed(key: str, form: str) -> str:
        return " ".join(format(value, form) for value in status[key])

    training = "no training heard"
    if not np.isnan(status["skew"]):
        training = (
            f"in bursts {listed('burst_power_db', '.1f')} dBFS, skew {status['skew']:.0f} samples, "
            f"offset {status['frequency_offset']:.4g}"
        )
    return (
        f"power {listed('power_db', '.1f')} dBFS, clipped {listed('clipped', '.2%')}, {training}; "
        f"{status['bursts']} bursts, {status['bad_headers']} bad headers, "
        f"{status['bad_packets']} bad packets, {status['packets']} packets"
    )


class Reporter(gr.basic_block):  # type: ignore[misc]
    """Prints and passes on a status for each message of a burst detector. It logs a problem when
    that appears."""

    def __init__(self, diagnosis: Diagnosis) -> None:
        gr.basic_block.__init__(self, "packet_rx_status", None, None)
        self._diagnosis, self._port = diagnosis, pmt.intern("status")
        self._log = gr.logger("packet_rx")
        self._known: dict[str, str] = {}
        self.message_port_register_in(self._port)
        self.message_port_register_out(self._port)
        self.set_msg_handler(self._port, self.report)

    def report(self, message: Any) -> None:
        status = self._diagnosis.status(pmt.to_python(message))
        print(f"packet_rx: {describe(status)}\n", end="", flush=True)  # in one piece
        for name, text in status["problems"].items():
            if name not in self._known:
                self._log.warn(text)
        self._known = status["problems"]
        self.message_port_pub(self._port, pmt.to_pmt(status | {"delays": status["delays"].ravel()}))
