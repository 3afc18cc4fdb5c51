# SPDX-License-Identifier: GPL-3.0-or-later
"""Reruns the theses' results from the files beside this one, and checks them against references.

A result has a `scenario`, or the name of a function in `computed`. `expect` lists its reference
figures in order, and `error` their standard errors. A reference that starts with ~ is not checked.
"""
