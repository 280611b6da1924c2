"use strict";
// Joins a study's drawings to its data and controls. An energy is [gross, net, the net's error], each null if it is not known.

const study = JSON.parse(document.querySelector(".study-data").textContent);
const MAP_AXES = ["east (km)", "north (km)"];
const lossOf = ([gross, net]) => gross > 0 && net !== null ? 100 * (1 - net / gross) : null;
const downwindOf = direction => [-Math.sin(direction * Math.PI / 180), -Math.cos(direction * Math.PI / 180)];
const ENERGY_LAYERS = [
    { name: "Net energy", unit: "GWh", of: energy => energy[1] },
    { name: "Wake loss", unit: "%", of: lossOf },
    { name: "Gross energy", unit: "GWh", of: energy => energy[0] },
];

// A direction that stands only for itself is drawn as a narrow wedge, clear of its neighbours.
const sectors = study.directions.map(sector => ({
    ...sector,
    width: sector.width || Math.min(10, ...study.directions.map(other => angleBetween(other.direction, sector.direction) || 360)),
}));

function showRose() {
    const edges = study.speedBands;
    const keys = edges.map((edge, band) => ({
        name: band + 1 < edges.length ? `${edge}–${edges[band + 1]}` : `over ${edge} m/s`,
        colour: `rgb(${MAP_COLOURS(band / (edges.length - 1))})`,
    }));
    drawPolar(byId("rose"), byId("rose-key"), sectors.map(sector => {
        let sum = 0;
        const parts = sector.bands.map(share => [sum, sum += 100 * share]);
        return { ...sector, parts, tip: `${brief(sum)} % of the year` };
    }), keys, "%", "The wind rose");
}

function showMap() {
    const layer = [...ENERGY_LAYERS, ...study.layers][byId("layer").value];
    const sector = layer.of ? sectors[byId("sector").value - 1] : undefined;
    byId("sector").hidden = !layer.of;
    const values = layer.values ?? (sector?.turbines ?? study.year).map(layer.of);
    drawLayout(byId("map"), byId("map-scale"), study.turbines, { ...layer, values }, {
        axes: MAP_AXES,
        downwind: sector && downwindOf(sector.direction),
        choose: index => {
            byId("subject").value = index + 1;
            showDirections();
            byId("energy").scrollIntoView({ block: "center", behavior: "smooth" });
        },
    });
}

function showDirections() {
    const energies = sectors.map(sector => sector.turbines[byId("subject").value - 1] ?? sector.farm);
    const around = (value, error) => value !== null && error > 0 ? [value - error, value + error] : null;
    const net = { name: "net", colour: themeColour("accent") }, lost = { name: "lost to wakes", colour: themeColour("warm") };
    drawPolar(byId("energy"), byId("energy-key"), energies.map(([gross, kept], index) => ({
        ...sectors[index], parts: gross === null || kept === null ? null : [[0, kept], [kept, Math.max(kept, gross)]],
        tip: `${brief(kept)} of ${brief(gross)} GWh`,
    })), [net, lost], "GWh", "Energy by direction");
    drawPolar(byId("loss"), byId("loss-key"), energies.map((energy, index) => {
        const loss = lossOf(energy), [gross, , error] = energy;
        const parts = loss !== null ? [[0, loss]] : gross === 0 ? [] : null;
        return { ...sectors[index], parts, error: around(loss, 100 * error / gross), tip: `${brief(loss)} %` };
    }), [lost], "%", "Wake loss by direction");
}

function showOffsets() {
    const wind = study.winds[byId("wind").value], layer = { name: "Yaw offset", unit: "deg", values: wind.offsets, isSigned: true };
    drawLayout(byId("offsets"), byId("offsets-scale"), study.turbines, layer, { axes: MAP_AXES, downwind: downwindOf(wind.direction) });
}

function drawAll() {
    showRose();
    showMap();
    showDirections();
    if (study.winds.length > 0) showOffsets();
}

function offer(id, names, show) {
    fillChoices(byId(id), names);
    byId(id).addEventListener("change", show);
}

offer("layer", [...ENERGY_LAYERS, ...study.layers].map(layer => `${layer.name} (${layer.unit})`), showMap);
offer("sector", ["in all winds", ...sectors.map(sector => `in wind from ${brief(sector.direction)}°`)], showMap);
offer("subject", ["the whole farm", ...study.turbines.map(turbine => turbine.name)], showDirections);
if (study.winds.length > 0) {
    offer("wind", study.winds.map(wind => `from ${brief(wind.direction)}° at ${brief(wind.speed)} m/s`), showOffsets);
}

whenLooksChange(drawAll);
drawAll();
