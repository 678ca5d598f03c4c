"""Draws the engine's figures with matplotlib."""

from __future__ import annotations

import importlib
import io
import math
import os
import pathlib
from typing import TYPE_CHECKING, Any

import numpy as np

from hypermatch._records import InputError, suggestion

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Figure = dict[str, Any]
Series = dict[str, Any]

INK = "#1c2128"
MARKERS = "osD^vPX*"
DASHES = ["-", "--", "-.", ":"]
ZERO_WIDTH_SPACE = "\u200b"
# What `plain` counts on, whatever the user's style says. TeX would read _, % and & as its own.
PLAIN_TEXT = {"text.usetex": False, "text.parse_math": True}
INCHES = {"column": (3.39, 3.05), "page": (6.5, 4.0), "slide": (13.33, 7.5)}
LEGEND_PLACES: dict[str, dict[str, Any]] = {
    "right": {"loc": "upper left", "bbox_to_anchor": (1.01, 1)},
    "below": {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2), "ncols": 2},
    "top-left": {"loc": "upper left"},
    "top-right": {"loc": "upper right"},
    "bottom-left": {"loc": "lower left"},
    "bottom-right": {"loc": "lower right"},
}
LOOKS: dict[str, dict[str, Any]] = {
    "steps": {"drawstyle": "steps-post"},
    "dashed": {"linestyle": "--"},
    "boundary": {"linewidth": 2.5},
    "doubtful": {"linestyle": "", "marker": "o", "markerfacecolor": "none"},
    "handle": {"linestyle": "", "marker": "o", "markersize": 9},
    "marks": {"linestyle": "", "marker": "o"},
    "cells": {"linestyle": "", "marker": "s", "markersize": 8},
    "empty cells": {"linestyle": "", "marker": "s", "markersize": 8, "markerfacecolor": "none"},
    "crosses": {"linestyle": "", "marker": "x"},
}


def optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.split(".")[0]
        raise ModuleNotFoundError(f"This needs {package}. Install it with: pip install {package}") from error


def plain(text: str) -> str:
    """Or matplotlib would read a name between two dollar signs as mathematics."""
    return text.replace("$", r"\$")


def legend_label(name: str) -> str:
    """matplotlib leaves out of a legend whatever has a label that starts with an underscore."""
    return (ZERO_WIDTH_SPACE if name.startswith(("_", ZERO_WIDTH_SPACE)) else "") + plain(name)


def draw_tiles(axes: Axes, series: Series, figure: Figure) -> None:
    across, up = np.unique(series["x"]), np.unique(series["y"])
    values = np.array([z for each in figure["series"] for z in each["z"] if math.isfinite(z)])
    mesh = axes.pcolormesh(
        across,
        up,
        np.reshape(series["z"], (len(across), len(up))).T,
        shading="nearest",
        norm="log" if figure["log_z"] else "linear",
        vmin=values.min() if values.size else None,
        vmax=values.max() if values.size else None,
    )
    axes.figure.colorbar(mesh, ax=axes, label=plain(figure["z_label"]))


def draw_stack(axes: Axes, stack: list[Series]) -> None:
    """Layers lie on each other, and rows make a heat map."""
    names = [series["name"] for series in stack]
    times, heights = stack[0]["x"], [series["y"] for series in stack]
    if stack[0]["style"] == "layer":
        colours = [series["colour"] or INK for series in stack]
        axes.stackplot(times, heights, labels=list(map(legend_label, names)), colors=colours)
        return
    axes.figure.colorbar(axes.pcolormesh(times, range(len(stack)), heights, shading="nearest"), ax=axes, label="queue")
    axes.set_yticks(range(len(stack)), list(map(plain, names)))


