# SPDX-License-Identifier: GPL-3.0-or-later
"""One list of options, for the command and for scenarios."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Option:
    group: tuple[str, str]  # a title, and a remark
    flag: str
    metavar: str
    help: str
    read: Callable[[str], Any] = str
    many: bool = False  # its links take a list; a list for any other option is swept
    whole: bool = False  # its commas and brackets belong to one value
    default: Any = None


class Table(dict[str, Option]):
    """By key, which is the flag with _ between its words."""

    def group(self, title: str, remark: str = "") -> Callable[..., None]:
        def add(flag: str, **fields: Any) -> None:
            self[flag[2:].replace("-", "_")] = Option((title, remark), flag, **fields)

        return add
