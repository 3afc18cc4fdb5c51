# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives the classes of the compiled module the members that their declarations describe.

The members are Python functions, so `help` and `inspect` see their real signatures. The build
writes them into _signatures.py. Each passes its arguments in order to one of the module's calls.
"""
from importlib import import_module
from types import ModuleType
from typing import Any


class _Annotation(str):
    """`help` shows it without quotes."""

    def __repr__(self) -> str:
        return str(self)


def _adopt(member: Any, module: str, name: str) -> None:
    function = getattr(member, "fget", None) or getattr(member, "__func__", member)
    function.__module__, function.__qualname__ = module, name
    function.__annotations__ = {k: _Annotation(v) for k, v in function.__annotations__.items()}


def complete(module: ModuleType) -> None:
    def add(declared: Any) -> None:
        if not isinstance(declared, type):
            _adopt(declared, module.__name__, declared.__name__)
            setattr(module, declared.__name__, declared)
            return
        compiled = getattr(module, declared.__name__)
        compiled.__doc__ = declared.__doc__
        for name, member in vars(declared).items():
            if callable(member) or isinstance(member, property):
                _adopt(member, module.__name__, f"{declared.__name__}.{name}")
                setattr(compiled, name, member)

    import_module("._signatures", __package__).declare(add, module._calls)
