# SPDX-License-Identifier: GPL-3.0-or-later
"""Settings to start from, for the radios of the examples.

They follow the drivers' sources. None has been tried on a physical radio.
"""
import math
from typing import Any, NamedTuple

from gnuradio import gr

_B210_MOST_CLOCK = 30.72e6  # with two channels
_X310_CLOCKS = (200e6, 184.32e6)
_LIME_HIGH_BAND = 1.5e9


class RadioSettings(NamedTuple):
    """For GNU Radio's UHD and Soapy blocks. Gains are in dB, and rates in Hz."""

    name: str
    tx_gain: float
    rx_gain: float
    tx_antenna: str
    rx_antenna: str
    channels: int = 2
    bandwidth: float = 0  # of the analogue filters
    iq_balance: float = 0  # the value that corrects nothing
    samp_rate: float = 0  # the nearest that the radio has
    device_args: str = ""  # with the master clock rate, where that must be fixed


# By Soapy's driver or UHD's type. The bandwidths here are the least that both directions have.
RADIOS = {
    "b200": RadioSettings("USRP B210", 60, 40, "TX/RX", "RX2", bandwidth=200e3),
    "x300": RadioSettings("USRP X310", 20, 15, "TX/RX", "RX2"),
    "lime": RadioSettings("LimeSDR", 40, 30, "BAND2", "LNAH", bandwidth=5e6, iq_balance=1),
    "bladerf": RadioSettings("bladeRF 2.0", 40, 25, "TX", "RX", bandwidth=200e3),
    "plutosdr": RadioSettings("ADALM-Pluto", 60, 35, "A", "A_BALANCED", 1, bandwidth=200e3),
    "hackrf": RadioSettings("HackRF One", 40, 55, "TX/RX", "TX/RX", 1, bandwidth=1.75e6),
}
_OTHER_USRP = RadioSettings("USRP", 20, 30, "TX/RX", "RX2")
_OTHER_SOAPY = RadioSettings("radio", 20, 30, "TX", "RX")


def _master_clock(kind: str, samp_rate: float) -> float:
    """A B210 that may choose its clock changes it as two channels start, and its time jumps."""
    if kind == "x300":
        return min(_X310_CLOCKS, key=lambda clock: abs(_divided(clock, samp_rate) - samp_rate))
    if samp_rate > _B210_MOST_CLOCK:
        raise ValueError(f"samp_rate must be at most 30.72e6 on a B210, not {samp_rate:g}")
    return samp_rate * 2.0 ** math.floor(math.log2(_B210_MOST_CLOCK / samp_rate))


def _divided(clock: float, samp_rate: float) -> float:
    return clock / max(round(clock / samp_rate), 1)


def _gain(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number of dB, not {value!r}") from None


def radio_settings(
    driver: str,
    samp_rate: float,
    frequency: float = 2.45e9,
    device_args: str = "",
    channels: int = 2,
    tx_gain: float | str = "",
    rx_gain: float | str = "",
    tx_antenna: str = "",
    rx_antenna: str = "",
) -> RadioSettings:
    """The settings of a radio in RADIOS, with those that are not "" in place of its own.

    driver: Soapy's name for it, or "uhd" for the USRP whose type= is in device_args.
    """
    if not 0 < samp_rate < math.inf:
        raise ValueError(f"samp_rate must be above 0, not {samp_rate!r}")
    log, is_usrp = gr.logger("radio_settings"), driver == "uhd"
    given = dict(part.replace(" ", "").partition("=")[::2] for part in device_args.split(","))
    kind = given.get("type", "") if is_usrp else driver.lower()
    radio = RADIOS.get(kind, _OTHER_USRP if is_usrp else _OTHER_SOAPY)
    if kind not in RADIOS:
        known = "type=b200 and type=x300" if is_usrp else "lime, bladerf, plutosdr and hackrf"
        log.warn(f"there are settings only for {known}, so check the gains and antennas")
    if channels > radio.channels:
        raise ValueError(
            f"channels must be at most {radio.channels} on the {radio.name}, not {channels}. "
            "The examples for one antenna are soapy_1x1_tx and soapy_1x1_rx"
        )
    if kind in ("b200", "x300"):
        clock = float(given.get("master_clock_rate") or _master_clock(kind, samp_rate))
        device_args += "" if "master_clock_rate" in given else f",master_clock_rate={clock:.12g}"
        if not math.isclose(rate := _divided(clock, samp_rate), samp_rate):
            log.warn(f"the {radio.name} has no sample rate of {samp_rate:g}, and takes {rate:.9g}")
            samp_rate = rate
    if kind == "lime" and frequency < _LIME_HIGH_BAND:
        radio = radio._replace(tx_antenna="BAND1", rx_antenna="LNAL")
    return radio._replace(
        tx_gain=radio.tx_gain if tx_gain == "" else _gain("tx_gain", tx_gain),
        rx_gain=radio.rx_gain if rx_gain == "" else _gain("rx_gain", rx_gain),
        tx_antenna=tx_antenna or radio.tx_antenna,
        rx_antenna=rx_antenna or radio.rx_antenna,
        bandwidth=max(samp_rate, radio.bandwidth),
        samp_rate=samp_rate,
        device_args=device_args,
    )
