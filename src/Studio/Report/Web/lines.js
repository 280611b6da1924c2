"use strict";
// Unpacks a channel into a line {x, low, high}: ascending places, and the bounds there, null in a gap. Unless the line is a band,
// low and high are one array.

const MISSING_LEVEL = 65535;

function unpack({ low, high, bytes }) {
    return Array.from(new Uint16Array(decode(bytes).buffer), level =>
        level === MISSING_LEVEL ? null : low + (high - low) * level / (MISSING_LEVEL - 1));
}

/** The index of the last of some ascending places that is not beyond a value, or 0. */
function lastUpTo(places, value) {
    let [first, last] = [0, places.length - 1];
    while (first < last) {
        const middle = (first + last + 1) >> 1;
        if (places[middle] <= value) first = middle;
        else last = middle - 1;
    }

    return first;
}

function rowTimes(knots) {
    const rows = knots.map(knot => knot.row);
    return row => {
        const index = lastUpTo(rows, row), from = knots[index], to = knots[index + 1];
        return to ? from.time + (to.time - from.time) * (row - from.row) / (to.row - from.row) : from.time;
    };
}

/** A channel against time. A band's stretch is level from its first row to its last, so it encloses the true line at any zoom. */
function timeLine({ knots }, { trace }) {
    const time = rowTimes(knots), last = knots.at(-1).row;
    if (trace.values) {
        const values = Array.from(new Float32Array(decode(trace.values).buffer), value => Number.isFinite(value) ? value : null);
        const isConstant = values.length <= last, y = isConstant ? [values[0], values[0]] : values;
        return { x: isConstant ? [time(0), time(last)] : values.map((_, row) => time(row)), low: y, high: y, hasRows: !isConstant };
    }

    const bounds = unpack(trace.band), line = { x: [], low: [], high: [], stretch: time(trace.stride) - time(0) };
    for (let stretch = 0; stretch < bounds.length / 2; stretch++) {
        for (const row of new Set([stretch * trace.stride, Math.min((stretch + 1) * trace.stride - 1, last)])) {
            line.x.push(time(row));
            line.low.push(bounds[2 * stretch]);
            line.high.push(bounds[2 * stretch + 1]);
        }
    }

    return line;
}

/** A channel's spectrum, as the logarithms of frequency and density; null if it has none. */
function spectrumLine(bands, { spectrum }) {
    if (!spectrum) return null;
    const { centres, resolution } = bands[spectrum.bands], y = unpack(spectrum.logarithms);
    const [below, top] = centres.slice(-2);
    return { x: centres.map(Math.log10), low: y, high: y, resolution, bandWidth: top - below > 1.25 * resolution ? top / below - 1 : 0 };
}

/** The first and last index of a line that are needed to draw it between two places. */
const visiblePart = (line, [from, to]) => [lastUpTo(line.x, from), Math.min(lastUpTo(line.x, to) + 1, line.x.length - 1)];

/** The range of values that shows some lines between two places, with a margin. */
function valueRange(lines, view) {
    const [low, high] = extent(lines.flatMap(line => {
        const [first, last] = visiblePart(line, view);
        return [line.low, line.high].flatMap(side => side.slice(first, last + 1)).filter(value => value !== null);
    }));
    const margin = 0.05 * (high - low) || 0.05 * Math.abs(high) || 1;
    return low <= high ? [low - margin, high + margin] : [0, 1];
}

/** A line's bounds at its point nearest to a place; null beyond its ends or in a gap. */
function boundsAt(line, place) {
    if (place < line.x[0] || place > line.x.at(-1)) return null;
    const before = lastUpTo(line.x, place), index = line.x[before + 1] - place < place - line.x[before] ? before + 1 : before;
    return line.low[index] === null ? null : [line.low[index], line.high[index]];
}
