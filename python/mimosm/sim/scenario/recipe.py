# SPDX-License-Identifier: GPL-3.0-or-later
"""One value of every option: all that a worker needs to build some links."""
import hashlib
import marshal
from argparse import Namespace
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, cast

from ...files.formats import files_read
from ..fec_link import FecLink, InnerLink
from ..options import links
from ..options.table import Table
from .values import refuse, snr_list, whole_number
from ..own import OwnLink
from ..spec import Spec
from ..running.sweep import AnyLink

RUN_KEYS = ("snr", "errors", "max_codewords", "seed")


def _all_options() -> Table:
    table = Table()
    links.add_options(table)
    add = table.group("the run")
    text = "START:STEP:STOP, which includes the stop, or values with commas between them"
    add("--snr", metavar="DB", read=snr_list, whole=True, help=text)
    count: dict[str, Any] = {"metavar": "N", "read": whole_number(1, 10**15), "whole": True}
    text = "wrong codewords after which a point stops; a burst in one frame counts as about one"
    add("--errors", default=200, help=f"{text} (default: 200)", **count)
    text = "codewords after which it stops anyway (default: 2e7)"
    add("--max-codewords", default=20_000_000, help=text, **count)
    seed = whole_number(0, 2**64 - 1)
    add("--seed", metavar="S", read=seed, whole=True, default=0, help="(default: 0)")
    return table


OPTIONS = _all_options()


@dataclass(frozen=True)
class Recipe:
    given: dict[str, Any]
    own: dict[str, OwnLink]  # those that its option `link` names

    @property
    def arguments(self) -> Namespace:
        arguments = Namespace(
            **{key: option.default for key, option in OPTIONS.items()} | self.given
        )
        arguments.sir = None if arguments.sir is None else [arguments.sir]
        return arguments

    @cached_property
    def fingerprint(self) -> str:
        """It changes with the links, their channel file and their code, and not with the run."""
        parts = sorted((key, value) for key, value in self.given.items() if key not in RUN_KEYS)
        digest = hashlib.sha256(repr(parts).encode())
        for link in self.own.values():
            code = getattr(link.function, "__code__", None)
            digest.update(repr((link.bits, link.per_trial, link.about)).encode())
            digest.update(marshal.dumps(code and code.replace(co_filename=""), 2))
        if path := self.given.get("channel_file"):
            for file in sorted(filter(Path.is_file, files_read(path))):
                digest.update(repr((file.stat().st_size, file.stat().st_mtime_ns)).encode())
        return digest.hexdigest()

    def _own_links(self, specs: list[Spec]) -> list[AnyLink]:
        for key in set(self.given) - {*RUN_KEYS, "link", "coding", "coding_block"}:
            raise ValueError(f"{OPTIONS[key].flag} does not apply to a --link of your own")
        return [cast(AnyLink, self.own[spec.name].with_options(spec.options)) for spec in specs]

    def links(self) -> list[AnyLink]:
        arguments = self.arguments
        if arguments.coding is None:
            refuse(arguments, ("coding_block",), "needs --coding")
        elif arguments.coding.lower() == "none" and not arguments.modem:
            arguments.coding = None
        plain = self._own_links(arguments.link) if arguments.link else links.make_links(arguments)
        if not arguments.coding or arguments.modem:
            return plain
        size = arguments.coding_block or 2048
        return [FecLink(cast(InnerLink, link), arguments.coding, size) for link in plain]
