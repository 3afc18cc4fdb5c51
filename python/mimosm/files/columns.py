# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers as text or CSV, a row for each sample: I and Q in two columns, or one complex number."""
import csv
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import raw
from .notes import note
from .storage import BLOCK, Array, Bytes, Choices, Refusal, Scratch, Stored
from .text import encoding_of, is_grouped, is_total, plain

SUFFIXES = ("txt", "csv", "tsv")
_MOST_BYTES = 1 << 32
_MOST_LINE = 1 << 24  # characters
_MOST_TITLE_LINES, _JUDGED_LINES = 100, 1000
_SURELY_RISING = 16  # rows
_SURELY_TEXT = 256  # characters
_DIGITS = r"((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|nan|inf)"
_NUMBER = re.compile(rf"\(?[-+]?{_DIGITS}( ?[-+] ?-?{_DIGITS})?[ij]?\)?", re.IGNORECASE)
_PART = re.compile(
    r"(?<![a-z])(?:(in[ _-]?phase|real|re|i)|quadrature|imaginary|imag|im|q)(?![a-z])"
)
# A spreadsheet's error, such as #DIV/0! or #N/A, is a cell and no comment.
_COMMENT = re.compile(r"%|#(?!N/A\b|[A-Z/0]+[!?]|#+[,;\t] *[-+.\d])")

_Line = tuple[int, str]


def is_text(head: bytes) -> bool:
    """No control characters, and mostly numbers or a long run of ASCII."""
    text = head.decode(encoding_of(head), "ignore")
    if re.search(r"[\x00-\x08\x0e-\x19]", text) or not re.search(r"\s", text):
        return False
    numeric = 2 * len(re.findall(r"[-+\d.,;\s]", text)) > len(text)
    return numeric or len(head) > _SURELY_TEXT and head.isascii()


def _lines(path: Path, encoding: str) -> Iterator[_Line]:
    """Those with content, numbered from 1."""
    with open(path, encoding=encoding, errors="replace") as file:
        for number, line in enumerate(iter(lambda: file.readline(_MOST_LINE), ""), 1):
            if len(line) == _MOST_LINE:
                raise Refusal(f"has more than the limit of 2^24 characters in line {number}")
            line = line if line.isascii() else unicodedata.normalize("NFKC", plain(line))
            if line.strip(' \t\n,;|"`'):
                yield number, line.strip(" \n")


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(None if delimiter == " " else delimiter)
    return [cell.strip() for cell in cells]


def _delimiter(line: str) -> str | None:
    """The one that parts the line into numbers, of which there must be more than other cells."""
    if line.rstrip(")")[-1:] in tuple("ijIJ") and _NUMBER.fullmatch(line):
        return ";"  # one complex number, which may have spaces in it
    decimal_commas = re.search(r"\d,\d+(e[-+]?\d+)? +[-+\d]", line, re.IGNORECASE)
    for delimiter in ";\t| ," if decimal_commas else ";\t|, ":
        if delimiter in line.strip() or delimiter == " " and not decimal_commas:
            cells = [cell for cell in _cells(line, delimiter) if cell]
            numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
            if numbers == len(cells) or delimiter != " " and 2 * numbers > len(cells):
                return delimiter
    return None


