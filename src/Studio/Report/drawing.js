"use strict";
// Shared by the charts and the maps. Text only ever enters the page through textContent.

const MISSING = 255, TOP_LEVEL = 254;
const byId = id => document.getElementById(id);
const decode = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
const brief = value => value === null ? "–" : String(Number(value.toPrecision(4)));
const extent = values => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

function shape(parent, tag, attributes, text) {
    const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    if (text !== undefined) element.textContent = text;
    return element;
}

/** Replaces a container's drawing with an empty one of the container's width. */
function sheet(container, height, description) {
    container.querySelector("svg")?.remove();
    return shape(container, "svg", { width: container.clientWidth, height, role: "img", "aria-label": description });
}

/** A linear map from values to pixels, with round values for an axis. */
function scale(low, high, from, to, pixelsPerTick) {
    const map = value => from + (to - from) * (value - low) / (high - low);
    const rough = (high - low) / Math.max(2, Math.abs(to - from) / pixelsPerTick), unit = 10 ** Math.floor(Math.log10(rough));
    const step = unit * [1, 2, 5, 10].find(factor => factor * unit >= rough * 0.999), first = Math.ceil(low / step);
    map.ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
    return map;
}

const tickLabel = value => Math.abs(value) >= 1e6 ? value.toExponential().replace("+", "") : String(value);

function leftAxis(svg, y, left, right) {
    for (const tick of y.ticks) {
        shape(svg, "line", { x1: left, x2: right, y1: y(tick), y2: y(tick), class: "rule" });
        shape(svg, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, tickLabel(tick));
    }
}

function bottomAxis(svg, x, bottom, title) {
    x.ticks.forEach(tick => shape(svg, "text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, tickLabel(tick)));
    shape(svg, "text", { x: "50%", y: bottom + 32, "text-anchor": "middle" }, title);
}

/** A colour map through evenly spaced stops: takes 0 to 1, gives red, green and blue. */
function palette(stops) {
    return share => {
        const place = Math.min(Math.max(share, 0), 1) * (stops.length - 1), index = Math.min(Math.floor(place), stops.length - 2);
        return stops[index].map((value, channel) => Math.round(value + (stops[index + 1][channel] - value) * (place - index)));
    };
}

const SPEED_COLOURS = palette([[38, 20, 84], [44, 82, 150], [52, 146, 180], [140, 204, 196], [232, 242, 214], [252, 214, 130]]);
const POWER_COLOURS = palette([[70, 24, 100], [170, 52, 106], [236, 120, 62], [250, 220, 100]]);

function colourScale(container, colours, low, high, unit) {
    const [from, ramp, to] = ["span", "i", "span"].map(tag => document.createElement(tag));
    from.textContent = brief(low);
    to.textContent = `${brief(high)} ${unit}`;
    ramp.style.background = `linear-gradient(to right, ${Array.from({ length: 16 }, (_, i) => `rgb(${colours(i / 15)})`)})`;
    container.className = "scale";
    container.replaceChildren(from, ramp, to);
}
