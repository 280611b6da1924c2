"use strict";
// The chart of time series and spectra: what is chosen, which part is in view, and the controls. makePlot does the drawing.

const MOST_CHOICES = 8;

/** A row of menus, each choosing one of some names, with buttons to add and remove one. */
function chooser(container, title, names, chosen, changed) {
    container.replaceChildren(element("span", { textContent: `${title}s` }));
    chosen.forEach((choice, place) => {
        const group = element("span", { className: "choice" }, container), menu = element("select", { ariaLabel: title }, group);
        fillChoices(menu, names);
        menu.value = choice;
        menu.addEventListener("change", () => changed(chosen.map((other, index) => index === place ? Number(menu.value) : other)));
        if (chosen.length > 1) button(group, "×", `Remove ${names[choice]}`, () => changed(chosen.filter((_, index) => index !== place)));
    });
    const free = names.map((_, index) => (chosen.at(-1) + 1 + index) % names.length).find(index => !chosen.includes(index));
    if (free !== undefined && chosen.length < MOST_CHOICES) {
        button(container, "Overlay", `Overlay another ${title.toLowerCase()}`, () => changed([...chosen, free]));
    }
}

/** The legend of a panel. Returns the function that shows the lines' values at a place, or with null their statistics. */
function legend(container, lines, isSpectrum) {
    const list = element("ul", { className: "legend" }, container), plain = value => isSpectrum ? 10 ** value : value;
    const readings = lines.map(line => {
        const entry = element("li", {}, list);
        element("i", {}, entry).style.borderTop = `3px ${line.dash.length > 0 ? "dashed" : "solid"} ${line.colour}`;
        element("span", { textContent: line.label }, entry);
        return element("output", {}, entry);
    });
    return place => lines.forEach((line, index) => {
        const bounds = place === null ? null : boundsAt(line, place), { mean, deviation } = line.channel;
        const value = bounds ? [...new Set(bounds.map(bound => brief(plain(bound))))].join(" to ") : "–";
        readings[index].textContent = place === null ? `mean ${brief(mean)}, deviation ${brief(deviation)}`
            : `${value} at ${isSpectrum ? `${brief(10 ** place)} Hz` : `${place.toFixed(2)} s`}`;
    });
}

class SeriesChart {
    constructor(container, name) {
        this.data = JSON.parse(container.querySelector(".series-data").textContent);
        Object.assign(this, { name, sources: this.data.shown, channels: [this.data.channel], isSpectrum: false, panels: [], views: {} });
        [this.sourceRow, this.channelRow, this.tools] = [0, 1, 2].map(() => element("div", { className: "controls" }, container));
        this.stack = element("div", {}, container);
        this.note = element("p", { className: "note" }, container);
        this.addTools();
        this.draw();
        whenLooksChange(() => this.draw());
    }

    addTools() {
        const kinds = element("span", { className: "choice" }, this.tools), moves = element("span", { className: "choice" }, this.tools);
        this.kinds = ["Time series", "Spectra"].map((text, index) => button(kinds, text, text, () => {
            this.isSpectrum = index === 1;
            this.draw();
        }));
        button(moves, "←", "Pan left", () => this.pan(-0.5));
        button(moves, "−", "Zoom out", () => this.zoom(2, 0.5));
        button(moves, "+", "Zoom in", () => this.zoom(0.5, 0.5));
        button(moves, "→", "Pan right", () => this.pan(0.5));
        button(moves, "All", "Show all", this.showAll);
        const range = element("span", { className: "choice" }, this.tools);
        this.ends = ["From", "To"].map(ariaLabel => element("input", { type: "number", step: "any", ariaLabel }, range));
        this.ends[0].after(element("span", { textContent: "to" }));
        this.endUnit = element("span", {}, range);
        range.addEventListener("change", () => {
            const typed = this.ends.map(end => this.isSpectrum ? Math.log10(end.valueAsNumber) : end.valueAsNumber);
            const [from, to] = [Math.max(typed[0], this.whole[0]), Math.min(typed[1], this.whole[1])];
            this.show(from < to ? [from, to] : this.view);
        });
    }

    /** Shows one table alone, or adds it to those shown. */
    choose(source, overlay) {
        this.sources = overlay ? [...this.sources.filter(other => other !== source), source].slice(-MOST_CHOICES) : [source];
        this.draw();
    }

    /** Offers the tables, and the channels of those chosen. A chosen channel stays so if any of them has it. */
    drawChoosers() {
        const all = this.sources.flatMap(source => this.data.tables[source].channels.map(channel => channel.name));
        const names = [...new Map(all.map(name => [name.toUpperCase(), name])).values()];
        const find = wanted => names.findIndex(name => name.toUpperCase() === wanted.toUpperCase());
        const kept = this.channels.map(find).filter(index => index >= 0);
        const chosen = kept.length > 0 ? kept : names.length > 0 ? [Math.max(0, find("GenPwr"))] : [];
        this.channels = chosen.map(index => names[index]);
        const redraw = row => {
            const focused = [...row.querySelectorAll("select, button")].indexOf(document.activeElement);
            this.draw();
            row.querySelectorAll("select, button")[focused]?.focus();
        };
        chooser(this.sourceRow, "Source", this.data.tables.map(table => table.name), this.sources, sources => {
            this.sources = sources;
            redraw(this.sourceRow);
        });
        chooser(this.channelRow, "Channel", names, chosen, indices => {
            this.channels = indices.map(index => names[index]);
            redraw(this.channelRow);
        });
    }

