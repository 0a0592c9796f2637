"""Line charts side by side, as SVG. The horizontal axis runs from 0 to 100."""

import math
from collections.abc import Iterator

Curve = list[tuple[float, float]]

WIDTH, HEIGHT = 300, 220
LEFT, TOP, BELOW, GAP = 64, 36, 48, 56
COLOURS = ["#0b62a4", "#b8541a"]


def draw(panels: dict[str, dict[str, Curve]], across: str, up: str) -> str:
    stride = LEFT + WIDTH + GAP
    size = f'width="{stride * len(panels)}" height="{TOP + HEIGHT + BELOW}"'
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">']
    lines.append(f'<rect {size} fill="white"/>')
    for index, (title, curves) in enumerate(panels.items()):
        lines.append(f'<g transform="translate({LEFT + index * stride} {TOP})" text-anchor="middle">')
        lines += [*labels(title, across, up), *chart(curves), "</g>"]
    return "\n".join([*lines, "</svg>\n"])


def labels(title: str, across: str, up: str) -> Iterator[str]:
    yield f'<text x="{WIDTH / 2}" y="-14" font-size="14" font-weight="bold">{title}</text>'
    yield f'<text x="{WIDTH / 2}" y="{HEIGHT + 38}">{across}</text>'
    yield f'<text transform="translate(-44 {HEIGHT / 2}) rotate(-90)">{up}</text>'
    for percent in range(0, 101, 20):
        yield f'<text x="{percent * WIDTH / 100}" y="{HEIGHT + 18}">{percent}</text>'


def chart(curves: dict[str, Curve]) -> Iterator[str]:
    highest = max(value for curve in curves.values() for _, value in curve)
    step = next(step for power in range(9) for digit in (1, 2, 5) if 6 * (step := digit * 10**power) >= highest)
    top = step * math.ceil(highest / step)

    def height(value: float) -> float:
        return round(HEIGHT * (1 - value / top), 1)

    for value in range(0, top + 1, step):
        yield f'<path d="M0 {height(value)}h{WIDTH}" stroke="#ddd"/>'
        yield f'<text x="-8" y="{height(value) + 4:.1f}" text-anchor="end">{value}</text>'
    for (name, curve), colour in zip(curves.items(), COLOURS):
        points = [(round(percent * WIDTH / 100, 1), height(value)) for percent, value in curve]
        path = " ".join(f"{x},{y}" for x, y in points)
        yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>'
        yield from (f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points)
        x, y = points[len(points) // 3]
        yield f'<text x="{x}" y="{y - 12:.1f}" fill="{colour}" font-weight="bold">{name}</text>'
