"""A model's drawing: as SVG, which needs nothing installed, or with matplotlib."""

from __future__ import annotations

import html
import io
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hypermatch._plots import INK, optional, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]

CLASS_RADIUS = 25
HUB_RADIUS = 7
LINE_HEIGHT = 14
LETTER_WIDTH = 7
WIDEST = 760
SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0)]


@dataclass
class Scene:
    circles: list[tuple[Point, str]] = field(default_factory=list)
    squares: list[Point] = field(default_factory=list)
    arcs: list[tuple[Point, Point, bool]] = field(default_factory=list)
    heads: list[list[Point]] = field(default_factory=list)
    texts: list[tuple[Point, str]] = field(default_factory=list)

    def label(self, at: Point, gap: float, lines: list[str], arcs: list[Point]) -> None:
        """It goes on the side that is farthest from the directions of the node's arcs."""
        shown = [" ".join(line.split()) for line in lines if line]
        across, down = min(SIDES, key=lambda side: max((side[0] * x + side[1] * y for x, y in arcs), default=0))
        top = at[1] + down * (gap + LINE_HEIGHT * len(shown) / 2) - LINE_HEIGHT * (len(shown) - 1) / 2
        for k, line in enumerate(shown):
            self.texts.append(((at[0] + across * (gap + LETTER_WIDTH * len(line) / 2), top + k * LINE_HEIGHT), line))

    def join(self, item: Point, hub: Point, produced: bool, held: bool, weight: str, side: float = 0) -> None:
        """What is held has an arrowhead at each end. `side` keeps several arcs between two nodes apart."""
        length = max(1.0, math.dist(item, hub))
        across, down = (hub[0] - item[0]) / length, (hub[1] - item[1]) / length

        def along(distance: float, aside: float = 0) -> Point:
            aside += side
            return item[0] + distance * across - aside * down, item[1] + distance * down + aside * across

        self.arcs.append((along(CLASS_RADIUS), along(length - HUB_RADIUS), produced))
        for at_class in (True, False) if held else (produced,):
            tip = CLASS_RADIUS + 1 if at_class else length - HUB_RADIUS - 3
            tail = tip + (9 if at_class else -9)
            self.heads.append([along(tip), along(tail, 4), along(tail, -4)])
        if weight:
            self.texts.append((along((length + CLASS_RADIUS - HUB_RADIUS) / 2, 10 if side > 0 else -10), weight))

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height."""
        reaches = [(at, CLASS_RADIUS + 5.0, CLASS_RADIUS + 5.0) for at, _ in self.circles]
        reaches += [(at, LETTER_WIDTH * len(text) / 2 + 10, LINE_HEIGHT) for at, text in self.texts]
        reaches = reaches or [((0, 0), 1, 1)]
        left, right = min(x - wide for (x, _), wide, _ in reaches), max(x + wide for (x, _), wide, _ in reaches)
        top, bottom = min(y - tall for (_, y), _, tall in reaches), max(y + tall for (_, y), _, tall in reaches)
        return left, top, right - left, bottom - top


def scene_of(layout: Mapping[str, Any], marks: Mapping[str, str]) -> Scene:
    scene = Scene()
    classes, hubs = layout["classes"], layout["hubs"]
    from_class: list[list[Point]] = [[] for _ in classes]
    from_hub: list[list[Point]] = [[] for _ in hubs]
    drawn: Counter[tuple[int, int]] = Counter()
    for v, e, produced, held, weight in layout["arcs"]:
        item, hub = classes[v][1:3], hubs[e][1:3]
        scene.join(item, hub, produced, held, weight, (0, 8, -8)[drawn[v, e]])
        drawn[v, e] += 1
        length = max(1.0, math.dist(item, hub))
        from_class[v].append(((hub[0] - item[0]) / length, (hub[1] - item[1]) / length))
        from_hub[e].append(((item[0] - hub[0]) / length, (item[1] - hub[1]) / length))
    for (name, x, y, colour, caption), arcs in zip(classes, from_class, strict=True):
        scene.circles.append(((x, y), colour))
        fits = LETTER_WIDTH * len(name) < 2 * CLASS_RADIUS - 4
        if fits:
            scene.texts.append(((x, y), name))
        scene.label((x, y), CLASS_RADIUS + 3, ["" if fits else name, caption, marks.get(name, "")], arcs)
    for (name, x, y, *captions), arcs in zip(hubs, from_hub, strict=True):
        scene.squares.append((x, y))
        lines = [caption if len(caption) < 40 else caption[:38] + "…" for caption in captions]
        scene.label((x, y), HUB_RADIUS + 5, [name, *lines], arcs)
    return scene


def svg(layout: Mapping[str, Any], marks: Mapping[str, str] | None = None) -> str:
    scene = scene_of(layout, marks or {})
    left, top, width, height = scene.bounds()
    scale = min(1, WIDEST / width)
    dashes = {False: "", True: ' stroke-dasharray="5 4"'}
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{scale * width:.0f}" height="{scale * height:.0f}" '
        f'viewBox="{left:g} {top:g} {width:g} {height:g}" style="max-width: 100%" '
        f'font-family="sans-serif" font-size="12" text-anchor="middle" fill="{INK}">',
        f'<rect x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}" fill="white"/>',
    ]
    for (x1, y1), (x2, y2), produced in scene.arcs:
        parts.append(f'<path d="M{x1:g} {y1:g}L{x2:g} {y2:g}" stroke="grey"{dashes[produced]}/>')
    for head in scene.heads:
        parts.append('<polygon fill="grey" points="' + " ".join(f"{x:g},{y:g}" for x, y in head) + '"/>')
    for (x, y), colour in scene.circles:
        parts.append(
            f'<circle cx="{x:g}" cy="{y:g}" r="{CLASS_RADIUS}" fill="white" stroke="{colour}" stroke-width="3"/>'
        )
    side = 2 * HUB_RADIUS
    for x, y in scene.squares:
        parts.append(f'<rect x="{x - HUB_RADIUS:g}" y="{y - HUB_RADIUS:g}" width="{side}" height="{side}" rx="3"/>')
    for (x, y), text in scene.texts:
        printable = "".join(letter for letter in text if letter.isprintable())
        parts.append(f'<text x="{x:g}" y="{y + 4:g}">{html.escape(printable)}</text>')
    return "\n".join([*parts, "</svg>"])


def draw(layout: Mapping[str, Any], axes: Axes | None, new_page: Any = None) -> Axes:
    scene = scene_of(layout, {})
    left, top, width, height = scene.bounds()
    if axes is None:
        inches = min(1 / 96, 30 / max(width, height))
        page = (new_page or optional("matplotlib.pyplot").figure)(figsize=(width * inches, height * inches))
        axes = page.add_axes((0, 0, 1, 1))
    patches = optional("matplotlib.patches")
    for (x1, y1), (x2, y2), produced in scene.arcs:
        axes.plot([x1, x2], [y1, y2], "--" if produced else "-", color="grey", linewidth=1, zorder=0)
    for head in scene.heads:
        axes.add_patch(patches.Polygon(head, color="grey"))
    for at, colour in scene.circles:
        axes.add_patch(patches.Circle(at, CLASS_RADIUS, facecolor="white", edgecolor=colour, linewidth=2))
    for x, y in scene.squares:
        axes.add_patch(patches.Rectangle((x - HUB_RADIUS, y - HUB_RADIUS), 2 * HUB_RADIUS, 2 * HUB_RADIUS, color=INK))
    points_to_a_unit = 72 / axes.figure.dpi * min(axes.bbox.width / width, axes.bbox.height / height)
    size = min(9, max(1, 12 * points_to_a_unit))
    for (x, y), text in scene.texts:
        axes.text(x, y, plain(text), ha="center", va="center", fontsize=size, usetex=False, parse_math=True)
    axes.set(xlim=(left, left + width), ylim=(top + height, top), aspect="equal")
    axes.set_axis_off()
    return axes


def picture(layout: Mapping[str, Any], extension: str) -> bytes:
    file = io.BytesIO()
    page: Any = draw(layout, None, optional("matplotlib.figure").Figure).figure
    page.savefig(file, format=extension, dpi=200)
    return file.getvalue()
