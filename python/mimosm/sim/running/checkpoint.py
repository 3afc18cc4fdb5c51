# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps the counts of an unfinished run, so that the same run goes on from them."""
import json
import os
import sys
from pathlib import Path
from typing import Any

from ...files.text import parse_json, read_text
from ..results import is_stream, replacing
from ..results.counts import Sums
from .sweep import Point

FORMAT = 1


def checkpoint_path(out: Path | None, name: str = "sim") -> Path:
    """Beside the result, or else in the user's cache."""
    if out and not is_stream(out):
        return out.with_name(f"{out.name}.checkpoint")
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(cache, "mimosm", f"{name}.checkpoint")


def _warn(text: str) -> None:
    print(f"mimosm: {text}", file=sys.stderr)


def _are_sums(values: Any) -> bool:
    numbers = isinstance(values, list) and all(isinstance(v, (int, float)) for v in values)
    return numbers and len(values) == 6


class Checkpoint:
    """It is by point, so an edited scenario keeps the points that it still has. Those of other
    runs stay in the file."""

    def __init__(self, path: Path, points: list[Point]) -> None:
        self.path, self._points, self._failed = path, points, False
        self._others = self._read()
        for point in points:
            self._restore(point, self._others.get(point.key))
        for point in points:
            self._others.pop(point.key, None)
        if resumed := sum(point.counts.codewords > 0 for point in points):
            _warn(f"resuming {resumed} of {len(points)} points from {path}")

    def _read(self) -> dict[str, Any]:
        if not self.path.is_file():
            return {}
        stored = parse_json(read_text(self.path, 1 << 28), self.path)
        if not isinstance(stored, dict) or not isinstance(stored.get("points"), dict):
            raise ValueError(f"{self.path} is no checkpoint; delete it to start anew")
        if stored.get("format") != FORMAT:
            raise ValueError(f"{self.path} is from a later version; delete it to start anew")
        return dict(stored["points"])

    def _restore(self, point: Point, counts: Any) -> None:
        if counts is None:
            return
        sums = counts.pop("sums", {}) if isinstance(counts, dict) else None
        if (
            not isinstance(sums, dict)
            or set(counts) != set(point.counts.whole_numbers())
            or not all(isinstance(count, int) and count >= 0 for count in counts.values())
            or not all(map(_are_sums, sums.values()))
        ):
            raise ValueError(f"{self.path} is damaged; delete it to start anew")
        point.counts = type(point.counts)(**counts, sums=Sums(sums))
        counts["sums"] = sums  # for another point with this key

    def _write(self, points: dict[str, Any]) -> None:
        try:
            if not points:
                self.path.unlink(missing_ok=True)
                return
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(self.path) as draft:
                draft.write_text(json.dumps({"format": FORMAT, "points": points}))
        except OSError as error:
            if not self._failed:
                _warn(f"this run cannot be resumed: {error}")
            self._failed = True

    def save(self) -> None:
        own = {
            point.key: {key: v for key, v in vars(point.counts).items() if v != {}}
            for point in self._points
            if point.counts.codewords
        }
        self._write(self._others | own)

    def close(self) -> None:
        """Once the result is safe."""
        self._write(self._others)
