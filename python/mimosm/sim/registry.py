# SPDX-License-Identifier: GPL-3.0-or-later
"""The parts that links are made of, and how options name them."""
import inspect
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

Factory = Callable[..., Any]
F = TypeVar("F", bound=Factory)


@dataclass(frozen=True)
class Part:
    """`make(setup, **options)` returns what its slot takes, or None if it adds its own steps."""

    slot: str
    name: str
    make: Factory
    needs: tuple[str, ...] = ()
    gives: tuple[str, ...] = ()
    passes: tuple[str, ...] = ()  # the options that its **options hands on to a block
    frame: Factory | None = None  # makes the grid that it brings along
    receiver: str = "ml"  # the default behind a precoder
    own: bool = False  # a user wrote it, so what it returns is checked

    def check(self, options: Iterable[str]) -> None:
        _, *named = inspect.signature(self.make).parameters.values()
        if not self.own or all(p.kind != p.VAR_KEYWORD for p in named):
            names = [p.name for p in named if p.kind != p.VAR_KEYWORD]
            Spec(self.name, dict.fromkeys(options)).check((*names, *self.passes))
        for p in named:
            if p.default is p.empty and p.kind != p.VAR_KEYWORD and p.name not in options:
                raise ValueError(f"{self.name} needs an option, as in {self.name}:{p.name}=VALUE")


PARTS: dict[str, dict[str, Part]] = defaultdict(dict)  # by slot and name
FITS: dict[str, Factory] = {}  # by slot: fit(setup, product) puts a factory's product into the link

# For each slot that takes a user's parts: what they need unless they say otherwise, and give.
_OWN_SLOTS = {
    "sender": ((), ("codebook",)),
    "grid": ((), ("frames", "pilots", "subcarriers")),
    "channel": ((), ("channel", "statistics")),
    "precoder": (("known", "csi"), ("precoder",)),
    "impairment": (("rx",), ()),
    "estimator": (("pilots",), ("csi", "estimate")),
    "receiver": (("rx", "csi"), ("soft_bits",)),
    "code": (("soft_bits",), ()),
}


def built_in(slot: str, *names: str, **fields: Any) -> Callable[[F], F]:
    """Registers a factory of ours under these names."""

    def register(make: F) -> F:
        PARTS[slot].update((name, Part(slot, name, make, **fields)) for name in names)
        return make

    return register


def fits(slot: str) -> Callable[[F], F]:
    def register(fit: F) -> F:
        FITS[slot] = fit
        return fit

    return register


def part(
    slot: str,
    needs: str | Iterable[str] | None = None,
    gives: str | Iterable[str] = (),
    name: str | None = None,
) -> Callable[[Factory], Part]:
    """Makes a part of function(setup, **options), and registers it under the function's name.

    slot: receiver (or detector), estimator, channel, impairment, precoder, code, sender or grid.
    needs: the arrays that it reads from a batch. gives: any that it adds to one for later parts.
    """
    slot = {"detector": "receiver", "coding": "code", "codebook": "sender"}.get(slot, slot)
    if slot not in _OWN_SLOTS:
        raise ValueError(f"slot must be one of {', '.join(_OWN_SLOTS)}, not {slot!r:.40}")
    usual, always = _OWN_SLOTS[slot]
    needed, given = (
        (words,) if isinstance(words, str) else tuple(words)
        for words in (usual if needs is None else needs, gives)
    )

    def register(make: Factory) -> Part:
        key = str(name or getattr(make, "__name__", slot)).lower()
        if key in PARTS[slot] and not PARTS[slot][key].own:
            raise ValueError(f"the {slot} {key} exists already; give yours another, with name=")
        wanted = (*needed, *usual) if slot == "precoder" else needed
        PARTS[slot][key] = Part(slot, key, make, wanted, (*given, *always), own=True)
        return PARTS[slot][key]

    return register


def _value(text: str) -> Any:
    for read in (int, float):
        try:
            return read(text)
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text, text)


@dataclass(frozen=True)
class Spec:
    """A name with options, as in lte:resource_blocks=6,order=time. Checkpoints hold a digest of
    its repr."""

    name: str
    options: dict[str, Any] = field(default_factory=dict)
    own: Part | None = field(default=None, repr=False)  # it travels with the name, to any worker

    @staticmethod
    def parse(text: str, parts: dict[str, Part]) -> "Spec":
        name, _, rest = (part.strip() for part in text.lower().partition(":"))
        if name not in parts:
            raise ValueError(f"{name[:60]!r} is none of {', '.join(parts)}")
        return Spec(name, Spec.options_of(rest), parts[name] if parts[name].own else None)

    @staticmethod
    def options_of(text: str) -> dict[str, Any]:
        options = {}
        for item in filter(None, map(str.strip, text.split(","))):
            key, _, value = map(str.strip, item.partition("="))
            key = key.replace("-", "_")
            if not value or key in options:
                raise ValueError(f"{item!r} must be OPTION=VALUE, once for each option")
            options[key] = _value(value)
        return options

    def __str__(self) -> str:
        options = ",".join(f"{key}={value}".lower() for key, value in self.options.items())
        return f"{self.name}:{options}" if options else self.name

    def check(self, allowed: tuple[str, ...]) -> None:
        for key in self.options:
            if key not in allowed:
                raise ValueError(
                    f"{self.name} has no option {key}; it takes {', '.join(allowed) or 'none'}"
                )
