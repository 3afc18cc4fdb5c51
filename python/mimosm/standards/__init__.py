# SPDX-License-Identifier: GPL-3.0-or-later
"""The public standards that `mimosm decode --frame NAME` reads, each in the module of that name.

Such a module has `OPTIONS`, the flags of the command that apply to it beside those that read the
recording, and `run(arguments, recording)`. With `add_arguments(parser)` it adds flags of its own,
which it lists in `OPTIONS` too. Every module whose name starts with no underscore is a standard.
"""
import pkgutil
from importlib import import_module
from types import ModuleType


def standards() -> dict[str, ModuleType]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return {name: import_module(f".{name}", __name__) for name in names if name[0] != "_"}