def draw_series(axes: Axes, series: Series, number: int, bars: list[Series]) -> None:
    style, x, y = series["style"], np.array(series["x"]), series["y"]
    look: dict[str, Any] = {"color": series["colour"] or INK, "label": legend_label(series["name"])}
    margins = [margin or math.nan for margin in series["margins"]] if any(series["margins"]) else None
    if style == "bars":
        width = 0.8 * (np.diff(x).min() if len(x) > 1 else 1) / len(bars)
        place = next(k for k, each in enumerate(bars) if each is series)
        axes.bar(x + (place - (len(bars) - 1) / 2) * width, y, width, yerr=margins, capsize=3, **look)
    elif style == "area":
        axes.fill(x, y, alpha=0.25, linewidth=0, **look)
    elif style == "range":
        axes.vlines(x, series["lows"], series["highs"], linewidth=2, **look)
        axes.plot([*x, *x], series["lows"] + series["highs"], "_", markersize=14, color=look["color"])
    else:
        if style in ("points", "trail"):
            look |= {"marker": MARKERS[number % len(MARKERS)], "linestyle": DASHES[number % len(DASHES)]}
        axes.plot(x, y, **look, **LOOKS.get(style, {}))
        if margins:
            axes.errorbar(x, y, margins, fmt="none", capsize=3, color=look["color"])
        if series["lows"]:
            axes.fill_between(x, series["lows"], series["highs"], alpha=0.15, linewidth=0, color=look["color"])


