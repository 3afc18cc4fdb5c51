# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the files that users bring: arrays, recordings, and documents that they have written."""
