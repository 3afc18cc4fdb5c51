# SPDX-License-Identifier: GPL-3.0-or-later
"""Text as people save it, and the numbers in it."""
import codecs
import json
import math
import re
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from .notes import note

MOST_BYTES = 1 << 20
MOST_POINTS = 1000

# What word processors and web pages put in the place of plain characters.
_PLAIN = str.maketrans(
    "\u00a0\u2007\u202f\u2018\u2019\u201c\u201d\u2212\u2013", "   ''\"\"--", "\ufeff\u200b\x1a"
)
# What a spreadsheet calls its last row, in some languages.
_TOTAL = re.compile(
    r"(.* )?(sub-?)?totals?( .*)?|sum|average|avg|mean|overall|summe|gesamt\w*|somme|totale|totaal"
)
_NAMES = {"cp1252": "Windows-1252", "utf-16": "UTF-16", "utf-32": "UTF-32"}


class TextError(ValueError):
    """Its message names the file."""


def _encoding(data: bytes, whole: bool) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data, whole)
    except UnicodeError:
        return "cp1252"
    return "utf-8"


def encoding_of(data: bytes, path: Path | None = None, whole: bool = False) -> str:
    """Of a file that starts so. With its `path`, the user is told of any other than UTF-8."""
    encoding = _encoding(data, whole)
    if path and encoding != "utf-8":
        name = _NAMES.get(encoding, encoding.upper())
        note(f"{path} is not valid UTF-8, so it was read as {name}.")
    return encoding


def decoded(data: bytes, path: Path) -> str:
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        encoding = _encoding(data, True)
        text = data.decode(encoding, "replace" if encoding == "cp1252" else "strict")
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise TextError(f"{path} is not a text file")
    encoding_of(data, path, True)
    return re.sub(r"\r\n?", "\n", text).lstrip("\ufeff")


def read_text(path: Path, most_bytes: int = MOST_BYTES) -> str:
    with open(path, "rb") as file:
        data = file.read(most_bytes + 1)
    if len(data) > most_bytes:
        raise ValueError(f"{path} is larger than the limit of {most_bytes >> 20} MiB")
    return decoded(data, path)


def is_grouped(cell: str) -> bool:
    """Whether it could be a whole number with separators for its thousands."""
    return bool(re.fullmatch(r"[-+]?[1-9]\d{0,2}([,.' ])\d{3}(\1\d{3})*", cell))


def is_total(cell: str) -> bool:
    """Whether it labels a row that sums up the others."""
    return bool(_TOTAL.fullmatch(cell.strip(" \t:.*").lower()))


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def parse_json(text: str, path: Path) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise TextError(f"{path} is not valid JSON: {error}") from None


def number(text: str) -> Decimal:
    try:
        value = Decimal(plain(text))
    except InvalidOperation:
        value = Decimal("nan")
    if not value.is_finite() or abs(value.adjusted()) > 100:
        raise ValueError(f"{text[:40]!r} is not a usable number")
    return value


def _range(text: str, most: int) -> list[Decimal]:
    parts = [number(part) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    if len(parts) > 3:
        raise ValueError(f"{text!r} must be START:STEP:STOP")
    start, step, stop = parts[0], parts[1] if len(parts) == 3 else Decimal(1), parts[-1]
    if step == 0 or (stop - start) / step < 0:
        raise ValueError(f"{text!r} must be START:STEP:STOP, with a step towards the stop")
    count = math.floor((stop - start) / step) + 1
    if count == 1 and start != stop:
        raise ValueError(
            f"{text!r} steps past its stop at once; the order is START:STEP:STOP, as in 10:2:20"
        )
    return [start + i * step for i in range(min(count, most + 1))]


def numbers(text: str, most: int = MOST_POINTS) -> list[Decimal]:
    """10:2:20 includes 20. Commas or spaces separate values and ranges."""
    values: list[Decimal] = []
    for item in re.split(r" ?, ?| ", re.sub(r" ?: ?", ":", " ".join(text.split()))):
        values += _range(item, most)
        if len(values) > most:
            raise ValueError(f"must have at most {most} points")
    return values
