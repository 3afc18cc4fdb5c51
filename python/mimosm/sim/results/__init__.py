# SPDX-License-Identifier: GPL-3.0-or-later
"""The result format, as a file and as a table."""
import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...files.text import parse_json, read_text
from ...mimosm_python import __version__, isa
from .counts import CONFIDENCE, Counts

FORMAT = 1
RATES = ("cer", "ber")

Json = dict[str, Any]


def new_result(settings: Json) -> Json:
    return {
        "format": FORMAT,
        "version": __version__,
        "isa": isa(),
        "confidence": CONFIDENCE,
        "settings": settings,
        "complete": False,
        "curves": [],
    }


def new_point(snr_db: float, counts: Counts) -> Json:
    return {
        "snr_db": snr_db,
        **asdict(counts),
        "independent_errors": counts.independent_errors(),
        "ber": counts.bit_errors / counts.bits,
        "ber_interval": counts.ber_interval(),
        "cer": counts.codeword_errors / counts.codewords,
        "cer_interval": counts.cer_interval(),
    }


def axis_of(curve: Json) -> tuple[str, str]:
    """The field that its points differ in, and a name for that."""
    field = curve.get("axis", "snr_db")
    return field, {"snr_db": "SNR dB", "sir_db": "SIR dB"}.get(field, field)


def table(curve: Json) -> str:
    axis, axis_name = axis_of(curve)
    interval = f"{CONFIDENCE:.0%} interval"
    lines = [
        f"{curve['name']}: {curve['n_tx']} transmit and {curve['n_rx']} receive antennas, "
        f"{curve['bits_per_codeword'] / curve['slots']:g} bits per channel use",
        f"{axis_name:>6}  codewords   errors       CER  {interval:^20}       BER  {interval:^20}",
    ]
    for point in curve["points"]:
        rates = (
            "{:8.2e}  {:8.2e} to {:8.2e}".format(point[rate], *point[f"{rate}_interval"])
            for rate in ("cer", "ber")
        )
        lines.append(
            f"{point[axis]:{max(6, len(axis_name))}g} {point['codewords']:10d} "
            f"{point['codeword_errors']:8d}  {'  '.join(rates)}"
        )
    return "\n".join(line.rstrip() for line in lines)


def check_writable(path: Path) -> None:
    """Fails before a long run, not after it."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder; name a file")
    folder = path.resolve().parent
    if not is_stream(path) and not folder.is_dir():
        raise ValueError(f"cannot write {path}: the folder {folder} does not exist")
    if not os.access(path if is_stream(path) else folder, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")


def is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write that becomes `path` at once, so that it is never left half written."""
    if is_stream(path):  # such as /dev/null, which must not be replaced
        yield path
        return
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield draft
        with open(draft, "rb") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def save(result: Json, path: Path) -> None:
    with replacing(path) as draft:
        draft.write_text(json.dumps(result, indent=1, allow_nan=False) + "\n", encoding="utf-8")


def _is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and abs(value) < 1e300


def _read_point(point: Any, axis: str) -> Json:
    """A point needs only its axis and its counts."""
    if not isinstance(point, dict) or not _is_number(point.get(axis)):
        raise ValueError(f"a point has no {axis}")
    for rate, errors, total in (
        ("ber", "bit_errors", "bits"),
        ("cer", "codeword_errors", "codewords"),
    ):
        if rate not in point and _is_number(point.get(errors)) and _is_number(point.get(total)):
            point[rate] = point[errors] / max(point[total], 1)
        ends = point.get(f"{rate}_interval", [0, 0])
        figures = [point.get(rate, 0), point.get(f"{rate}_bound", 0)]
        if not isinstance(ends, list) or len(ends) != 2 or not all(map(_is_number, figures + ends)):
            raise ValueError(f"a point's {rate} is no number")
    return point


def load(path: Path) -> Json:
    result = parse_json(read_text(path, 1 << 26), path)
    try:
        if not isinstance(result, dict) or not isinstance(result.get("curves"), list):
            raise ValueError("it has no curves")
        if result.get("format") != FORMAT:
            raise ValueError(f"its format is {result.get('format')!r}, and not {FORMAT}")
        for curve in result["curves"]:
            if not isinstance(curve, dict) or not isinstance(curve.get("points"), list):
                raise ValueError("a curve has no points")
            if not all(
                isinstance(text, str) for text in (curve.get("name"), curve.get("axis", ""))
            ):
                raise ValueError("a curve has no name")
            curve["points"] = [_read_point(point, axis_of(curve)[0]) for point in curve["points"]]
    except ValueError as error:
        raise ValueError(f"{path} is no result that this version reads: {error}") from None
    return result


def overlay(named: list[tuple[str, Json]]) -> Json:
    """The curves of several results. Those with one name get their result's name too."""
    names = [curve["name"] for _, result in named for curve in result["curves"]]
    curves = [
        curve | ({"name": f"{source}: {curve['name']}"} if names.count(curve["name"]) > 1 else {})
        for source, result in named
        for curve in result["curves"]
    ]
    axes = sorted({axis_of(curve)[0] for curve in curves})
    if len(axes) != 1:
        raise ValueError(f"the curves must have one axis, not {' and '.join(axes) or 'none'}")
    return named[0][1] | {"curves": curves}
