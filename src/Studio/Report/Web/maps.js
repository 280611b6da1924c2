"use strict";
// The farm seen from above

// A node of the flow is a byte, from 0 to the top of the colour scale.
const MISSING = 255, TOP_LEVEL = 254;

/** Axes in kilometres for a part of the farm, to the same scale both ways. */
function mapFrame(container, [west, east], [south, north], tallest, description, axes = ["x (km)", "y (km)"]) {
    const margin = 34 + 8 * Math.max(...[south, north].map(end => (end / 1000).toFixed(1).length));
    const room = container.clientWidth - margin - 14, perMetre = Math.min(room / (east - west), tallest / (north - south));
    const width = perMetre * (east - west), height = perMetre * (north - south), left = margin + (room - width) / 2, top = 24;
    const svg = sheet(container, top + height + 38, description);
    const x = scale(west / 1000, east / 1000, left, left + width, 70), y = scale(south / 1000, north / 1000, top + height, top, 36);
    leftAxis(svg, y, left, left, axes[1]);
    bottomAxis(svg, x, top + height, axes[0]);
    return { svg, left, top, width, height, perMetre, x: metres => x(metres / 1000), y: metres => y(metres / 1000) };
}

/** Lays out a picture of the flow under the rotors, and returns the function that paints a frame into it. */
function flowMap(container, flow, turbines) {
    const [columns, rows] = flow.counts;
    const ends = axis => [-0.5, flow.counts[axis] - 0.5].map(node => flow.origin[axis] + node * flow.spacing[axis]);
    const frame = mapFrame(container, ends(0), ends(1), 560, "Wind speed seen from above");
    for (const { x, y, diameter, yaw } of turbines) {
        const dx = -Math.sin(yaw) * diameter / 2, dy = Math.cos(yaw) * diameter / 2;
        shape(frame.svg, "line", { x1: frame.x(x - dx), y1: frame.y(y - dy), x2: frame.x(x + dx), y2: frame.y(y + dy), class: "rotor" });
    }

    const canvas = container.querySelector("canvas") ?? container.insertBefore(document.createElement("canvas"), container.firstChild);
    Object.assign(canvas, { width: columns, height: rows });
    ["left", "top", "width", "height"].forEach(side => canvas.style[side] = `${frame[side]}px`);
    const colours = Array.from({ length: 256 }, (_, level) =>
        level === MISSING ? [128, 128, 128, 255] : [...SPEED_COLOURS(level / TOP_LEVEL), 255]);
    const image = new ImageData(columns, rows);
    return levels => {
        decode(levels).forEach((level, node) =>
            image.data.set(colours[level], 4 * ((rows - 1 - Math.floor(node / columns)) * columns + node % columns)));
        canvas.getContext("2d").putImageData(image, 0, 0);
    };
}

/**
 * The turbines, coloured by a layer {name, unit, values, isSigned}. One whose value is not known is hollow.
 * A click calls choose with a turbine's index, and whether Shift was held.
 */
function drawLayout(container, legend, turbines, layer, { axes, downwind, choose }) {
    const [xs, ys] = ["x", "y"].map(axis => extent(turbines.map(turbine => turbine[axis])));
    const margin = Math.max(2 * turbines[0].diameter, 0.1 * (xs[1] - xs[0]), 0.1 * (ys[1] - ys[0]));
    const frame = mapFrame(container, [xs[0] - margin, xs[1] + margin], [ys[0] - margin, ys[1] + margin], 380, "The layout", axes);
    const known = layer.values.filter(value => value !== null), colours = layer.isSigned ? SIGNED_COLOURS : MAP_COLOURS;
    const [low, high] = extent(layer.isSigned ? known.flatMap(value => [-value, value]) : known);
    const isEven = known.length === 0 || brief(low) === brief(high);
    shape(frame.svg, "rect", { x: frame.left, y: frame.top, width: frame.width, height: frame.height, fill: "none", class: "rule" });
    if (downwind) {
        const turn = -Math.atan2(downwind[1], downwind[0]) * 180 / Math.PI;
        const transform = `translate(${frame.left + 12} ${frame.top - 12}) rotate(${turn})`;
        shape(frame.svg, "path", { d: "M-10 0H10M4-4L10 0L4 4", class: "arrow", transform });
        shape(frame.svg, "text", { x: frame.left + 28, y: frame.top - 8 }, "wind");
    }

    turbines.forEach((turbine, index) => {
        const value = layer.values[index], at = { cx: frame.x(turbine.x), cy: frame.y(turbine.y) };
        const fill = value === null ? "transparent" : `rgb(${colours(isEven ? 0.5 : (value - low) / (high - low))})`;
        const r = Math.min(Math.max(1.3 * turbine.diameter * frame.perMetre, 2), 13);
        const site = shape(frame.svg, "circle",
            { ...at, r, fill, "stroke-width": Math.min(0.8, r / 10), class: choose ? "site link" : "site" });
        shape(site, "title", {}, `${turbine.name}: ${value === null ? "not known" : `${brief(value)} ${layer.unit}`}`);
        if (choose) site.addEventListener("click", event => choose(index, event.shiftKey));
        if (turbines.length <= 16) {
            shape(frame.svg, "text", { x: at.cx, y: at.cy + r + 14, "text-anchor": "middle" }, turbine.name.slice(0, 12));
        }
    });

    const same = known.length > 0 ? `${brief(low)} ${layer.unit}` : "not known";
    if (isEven) legend.replaceChildren(element("span", { textContent: `${layer.name}: ${same}` }));
    else colourScale(legend, colours, low, high, layer.unit);
}
