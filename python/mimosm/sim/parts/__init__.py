# SPDX-License-Identifier: GPL-3.0-or-later
"""The parts that come with the module. Importing them fills the registry."""
# These import the others.
from . import clusters, decoding, interference, modem, precoders, trellis  # noqa: F401
