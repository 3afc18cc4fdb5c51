# SPDX-License-Identifier: GPL-3.0-or-later
"""Curves as CSV: a row for each point."""
import csv
import io
import math
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ...files.document import nearest, normal_key
from ...files.notes import counted, note
from ...files.text import encoding_of, is_grouped, is_total, number, plain, read_text
from . import MEASURES, RATES, Json, axis_of, new_result, replacing

_COUNTS = ("bits", "bit_errors", "codewords", "codeword_errors")
_RATES = tuple(rate + part for rate in RATES for part in ("", "_low", "_high", "_bound"))
_METRICS = tuple(m + part for m in MEASURES if m not in RATES for part in ("", "_low", "_high"))
_FIGURES = (*_RATES, *_METRICS)
_SYNONYMS = {"snr": "snr_db", "sir": "sir_db", "curve": "name", "label": "name"} | dict.fromkeys(
    ("ser", "fer", "per", "bler"), "cer"
)
# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA = re.compile(r"\s*[=+\-@']")
_UNIT = re.compile(r"\s*[(\[]?(-|dB|count|text)?[)\]]?\s*", re.IGNORECASE)  # in a row of units
_MOST_ROWS = 100000

_Row = tuple[int, dict[str, str]]  # its line, and its cells by their columns


def _as_text(name: str) -> str:
    """Where ; parts the cells, a name could start a new one."""
    name = re.sub(r"[;\t\r\n]+", " ", name)
    return f"'{name}" if _FORMULA.match(name) else name


def save_csv(result: Json, path: Path) -> None:
    """The second column is the axis."""
    curves = result["curves"]
    places = dict.fromkeys([*(axis_of(curve)[0] for curve in curves), "snr_db"])
    text = io.StringIO()
    writer = csv.writer(text)
    present = {key for curve in curves for point in curve["points"] for key in point}
    columns = (*_RATES, *_COUNTS, *(key for key in _METRICS if key.partition("_")[0] in present))
    writer.writerow(["name", *map(_as_text, places), *columns])
    for curve in curves:
        for point in curve["points"]:
            cells = dict(point)
            for rate in MEASURES:
                cells |= zip((f"{rate}_low", f"{rate}_high"), point.get(f"{rate}_interval", ()))
            row = [cells.get(key) for key in (*places, *columns)]
            writer.writerow(_as_text(x) if isinstance(x, str) else x for x in (curve["name"], *row))
    with replacing(path) as draft:  # Excel needs the mark to see UTF-8
        draft.write_bytes(
            text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
        )


def _column(cell: str) -> str:
    name = normal_key(re.sub(r"\s*[(\[/]\s*db\s*[)\]]?$", "", plain(cell).strip().lower()))
    if ratio := re.fullmatch(r"e([bs])/?n[0o](db)?", re.sub(r"[\s_${}-]", "", name)):
        return "ebn0_db" if ratio[1] == "b" else "snr_db"
    return _SYNONYMS.get(name, name)


def _find_header(lines: list[str], path: Path) -> tuple[int, str]:
    """Its line, and the delimiter. A title may stand above it."""
    for place, line in enumerate(lines[:50]):
        for delimiter in ",;\t|":
            names = set(
                map(
                    _column,
                    next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []),
                )
            )
            if len(names) > 1 and names & set(MEASURES):
                return place, delimiter
    words = re.findall(r"\w+", "".join(lines[:1]).lower()) or ["none"]
    raise ValueError(
        f"{path}, line 1: no column is called ber or cer; the nearest is {nearest('ber', words)}"
    )


