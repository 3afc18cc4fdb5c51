# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a result's error rates and metrics."""
import textwrap
from operator import itemgetter
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.textpath import TextPath

from . import MEASURES, RATES, Json, axis_of, check_writable, is_coded, on_one_axis, replacing
from .counts import CONFIDENCE
from .style import Style

_FORMATS = (".png", ".pdf", ".svg")
# Their numbers have no common factor, so 45 curves differ without colour. Dots are for bounds.
_MARKERS = "osD^PX*<>"
_LINES = ("-", "--", "-.", (0, (5, 1.5, 1, 1.5, 1, 1.5)), (0, (10, 2)))
_LOGARITHMIC = (*RATES, "nmse")
_MOST_DECADES = 12  # in view, unless limits are given
_PANEL = 5, 4.5  # inches
_CHARACTER = 0.56 / 72  # the mean width of one, in inches for each point of the font's size


def check_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise ValueError(f"the plot {path} must end in one of {', '.join(_FORMATS)}")
    check_writable(path)


def save_figure(figure: Figure, path: Path, dpi: float = 120) -> None:
    with replacing(path) as draft, rc_context({"pdf.fonttype": 42}):  # journals refuse Type 3
        figure.savefig(draft, dpi=dpi)


def _literal(text: object) -> str:
    """Matplotlib reads $ as mathematics, and hides a label that starts with _."""
    return str(text)[:200].replace("$", r"\$").lstrip("_")


def _typeset(text: str) -> str:
    """A text that is given for the plot may hold mathematics between dollar signs."""
    try:
        TextPath((0, 0), f"x{text}".replace("\n", " "))
    except ValueError:
        return _literal(text)
    return text.lstrip("_")


def _draw_curve(axes: Axes, curve: Json, measure: str, index: int, label: str) -> list[float]:
    """Returns the values that should be in view on a logarithmic axis."""
    axis, colour = axis_of(curve)[0], f"C{index}"
    points = sorted((point for point in curve["points"] if measure in point), key=itemgetter(axis))
    place, value = (np.array([point[key] for point in points], float) for key in (axis, measure))
    ends = [point.get(f"{measure}_interval", [point[measure]] * 2) for point in points]
    low, high = np.reshape(ends, (-1, 2)).T
    seen = (value > 0) | (axes.get_yscale() != "log")
    look = {"color": colour, "linewidth": 1.3}
    axes.plot(
        place[seen],
        value[seen],
        linestyle=_LINES[index % len(_LINES)],
        marker=_MARKERS[index % len(_MARKERS)],
        markersize=5,
        markerfacecolor="white",
        label=label,
        zorder=3,
        **look,
    )
    bars = np.maximum(((value - low)[seen], (high - value)[seen]), 0)
    if bars.any():
        axes.errorbar(place[seen], value[seen], bars, fmt="none", capsize=2, elinewidth=0.8, **look)
    if np.any(unseen := ~seen & (high > 0)):
        axes.plot(place[unseen], high[unseen], "v", color=colour, fillstyle="none")
    bounds = [point.get(f"{measure}_bound", np.nan) for point in points]
    if not np.all(np.isnan(bounds)):
        axes.plot(place, bounds, ":", scaley=False, **look)
    return [end for end in (*np.maximum(low, value / 10), *high) if end > 0]


def _quantity(curves: list[Json], measure: str) -> str:
    """A curve from a CSV file does not say whether it is coded."""
    coded = {is_coded(curve) for curve in curves if "slots" in curve}
    if measure != "cer" or True not in coded:
        return MEASURES[measure]
    return "Codeword or block error rate" if False in coded else "Block error rate"


def draw(axes: Axes, curves: list[Json], measure: str, labels: list[str] | None = None) -> None:
    values = [p[measure] for curve in curves for p in curve["points"] if measure in p]
    logarithmic = measure in RATES or (measure in _LOGARITHMIC and any(values))
    label = axis_of(curves[0])[1].replace(" dB", " (dB)")
    axes.set(
        xlabel=_literal(label).replace("Eb/N0", "$E_b/N_0$"), ylabel=_quantity(curves, measure)
    )
    if logarithmic:
        axes.set(yscale="log", ylim=(1e-6, 1))
    labels = labels or [_literal(curve["name"]) for curve in curves]
    ends = [
        end
        for index, (curve, label) in enumerate(zip(curves, labels))
        for end in _draw_curve(axes, curve, measure, index, label)
    ]
    if logarithmic and ends:
        top = min(1, 2 * max(ends)) if measure in RATES else 2 * max(ends)
        axes.set_ylim(max(min(ends) / 2, top / 10**_MOST_DECADES), top)
    elif not logarithmic and min(values) >= 0:
        axes.set_ylim(bottom=0)
    axes.grid(True, which="major", alpha=0.4)
    axes.grid(True, which="minor", alpha=0.12)


