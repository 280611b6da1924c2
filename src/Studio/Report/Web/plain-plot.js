"use strict";
// Stands in for plot.js in a program that was built without uPlot: the same lines as a still picture.

const PLOT_HELP = "This program was built without uPlot, so the charts ignore the mouse; zoom and pan with the buttons.";

/** SVG's path for a part of a line, broken at its gaps. A band goes out along its top and back along its bottom. */
function linePath(line, [first, last], x, y) {
    const runs = [[]];
    for (let index = first; index <= last; index++) {
        if (line.low[index] === null) runs.push([]);
        else runs.at(-1).push(index);
    }

    const edge = (run, side) => run.map(index => `${x(line.x[index]).toFixed(1)},${y(side[index]).toFixed(1)}`);
    return runs.filter(run => run.length > 0).map(run =>
        line.low === line.high ? `M${edge(run, line.high)}` : `M${edge(run, line.high)},${edge(run, line.low).reverse()}Z`).join("");
}

/** Makes a panel's plot in a container, and returns {show(view, values), destroy()}. */
function makePlot(container, panel) {
    const show = (view, values) => {
        const svg = sheet(container, panel.height, `${panel.yTitle} against ${panel.xTitle}`);
        const [left, right, top, bottom] = [AXIS_WIDTH, container.clientWidth - 20, 8, panel.height - 40];
        const x = scale(...view, left, right, 80, panel.isLogarithmic), y = scale(...values, bottom, top, 36, panel.isLogarithmic);
        const box = { x: left, y: top, width: right - left, height: bottom - top };
        const startUp = panel.isLogarithmic ? 0 : Math.min(Math.max(x(panel.start), left), right) - left;
        shape(svg, "rect", { ...box, width: startUp, class: "shade" });
        leftAxis(svg, y, left, right, panel.yTitle);
        bottomAxis(svg, x, bottom, panel.xTitle);
        const clipped = shape(svg, "svg", { ...box, viewBox: Object.values(box).join(" ") });
        for (const line of panel.lines) {
            const d = linePath(line, visiblePart(line, view), x, y), fill = line.low === line.high ? "none" : `${line.colour}55`;
            shape(clipped, "path", { d, fill, stroke: line.colour, "stroke-dasharray": line.dash, class: "trace" });
        }
    };
    return { show, destroy: () => container.replaceChildren() };
}
