"use strict";
// Plots by compass direction, north up.

/**
 * Draws a wedge for each sector {direction, width, tip, parts, error}. Its parts [from, to] take the colours of the keys {name, colour};
 * parts that are not known leave a cross. An error [from, to] is a line along the radius.
 */
function drawPolar(container, keyList, sectors, keys, unit, description) {
    const size = Math.min(container.clientWidth, 420), radius = size / 2 - 24, svg = sheet(container, size, description);
    const [low, high] = extent([0, ...sectors.flatMap(sector => [...sector.parts?.flat() ?? [], ...sector.error ?? []])]);
    const r = scale(low, high > low ? high : 1, 0, radius, 38);
    const plot = shape(svg, "g", { transform: `translate(${container.clientWidth / 2} ${size / 2})` });
    const at = (degrees, length) => [Math.sin(degrees * Math.PI / 180) * length, -Math.cos(degrees * Math.PI / 180) * length];
    const label = ([x, y], text, kind = "") => shape(plot, "text", { x, y: y + 4, "text-anchor": "middle", class: kind }, text);
    const rings = r.ticks.filter(tick => tick > low);
    [radius, ...rings.map(r)].forEach(ring => shape(plot, "circle", { r: ring, fill: "none", class: "rule" }));
    for (let degrees = 0; degrees < 360; degrees += 30) {
        shape(plot, "path", { d: `M0 0L${at(degrees, radius)}`, class: "rule" });
        label(at(degrees, radius + 14), degrees % 90 === 0 ? "NESW"[degrees / 90] : `${degrees}°`);
    }

    for (const { direction, width, tip, parts, error } of sectors) {
        const group = shape(plot, "g", { class: "sector" }), half = Math.min(width, 359) * (sectors.length > 90 ? 0.5 : 0.45);
        const arc = (length, sweep) =>
            `${at(direction + (sweep ? -half : half), length)}A${length} ${length} 0 ${Number(half > 90)} ${sweep} `
            + `${at(direction + (sweep ? half : -half), length)}`;
        shape(group, "title", {}, `From ${brief(direction)}°: ${tip}`);
        parts?.forEach(([from, to], index) =>
            shape(group, "path", { d: `M${arc(r(to), 1)}L${arc(r(from), 0)}Z`, fill: keys[index].colour }));
        if (error) shape(group, "path", { d: `M${at(direction, r(error[0]))}L${at(direction, r(error[1]))}`, class: "error" });
        if (!parts) shape(group, "path", { d: `M${at(direction, radius - 10)}m-4-4l8 8m0-8l-8 8`, class: "mark" });
    }

    // The rings are labelled where the wedges are shortest.
    const reach = degrees => Math.max(0, ...sectors.filter(sector => angleBetween(sector.direction, degrees) < 25 + sector.width / 2)
        .flatMap(sector => sector.parts?.flat().map(r) ?? [radius]));
    const side = [15, 345, 165, 195, 45, 135, 225, 315].reduce((best, degrees) => reach(degrees) < reach(best) ? degrees : best);
    rings.forEach(tick => label(at(side, r(tick) - 6), `${r.label(tick)}${tick === rings.at(-1) ? ` ${unit}` : ""}`, "halo"));

    keyList.replaceChildren();
    for (const { name, colour } of keys) {
        const entry = element("li", {}, keyList);
        element("i", {}, entry).style.background = colour;
        entry.append(name);
    }

    if (sectors.some(sector => sector.error)) element("li", { textContent: "lines: ± one standard error" }, keyList);
    if (sectors.some(sector => !sector.parts)) element("li", { textContent: "× not known" }, keyList);
}

const angleBetween = (one, other) => Math.abs(((one - other) % 360 + 540) % 360 - 180);
