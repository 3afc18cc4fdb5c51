# SPDX-License-Identifier: GPL-3.0-or-later
"""A name with options, as in lte:resource_blocks=6,order=time."""
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..mimosm_python import pilot_grid

T = TypeVar("T")

_COMMON = ("pilot_power", "subcarrier_spacing", "symbol_time", "order", "null_dc")
GRIDS = {
    "lte": ("resource_blocks", "cell_id", "span", *_COMMON),
    "wifi": ("data_symbols", "span", *_COMMON),
    "ht40": ("data_symbols", "pilot_power", "subcarrier_spacing", "symbol_time"),
    "psam": ("spacing", "length", *_COMMON),
    "preamble": ("data_symbols", "n_subcarriers", "repeats", "orthogonal", "span", *_COMMON),
    "comb": ("n_subcarriers", "spacing", "symbols", "span", *_COMMON),
}


def _value(text: str) -> Any:
    for read in (int, float):
        try:
            return read(text)
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text, text)


@dataclass(frozen=True)
class Spec:
    name: str
    options: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def parse(text: str, names: tuple[str, ...]) -> "Spec":
        name, _, rest = (part.strip() for part in text.lower().partition(":"))
        if name not in names:
            raise ValueError(f"{name[:60]!r} is none of {', '.join(names)}")
        options = {}
        for item in filter(None, map(str.strip, rest.split(","))):
            key, _, value = map(str.strip, item.partition("="))
            key = key.replace("-", "_")
            if not value or key in options:
                raise ValueError(f"{item!r} must be OPTION=VALUE, once for each option")
            options[key] = _value(value)
        return Spec(name, options)

    def __str__(self) -> str:
        options = ",".join(f"{key}={value}".lower() for key, value in self.options.items())
        return f"{self.name}:{options}" if options else self.name

    def check(self, allowed: tuple[str, ...]) -> None:
        for key in self.options:
            if key not in allowed:
                raise ValueError(
                    f"{self.name} has no option {key}; it takes {', '.join(allowed) or 'none'}"
                )

    def call(
        self,
        make: Callable[..., T],
        *arguments: Any,
        allowed: tuple[str, ...],
        more: tuple[str, ...] = (),
        **fixed: Any,
    ) -> T:
        """Passes the options as keywords. `more` names those that the caller has taken already."""
        self.check(allowed + more)
        return make(*arguments, **self.options, **fixed)


def make_grid(spec: Spec, n_tx: int) -> pilot_grid:
    grid: pilot_grid = spec.call(getattr(pilot_grid, spec.name), n_tx, allowed=GRIDS[spec.name])
    return grid