    /** The chosen lines, and the labels of the chosen pairs of table and channel that have none. */
    chosenLines() {
        const lines = [], absent = [];
        for (const name of new Set(this.channels)) {
            for (const [rank, table] of this.sources.map(source => this.data.tables[source]).entries()) {
                const channel = table.channels.find(channel => channel.name.toUpperCase() === name.toUpperCase());
                const line = channel && (this.isSpectrum ? spectrumLine(this.data.bands, channel) : timeLine(table, channel));
                const label = `${table.name}: ${name}`;
                if (line) lines.push({ ...line, label, name, rank, channel });
                else absent.push(label);
            }
        }

        return { lines, absent };
    }

    draw() {
        this.drawChoosers();
        this.kinds.forEach((kind, index) => { kind.ariaPressed = this.isSpectrum === (index === 1); });
        this.endUnit.textContent = this.isSpectrum ? "Hz" : "s";
        const { lines, absent } = this.chosenLines(), units = [...new Set(lines.map(line => line.channel.unit))];

        // The old height is held meanwhile, or the page would jump.
        this.stack.style.minHeight = `${this.stack.offsetHeight}px`;
        this.panels.forEach(panel => panel.plot.destroy());
        this.stack.replaceChildren();
        const height = units.length > 1 ? 230 : 320;
        this.panels = units.map(unit => this.addPanel(lines.filter(line => line.channel.unit === unit), unit, height));
        this.stack.style.minHeight = "";
        const [first, last] = lines.length > 0 ? extent(lines.flatMap(line => [line.x[0], line.x.at(-1)])) : [0, 1];
        this.whole = [first, last > first ? last : first + 1];
        this.show(this.views[this.endUnit.textContent] ?? this.whole);
        this.note.textContent = [...this.remarks(lines, absent), PLOT_HELP].join(" ");
    }

    addPanel(lines, unit, height) {
        const colours = lineColours(), channels = [...new Set(lines.map(line => line.name))], names = channels.join(", ");
        for (const line of lines) {
            const index = channels.indexOf(line.name) * this.sources.length + line.rank;
            Object.assign(line, { colour: colours[index % colours.length], dash: index < colours.length ? [] : [6, 4] });
        }

        const yTitle = this.isSpectrum ? `PSD (${/^\w+$/.test(unit) ? unit : `(${unit})`}²/Hz)`
            : `${names.length <= 22 ? names : "value"} (${unit || "-"})`;
        const xTitle = this.isSpectrum ? "frequency (Hz)" : "time (s)", figure = element("figure", {}, this.stack);
        const area = element("div", { role: "img", ariaLabel: `${yTitle} against ${xTitle}` }, figure);
        const point = legend(figure, lines, this.isSpectrum);
        point(null);
        const panel = { lines, height, xTitle, yTitle, point, isLogarithmic: this.isSpectrum, start: this.data.start };
        return { lines, plot: makePlot(area, panel, this) };
    }

    * remarks(lines, absent) {
        const greatest = property => Math.max(0, ...lines.map(line => line[property] ?? 0)), since = `from ${brief(this.data.start)} s on`;
        if (this.isSpectrum) {
            if (lines.length > 0) yield `Spectral densities of every row ${since}, resolved to ${brief(greatest("resolution"), 2)} Hz.`;
            if (greatest("bandWidth") > 0) {
                yield `Higher frequencies are averaged in bands up to ${brief(100 * greatest("bandWidth"), 2)} % wide, `
                    + "which lowers a narrower peak but keeps its area.";
            }

            if (absent.length > 0) yield `No spectrum of ${absent.join(", ")}: that needs 32 evenly spaced rows, no gap, and some change.`;
            return;
        }

        if (greatest("stretch") > 0) {
            yield `To keep the page small, a band shows only the least and greatest value of each ${brief(greatest("stretch"), 3)} s; `
                + `the signal lies within it. ${this.data.advice}`;
        }

        yield `Mean and deviation are ${since}; the time before is shaded.`;
        if (absent.length > 0) yield `Not among the outputs: ${absent.join(", ")}.`;
    }

    /** Shows a range, moved or cut to lie within the whole. */
    show([from, to]) {
        const [first, last] = this.whole, span = Math.min(Math.max(to - from, 1e-6 * (last - first)), last - first);
        const start = Math.min(Math.max(from, first), last - span);
        this.view = [start, start + span];
        this.views[this.endUnit.textContent] = span < last - first ? this.view : null;
        const decimals = Math.max(0, 3 - Math.floor(Math.log10(span)));
        this.ends.forEach((end, index) => {
            end.value = this.isSpectrum ? brief(10 ** this.view[index]) : Number(this.view[index].toFixed(decimals));
        });
        this.panels.forEach(panel => panel.plot.show(this.view, valueRange(panel.lines, this.view)));
    }

    showAll = () => this.show(this.whole);

    /** Widens the view by a factor, about the place at a share of its width. */
    zoom(factor, share) {
        const centre = this.view[0] + share * (this.view[1] - this.view[0]);
        this.show(this.view.map(end => centre + factor * (end - centre)));
    }

    /** Moves the view by a share of its width. */
    pan(share) {
        this.show(this.view.map(end => end + share * (this.view[1] - this.view[0])));
    }
}

const seriesCharts = [...document.querySelectorAll(".series")].map((container, index) => new SeriesChart(container, `series-${index}`));
