# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns flags, keys and Python values into links and points."""
