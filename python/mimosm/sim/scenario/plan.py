# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a scenario into curves of points, and those into a result."""
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...files.notes import each_once
from .. import results
from ..options import links
from .recipe import RUN_KEYS, Recipe
from .reading import Entry, Scenario
from ..running.sweep import AnyLink, Point, StopRule

_FIELDS = {"snr": "snr_db", "sir": "sir_db"}


@dataclass(frozen=True)
class Curve:
    about: results.Json
    options: dict[str, Any]  # that all its points share
    points: list[Point]


def _links(entry: Entry, recipe: Recipe) -> list[AnyLink]:
    try:
        return recipe.links()
    except ValueError as error:
        if not entry.place:
            raise
        text = re.sub(r"(?<![\w-])--([a-z-]+)", lambda m: m[1].replace("-", "_"), str(error))
        raise ValueError(f"{entry.place}: {text}") from None


def _text(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_text, value))
    if isinstance(value, (float, complex)):
        return f"{value if value.imag else value.real:g}"
    return value.name if isinstance(value, Path) else str(value)


def _label(key: str, value: Any) -> str:
    if key == "coding":  # a coded link's name has it
        return ""
    return f", {key.upper()} {value:g} dB" if key in _FIELDS else f", {key} {_text(value)}"


def _curves(entry: Entry, axis: str, bounds: bool) -> list[Curve]:
    built = [(recipe, _links(entry, recipe)) for recipe in entry.recipes()]
    curves: dict[tuple[int, str, str], Curve] = {}
    for recipe, own in built:
        arguments = recipe.arguments
        rule, snrs = StopRule(arguments.errors, arguments.max_codewords), arguments.snr
        for index, link in enumerate(own):
            for snr_db, bound in zip(snrs, link.bounds(snrs) if bounds else [{} for _ in snrs]):
                about = link.describe()
                values = recipe.given | {"snr": snr_db}
                values |= {"sir": about["sir_db"]} if "sir_db" in about else {}
                named = [*entry.swept, *["sir"] * ("sir" in values), *["snr"] * (len(snrs) > 1)]
                label = "".join(_label(k, values[k]) for k in dict.fromkeys(named) if k != axis)
                fields = {_FIELDS.get(k, k): values[k].real for k in ("sir", axis) if k in values}
                if entry.name:
                    about["name"] = entry.name + (f" {link.name}" if len(own) > 1 else "")
                about["name"] += label
                if axis != "snr":
                    about["axis"] = _FIELDS.get(axis, axis)
                if axis == "sir":
                    about.pop("sir_db")
                shared = {k: v for k, v in recipe.given.items() if k not in (axis, *RUN_KEYS)}
                curve = curves.setdefault(
                    (index, label, values.get("coding", "")), Curve(about, shared, [])
                )
                curve.points.append(
                    Point(link, recipe, index, snr_db, rule, arguments.seed, fields | bound)
                )
    return [curves[key] for key in sorted(curves, key=lambda key: key[0])]


@each_once()
def plan(scenario: Scenario, bounds: bool = True) -> list[Curve]:
    """Builds every link, so a mistake shows before anything runs."""
    curves = [
        curve for entry in scenario.entries for curve in _curves(entry, scenario.axis, bounds)
    ]
    namesakes = defaultdict(list)
    for curve in curves:
        namesakes[curve.about["name"]].append(curve)
    for alike in namesakes.values():
        for curve in alike:
            curve.about["name"] += "".join(
                _label(key, value)
                for key, value in curve.options.items()
                if not isinstance(value, list) or key == "link_powers"
                if any(other.options.get(key) != value for other in alike)
            )
    return curves


def result_of(scenario: Scenario, curves: list[Curve]) -> results.Json:
    """With the points that have ended."""
    first = curves[0].points[0]
    settings: results.Json = {"seed": first.seed, **vars(first.rule)}
    if len(scenario.entries) == 1:
        arguments = scenario.entries[0].recipes()[0].arguments
        swept = {key: list(map(_text, values)) for key, values in scenario.entries[0].swept.items()}
        settings |= links.settings(arguments) | swept
        settings["sir"] = scenario.entries[0].swept.get("sir", arguments.sir)
    result = results.new_result(settings)
    result |= {"title": scenario.title, "seed": first.seed, "scenario": scenario.record}
    for curve in curves:
        points = [results.new_point(p.snr_db, p.counts) | p.fields for p in curve.points if p.done]
        result["curves"] += [curve.about | {"points": points}] if points else []
    result["complete"] = all(point.done for curve in curves for point in curve.points)
    return result
