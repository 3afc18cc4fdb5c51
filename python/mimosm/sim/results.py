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

from ..mimosm_python import __version__, isa
from .counts import CONFIDENCE, Counts

FORMAT = 1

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


def add_point(curves: list[Json], curve: Json, point: Json, along_sir: bool) -> None:
    """A link under interference has one SIR. Along that axis, links of one name share a curve."""
    if "sir_db" in curve:
        point["sir_db"] = curve["sir_db"]
    if along_sir and curves and curves[-1]["name"] == curve["name"]:
        curve = curves[-1]
    elif not curve["points"]:
        curves.append(curve)
        if along_sir:
            curve["axis"] = "sir_db"
            del curve["sir_db"]
        elif "sir_db" in curve:
            curve["name"] += f", SIR {curve['sir_db']:g} dB"
    curve["points"].append(point)


def axis_of(curve: Json) -> tuple[str, str]:
    """The field that its points differ in, and a name for that."""
    return ("sir_db", "SIR") if curve.get("axis") == "sir_db" else ("snr_db", "SNR")


def table(curve: Json) -> str:
    axis, axis_name = axis_of(curve)
    interval = f"{CONFIDENCE:.0%} interval"
    lines = [
        f"{curve['name']}: {curve['n_tx']} transmit and {curve['n_rx']} receive antennas, "
        f"{curve['bits_per_codeword'] / curve['slots']:g} bits per channel use",
        f"{axis_name} dB  codewords   errors       CER  {interval:^20}       BER  {interval:^20}",
    ]
    for point in curve["points"]:
        rates = (
            "{:8.2e}  {:8.2e} to {:8.2e}".format(point[rate], *point[f"{rate}_interval"])
            for rate in ("cer", "ber")
        )
        lines.append(
            f"{point[axis]:6g} {point['codewords']:10d} "
            f"{point['codeword_errors']:8d}  {'  '.join(rates)}"
        )
    return "\n".join(line.rstrip() for line in lines)


def check_writable(path: Path) -> None:
    """Fails before a long run, not after it."""
    if path.is_dir():
        raise ValueError(f"{path} is a folder; name a file")
    folder = path.resolve().parent
    if not _is_stream(path) and not folder.is_dir():
        raise ValueError(f"cannot write {path}: the folder {folder} does not exist")
    if not os.access(path if _is_stream(path) else folder, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write that becomes `path` at once, so that it is never left half written."""
    if _is_stream(path):  # such as /dev/null, which must not be replaced
        yield path
        return
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield draft
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def save(result: Json, path: Path) -> None:
    with replacing(path) as draft:
        draft.write_text(json.dumps(result, indent=1, allow_nan=False) + "\n", encoding="utf-8")
