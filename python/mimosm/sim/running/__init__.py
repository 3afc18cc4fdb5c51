# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the points of a scenario: on workers, in batches, with checkpoints."""