def _paired(names: list[str]) -> list[int] | None:
    """The columns of I and Q for each antenna in turn, if their names show them."""
    pairs: dict[str, dict[bool, int]] = {}
    for column, name in enumerate(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", n).lower() for n in names):
        if found := list(_PART.finditer(name)):
            part = found[-1]
            pair = pairs.setdefault(name[: part.start()] + name[part.end() :], {})
            if bool(part[1]) in pair:
                return None
            pair[bool(part[1])] = column
    whole = [pair for pair in pairs.values() if len(pair) == 2]
    return [pair[real] for pair in whole for real in (True, False)] or None


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    columns: list[int]  # those that are read, in order
    width: int  # beyond it, cells must be empty
    is_complex: bool
    names: list[str]  # of the columns that are read, if they are I and Q

    def _number(self, cell: str) -> complex | float:
        cell = cell.replace(",", ".")
        if self.is_complex:
            return complex(re.sub(r"[iI](?=\)?$)", "j", cell.replace(" ", "").replace("+-", "-")))
        return float(cell)

    def _row(self, number: int, line: str) -> list[complex | float]:
        cells = _cells(line, self.delimiter)
        if len(cells) <= max(self.columns) or any(cells[self.width :]):
            raise Refusal(f"has {len(cells)} cells in line {number}, and {self.width} in others")
        try:
            return [self._number(cells[column]) for column in self.columns]
        except ValueError:
            raise Refusal(f"has a cell that is no number in line {number}: {line[:80]}") from None

    def values(self, path: Path, lines: list[_Line]) -> NDArray[Any]:
        dtype = np.complex128 if self.is_complex else np.float64
        try:  # plain numbers need no more than NumPy's parser, which is many times as fast
            delimiter = None if self.delimiter == " " else self.delimiter
            found = np.loadtxt([line for _, line in lines], dtype, None, delimiter, ndmin=2)
            if found.shape[1] == self.width:
                return np.asarray(found[:, self.columns])
        except ValueError:
            pass
        rows = []
        for number, line in lines:
            if any(map(is_total, _cells(line, self.delimiter))):
                note(f"{path}, line {number}: left out a row of totals.")
            elif not _COMMENT.match(line):
                rows.append(self._row(number, line))
        return np.array(rows, dtype)


def _refuse_grouping(cells: list[str], delimiter: str) -> None:
    """Where commas part the cells, points are decimal. Decimals would be in every number."""
    marked = [cell for cell in cells if "," in cell or "." in cell and delimiter != ","]
    mixed = len(marked) < len(cells) or "," in marked[0]
    if marked and mixed and all(map(is_grouped, marked)):
        raise Refusal(
            f"has numbers such as {marked[0]}, which may have thousands or decimals; save it "
            "with commas between the cells, and without separators for thousands"
        )


def _counts_rows(table: list[list[str]], column: int) -> bool:
    """An index or a time rises from each row to the next, and no signal does."""
    try:
        values = [float(row[column].replace(",", ".")) for row in table]
    except (ValueError, IndexError):
        return False
    return len(values) >= _SURELY_RISING and all(a < b for a, b in pairwise(values))


def _layout(path: Path, titles: list[_Line], rows: list[_Line], delimiter: str) -> _Layout:
    numeric = (line for _, line in rows if _delimiter(line) and not _COMMENT.match(line))
    table = [_cells(line, delimiter) for line in numeric]
    filled = [i for i in range(len(table[0])) if any(any(row[i : i + 1]) for row in table)]
    _refuse_grouping([cell for row in table for cell in row if cell], delimiter)
    if titles and any(map(_NUMBER.fullmatch, _cells(titles[-1][1], delimiter))):
        note(f"{path}, line {titles[-1][0]}: taken for a title, since it is not all numbers.")
    is_complex = any(cell.rstrip(")")[-1:] in tuple("ijIJ") for row in table for cell in row)
    for _, title in titles[::-1][:3]:  # a row of units may lie between
        names = _cells(title.lstrip("#% "), delimiter)
        columns = None if is_complex else _paired(names)
        if columns and filled[-1] < len(names) <= len(table[0]):
            return _Layout(delimiter, columns, len(names), False, [names[c] for c in columns])
    if len(filled) > 1 and _counts_rows(table, filled[0]):
        note(f"{path}: left out the first column, which rises as an index or a time does.")
        filled.pop(0)
    return _Layout(delimiter, filled, filled[-1] + 1, is_complex, [])


def _batches(lines: Iterator[_Line]) -> Iterator[list[_Line]]:
    for first in lines:
        yield [first, *islice(lines, BLOCK // 16 // len(first[1]))]


def open_columns(path: Path, data: Bytes, choices: Choices) -> Stored:
    choices.refuse_variable()
    if data.size > _MOST_BYTES:
        raise Refusal(f"is text of more than the limit of {_MOST_BYTES >> 30} GiB")
    lines = _lines(path, encoding_of(data.head(BLOCK), path))
    titles: list[_Line] = []
    for line in islice(lines, _MOST_TITLE_LINES):
        is_comment = _COMMENT.match(line[1])
        if not is_comment and line[1].startswith("#"):
            raise Refusal(f"has a cell that is no number in line {line[0]}: {line[1][:80]}")
        if not is_comment and (delimiter := _delimiter(line[1])):
            break
        titles.append(line)
    else:
        raise Refusal(
            f"has no row of numbers in its first {_MOST_TITLE_LINES} lines. If it holds raw "
            f"samples, name their type with --datatype: {raw.DATATYPES}"
        )
    first = [line, *islice(lines, min(_JUDGED_LINES, BLOCK // len(line[1])))]
    layout = _layout(path, titles, first, delimiter)
    batches = _batches(chain(first, lines))
    values = Scratch().add(layout.values(path, batch).tobytes() for batch in batches)
    width, form = len(layout.columns), f"text from line {line[0]} on"
    count = values.size // (16 if layout.is_complex else 8) // width
    if layout.names or width == 2 and not layout.is_complex:
        named = ", ".join(layout.names[:8]) + (", …" if width > 8 else "")
        shape = (count, width // 2) if width > 2 else (count,)
        array = Array(((values, np.dtype(np.complex128)),), shape)
        return raw.stream(array, f"{form}, in the columns {named or 'I and Q'}")
    dtype = np.dtype(np.complex128 if layout.is_complex else np.float64)
    return Stored(Array(((values, dtype),), (count, width) if width > 1 else (count,)), form)
