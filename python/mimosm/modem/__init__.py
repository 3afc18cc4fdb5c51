# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem, composed of the module's own blocks.

Each end is described once, as a chain. `packet_tx` and `packet_rx` wire the chains into a
flowgraph; their `process` runs the same blocks on arrays.
"""
from .blocks import packet_rx, packet_tx
from .radios import RADIOS, RadioSettings, radio_settings
from .receive import RECEIVERS, FrontEnd, ReceiveChain
from .settings import PRECODERS
from .transmit import TransmitChain

__all__ = [
    "PRECODERS",
    "RADIOS",
    "RECEIVERS",
    "FrontEnd",
    "RadioSettings",
    "ReceiveChain",
    "TransmitChain",
    "packet_rx",
    "packet_tx",
    "radio_settings",
]
