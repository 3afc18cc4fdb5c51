# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns a scenario into curves of points, and those into a result."""
import json
import re
from collections import defaultdict
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path
from typing import Any

from ...files.notes import each_once
from .. import results
from ..link import Link
from ..metrics import METRICS
from ..running.sweep import Point, StopRule
from .options import RUN_KEYS
from .reading import Entry, Scenario
from .recipe import Recipe

_FIELDS = {"snr": "snr_db", "sir": "sir_db", "ebn0": "ebn0_db"}
# Those that a result repeats: as they are, and as text.
_SETTINGS = (
    *("k_factor", "link_powers", "submatrices", "axes", "variable", "profile", "delay_spread"),
    *("noise_corr", "coding", "coding_block", "doppler", "phase_ramp", "link_dopplers"),
    *("feedback_delay", "csi_error", "feedback_error", "offsets", "samp_rate", "path_corr"),
    *("interferer", "interferers", "interferer_delay", "users", "user_powers"),
    *("base", "terminal", "uplink", "direction", "datatype"),
)
_TEXT_SETTINGS = ("tx_corr", "rx_corr", "channel_file", "grid", "ofdm")


@dataclass(frozen=True)
class Curve:
    about: results.Json
    options: dict[str, Any]  # that all its points share
    points: list[Point]


def _links(entry: Entry, recipe: Recipe) -> list[Link]:
    try:
        recipe.fingerprint  # before a user's function runs, and perhaps changes what it holds
        return recipe.links()
    except ValueError as error:
        if not entry.place or type(error) is not ValueError:
            raise
        text = re.sub(
            r"(?<![\w-])--([a-z][a-z0-9-]*)", lambda m: m[1].replace("-", "_"), str(error)
        )
        raise ValueError(f"{entry.place}: {text}").with_traceback(error.__traceback__) from None


def _text(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_text, value))
    if isinstance(value, (float, complex)):
        return f"{value if value.imag else value.real:g}"
    return value.name if isinstance(value, Path) else str(value)


def _label(key: str, value: Any) -> str:
    if key == "coding":  # a coded link's name has it
        return ""
    if key in _FIELDS:
        return f", {results.AXES[_FIELDS[key]]} {value:g} dB"
    return f", {key} {_text(value)}"


def _inner_value(link: Link, axis: str) -> float:
    """Of an option inside a spec."""
    found = [c.spec.options[axis] for c in link.setup.chosen.values() if axis in c.spec.options]
    if len(found) != 1 or isinstance(found[0], str):
        raise ValueError(
            f"the axis {axis} must be a number that every link has once, as {link.name} has not"
        )
    return float(found[0])


def _name(entry: Entry, recipe: Recipe, link: Link, alone: bool) -> str:
    if not entry.name:
        return link.name
    coding = f", coding {recipe['coding']}" if "coding" in entry.swept else ""
    return entry.name + (coding if alone else f" {link.name}")


def _curves(entry: Entry, axis: str, bounds: bool) -> list[Curve]:
    built = [(recipe, _links(entry, recipe)) for recipe in entry.recipes()]
    level, levels = entry.level, entry.fixed[entry.level]
    axis, inner = level if axis == "snr" else axis, axis not in ("snr", *entry.fixed, *entry.swept)
    curves: dict[tuple[Any, ...], Curve] = {}
    for recipe, own in built:
        sampled = any(METRICS[name].sample for name in recipe["metric"])
        for index, link in enumerate(own):
            most = max(recipe["max_codewords"], 2 * link.per_trial * sampled)  # for an interval
            rule, about = StopRule(recipe["errors"], most), link.describe()
            values = recipe.given | ({"sir": about["sir_db"]} if "sir_db" in about else {})
            values |= {axis: _inner_value(link, axis)} if inner else {}
            offset = results.snr_over_ebn0_db(about) if level == "ebn0" else None
            snrs = [value + (offset or 0) for value in levels]
            extra = link.bounds(snrs) if bounds else [{} for _ in snrs]
            for values[level], snr_db, bound in zip(levels, snrs, extra):
                named = [*entry.swept, *["sir"] * ("sir" in values), *[level] * (len(levels) > 1)]
                label = "".join(_label(k, values[k]) for k in dict.fromkeys(named) if k != axis)
                name = _name(entry, recipe, link, len(own) == 1) + label
                if inner:
                    name = re.sub(rf"(?<=[:,]){axis}=[^, ]*(,(?! ))?", "", name)
                    name = re.sub(r"[:,](?=,| (?!\w+ )|$)|:(?= )", "", name)
                own_about = about | {"name": name, "points": []}
                own_about |= {"axis": _FIELDS.get(axis, axis)} if axis != "snr" else {}
                own_about.pop("sir_db" if axis == "sir" else "", None)
                shared = {k: v for k, v in recipe.given.items() if k not in (axis, *RUN_KEYS)}
                key = (0, name) if inner else (index, label, str(recipe["coding"]), link.name)
                curve = curves.setdefault(key, Curve(own_about, shared, []))
                fields = {
                    _FIELDS.get(k, k): values[k].real for k in ("sir", "ebn0", axis) if k in values
                }
                curve.points.append(
                    Point(link, recipe, index, snr_db, rule, recipe["seed"], fields | bound)
                )
    return [curves[key] for key in sorted(curves, key=itemgetter(0))]


def _by_name(curves: list[Curve]) -> list[list[Curve]]:
    namesakes = defaultdict(list)
    for curve in curves:
        namesakes[curve.about["name"]].append(curve)
    return list(namesakes.values())


@each_once()
def plan(scenario: Scenario, bounds: bool = True) -> list[Curve]:
    """Builds every link, so a mistake shows before anything runs."""
    curves = [
        curve for entry in scenario.entries for curve in _curves(entry, scenario.axis, bounds)
    ]
    for alike in _by_name(curves):
        for curve in alike:
            curve.about["name"] += "".join(
                _label(key, value)
                for key, value in curve.options.items()
                if not isinstance(value, list) or key in ("link_powers", "user_powers")
                if any(other.options.get(key) != value for other in alike)
            )
    for _, *others in _by_name(curves):
        for place, curve in enumerate(others):
            curve.about["name"] += f" ({place + 2})"
    return curves


def result_of(scenario: Scenario, curves: list[Curve]) -> results.Json:
    """With the points that have ended."""
    first, (entry, *others) = curves[0].points[0], scenario.entries
    settings = {key: first.recipe[key] for key in ("seed", *vars(first.rule))}
    if not others:
        recipe = entry.recipes()[0]
        settings |= {key: recipe[key] for key in _SETTINGS}
        settings |= {
            key: recipe[key] if recipe[key] is None else str(recipe[key]) for key in _TEXT_SETTINGS
        }
        settings |= {key: list(map(_text, values)) for key, values in entry.swept.items()}
        settings["sir"] = entry.swept.get("sir", None if recipe["sir"] is None else [recipe["sir"]])
    settings, record = json.loads(json.dumps([settings, scenario.record], default=str))
    result = results.new_result(settings)
    result |= {"title": scenario.title, "seed": first.seed, "scenario": record}
    asked = [name for entry in scenario.entries for name in entry.fixed.get("metric", ())]
    result["metrics"] = list(dict.fromkeys(asked or results.RATES))
    for curve in curves:
        points = [
            results.new_point(p.snr_db, p.counts, curve.about, p.recipe["metric"]) | p.fields
            for p in curve.points
            if p.done
        ]
        result["curves"] += [curve.about | {"points": points}] if points else []
    result["complete"] = all(point.done for curve in curves for point in curve.points)
    return result
