# SPDX-License-Identifier: GPL-3.0-or-later
"""MIMO radio for GNU Radio: codebooks, fading channels and detectors.

y = Hx + n, with unit mean energy in x, unit mean power per link and SNR = 1/noise_var.
"""
from . import companion
from .mimosm_python import (
    __version__,
    apply_channel,
    available_isas,
    bit_source,
    channel_stats,
    codebook,
    delay_profile,
    error_rate,
    fading_source,
    frame_block,
    isa,
    kronecker_channel,
    linear_array,
    linear_detector,
    mapper,
    ml_detector,
    union_bound,
)

__all__ = [
    "__version__",
    "apply_channel",
    "available_isas",
    "bit_source",
    "channel_stats",
    "codebook",
    "companion",
    "delay_profile",
    "error_rate",
    "fading_source",
    "frame_block",
    "isa",
    "kronecker_channel",
    "linear_array",
    "linear_detector",
    "mapper",
    "ml_detector",
    "union_bound",
]
