"use strict";
// Joins the report's drawings to its data and controls.

const data = JSON.parse(document.querySelector(".report-data").textContent);
let paintFilm, timer;

function showFrame() {
    const frame = data.flow.frames[byId("frame").value];
    paintFilm(frame.levels);
    byId("clock").textContent = frame.time === null ? "" : `${frame.time.toFixed(0)} s`;
}

function play(playing) {
    clearInterval(timer);
    byId("play").textContent = playing ? "Pause" : "Play";
    timer = playing ? setInterval(() => {
        byId("frame").value = (Number(byId("frame").value) + 1) % data.flow.frames.length;
        showFrame();
    }, 110) : null;
}

function showTurbine(index, overlay) {
    if (data.turbines[index].table < 0) return;
    seriesCharts[0].choose(data.turbines[index].table, overlay);
    if (!overlay) document.querySelector(".series").scrollIntoView({ block: "center", behavior: "smooth" });
}

function showLoads() {
    const load = data.loads[byId("load").value];
    drawBars(byId("loads"), load.bars, "1-Hz equivalent range", load.unit);
}

function drawAll() {
    if (data.flow) {
        flowMap(byId("mean"), data.flow, data.turbines)(data.flow.mean);
        paintFilm = flowMap(byId("film"), data.flow, data.turbines);
        showFrame();
    }

    const power = { name: "Power", unit: "kW", values: data.turbines.map(turbine => turbine.power) };
    drawLayout(byId("layout"), byId("power-scale"), data.turbines, power, { downwind: data.downwind, choose: showTurbine });
    drawBars(byId("losses"), data.turbines.map(turbine => ({ name: turbine.name, value: turbine.loss })), "wake loss", "%");
    if (data.loads.length > 0) showLoads();
    if (data.phases.length > 0) drawTiming(byId("timing"), data.phases);
}

if (data.flow) {
    const [length, width] = data.flow.counts.map((count, axis) => count * data.flow.spacing[axis]), last = data.flow.frames.length - 1;
    byId("flow").classList.toggle("stacked", length > 2.8 * width);
    colourScale(byId("speed-scale"), SPEED_COLOURS, data.flow.low, data.flow.high, "m/s");
    Object.assign(byId("frame"), { max: last, value: last >> 1 });
    byId("frame").addEventListener("input", () => { play(false); showFrame(); });
    byId("play").addEventListener("click", () => play(!timer));
    play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
}

if (data.loads.length > 0) {
    fillChoices(byId("load"), data.loads.map(load => `${load.name} (${load.unit}), m = ${load.exponent}`));
    byId("load").value = Math.max(0, data.loads.findIndex(load => /^RootMy/i.test(load.name)));
    byId("load").addEventListener("change", showLoads);
}

whenLooksChange(drawAll);
drawAll();
