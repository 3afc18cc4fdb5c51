# SPDX-License-Identifier: GPL-3.0-or-later
"""The result format, as a file and as a table."""
import json
import math
import os
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...files.text import parse_json, read_text
from ...mimosm_python import __version__, isa
from .counts import CONFIDENCE, Counts

FORMAT = 1
RATES = ("cer", "ber")
MEASURES = {
    "cer": "Codeword error rate",
    "ber": "Bit error rate",
    "throughput": "Throughput (bits per channel use)",
    "capacity": "Capacity (bits per channel use)",
    "mi": "Mutual information (bits per channel use)",
    "nmse": "NMSE of the channel estimate",
}
AXES = {"snr_db": "SNR", "ebn0_db": "Eb/N0", "sir_db": "SIR"}
# A burst that counts as a fraction of one error has a lower limit such as 1e-295. That is 0.
_LEAST_LOWER_LIMIT = 1e-3  # of the rate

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


def bits_per_use(curve: Json) -> float:
    """Of a data element, for one user, after the code."""
    return float(curve["bits_per_codeword"] / curve["slots"])


def snr_over_ebn0_db(curve: Json) -> float:
    """The energy of all users and of the pilots is charged to the information bits."""
    share = curve.get("energy_share", curve.get("data_share", 1))
    return 10 * math.log10(bits_per_use(curve) * curve.get("users", 1) * share)


def _tidy(value: float, ends: Iterable[float]) -> tuple[float, float]:
    low, high = ends
    return (low if low >= value * _LEAST_LOWER_LIMIT else 0.0), high


def new_point(
    snr_db: float, counts: Counts, curve: Json | None = None, metrics: Iterable[str] = ()
) -> Json:
    point: Json = {"snr_db": snr_db, **counts.whole_numbers()}
    point["independent_errors"] = counts.independent_errors()
    for rate, value, ends in (
        ("ber", counts.bit_errors / counts.bits, counts.ber_interval()),
        ("cer", counts.codeword_errors / counts.codewords, counts.cer_interval()),
    ):
        point |= {rate: value, f"{rate}_interval": _tidy(value, ends)}
    if curve and "throughput" in metrics:
        peak, (low, high) = bits_per_use(curve) * curve.get("data_share", 1), point["cer_interval"]
        point["throughput"] = peak * (1 - point["cer"])
        point["throughput_interval"] = peak * (1 - high), peak * (1 - low)
    for name in sorted(counts.sums):
        point[name], limits = counts.sums.estimate(name)
        if limits:  # only soft bits can tell less than nothing
            point[f"{name}_interval"] = limits if name == "mi" else (max(limits[0], 0.0), limits[1])
    return point


def axis_of(curve: Json) -> tuple[str, str]:
    """The field that its points differ in, and a name for that."""
    field = curve.get("axis", "snr_db")
    return field, f"{AXES[field]} dB" if field in AXES else field


def is_coded(curve: Json) -> bool:
    return bool(curve.get("code") or curve.get("coding"))


def _cell(point: Json, measure: str) -> str:
    """With its interval."""
    form = "8.2e" if measure in (*RATES, "nmse") else "8.4f"
    ends = point.get(f"{measure}_interval", ())
    ends = _tidy(point[measure], ends) if ends and measure in RATES else ends
    return f"{point[measure]:{form}}  " + f"{' to '.join(f'{end:{form}}' for end in ends):20}"


def table(curve: Json) -> str:
    (axis, axis_name), points = axis_of(curve), curve["points"]
    measures = [name for name in MEASURES if all(name in point for point in points)]
    titles = [{"cer": "BLER" if is_coded(curve) else "CER"}.get(m, m) for m in measures]
    titles = [f"{title.upper() if len(title) < 5 else title:>8}" for title in titles]
    interval = f"{CONFIDENCE:.0%} interval"
    lines = [
        f"{curve['name']}: {curve['n_tx']} transmit and {curve['n_rx']} receive antennas, "
        f"{bits_per_use(curve):g} bits per channel use",
        f"{axis_name:>6}  codewords   errors" + "".join(f"  {t}  {interval:^20}" for t in titles),
    ]
    for point in points:
        cells = (f"  {_cell(point, m):>{len(t) + 22}}" for m, t in zip(measures, titles))
        lines.append(
            f"{point[axis]:{max(6, len(axis_name))}g} {point['codewords']:10d} "
            f"{point['codeword_errors']:8d}{''.join(cells)}"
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
    for name in MEASURES:
        ends = point.get(f"{name}_interval", [0, 0])
        figures = [point.get(name, 0), point.get(f"{name}_bound", 0)]
        if not isinstance(ends, list) or len(ends) != 2 or not all(map(_is_number, figures + ends)):
            raise ValueError(f"a point's {name} is no number")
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
    if not curves:
        raise ValueError("there is no curve")
    return named[0][1] | {"curves": curves}


def _offset_db(curve: Json) -> float | None:
    sizes = [curve.get(key, 0) for key in ("bits_per_codeword", "slots")]
    sizes += [curve.get(key, 1) for key in ("users", "data_share", "energy_share")]
    return snr_over_ebn0_db(curve) if all(_is_number(x) and x > 0 for x in sizes) else None


def on_one_axis(curves: list[Json], wanted: str | None, bits: float | None) -> list[Json]:
    """Moves curves between SNR and Eb/N0. By default those stay that do not know their rate.

    bits: the information bits per channel use of those.
    """
    axes = {axis_of(curve)[0] for curve in curves}
    if len(axes) == 1 and not wanted:
        return curves
    if not axes <= {"snr_db", "ebn0_db"}:
        listed = sorted(axes | {f"{wanted}_db"} if wanted else axes)
        raise ValueError(f"the curves must have one axis, not {' and '.join(listed)}")
    bound = [
        c
        for c in curves
        if _offset_db(c) is None and not all({"snr_db", "ebn0_db"} <= set(p) for p in c["points"])
    ]
    axis, moved = f"{wanted}_db" if wanted else axis_of([*bound, *curves][0])[0], []
    for curve in curves:
        own, offset = axis_of(curve)[0], _offset_db(curve)
        if offset is None and bits:
            offset = 10 * math.log10(bits)
        if offset is None and not all(axis in point for point in curve["points"]):
            raise ValueError(
                f"{curve['name']} runs along {AXES[own]}, and does not say how that relates to "
                f"{AXES[axis]}; give its information bits per channel use as --bits-per-use"
            )
        shift = (offset or 0) * (1 if axis == "snr_db" else -1)
        points = [{axis: point[own] + shift} | point for point in curve["points"]]
        moved.append(curve | {"axis": axis, "points": points})
    return moved
