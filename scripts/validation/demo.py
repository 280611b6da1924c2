"""The picture of the case that `clusterfarm init` writes with no options."""
import csv
from statistics import fmean

from cases import clusterfarm, init, last_slice
from plots import INK, Panel, save, shade_keys


def demo(_data, work, images):
    deck = init(work / "demo")
    clusterfarm(deck)
    xs, ys, speeds = last_slice(deck.parent, "XY")
    smooth = [[fmean(u for row in speeds[max(j - 1, 0):j + 2] for u in row[max(i - 1, 0):i + 2])
        for i in range(len(xs))] for j in range(len(ys))]
    size, levels = (780, round(780 * (ys[-1] - ys[0]) / (xs[-1] - xs[0]))), [9, 8, 7, 6, 5, 4, 3]
    panel = Panel("Wind at hub height", "x (m)", range(0, int(xs[-1]), 500), "y (m)", [-500, 0, 500], size,
        ((xs[0], xs[-1]), (ys[0], ys[-1])))
    panel.contours(xs, ys, smooth, levels)
    with (deck.parent / "case.sites.csv").open(encoding="utf-8-sig") as file:
        for site in csv.DictReader(file):
            x, y = float(site["downwind (m)"]), float(site["leftward (m)"])
            panel.line([x, x], [y - 63, y + 63], INK, width=4)
    save(images / "demo.svg", [panel], shade_keys(levels, " m/s"))
