"use strict";
// Bar charts

const CHART = { left: AXIS_WIDTH, right: 14, top: 10, bottom: 220, height: 246 };

/** One upright bar for each {name, value}; names are thinned out where they would collide. */
function drawBars(container, bars, quantity, unit) {
    const svg = sheet(container, CHART.height, `${quantity} in ${unit}`), right = container.clientWidth - CHART.right;
    const [low, high] = extent([0, ...bars.map(bar => bar.value ?? 0)]);
    const y = scale(low, high > low ? high + 0.05 * (high - low) : 1, CHART.bottom, CHART.top, 40);
    const pitch = (right - CHART.left) / bars.length;
    const names = bars.map(bar => bar.name.length > 16 ? bar.name.slice(0, 15) + "…" : bar.name);
    const every = Math.ceil((7 * extent(names.map(name => name.length))[1] + 10) / pitch), width = Math.min(0.8 * pitch, 70);
    leftAxis(svg, y, CHART.left, right, `${quantity} (${unit})`);
    bars.forEach((bar, i) => {
        const x = CHART.left + (i + 0.5) * pitch, end = y(bar.value ?? 0);
        const [top, bottom] = bar.value === null ? [CHART.top, CHART.bottom] : [Math.min(end, y(0)), Math.max(end, y(0))];
        const kind = bar.value === null ? "shade" : "bar";
        const box = shape(svg, "rect", { x: x - width / 2, width, y: top, height: bottom - top, class: kind });
        shape(box, "title", {}, `${bar.name}: ${bar.value === null ? "not known" : `${brief(bar.value)} ${unit}`}`);
        if (i % every === 0) shape(svg, "text", { x, y: CHART.bottom + 16, "text-anchor": "middle" }, names[i]);
    });
    if (bars.some(bar => bar.value === null)) {
        shape(svg, "text", { x: right - 4, y: CHART.top + 14, "text-anchor": "end", class: "halo" }, "grey: not known");
    }
}

function drawTiming(container, phases) {
    const row = 26, svg = sheet(container, row * phases.length + 38, "Time in each phase");
    const left = Math.min(container.clientWidth / 2, 7 * extent(phases.map(phase => phase.name.length))[1] + 12);
    const x = scale(0, extent(phases.map(phase => phase.max))[1] || 1, left, container.clientWidth - 64, 80);
    bottomAxis(svg, x, row * phases.length, "wall time (s)");
    phases.forEach((phase, i) => {
        shape(svg, "text", { x: left - 8, y: row * i + 17, "text-anchor": "end" }, phase.name);
        shape(svg, "rect", { x: left, y: row * i + 5, width: x(phase.mean) - left, height: row - 10, rx: 2, class: "bar" });
        shape(svg, "line", { x1: x(phase.max), x2: x(phase.max), y1: row * i + 3, y2: row * i + row - 3, class: "mark" });
        shape(svg, "text", { x: x(phase.max) + 6, y: row * i + 17 }, `${phase.mean.toFixed(2)} s`);
    });
}