def _channel(curves: list[Json]) -> str:
    """What the simulated curves' channels have in common, or else all their kinds."""
    described = [str(curve["channel"]).split(", ") for curve in curves if curve.get("channel")]
    kinds = " and ".join(dict.fromkeys(words[0] for words in described))
    swept = axis_of(curves[0])[0].split("_")[0].replace("k", "K =").replace("doppler", "Doppler")
    shared = [word for words in described[:1] for word in words[1:] if not word.startswith(swept)]
    return ", ".join([kinds, *(word for word in shared if all(word in d for d in described))])


def _heading(result: Json, curves: list[Json], shown: list[str]) -> list[str]:
    points, axis = [point for curve in curves for point in curve["points"]], axis_of(curves[0])[0]
    setting = [_channel(curves)]
    for key, form, values in (
        ("n_rx", "{:g} receive antennas", [curve["n_rx"] for curve in curves if "n_rx" in curve]),
        ("sir_db", "SIR {:g} dB", [point.get("sir_db") for point in points]),
        ("snr_db", "SNR {:g} dB", [point.get("snr_db") for point in points]),
    ):
        if key != axis and len(set(map(str, values))) == 1 and isinstance(values[0], (int, float)):
            setting.append(
                form.format(values[0]).replace("1 receive antennas", "1 receive antenna")
            )
    rates = [rate for rate in shown if rate in RATES]
    notes = {
        f"bars: {CONFIDENCE:.0%} intervals": any(
            f"{m}_interval" in p for p in points for m in shown
        ),
        "dotted: union bound": any(f"{rate}_bound" in p for p in points for rate in rates),
        "▽: no error seen, upper limit": rates
        and any(p.get("codeword_errors") == 0 for p in points),
    }
    lines = [result.get("title"), "; ".join(filter(None, setting))]
    return list(filter(None, [*lines, "; ".join(note for note in notes if notes[note])]))


def _shown(result: Json, style: Style) -> list[str]:
    present = {key for curve in result["curves"] for point in curve["points"] for key in point}
    for name in set(style.metric) - present:
        raise ValueError(f"no point has {name}; `mimosm sim --metric {name}` gives it")
    usual = [name for name in result.get("metrics", ()) if name in present and name in MEASURES]
    usual = usual or [name for name in RATES if name in present]
    shown = list(style.metric) or usual or [name for name in MEASURES if name in present]
    if not shown:
        raise ValueError(f"no point has any of {', '.join(MEASURES)}")
    return shown


def _figure(result: Json, style: Style) -> Figure:
    curves, shown = on_one_axis(result["curves"], style.axis, style.bits_per_use), _shown(
        result, style
    )
    labels = list(map(_typeset, style.labels)) or [_literal(curve["name"]) for curve in curves]
    if len(labels) != len(curves):
        raise ValueError(f"labels must name each of the {len(curves)} curves, not {len(labels)}")
    across = len(shown) if len(shown) < 4 else -(-len(shown) // 2)
    down = -(-len(shown) // across)
    width = style.size[0] if style.size else max(_PANEL[0] * across, 6.4)
    characters = int(width / (_CHARACTER * style.font_size))
    columns = max(1, min(len(labels), characters // (10 + max(map(len, labels)))))
    rows = -(-len(labels) // columns) if style.legend == "below" else 0
    below = (1.6 * rows + 0.6) * style.font_size / 72
    height = style.size[1] if style.size else _PANEL[1] * down + below
    if rows and below > height / 2 and style.size:
        raise ValueError("the legend leaves the plot no room; give more height, or another legend")
    figure = Figure(figsize=(width, height), constrained_layout=True)
    plots, legend = (
        figure.subfigures(2, 1, height_ratios=(height - below, below)) if rows else (figure, None)
    )
    panels = plots.add_gridspec(down, across)
    for place, measure in enumerate(shown):
        axes = plots.add_subplot(panels[place])
        draw(axes, curves, measure, labels)
        if style.xlim is not None:
            axes.set_xlim(*style.xlim)
        if style.ylim is not None:  # a logarithmic axis cannot reach 0, so it keeps its own end
            axes.set_ylim([y if y > 0 or axes.get_yscale() != "log" else None for y in style.ylim])
        texts = {"xlabel": style.xlabel, "ylabel": style.ylabel}
        axes.set(**{key: _typeset(text) for key, text in texts.items() if text is not None})
    if legend:
        handles = axes.get_legend_handles_labels()
        legend.legend(*handles, loc="center", ncol=columns, frameon=False, handlelength=3.5)
    elif style.legend == "inside":
        axes.legend(handlelength=3.5, fontsize="small")
    if style.title is None:
        lines = (
            textwrap.fill(_literal(line), characters) for line in _heading(result, curves, shown)
        )
        plots.suptitle("\n".join(lines), fontsize="medium")
    elif style.title:
        plots.suptitle(_typeset(style.title), fontsize="medium")
    return figure


def plot(result: Json, path: Path, style: Style | None = None) -> None:
    style = style or Style()
    with rc_context({"font.size": style.font_size}):
        save_figure(_figure(result, style), path, style.dpi)