def draw_panel(axes: Axes, figure: Figure, shown: list[Series]) -> None:
    stack = [series for series in shown if series["style"] in ("layer", "row")]
    if stack:
        draw_stack(axes, stack)
    bars = [series for series in shown if series["style"] == "bars"]
    names = list(dict.fromkeys(series["name"] for series in shown))
    for series in shown:
        if series["style"] == "tiles":
            draw_tiles(axes, series, figure)
        elif series["style"] not in ("layer", "row") and series["x"]:
            draw_series(axes, series, names.index(series["name"]), bars)
    for start, end, strength in figure["shades"]:
        axes.axvspan(start, end, color="#e69f00", alpha=0.05 + 0.17 * strength, linewidth=0, zorder=0)
    for at, label in figure["markers"]:
        axes.axvline(at, color="grey", linestyle=":")
        axes.annotate(plain(label), (at, 0.98), xycoords=("data", "axes fraction"), rotation=90, va="top", ha="right")
    axes.set(xlabel=plain(figure["x_label"]), ylabel=plain(figure["y_label"]))
    if figure["log_x"]:
        axes.set_xscale("log")
    if figure["log_y"]:
        axes.set_yscale("log")
    if figure["corner"]:
        axes.set(xlim=(0, figure["corner"][0]), ylim=(0, figure["corner"][1]))
    if categories := figure["categories"]:
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if len("".join(categories)) > 50 else {}
        axes.set_xticks(range(1, len(categories) + 1), list(map(plain, categories)), **slant)
    entries = {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    if len(entries) > 1 and figure["legend"] in LEGEND_PLACES:
        legend = axes.legend(entries.values(), entries.keys(), frameon=False, **LEGEND_PLACES[figure["legend"]])
        for text in legend.get_texts():
            text.set_text(text.get_text().removeprefix(ZERO_WIDTH_SPACE))


def fill(page: Any, figure: Figure) -> Axes:
    panels = figure["panels"] or [""]
    columns = 1 if len(panels) <= 3 else 2
    for number, caption in enumerate(panels):
        axes = page.add_subplot(math.ceil(len(panels) / columns), columns, number + 1)
        draw_panel(axes, figure, [series for series in figure["series"] if series["panel"] == number])
        axes.set_title(plain(caption if len(panels) > 1 else figure["title"]))
        if number == 0:
            first: Axes = axes
    if len(panels) > 1:
        page.suptitle(plain(figure["title"]))
    if figure["caption"]:
        page.supxlabel(plain(figure["caption"]), fontsize="small", wrap=True)
    return first


def usual_size(figure: Figure) -> tuple[float, float]:
    panels = len(figure["panels"])
    return 7, max(4, 2.6 * (panels if panels <= 3 else math.ceil(panels / 2)))


def draw(figure: Figure, axes: Axes | None) -> Axes:
    if axes is None:
        page = optional("matplotlib.pyplot").figure(figsize=usual_size(figure), layout="constrained")
        with optional("matplotlib").rc_context(PLAIN_TEXT):
            return fill(page, figure)
    if len(figure["panels"]) > 1:
        raise InputError(
            f"this plot has {len(figure['panels'])} panels, so it cannot go on one set of axes. "
            'Leave out ax, or choose one thing to plot, such as measure="mean_total_queue"'
        )
    with optional("matplotlib").rc_context(PLAIN_TEXT):
        draw_panel(axes, figure, figure["series"])
    axes.set_title(plain(figure["title"]), usetex=False, parse_math=True)
    return axes


def rendered(figure: Figure, extension: str, inches: tuple[float, float]) -> bytes:
    """With no window and no pyplot, so that any thread may call it."""
    file = io.BytesIO()
    style = {**PLAIN_TEXT, "svg.fonttype": "none", "font.size": 8 if inches[0] < 4 else 10}
    with optional("matplotlib").rc_context(style):
        page = optional("matplotlib.figure").Figure(figsize=inches, layout="constrained")
        fill(page, figure)
        page.savefig(file, format=extension, dpi=200)
    return file.getvalue()


def svg(figure: Figure) -> str:
    return rendered(figure, "svg", usual_size(figure)).decode()


def extension_of(path: str | os.PathLike[str]) -> str:
    extension = pathlib.Path(path).suffix.lower()[1:]
    if extension not in ("pdf", "svg", "png", "csv"):
        raise InputError(f"{path}: a plot is saved as .pdf, .svg, .png or .csv")
    return extension


def file_of(figure: Figure, extension: str, preset: str | None, size: Any) -> bytes:
    inches = INCHES.get(preset or "", usual_size(figure))
    if size is not None:
        width, height = size
        inches = (float(width) / 200, float(height) / 200)
    if preset == "column" and figure["legend"] == "right":
        figure["legend"] = "below"
    return figure["csv"].encode() if extension == "csv" else rendered(figure, extension, inches)


def figure_of_rows(rows: list[dict[str, Any]], measure: str, against: str) -> Figure:
    """Curves for a sweep whose engine is no longer at hand. A grid gets one for each value of its second number."""
    for key in (measure, against or measure):
        if not rows or key not in rows[0]:
            raise InputError(f"there is no measure {key!r}.{suggestion(key, rows[0] if rows else [])}")
    first, *others = [key for key in rows[0] if key.startswith("values.")]
    name, dot, part = measure.partition(".")
    curves: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        label = ", ".join([row["policy"], *(f"{key.removeprefix('values.')} = {row[key]:g}" for key in others)])
        if row[measure] is not None and not row["stopped"]:
            curves.setdefault(label, []).append(row)
    series = [
        {
            "name": label,
            "colour": f"C{number}",
            "style": style,
            "x": [row[against or first] for row in points],
            "y": [row[measure] for row in points],
            "margins": [row.get(f"{name}_margin{dot}{part}") or math.nan for row in points],
            "lows": [],
            "panel": 0,
        }
        for number, (label, curve) in enumerate(curves.items())
        for style, points in [
            ("doubtful", [row for row in curve if row["settled"] is False]),
            ("points", [row for row in curve if row["settled"] is not False]),
        ]
    ]
    return {
        **dict.fromkeys(
            ("title", "z_label", "markers", "shades", "categories", "panels", "log_x", "log_y", "corner"), ""
        ),
        "x_label": against or first.removeprefix("values."),
        "y_label": measure,
        "caption": "Bars are 95 % confidence intervals. Hollow points have not settled.",
        "legend": "right",
        "series": series,
    }