def _point(cells: dict[str, str], axis: str, decimal_comma: bool) -> Json:
    values = {}
    for key in (axis, "snr_db", "ebn0_db", *_FIGURES, *_COUNTS):
        text = plain(cells.get(key, "")).strip()
        if key != axis and text.lower() in ("", "nan", "na", "n/a", "#n/a", "null", "none"):
            continue
        text = re.sub(r"\D", "", text) if key in _COUNTS and is_grouped(text) else text
        text = text.replace(",", ".") if decimal_comma else text
        try:
            values[key] = float(number(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
        except ValueError as error:
            if key not in _COUNTS:  # they are not drawn
                raise ValueError(f"{key}: {error}") from None
    point: dict[str, Any] = {k: int(v) if k in _COUNTS else v for k, v in values.items()}
    for rate in MEASURES:
        ends = [point.pop(f"{rate}_{end}", None) for end in ("low", "high")]
        point |= {} if None in ends else {f"{rate}_interval": ends}
    return point


def _is_sum(point: Json, above: list[Json]) -> bool:
    """Whether each of its numbers is the sum of those above, as far as a spreadsheet shows it."""
    keys = [key for key, value in point.items() if not isinstance(value, list)]
    sums = {key: sum(other.get(key, 0) for other in above) for key in keys}
    return (
        len(above) > 1
        and any(point.get(rate) for rate in RATES)
        and all(math.isclose(point[key], sums[key], rel_tol=5e-3) for key in keys)
    )


class _Table:
    """Sorts the rows into curves, and leaves out those that a spreadsheet has added as totals."""

    def __init__(self, path: Path, axis: str, decimal_comma: bool, rows: list[_Row]) -> None:
        self._path, self._axis, self._decimal_comma = path, axis, decimal_comma
        self._sizes = Counter(cells.get("name", "") for _, cells in rows)
        self._last = {cells.get("name", ""): line for line, cells in rows}
        self.curves: dict[str, Json] = {}

    def _labelled_total(self, cells: dict[str, str]) -> bool:
        """A curve may be called so too, but then it has several points, or is the first."""
        name, place = cells.get("name", ""), cells.get(self._axis, "").strip()
        if is_total(name) and self.curves and (self._sizes[name] == 1 or not place):
            return True
        others = (cell for key, cell in cells.items() if key != "name" and not place)
        return is_total(place) or any(map(is_total, others))

    def _bare_total(self, cells: dict[str, str], name: str) -> bool:
        placed = cells.get(self._axis, "").strip()
        try:
            point = _point(cells | {self._axis: placed or "0"}, self._axis, self._decimal_comma)
        except ValueError:
            return False
        if not placed:
            del point[self._axis]
        own = self.curves.get(name, {}).get("points")
        above = own or [point for curve in self.curves.values() for point in curve["points"]]
        return _is_sum(point, above)

    def add(self, line: int, cells: dict[str, str]) -> None:
        given = cells.get("name", "")
        name = given.strip().removeprefix("'") or self._path.stem
        may_sum = line == self._last[given] and (not given.strip() or name in self.curves)
        if self._labelled_total(cells) or may_sum and self._bare_total(cells, name):
            note(f"{self._path}, line {line}: left out a row of totals.")
            return
        point = _point(cells, self._axis, self._decimal_comma)
        for rate in RATES:
            if not 0 <= point.get(rate, 0) <= 1:
                raise ValueError(f"{rate} must be from 0 to 1, not {point[rate]:g}")
        curve = self.curves.setdefault(name, {"name": name, "axis": self._axis, "points": []})
        curve["points"].append(point)


def is_csv(path: Path) -> bool:
    """As against JSON. The content counts before the name."""
    text = ""
    if path.is_file():  # a pipe can be read only once
        with open(path, "rb") as file:
            head = file.read(4096)
        text = head.decode(encoding_of(head), "ignore").lstrip("\ufeff \t\r\n")
    if text.startswith("{"):
        return False
    named = path.suffix.lower() in (".csv", ".tsv", ".txt")
    return named or bool(set(map(_column, re.split(r'[,;\t|"\r\n]', text))) & set(RATES))


def load_csv(path: Path) -> Json:
    """It needs ber or cer, and an axis: the first column that is none of ours."""
    lines = io.StringIO(read_text(path, 1 << 24)).readlines()
    filled: list[_Row] = []
    start, line = 0, 0
    try:
        start, delimiter = _find_header(lines, path)
        rows = csv.reader(lines[start:], delimiter=delimiter, skipinitialspace=True)
        header = list(map(_column, next(rows)))
        others = [key for key in header if key and key not in ("name", *_FIGURES, *_COUNTS)]
        if not others or len(lines) > _MOST_ROWS:
            raise ValueError(f"{path} needs a column snr_db, and at most {_MOST_ROWS} rows")
        ours = set(_RATES) <= set(header)
        axis = "snr_db" if "snr_db" in others and not ours else others[0]
        for row in rows:
            line, cells = start + rows.line_num, dict(zip(header, row))
            if not "".join(row).strip(" \t`") or row[0].startswith("#") and len(row) == 1:
                continue
            if rows.line_num == 2 and all(map(_UNIT.fullmatch, row)):
                continue
            if "".join(row[len(header) :]).strip():
                raise ValueError("it has more cells than the header")
            filled.append((line, cells))
        table = _Table(path, axis, delimiter != ",", filled)
        for line, cells in filled:
            table.add(line, cells)
    except (ValueError, csv.Error) as error:
        raise ValueError(f"{path}, line {line}: {error}" if line else str(error)) from None
    if not table.curves:
        raise ValueError(f"{path} has no rows under its header in line {start + 1}")
    points = counted(sum(len(curve["points"]) for curve in table.curves.values()), "point")
    rates = " and ".join(rate for rate in MEASURES if rate in header)
    curves = counted(len(table.curves), "curve")
    note(f"Read {path} as CSV: {curves} with {points} of {rates} over {axis}.")
    return new_result({}) | {"curves": list(table.curves.values())}
