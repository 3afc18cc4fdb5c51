# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that describe links, as flags of `mimosm sim` and as keys of a scenario."""
