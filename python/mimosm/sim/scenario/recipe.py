# SPDX-License-Identifier: GPL-3.0-or-later
"""One value of every option: all that a worker needs to build some links."""
import hashlib
import marshal
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ...files.formats import files_read
from ..identity import Own, digest, state_of
from ..link import Link, Setup
from ..parts.senders import OwnLink
from ..registry import Spec
from .assembly import Assembly
from .channel import resolve_channel
from .options import CHOOSERS, OPTIONS, OWN_LINK_KEYS, RUN_KEYS

_THEIR_OWN = {"grid": "frames", "estimator": "estimator, or need none", "detector": "detector"}


def _fitting(assemblies: list[Assembly]) -> list[Assembly]:
    """Combinations that do not fit are left out, unless that would lose a name."""

    def names(assembly: Assembly) -> set[tuple[str, str]]:
        return {(key, str(value)) for key, value in assembly.picks.items() if key in assembly.used}

    refusals = [assembly.refusal() for assembly in assemblies]
    fitting = [assembly for assembly, refusal in zip(assemblies, refusals) if not refusal]
    kept = set().union(*map(names, fitting))
    for assembly, refusal in zip(assemblies, refusals):
        if refusal and not names(assembly) <= kept:
            raise ValueError(refusal)
    return fitting


@dataclass(frozen=True)
class Recipe:
    given: dict[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.given.get(key, OPTIONS[key].default)

    @cached_property
    def fingerprint(self) -> str:
        """It changes with the links, their files, objects and code, and not with the run."""
        parts = sorted((key, value) for key, value in self.given.items() if key not in RUN_KEYS)
        total = hashlib.sha256(repr(parts).encode())
        values = [v for _, value in parts for v in (value if isinstance(value, list) else [value])]
        objects = [value.value for value in values if isinstance(value, Own)]
        for part in {
            (v.own.slot, v.name): v.own for v in values if isinstance(v, Spec) and v.own
        }.values():
            if isinstance(link := part.make, OwnLink):  # as in checkpoints of the first release
                code = getattr(link.function, "__code__", None)
                total.update(repr((link.bits, link.per_trial, link.about)).encode())
                total.update(marshal.dumps(code and code.replace(co_filename=""), 2))
                objects += state_of(link.function)
            else:
                objects.append(part)
        if isinstance(path := self["channel_file"], Path):
            for file in sorted(filter(Path.is_file, files_read(path))):
                total.update(repr((file.stat().st_size, file.stat().st_mtime_ns)).encode())
        total.update(digest(objects).encode() if objects else b"")
        return total.hexdigest()

    def _options(self) -> SimpleNamespace:
        options = SimpleNamespace(**{key: self[key] for key in OPTIONS}, given=self.given)
        if options.link:
            for key in set(self.given) - set(OWN_LINK_KEYS):
                raise ValueError(f"{OPTIONS[key].flag} does not apply to a --link of your own")
        elif not options.code and not options.codebook:
            raise ValueError("--codebook or --code is required")
        elif options.code and options.codebook:
            raise ValueError("--codebook does not go with a --code; a scenario can have both links")
        resolve_channel(options)
        return options

    def links(self) -> list[Link]:
        """Their order is part of a checkpoint's keys."""
        options, keys = self._options(), [key for key in CHOOSERS if key in self.given]
        if options.code and {"estimator", "detector"} <= set(keys):
            keys[-2:] = "detector", "estimator"
        found: dict[str, Assembly] = {}
        places = product(*(enumerate(self.given[key]) for key in keys))
        for place in sorted(places, key=lambda p: (p[0][0], str(p[-1][1]).startswith("cbdfb"))):
            assembly = Assembly(options, {key: value for key, (_, value) in zip(keys, place)})
            used = [index for key, (index, _) in zip(keys, place) if key in assembly.used]
            found.setdefault(repr((used, sorted(assembly.used))), assembly)
        assemblies = _fitting(list(found.values()))
        for key in set(_THEIR_OWN) & set(self.given) - set().union(*(a.used for a in assemblies)):
            if self.given[key] != [Spec("ml")] or "framed" not in assemblies[0].gives:
                raise ValueError(
                    f"--{key} does not apply to links such as {assemblies[0].name}, which have "
                    f"their own {_THEIR_OWN[key]}"
                )
        return [
            Link(
                assembly.name + f", user {user + 1}" * (options.users > 1),
                partial(
                    Setup,
                    SimpleNamespace(**vars(options), user=user),
                    assembly.chosen,
                    assembly.metric_needs,
                ),
            )
            for assembly in assemblies
            for user in range(options.users)
        ]
