"""Horizontal bars against reference lines. Widths are percentages, so text keeps its size on any screen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from punchlab.drawing import axes, palette, svg

ROW, LABEL, BOTTOM = 18, 12, 32  # px; the style sheet lays a radio button over each row


class Bar(NamedTuple):
    name: str
    value: float | None  # None: only the caption is shown
    caption: str
    colour: str = palette.BLUE
    chosen: bool = False


class Reference(NamedTuple):
    label: str
    value: float
    colour: str
    dashed: bool = True


def bar_chart(bars: Sequence[Bar], references: Sequence[Reference], limit: float, title: str, *, names: float) -> str:
    """`names` is the share of the width, in per cent, that the names take. What lies beyond `limit` gets an arrow."""
    bars = [bar._replace(caption=f"{bar.caption} →") if (bar.value or 0) > limit else bar for bar in bars]
    first = 6 + LABEL * max(len(references), 1)
    bottom = first + ROW * len(bars)

    def x(value: float) -> float:
        return names + (95.5 - names) * min(value / limit, 1)

    def pct(value: float) -> str:
        return f"{value:.2f}%"

    def upright(value: float, top: int, **look: Any) -> str:
        return svg.element("line", x1=pct(x(value)), x2=pct(x(value)), y1=top, y2=bottom, **look)

    parts = [svg.element("rect", width="100%", height="100%", fill="#fff")]
    parts += [
        svg.element("rect", x=0, y=first + i * ROW, width="100%", height=ROW, fill="#fff3cf", rx=3)
        for i, bar in enumerate(bars)
        if bar.chosen
    ]
    for tick in axes.ticks(0, limit, 5):
        parts.append(upright(tick, first, stroke=palette.RULE))
        parts.append(
            svg.text(pct(x(tick)), bottom + 13, f"{tick:g}", anchor="middle", fill=palette.MUTED, font_size=11)
        )
    parts.append(svg.text(pct(x(limit / 2)), bottom + 28, title, anchor="middle"))

    captions = []
    for i, bar in enumerate(bars):
        top = first + i * ROW
        ink = palette.MUTED if bar.value is None else palette.INK
        parts.append(
            svg.text(
                pct(names), top + 13, bar.name, anchor="end", dx=-6, fill=ink, font_weight=600 if bar.chosen else 400
            )
        )
        if bar.value is not None:
            width = pct(x(bar.value) - names)
            parts.append(
                svg.element("rect", x=pct(names), y=top + 3, width=width, height=ROW - 6, fill=bar.colour, rx=1)
            )
        end = x(bar.value or 0)
        inside = end > 96 - 2.2 * len(bar.caption) and bar.value is not None
        place = {"anchor": "end", "dx": -4} if inside else {"dx": 4}
        captions.append(svg.text(pct(end), top + 13, bar.caption, fill=ink, halo=not inside, font_size=11, **place))

    # Each label has a row of its own, since the chart's width in pixels is not known here.
    for row, (label, value, colour, dashed) in enumerate(references):
        if value <= limit:
            dashes = "5 3" if dashed else "none"
            parts.append(upright(value, first - 4, stroke=colour, stroke_width=1.6, stroke_dasharray=dashes))
        words, at = label + " →" * (value > limit), x(value)
        half = 0.95 * len(words)  # per cent of a phone's width
        anchor = "start" if at < half else "end" if at > 100 - half else "middle"
        y = first - 8 - LABEL * row
        parts.append(svg.text(pct(at), y, words, anchor=anchor, fill=colour, font_size=11, font_weight=600))

    spoken = "; ".join(
        [*(f"{bar.name}: {bar.caption}" for bar in bars), *(reference.label for reference in references)]
    )
    return svg.document([*parts, *captions], f"{title}. {spoken}", width="100%", height=bottom + BOTTOM)
