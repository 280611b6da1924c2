
// Joins the drawings to the data and the controls.
const data = JSON.parse(byId("data").textContent);
const fillChoices = (select, names) => select.replaceChildren(...names.map((name, index) => new Option(name, index)));
const loadNames = [...new Set(data.tables.flatMap(table =>
    table.channels.filter(channel => channel.exponent).map(channel => channel.name)))];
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

function showSeries() {
    const table = data.tables[byId("source").value], channel = table.channels[byId("channel").value];
    if (!channel) return;
    drawSeries(byId("series"), table, channel, data.start);
    byId("series-note").textContent =
        `${channel.name} (${channel.unit}): mean ${brief(channel.mean)}, deviation ${brief(channel.deviation)}, start-up (shaded) aside.`;
}

/** Lists the chosen source's channels, and stays on the same one if it is among them. */
function showSource() {
    const names = data.tables[byId("source").value].channels.map(channel => channel.name);
    const before = byId("channel").selectedOptions[0]?.text;
    fillChoices(byId("channel"), names);
    byId("channel").value = Math.max(0, names.indexOf(names.includes(before) ? before : "GenPwr"));
    showSeries();
}

function showTurbine(turbine) {
    if (turbine.table < 0) return;
    byId("source").value = turbine.table;
    showSource();
    byId("series").scrollIntoView({ block: "center", behavior: "smooth" });
}

function showLoads() {
    const found = data.tables.flatMap(table =>
        table.channels.filter(channel => channel.name === loadNames[byId("load").value]).map(channel => ({ table, channel })));
    const bars = found.map(({ table, channel }) => ({ name: table.name, value: channel.equivalentLoad }));
    drawBars(byId("loads"), bars, found[0].channel.unit);
}

function drawAll() {
    if (data.flow) {
        flowMap(byId("mean"), data.flow, data.turbines)(data.flow.mean);
        paintFilm = flowMap(byId("film"), data.flow, data.turbines);
        showFrame();
    }

    drawLayout(byId("layout"), byId("power-scale"), data.turbines, data.downwind, showTurbine);
    drawBars(byId("losses"), data.turbines.map(turbine => ({ name: turbine.name, value: turbine.loss })), "%");
    showSource();
    if (loadNames.length > 0) showLoads();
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

if (loadNames.length > 0) {
    const channels = data.tables.flatMap(table => table.channels);
    fillChoices(byId("load"), loadNames.map(name => channels.find(channel => channel.name === name)).map(
        channel => `${channel.name} (${channel.unit}), m = ${channel.exponent}`));
    byId("load").value = Math.max(0, loadNames.findIndex(name => /^RootMy/i.test(name)));
    byId("load").addEventListener("change", showLoads);
}

fillChoices(byId("source"), data.tables.map(table => table.name));
byId("source").addEventListener("change", showSource);
byId("channel").addEventListener("change", showSeries);
addEventListener("resize", drawAll);
drawAll();
