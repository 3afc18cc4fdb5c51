# SPDX-License-Identifier: GPL-3.0-or-later
"""Reproduced results as text, and as a page with plots."""
import io
import math
import os
from pathlib import Path
from typing import Any

from ..sim.results import replacing
from .catalogue import Result, Subject
from .figures import SIGMAS, Figure, Run

Found = dict[str, tuple[Run, list[Figure]]]

_HOLDS = {"yes": "It holds.", "no": "**It does not hold.**", "partly": "**It holds in part.**"}


def _value(figure: Figure, run: Run) -> str:
    if math.isnan(figure.value):
        return "?"
    if run.crosses:
        return f"{figure.value:.2f} ± {figure.error:.2f}"
    if not figure.error:
        return f"{figure.value:.5g}"
    if run.curves and not figure.value:
        return "no errors"
    return (
        f"{figure.value:.3g} ± {figure.error:.1g}"
        if abs(figure.value) > 0.1
        else (f"{figure.value:.2e} ± {figure.error / figure.value:.0%}")
    )


def _quantity(run: Run) -> str:
    if not run.crosses:
        return run.rate.upper() if run.curves else "Figure"
    levels = dict.fromkeys(run.result.texts("at", len(run.curves)))
    return f"dB for a {run.rate.upper()} of {' and '.join(levels)}"


def _rows(run: Run, figures: list[Figure]) -> list[tuple[str, str, str, str]]:
    return [
        (f.label, _value(f, run), "" if f.expected is None else f.reference, f.verdict)
        for f in figures
    ]


def _claim(result: Result) -> str:
    claim = result.text("claim")
    return claim and f"Thesis: {claim} {_HOLDS[result.text('holds')]}"


def as_text(run: Run, figures: list[Figure]) -> str:
    rows = [(_quantity(run), "ours", "reference", ""), *_rows(run, figures)]
    width, result = max(len(row[0]) for row in rows), run.result
    lines = [f"{result.name}: {result.text('about')}", _claim(result).replace("**", "")]
    lines += [f"  {a:{width}}  {b:>17}  {c:>10}  {d}".rstrip() for a, b, c, d in rows]
    return "\n".join(filter(None, lines))


def _draw_figures(axes: Any, run: Run, figures: list[Figure]) -> None:
    values, places = [f.value or math.nan for f in figures], range(len(figures))
    axes.errorbar(values, places, None, [f.error for f in figures], "o", ms=4, label="ours")
    axes.plot([f.expected or math.nan for f in figures], places, "k|", ms=11, label="reference")
    positive = [f.value for f in figures if f.value > 0]
    if positive and min(f.value for f in figures) >= 0 and max(positive) > 20 * min(positive):
        axes.set_xscale("log")
    axes.set_yticks(places, [f.label[-48:] for f in figures], fontsize="small")
    axes.set(xlabel=_quantity(run), ylim=(len(figures) - 0.5, -0.5))
    axes.locator_params(
        axis="x", **({"numticks": 5} if axes.get_xscale() == "log" else {"nbins": 4})
    )
    axes.grid(alpha=0.3)


def _save_plot(run: Run, figures: list[Figure], path: Path) -> None:
    from matplotlib.figure import Figure as Canvas  # slow to import
    from PIL import Image

    from ..sim.results.plot import draw

    as_curves = bool(run.curves) and all(len(curve.points) > 1 for curve in run.curves)
    height = 3.6 if as_curves else 1 + 0.21 * len(figures)
    canvas, data = Canvas(figsize=(7, height), constrained_layout=True), io.BytesIO()
    axes = canvas.subplots()
    if as_curves:
        draw(axes, run.as_curves(), run.rate)
    else:
        _draw_figures(axes, run, figures)
    axes.legend(fontsize="x-small")
    canvas.savefig(data, dpi=80)
    with replacing(path) as draft:  # few colours keep a hundred plots small
        Image.open(data).convert("RGB").quantize(32, Image.Quantize.FASTOCTREE).save(draft)


def _section(run: Run, figures: list[Figure], plot: str) -> list[str]:
    result = run.result
    table = [(_quantity(run), "Ours", "Reference", ""), ("---",) * 4, *_rows(run, figures)]
    return [
        f"### {result.name}",
        f"{result.text('about')} {_claim(result)}".strip(),
        "\n".join(f"| {' | '.join(row)} |" for row in table),
        f"![{result.name}]({plot})",
    ]


def summary(found: Found) -> str:
    verdicts = [figure.verdict for _, figures in found.values() for figure in figures]
    agree, differ, unresolved = map(verdicts.count, ("agrees", "DIFFERS", "unresolved"))
    return (
        f"{len(found)} results: {agree} figures agree with their references, and {differ} differ"
        + (f"; {unresolved} need a longer run." if unresolved else ".")
    )


def save_page(subjects: list[Subject], found: Found, path: Path) -> None:
    """The plots go to a folder with the page's name."""
    folder, runs = path.with_suffix(""), [run for run, _ in found.values()]
    folder.mkdir(exist_ok=True)
    parts = [
        "# Reproduced results",
        f"`mimosm reproduce{'' if runs[0].quick else ' --full'} --page {path.name}` writes this "
        f"page. {summary(found)}",
        "A reference is a closed form, or comes from separate simulations in double precision. A "
        f"figure agrees if it is within {SIGMAS} standard errors of both, and ± is one standard "
        "error of ours. SNRs are on each thesis's own scale. The claims come from the theses' "
        "texts, as their plots were not at hand.",
    ]
    for holds, title in (("no", "Claims that do not hold"), ("partly", "Claims that hold in part")):
        named = [run.result for run in runs if run.result.text("holds") == holds]
        rows = [f"| [{r.name}](#{r.name}) | {r.text('claim')} |" for r in named]
        parts += [f"## {title}", "\n".join(["| Result | Claim |", "|---|---|", *rows])] * bool(rows)
    for subject in subjects:
        own = [found[result.name] for result in subject.results if result.name in found]
        if not own:
            continue
        parts += [f"## {subject.title}", f"{subject.source}."]
        for run, figures in own:
            plot = folder / f"{run.result.name}.png"
            _save_plot(run, figures, plot)
            parts += _section(run, figures, os.path.relpath(plot, path.parent))
        rows = [f"| {what} | {why} |" for what, why in subject.left_out.items()]
        parts += ["### Left out", "\n".join(["| What | Why |", "|---|---|", *rows])]
    with replacing(path) as draft:
        draft.write_text("\n\n".join(parts) + "\n", encoding="utf-8")
