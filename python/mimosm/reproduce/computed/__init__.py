# SPDX-License-Identifier: GPL-3.0-or-later
"""Results that are no error rates. Each function takes whether the run is quick, and yields its
figures as a label, a value and a standard error."""
from . import bounds, estimation, trellis
from .registry import FUNCTIONS

__all__ = ["FUNCTIONS", "bounds", "estimation", "trellis"]
