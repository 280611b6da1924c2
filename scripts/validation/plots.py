"""Small plain SVG figures: panels of lines, dots and filled contours."""
from html import escape
from math import isnan

BLUE, ORANGE, INK = "#1f6f9f", "#c2571a", "#222"
SHADES = ["#fcd682", "#e8f2d6", "#b4dcca", "#70b8be", "#3492b4", "#2c62a0", "#293a7e", "#261454"]


class Panel:
    """Axes that run from the first tick to the last, unless limits are given."""

    def __init__(self, title, x_title, x_ticks, y_title, y_ticks, size=(230, 170), limits=None):
        self.width, self.height = size
        self.limits = limits or ((x_ticks[0], x_ticks[-1]), (y_ticks[0], y_ticks[-1]))
        self.parts = [text(self.width / 2, -8, title, 'font-weight="600"'), text(self.width / 2, self.height + 32, x_title),
                      text(-self.height / 2, -38, y_title, 'transform="rotate(-90)"')]
        for tick in x_ticks:
            self.parts.append(text(self.at(tick, 0)[0], self.height + 15, f"{tick:g}"))
        for tick in y_ticks:
            y = self.at(0, tick)[1]
            self.parts += [f'<path d="M0 {y:g}H{self.width}" stroke="#e3e7eb"/>', text(-5, y + 4, f"{tick:g}", 'text-anchor="end"')]

    def at(self, x, y):
        (left, right), (bottom, top) = self.limits
        return round(self.width * (x - left) / (right - left), 1), round(self.height * (top - y) / (top - bottom), 1)

    def points(self, xs, ys):
        return [self.at(x, y) for x, y in zip(xs, ys) if not isnan(y)]

    def line(self, xs, ys, colour, width=2):
        path = " ".join(f"{x:g},{y:g}" for x, y in self.points(xs, ys))
        self.parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>')
        return self

    def dots(self, xs, ys, radius=3):
        self.parts.append("".join(f'<circle cx="{x:g}" cy="{y:g}" r="{radius}"/>' for x, y in self.points(xs, ys)))
        return self

    def contours(self, xs, ys, values, levels):
        """Shades values[y][x] a step darker below each of the falling levels."""
        self.parts.append(f'<rect width="{self.width}" height="{self.height}" fill="{shades(levels)[0]}"/>')
        for level, shade in zip(levels, shades(levels)[1:]):
            loops = [[self.at(*point) for point in loop[::1 + (len(loop) > 100)]]
                for loop in outlines(xs, ys, values, level) if len(loop) > 8]
            path = "".join("M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in loop) + "Z" for loop in loops)
            self.parts.append(f'<path d="{path}" fill="{shade}" fill-rule="evenodd" stroke-linejoin="round"/>')
        return self


def outlines(xs, ys, values, level):
    """The closed curves round the values below a level, by marching squares on a grid with a high border."""
    xs, ys = [xs[0], *xs, xs[-1]], [ys[0], *ys, ys[-1]]
    grid = [[level + 1] * len(xs), *([level + 1, *row, level + 1] for row in values), [level + 1] * len(xs)]
    following = {}
    for j in range(len(ys) - 1):
        for i in range(len(xs) - 1):
            corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)]
            cut = [(a, b) for a, b in zip(corners, corners[1:]) if (grid[a[1]][a[0]] < level) != (grid[b[1]][b[0]] < level)]
            for (a, b), after in zip(cut, cut[1:] + cut[:1]):
                if grid[a[1]][a[0]] < level:
                    following[a, b] = after[::-1]
    while following:
        edge, loop = next(iter(following)), []
        while edge in following:
            (i, j), (k, m) = edge
            share = (level - grid[j][i]) / (grid[m][k] - grid[j][i])
            loop.append((xs[i] + share * (xs[k] - xs[i]), ys[j] + share * (ys[m] - ys[j])))
            edge = following.pop(edge)
        yield loop


def text(x, y, words, attributes=""):
    return f'<text x="{x:g}" y="{y:g}" {attributes}>{escape(words)}</text>'


def shades(levels):
    return SHADES[-len(levels) - 1:]


def shade_keys(levels, unit):
    return list(zip([f"above {levels[0]:g}{unit}", *(f"< {level:g}" for level in levels)], shades(levels)))


def save(path, panels, keys, columns=3):
    """Writes panels of one size in rows, above a legend of (words, colour)."""
    pitch = panels[0].width + 66, panels[0].height + 70
    width, height = pitch[0] * min(columns, len(panels)) + 6, pitch[1] * -(-len(panels) // columns) + 30
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
             f'font-family="sans-serif" font-size="12" text-anchor="middle" fill="{INK}">',
             '<rect width="100%" height="100%" fill="#fff"/>']
    for n, panel in enumerate(panels):
        parts += [f'<g transform="translate({56 + n % columns * pitch[0]} {28 + n // columns * pitch[1]})">', *panel.parts,
                  f'<rect width="{panel.width}" height="{panel.height}" fill="none" stroke="#8a97a3"/></g>']
    x = 56
    for words, colour in keys:
        parts += [f'<rect x="{x}" y="{height - 22}" width="12" height="12" fill="{colour}"/>',
            text(x + 17, height - 12, words, 'text-anchor="start"')]
        x += 28 + 7 * len(words)
    path.write_text("\n".join(parts) + "\n</svg>\n")
