# SPDX-License-Identifier: GPL-3.0-or-later
"""The parts that come with the module. Importing them fills the registry."""
from . import (
    clusters,
    interference,
    modem,
    precoders,
    trellis,
)  # noqa: F401; these import the others
