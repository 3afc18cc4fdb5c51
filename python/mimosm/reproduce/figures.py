# SPDX-License-Identifier: GPL-3.0-or-later
"""Our figures for a result, each beside its reference."""
import math
from dataclasses import dataclass, field, replace
from decimal import Decimal

from scipy.special import ndtr

from ..sim import results
from ..sim.scenario.plan import Curve, plan
from ..sim.scenario.reading import read_scenario
from ..sim.running.sweep import Point, StopRule
from .catalogue import Result
from .computed import FUNCTIONS
from .links import LINKS

# Agreement allows this many standard errors: one figure in 150,000 would miss by chance.
SIGMAS = 4.5
_WIDE = 2 * float(ndtr(SIGMAS)) - 1
# With fewer errors, a run may miss the rare frames that hold most of them.
_QUICK_ERRORS, _QUICK_BITS = 60, 1_000_000
_AROUND_DB = {True: (-1, 1), False: (-4, -2, -0.5, 0.5)}  # by whether the run is quick


@dataclass(frozen=True)
class Figure:
    label: str
    value: float  # NaN if the run was too short to find it
    error: float  # one standard error, towards the reference
    reference: str
    its_error: float

    @property
    def expected(self) -> float | None:
        return None if self.reference.startswith("~") else float(self.reference)

    @property
    def verdict(self) -> str:
        if self.expected is None:
            return ""
        if math.isnan(self.value):
            return "unresolved"
        rounding = 0.5001 * 10.0 ** int(Decimal(self.reference).as_tuple().exponent)
        allowed = SIGMAS * math.hypot(self.error, self.its_error) + rounding
        return "agrees" if abs(self.value - self.expected) <= allowed else "DIFFERS"


@dataclass
class Run:
    """A result on its way. Its points must be simulated before it has figures."""

    result: Result
    quick: bool
    curves: list[Curve] = field(default_factory=list)

    def __post_init__(self) -> None:
        if "scenario" not in self.result.keys:
            return
        curves = plan(read_scenario(self.result.keys["scenario"], own_links=LINKS), bounds=False)
        offsets = map(float, self.result.texts("offset", len(curves)))
        for curve, offset, snrs in zip(curves, offsets, self._snrs(curves)):
            points = curve.points[:1] * len(snrs) if self.crosses else curve.points
            own = [self._point(point, snr, offset) for point, snr in zip(points, snrs)]
            self.curves.append(replace(curve, points=own))

    @property
    def rate(self) -> str:
        return self.result.text("rate", "ber")

    @property
    def crosses(self) -> bool:
        return "at" in self.result.keys

    @property
    def points(self) -> list[Point]:
        return [point for curve in self.curves for point in curve.points]

    def _snrs(self, curves: list[Curve]) -> list[list[float]]:
        if not self.crosses:
            return [[point.snr_db for point in curve.points] for curve in curves]
        near = [float(text.lstrip("~")) for text in self.result.texts("expect", len(curves))]
        if self.result.text("gaps"):
            near[1:] = [near[0] + gap for gap in near[1:]]
        return [[round(snr + step, 2) for step in _AROUND_DB[self.quick]] for snr in near]

    def _point(self, point: Point, snr_db: float, offset: float) -> Point:
        rule = point.rule
        if self.quick:
            most = -(-_QUICK_BITS // point.link.describe()["bits_per_codeword"])
            rule = StopRule(_QUICK_ERRORS, min(most, rule.max_codewords))
        fields = point.fields | {"snr_db": snr_db}
        return replace(point, snr_db=snr_db + offset, rule=rule, fields=fields)

    def as_curves(self) -> list[results.Json]:
        return [
            curve.about
            | {"points": [results.new_point(p.snr_db, p.counts) | p.fields for p in curve.points]}
            for curve in self.curves
        ]

    def _rate_of(self, point: Point) -> tuple[float, float, float]:
        """With the ends of its wide interval."""
        low, high = getattr(point.counts, f"{self.rate}_interval")(_WIDE)
        return results.new_point(0, point.counts)[self.rate], low, high

    def _crossing(self, points: list[Point], level: float) -> tuple[float, float]:
        """Linear in the logarithm of the rate, through the two points around the level."""
        rates = [self._rate_of(point) for point in points]
        i = min(max(sum(rate > level for rate, _, _ in rates), 1), len(rates) - 1)
        if not rates[i - 1][0] > rates[i][0] > 0:
            return math.nan, 0
        start, end = (point.fields["snr_db"] for point in points[i - 1 : i + 1])
        fall = math.log(rates[i - 1][0] / rates[i][0])
        share = math.log(rates[i - 1][0] / level) / fall
        widths = [math.log(high / low) / 2 / SIGMAS for _, low, high in rates[i - 1 : i + 1]]
        error = math.hypot((1 - share) * widths[0], share * widths[1]) / fall
        return start + share * (end - start), error * (end - start)

    def _crossings(self) -> list[tuple[str, float, float]]:
        levels = map(float, self.result.texts("at", len(self.curves)))
        found = [
            (curve.about["name"], *self._crossing(curve.points, level))
            for curve, level in zip(self.curves, levels)
        ]
        if self.result.text("gaps"):
            _, first, error = found[0]
            found[1:] = [(f"{n}: gap", v - first, math.hypot(e, error)) for n, v, e in found[1:]]
        return found

    def _rates(self) -> list[tuple[str, float, float]]:
        references, found = iter(self.result.texts("expect", len(self.points), "~")), []
        for curve in self.curves:
            axis, axis_name = results.axis_of(curve.about)
            for point in curve.points:
                (rate, low, high), reference = self._rate_of(point), next(references)
                above = not reference.startswith("~") and rate > float(reference)
                place = f", {axis_name.removesuffix(' dB')} {point.fields[axis]:g}"
                label = curve.about["name"] + place * (len(curve.points) > 1)
                found.append((label, rate, (rate - low if above else high - rate) / SIGMAS))
        return found

    def figures(self) -> list[Figure]:
        """The errors of rates are relative ones in a file, and all others absolute."""
        if not self.curves:
            found = list(FUNCTIONS[self.result.text("compute")](self.quick))
        else:
            found = self._crossings() if self.crosses else self._rates()
        references = self.result.texts("expect", len(found), "~")
        errors = map(float, self.result.texts("error", len(found)))
        figures = [Figure(*ours, *theirs) for ours, theirs in zip(found, zip(references, errors))]
        if self.crosses or not self.curves:
            return figures
        return [replace(f, its_error=f.its_error * (f.expected or 0)) for f in figures]
