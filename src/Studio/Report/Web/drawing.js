"use strict";
// Shared by the charts and the maps. Text only ever enters the page through textContent.

const AXIS_WIDTH = 72;
const byId = id => document.getElementById(id);
const decode = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
const brief = (value, digits = 4) => value === null ? "–" : tickLabel(Number(value.toPrecision(digits)));
const extent = values => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

const fillChoices = (select, names) => select.replaceChildren(...names.map((name, index) => new Option(name, index)));
const themeColour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const lineColours = () => themeColour("lines").split(/\s+/);

function element(tag, properties, parent) {
    const made = Object.assign(document.createElement(tag), properties);
    parent?.append(made);
    return made;
}

const button = (parent, textContent, title, onclick) =>
    element("button", { type: "button", textContent, title, ariaLabel: title, onclick }, parent);

/** Calls a function when the page's width or colours change. A phone's height changes as it scrolls, which needs no new drawing. */
function whenLooksChange(draw) {
    let width = document.body.clientWidth;
    new ResizeObserver(() => {
        if (width === document.body.clientWidth) return;
        width = document.body.clientWidth;
        requestAnimationFrame(draw);
    }).observe(document.body);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
}

function shape(parent, tag, attributes, text) {
    const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    if (text !== undefined) made.textContent = text;
    return made;
}

/** Replaces a container's drawing with an empty one of the container's width. */
function sheet(container, height, description) {
    container.querySelector("svg")?.remove();
    return shape(container, "svg", { width: container.clientWidth, height, role: "img", "aria-label": description });
}

/** At most about so many round values within a range. */
function roundTicks(low, high, most) {
    const rough = (high - low) / Math.max(2, most), unit = 10 ** Math.floor(Math.log10(rough));
    const step = unit * [1, 2, 5, 10].find(factor => factor * unit >= rough * 0.999), first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}

/** The logarithms of round values, within a range of logarithms. */
function logarithmicTicks(low, high, most) {
    if (high - low < 1) return roundTicks(10 ** low, 10 ** high, most / 1.5).map(Math.log10);
    const every = Math.ceil((high - low) / most), factors = most >= 3 * (high - low) ? [1, 2, 5] : [1];
    return Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, i) => Math.floor(low) + i)
        .filter(decade => decade % every === 0).flatMap(decade => factors.map(factor => decade + Math.log10(factor)))
        .filter(tick => tick >= low && tick <= high);
}

function tickLabel(value) {
    const round = Number(value.toPrecision(10)), size = Math.abs(round);
    return size >= 1e6 || (size > 0 && size < 1e-3) ? round.toExponential().replace("+", "") : String(round);
}

const powerLabel = logarithm => tickLabel(10 ** logarithm);

/** A linear map from values, or their logarithms, to pixels, with ticks and labels for an axis. */
function scale(low, high, from, to, pixelsPerTick, isLogarithmic) {
    const map = value => from + (to - from) * (value - low) / (high - low);
    map.ticks = (isLogarithmic ? logarithmicTicks : roundTicks)(low, high, Math.abs(to - from) / pixelsPerTick);
    map.label = isLogarithmic ? powerLabel : tickLabel;
    map.middle = (from + to) / 2;
    return map;
}

/** An upright axis, with rules across to the right. */
function leftAxis(svg, y, left, right, title) {
    for (const tick of y.ticks) {
        shape(svg, "line", { x1: left, x2: right, y1: y(tick), y2: y(tick), class: "rule" });
        shape(svg, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, y.label(tick));
    }

    const x = Math.max(12, left - 16 - 8 * Math.max(...y.ticks.map(tick => y.label(tick).length), 1));
    shape(svg, "text", { transform: `translate(${x} ${y.middle}) rotate(-90)`, "text-anchor": "middle" }, title);
}

function bottomAxis(svg, x, bottom, title) {
    x.ticks.forEach(tick => shape(svg, "text", { x: x(tick), y: bottom + 16, "text-anchor": "middle" }, x.label(tick)));
    shape(svg, "text", { x: x.middle, y: bottom + 32, "text-anchor": "middle" }, title);
}

/** A colour map through evenly spaced stops: takes 0 to 1, gives red, green and blue. */
function palette(stops) {
    return share => {
        const place = Math.min(Math.max(share, 0), 1) * (stops.length - 1), index = Math.min(Math.floor(place), stops.length - 2);
        return stops[index].map((value, channel) => Math.round(value + (stops[index + 1][channel] - value) * (place - index)));
    };
}

const SPEED_COLOURS = palette([[38, 20, 84], [44, 82, 150], [52, 146, 180], [140, 204, 196], [232, 242, 214], [252, 214, 130]]);
const MAP_COLOURS = palette([[70, 24, 100], [170, 52, 106], [236, 120, 62], [250, 220, 100]]);
const SIGNED_COLOURS = palette([[33, 102, 172], [146, 197, 222], [244, 244, 244], [244, 165, 130], [178, 24, 43]]);

function colourScale(container, colours, low, high, unit) {
    const [from, ramp, to] = ["span", "i", "span"].map(tag => document.createElement(tag));
    from.textContent = brief(low);
    to.textContent = `${brief(high)} ${unit}`;
    ramp.style.background = `linear-gradient(to right, ${Array.from({ length: 16 }, (_, i) => `rgb(${colours(i / 15)})`)})`;
    container.replaceChildren(from, ramp, to);
}
