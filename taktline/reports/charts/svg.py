"""Builds SVG. Every text and attribute is escaped here, so a chart cannot carry markup from a name."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from html import escape

from taktline.reports.words import cells, printable, round_step

WIDTH = 960
INK, MUTED, RULE, PAPER = "#1b1f24", "#59636e", "#d1d9e0", "#ffffff"
# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
ALERT = "#b3261e"
FONT_SIZE = 11
LETTER_WIDTH = 6.4
"""A generous average at `FONT_SIZE`; the reader's fonts are not known."""
REMEMBERED = 2048
"""Texts and styles: a chart that is drawn again after an edit has nearly all the same."""

Attribute = str | float | None


class Drawing:
    def __init__(self, label: str, width: float = WIDTH) -> None:
        self.label, self.width = label, width
        self._parts: list[str] = []

    def add(self, tag: str, tip: str | None = None, **attributes: Attribute) -> None:
        """`tip` shows on hover. An underscore in an attribute's name stands for a hyphen."""
        self._parts.append(_element(tag, _tip(tip), attributes))

    @contextmanager
    def group(self, **attributes: Attribute) -> Iterator[None]:
        self._parts.append(f"<g{_listed(*attributes.items())}>")
        yield
        self._parts.append("</g>")

    def hatching(self, name: str, colour: str) -> None:
        """Defines the fill `url(#name)`."""
        stripes = f'<rect width="5" height="5" fill="{PAPER}"/><rect width="2" height="5" fill="{colour}"/>'
        frame = 'width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"'
        self._parts.append(f'<pattern id="{name}" {frame}>{stripes}</pattern>')

    def box(self, x: float, y: float, width: float, height: float, tip: str | None = None, **style: Attribute) -> None:
        frame = f'x="{x:.2f}" y="{y:.2f}" width="{width:.2f}" height="{height:.2f}"'
        self._parts.append(f"<rect {frame}{_listed(*style.items())}>{_tip(tip)}</rect>")

    def line(self, x1: float, y1: float, x2: float, y2: float, stroke: str = RULE, **style: Attribute) -> None:
        self.add("line", None, x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **style)

    def text(
        self, x: float, y: float, words: str, anchor: str = "middle", room: float = math.inf, **style: Attribute
    ) -> None:
        """Centred on `y`, and shortened to `room`."""
        content = _content(words, room, "pointer_events" not in style)
        place = f'x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}"'
        self._parts.append(f"<text {place}{_listed(*style.items())}>{content}</text>")

    def arrow_head(self, x: float, y: float, dx: float, dy: float, **style: Attribute) -> None:
        """With its point at x, y, along the unit vector dx, dy."""
        back_x, back_y = x - 6 * dx, y - 6 * dy
        corners = ((x, y), (back_x + 3 * dy, back_y - 3 * dx), (back_x - 3 * dy, back_y + 3 * dx))
        self.add("polygon", None, points=" ".join(f"{a:.1f},{b:.1f}" for a, b in corners), **style)

    def finish(self, height: float, top: float = 0) -> str:
        frame: dict[str, Attribute] = {
            "xmlns": "http://www.w3.org/2000/svg",
            "viewBox": f"0 {top:g} {self.width:g} {height:g}",
            "role": "img",
            "aria_label": self.label,
            "font_family": "system-ui, sans-serif",
            "font_size": FONT_SIZE,
            "fill": INK,
        }
        return _element("svg", "\n".join(self._parts), frame)


def station_colour(number: int, strength: float = 1.0) -> str:
    return tint(COLOURS[(number - 1) % len(COLOURS)], strength)


@cache
def tint(colour: str, strength: float) -> str:
    """The colour mixed with white, so that dark text stays legible on it."""
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - channel) * strength):02x}" for channel in channels)


def text_width(words: str) -> float:
    return (len(words) if words.isascii() and words.isprintable() else cells(printable(words))) * LETTER_WIDTH


def fitted(words: str, room: float) -> str:
    """A sentence loses its end. A name loses its middle, because names of one family differ at either end."""
    words = printable(words)
    if text_width(words) <= room:
        return words
    kept = max(1, int(room / text_width(words) * len(words)) - 1)
    if (space := words.rfind(" ", 0, kept + 2)) > 0:
        return words[: space if space > 0.6 * kept else kept] + "…"
    words = words.partition(" ")[0]
    return f"{words[: (kept + 1) // 2]}…{words[len(words) - kept // 2 :]}"


@lru_cache(maxsize=REMEMBERED)
def in_lines(words: str, room: float, most: int) -> Sequence[str]:
    """The last takes all that is left, for `fitted` to shorten."""
    if most == 1:
        return [words]
    lines: list[str] = []
    for word in words.split():
        if lines and (len(lines) >= most or text_width(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def ticks(low: float, high: float, whole: bool = False) -> list[float]:
    """About five round numbers from `low` to `high`."""
    step = float(round_step(max((high - low) / 6.7, 1.0 if whole else 0.0)))
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


@lru_cache(maxsize=REMEMBERED)
def _content(words: str, room: float, can_hover: bool) -> str:
    shown = fitted(words, room)
    return escape(shown) + _tip(words if can_hover and shown != words else None)


@lru_cache(maxsize=REMEMBERED)
def _tip(tip: str | None) -> str:
    return "" if tip is None else f"<title>{escape(printable(tip))}</title>"


def _element(tag: str, content: str, attributes: dict[str, Attribute]) -> str:
    listed = _listed(*attributes.items())
    return f"<{tag}{listed}>{content}</{tag}>" if content else f"<{tag}{listed}/>"


@lru_cache(maxsize=REMEMBERED)
def _listed(*attributes: tuple[str, Attribute]) -> str:
    return "".join([_attribute(name, value) for name, value in attributes if value is not None])


def _attribute(name: str, value: str | float) -> str:
    written = escape(printable(value)) if isinstance(value, str) else f"{round(value, 2):g}"
    return f' {name.strip("_").replace("_", "-")}="{written}"'
