"""Draws the comparison as SVG: a bar for each tier of cvm and a mark for each peer, against the fastest interpreter."""
from collections.abc import Iterator
from html import escape
from statistics import geometric_mean

WIDTH, LEFT, RIGHT, TOP, ROW = 860, 170, 30, 84, 22
LARGEST_RATIO = 1.5  # A mark beyond this sits at the edge, with its value beside it.
COMPILED, INTERPRETED = "cvm", "cvm --jit=off"
BAR_COLOURS = {INTERPRETED: "#8fc4e6", COMPILED: "#0072b2"}  # The shorter bar is drawn last.
PEER_COLOURS = {"Lua 5.4": "#d55e00", "LuaJIT -joff": "#e69f00", "Python": "#cc79a7", "LuaJIT": "#009e73",
                "C++": "#555555"}
COMPILERS = ("LuaJIT", "C++")


def x_of(ratio: float) -> float:
    return round(LEFT + min(ratio, LARGEST_RATIO) / LARGEST_RATIO * (WIDTH - LEFT - RIGHT), 1)


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{escape(content)}</text>'


def bar(tier: str, x: float, y: float, width: float) -> str:
    return f'<rect x="{x}" y="{y - 7}" width="{width:.1f}" height="14" fill="{BAR_COLOURS[tier]}"/>'


def mark(peer: str, x: float, y: float) -> str:
    """Hollow for a compiler, and filled for an interpreter."""
    colour = PEER_COLOURS[peer]
    fill = "white" if peer in COMPILERS else colour
    return f'<circle cx="{x}" cy="{y}" r="4" fill="{fill}" stroke="{colour}" stroke-width="2"/>'


def legend(y: float) -> Iterator[str]:
    x = 12
    for tier in (COMPILED, INTERPRETED):
        yield bar(tier, x, y, 18) + text(x + 24, y + 4, tier)
        x += 60 + 7 * len(tier)
    for peer in PEER_COLOURS:
        yield mark(peer, x, y) + text(x + 10, y + 4, peer)
        x += 44 + 7 * len(peer)


def axis(bottom: float) -> Iterator[str]:
    for half in range(int(LARGEST_RATIO * 2) + 1):
        x = x_of(half / 2)
        yield f'<path d="M{x} {TOP - 12}V{bottom}" stroke="{"#333" if half == 2 else "#ddd"}"/>'
        yield text(x, bottom + 16, f"{half / 2:g}", 'text-anchor="middle"')


def row(name: str, ratios: dict[str, float], y: float) -> Iterator[str]:
    yield text(12, y + 4, name)
    yield text(LEFT - 44, y + 4, f"{ratios[COMPILED]:.2f}", 'text-anchor="end" font-weight="bold"')
    yield text(LEFT - 8, y + 4, f"{ratios[INTERPRETED]:.2f}", 'text-anchor="end"')
    for tier in BAR_COLOURS:
        yield bar(tier, LEFT, y, x_of(ratios[tier]) - LEFT)
    for peer in PEER_COLOURS:
        if peer in ratios:
            yield mark(peer, x_of(ratios[peer]), y)
    if (slowest := max(ratios.values())) > LARGEST_RATIO:
        yield text(x_of(LARGEST_RATIO) - 9, y + 4, f"{slowest:.1f}", 'text-anchor="end"')


def draw(benchmarks: dict[str, dict[str, float]]) -> str:
    """`benchmarks` gives each contender's time as a multiple of the fastest interpreter's."""
    bottom = TOP + ROW * len(benchmarks) - 10
    means = {tier: geometric_mean(ratios[tier] for ratios in benchmarks.values()) for tier in BAR_COLOURS}
    title = ("CPU time as a share of the fastest other interpreter's (less is better). "
             f"Geometric mean: {means[COMPILED]:.2f}, and {means[INTERPRETED]:.2f} with --jit=off")
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 28}" '
             'font-family="sans-serif" font-size="12" fill="#222">',
             f"<title>{escape(title)}</title>", '<rect width="100%" height="100%" fill="white"/>',
             text(12, 24, title, 'font-size="14"'), *legend(50), *axis(bottom)]
    for index, name in enumerate(sorted(benchmarks, key=lambda name: benchmarks[name][COMPILED])):
        parts += row(name, benchmarks[name], TOP + ROW * index)
    return "\n".join([*parts, "</svg>\n"])
