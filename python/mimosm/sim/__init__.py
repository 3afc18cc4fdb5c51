# SPDX-License-Identifier: GPL-3.0-or-later
"""Monte Carlo error rates, composed from the blocks' `process`."""
