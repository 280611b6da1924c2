"use strict";
// Draws a panel of lines with uPlot, and turns the mouse into requests to its chart. plain-plot.js stands in for this file.

const PLOT_HELP = "Drag to zoom, Shift-drag to pan, Ctrl-wheel to zoom at the pointer, double-click to see all.";

function plotAxis(title, isLogarithmic, pixels, spacing) {
    const label = isLogarithmic ? powerLabel : tickLabel, rule = { stroke: themeColour("rule"), width: 1 };
    const axis = {
        label: title, labelSize: 20, labelFont: "12px system-ui, sans-serif", font: "12px system-ui, sans-serif", space: spacing,
        stroke: themeColour("faint"), grid: rule, ticks: { ...rule, size: 4 }, values: (_, splits) => splits.map(label),
    };
    if (isLogarithmic) axis.splits = (plot, _, low, high) => logarithmicTicks(low, high, pixels(plot) / uPlot.pxRatio / spacing);
    return axis;
}

function plotSeries(lines) {
    const series = [{}], bands = [];
    for (const line of lines) {
        const style = { stroke: line.colour, dash: line.dash, width: 1.25, points: line.hasRows ? { size: 4 } : { show: false } };
        series.push(style);
        if (line.low !== line.high) {
            series.push({ ...style, points: { show: false } });
            bands.push({ series: [series.length - 2, series.length - 1], fill: `${line.colour}55` });
        }
    }

    return { series, bands };
}

function followMouse(plot, chart) {
    const share = pixels => pixels / plot.over.clientWidth;
    plot.over.addEventListener("dblclick", chart.showAll);
    plot.over.addEventListener("wheel", event => {
        const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
        if (!event.ctrlKey && !isSideways) return;
        event.preventDefault();
        if (event.ctrlKey) chart.zoom(Math.exp(event.deltaY / 250), share(event.clientX - plot.over.getBoundingClientRect().left));
        else chart.pan(share(event.deltaX));
    }, { passive: false });

    let held = null;
    plot.over.addEventListener("pointerdown", event => {
        held = event.shiftKey || event.pointerType === "touch" ? event.clientX : null;
        if (held !== null) plot.over.setPointerCapture(event.pointerId);
    });
    plot.over.addEventListener("pointermove", event => {
        if (held === null) return;
        chart.pan(share(held - event.clientX));
        held = event.clientX;
    });
    plot.over.addEventListener("lostpointercapture", () => { held = null; });
}

/** Makes a panel's plot in a container, and returns {show(view, values), destroy()}. */
function makePlot(container, panel, chart) {
    const exact = { time: false, auto: false, range: (_, low, high) => [low, high] };
    const shadeStartUp = ({ ctx, bbox, valToPos }) => {
        const width = Math.min(Math.max(valToPos(panel.start, "x", true) - bbox.left, 0), bbox.width);
        ctx.save();
        ctx.fillStyle = `${themeColour("rule")}73`;
        ctx.fillRect(bbox.left, bbox.top, width, bbox.height);
        ctx.restore();
    };
    const zoomToSelection = ({ select, posToVal, setSelect }) => {
        if (select.width > 0) chart.show([select.left, select.left + select.width].map(pixel => posToVal(pixel, "x")));
        setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const labelWidth = (_, labels) => Math.max(56, ...(labels ?? []).map(label => 8 * label.length + 14));
    const plot = new uPlot({
        width: container.clientWidth, height: panel.height, padding: [8, 20, 0, 0], legend: { show: false },
        ...plotSeries(panel.lines), scales: { x: { ...exact }, y: { ...exact } },
        axes: [
            { ...plotAxis(panel.xTitle, panel.isLogarithmic, plot => plot.bbox.width, 70), size: 24 },
            { ...plotAxis(panel.yTitle, panel.isLogarithmic, plot => plot.bbox.height, 32), size: labelWidth },
        ],
        cursor: {
            y: false, points: { show: false }, drag: { setScale: false, dist: 4 },
            sync: { key: chart.name, filters: { pub: type => type === "mousemove" || type === "mouseleave" } },
            bind: {
                dblclick: () => null,
                mousedown: (_, __, select) => event => event.button === 0 && !event.shiftKey && select(event),
            },
        },
        hooks: {
            drawClear: panel.isLogarithmic ? [] : [shadeStartUp],
            setSelect: [zoomToSelection],
            setCursor: [({ cursor, posToVal }) => panel.point(cursor.left >= 0 ? posToVal(cursor.left, "x") : null)],
        },
    }, uPlot.join(panel.lines.map(line => [line.x, ...new Set([line.high, line.low])])), container);
    followMouse(plot, chart);
    return {
        show: (view, values) => plot.batch(() => {
            plot.setScale("x", { min: view[0], max: view[1] });
            plot.setScale("y", { min: values[0], max: values[1] });
        }),
        destroy: () => plot.destroy(),
    };
}
