"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]; // Okabe and Ito
const colourOf = (i) => COLOURS[i % COLOURS.length];
const MARGIN = { left: 58, right: 62, top: 6, bottom: 22 };
const NERVE_MAPS = {
  "fitted": "T and C levels fitted to the model nerve",
  "given": "your T and C levels",
  "T given": "your T levels, and C levels fitted to the model nerve",
  "C given": "your C levels, and T levels fitted to the model nerve",
};

/** Strings become text nodes, so nothing in the data is ever markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const bytesOf = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

// ---- One view of time for all plots ----

const duration = Math.max(data.duration_s, 0.005);
const view = { from: 0, to: duration };
const plots = [];
let playing = null;

function setView(from, span) {
  const kept = Math.min(Math.max(span, 0.005), duration);
  view.from = Math.min(Math.max(from, 0), duration - kept);
  view.to = view.from + kept;
  byId("range").textContent = `${view.from.toFixed(3)} to ${view.to.toFixed(3)} s`;
  plots.forEach((plot) => plot.draw());
}

function zoom(factor, share = 0.5) {
  const span = view.to - view.from;
  const next = Math.max(span * factor, 0.005);
  setView(view.from + share * (span - next), next);
}

function roundTicks(from, to, most) {
  const rough = (to - from) / most;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((digit) => digit * decade >= rough);
  const ticks = [];
  for (let i = Math.ceil(from / step); i * step <= to; i++) ticks.push(Number((i * step).toPrecision(9)));
  return ticks;
}

/** The frames of a series that lie in view. */
function inView({ first_s, rate_hz }, count) {
  const index = (time) => Math.min(Math.max(Math.round((time - first_s) * rate_hz), 0), count);
  return [Math.max(index(view.from) - 1, 0), Math.min(index(view.to) + 2, count)];
}

class Plot {
  /** `paint(plot)` draws the content and the vertical axes. */
  constructor(height, label, paint) {
    this.canvas = element("canvas", { role: "img", ariaLabel: label });
    this.canvas.style.height = `${height}px`;
    this.context = this.canvas.getContext("2d");
    this.paint = paint;
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      zoom(Math.exp(Math.sign(event.deltaY) * 0.25), (event.offsetX - MARGIN.left) / this.width);
    });
    this.canvas.addEventListener("pointerdown", (event) => this.canvas.setPointerCapture(event.pointerId));
    this.canvas.addEventListener("pointermove", (event) => {
      const span = view.to - view.from;
      if (event.buttons) setView(view.from - (event.movementX / this.width) * span, span);
    });
    this.canvas.addEventListener("dblclick", () => setView(0, duration));
    plots.push(this);
  }

  x(time) { return ((time - view.from) / (view.to - view.from)) * this.width; }

  text(words, x, y, align) {
    Object.assign(this.context, { fillStyle: "#222", textAlign: align, textBaseline: "middle", font: "11px system-ui, sans-serif" });
    this.context.fillText(words, x, y);
  }

  sideTitle(words, x) {
    this.context.save();
    this.context.translate(x, this.height / 2);
    this.context.rotate(-Math.PI / 2);
    this.text(words, 0, 0, "center");
    this.context.restore();
  }

  /** Fills the rectangles that `each(rectangle)` gives, within the plot. */
  fill(colour, each) {
    const { context } = this;
    context.save();
    context.clip(new Path2D(`M0 0h${this.width}v${this.height}H0z`));
    context.fillStyle = colour;
    each((x, y, width, height) => context.fillRect(x, y, width, height));
    context.restore();
  }

  draw() {
    const { canvas, context } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    this.width = Math.max(canvas.clientWidth - MARGIN.left - MARGIN.right, 1);
    this.height = canvas.clientHeight - MARGIN.top - MARGIN.bottom;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(MARGIN.left, MARGIN.top);
    this.paint(this);
    context.strokeStyle = "#222";
    context.strokeRect(-0.5, -0.5, this.width + 1, this.height + 1);
    for (const time of roundTicks(view.from, view.to, this.width / 80)) {
      this.text(`${time} s`, this.x(time), this.height + 13, "center");
      context.fillRect(this.x(time) - 0.5, this.height, 1, 4);
    }
    if (playing) this.fill("#222", (rectangle) => rectangle(this.x(playing.currentTime), 0, 1, this.height));
  }
}

// ---- What is plotted ----

function waveform() {
  const samples = new Int16Array(bytesOf(data.sound).buffer, 44);
  const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
  return new Plot(100, "Waveform", (plot) => {
    plot.fill("#555", (rectangle) => {
      for (let x = 0; x < plot.width; x++) {
        const at = (pixel) => (view.from + (pixel / plot.width) * (view.to - view.from)) * data.rate_hz;
        let [least, most] = [peak, -peak];
        for (const sample of samples.subarray(at(x), at(x + 1) + 1)) [least, most] = [Math.min(least, sample), Math.max(most, sample)];
        if (most >= least) rectangle(x, (plot.height / 2) * (1 - most / peak), 1, Math.max(1, ((plot.height / 2) * (most - least)) / peak));
      }
    });
    plot.sideTitle("Amplitude", -44);
  });
}

function electrodogram({ title, rows, pulses }, colour) {
  const bytes = bytesOf(pulses.values);
  return new Plot(250, `Electrodogram of ${title}`, (plot) => {
    const pitch = plot.height / rows.length;
    const base = (row) => plot.height - (row + 0.08) * pitch;
    plot.fill("#e4e4e4", (rectangle) => rows.forEach((_, row) => rectangle(0, Math.round(base(row)), plot.width, 1)));
    // Each column of pixels shows its tallest pulse, so zoomed in every pulse is a stem.
    const tallest = rows.map(() => new Uint8Array(plot.width));
    const [first, last] = inView(pulses, bytes.length / 2);
    for (let i = first; i < last; i++) {
      const [column, x] = [tallest[bytes[2 * i]], Math.floor(plot.x(pulses.first_s + i / pulses.rate_hz))];
      if (bytes[2 * i + 1] > column[x]) column[x] = bytes[2 * i + 1];
    }
    plot.fill(colour, (rectangle) => tallest.forEach((heights, row) => heights.forEach((height, x) => {
      if (height) rectangle(x, base(row), 1, (-0.84 * pitch * height) / 255);
    })));
    rows.forEach(([electrode, hz], row) => {
      if (row % Math.ceil(12 / pitch) !== 0) return;
      plot.text(electrode, -6, base(row) - 0.4 * pitch, "right");
      if (hz) plot.text(hz, plot.width + 6, base(row) - 0.4 * pitch, "left");
    });
    plot.sideTitle("Electrode", -44);
    plot.sideTitle("Band centre (Hz)", plot.width + 50);
  });
}

/** The count that is drawn darkest: all but one in a hundred of the cells that fired lie at or under it. */
function darkestCount(neurograms) {
  const tops = neurograms.map(({ counts, spikes_per_step }) => {
    const cells = new Array(256).fill(0);
    for (const count of counts) cells[count]++;
    let [top, above] = [255, cells[255]];
    while (top > 1 && above <= 0.01 * (counts.length - cells[0])) above += cells[--top];
    return top * spikes_per_step;
  });
  return Math.max(...tops);
}

function neurogramPlot(title, neurogram, darkest) {
  const { counts, first_s, rate_hz, centres_hz, spikes_per_step, places_mm: [apex, base] } = neurogram;
  const bands = centres_hz.length;
  return new Plot(220, `Neurogram of ${title}`, (plot) => {
    // Each column of pixels shows the mean of its frames.
    const image = new ImageData(plot.width, bands);
    const frameAt = (x) => Math.round((view.from + (x / plot.width) * (view.to - view.from) - first_s) * rate_hz);
    for (let x = 0; x < plot.width; x++) {
      const first = frameAt(x);
      const end = Math.max(frameAt(x + 1), first + 1);
      for (let band = 0; band < bands; band++) {
        let sum = 0;
        for (let frame = first; frame < end; frame++) sum += counts[frame * bands + band] ?? 0;
        const alpha = 4 * ((bands - 1 - band) * plot.width + x) + 3;
        image.data[alpha] = (255 * sum * spikes_per_step) / (end - first) / darkest;
      }
    }
    const sheet = element("canvas", { width: plot.width, height: bands });
    sheet.getContext("2d").putImageData(image, 0, 0);
    plot.context.imageSmoothingEnabled = false;
    plot.context.drawImage(sheet, 0, 0, plot.width, plot.height);
    const y = (mm) => (plot.height * (mm - base)) / (apex - base);
    for (const mm of roundTicks(base, apex, 8)) plot.text(mm, -6, y(mm), "right");
    centres_hz.forEach((hz, band) => {
      if (band % 10 === 5) plot.text(hz, plot.width + 6, plot.height * (1 - (band + 0.5) / bands), "left");
    });
    plot.sideTitle("Place (mm from base)", -44);
    plot.sideTitle("Greenwood frequency (Hz)", plot.width + 52);
  });
}

/** Each track is [series, colour, size]. */
function f0Plot(label, tracks) {
  const voiced = (data.reference?.values ?? []).filter((hz) => hz > 0);
  const low = voiced.reduce((a, b) => Math.min(a, b), voiced[0] ?? 80) / 1.5;
  const high = voiced.reduce((a, b) => Math.max(a, b), voiced[0] ?? 300) * 1.5;
  return new Plot(190, label, (plot) => {
    const y = (hz) => plot.height * (1 - Math.log(hz / low) / Math.log(high / low));
    for (const hz of [30, 50, 70, 100, 150, 200, 300, 500, 700, 1000].filter((f) => f > low && f < high)) {
      plot.fill("#e4e4e4", (rectangle) => rectangle(0, Math.round(y(hz)), plot.width, 1));
      plot.text(hz, -6, y(hz), "right");
    }
    for (const [series, colour, size] of tracks.filter(([series]) => series)) {
      const [first, last] = inView(series, series.values.length);
      const width = Math.max(plot.x(1 / series.rate_hz) - plot.x(0), size);
      plot.fill(colour, (rectangle) => series.values.slice(first, last).forEach((hz, i) => {
        if (hz > 0) rectangle(plot.x(series.first_s + (first + i) / series.rate_hz) - width / 2, y(hz) - size / 2, width, size);
      }));
    }
    plot.sideTitle("F0 (Hz)", -44);
  });
}

// ---- The page ----

function player(base64) {
  const audio = element("audio", { controls: true, src: `data:audio/wav;base64,${base64}` });
  const follow = () => {
    playing = audio.paused ? (playing === audio ? null : playing) : audio;
    plots.forEach((plot) => plot.draw());
    if (!audio.paused) requestAnimationFrame(follow);
  };
  audio.addEventListener("play", () => {
    document.querySelectorAll("audio").forEach((other) => other !== audio && other.pause());
    follow();
  });
  return audio;
}

function addPlot(title, about, sound, plot) {
  const words = element("div", {}, element("h3", {}, title), element("p", { className: "quiet" }, ...about));
  byId("plots").append(element("div", { className: "heading" }, words, sound ? player(sound) : ""), plot?.canvas ?? "");
}

function addNeurograms() {
  const heard = data.strategies.filter(({ neurogram }) => neurogram);
  const neurograms = heard.map(({ neurogram }) => ({ ...neurogram, counts: bytesOf(neurogram.values) }));
  const darkest = darkestCount(neurograms);
  heard.forEach(({ title, nerve_map }, i) => {
    const map = NERVE_MAPS[nerve_map];
    const about = `With ${map}. Black is ${Math.round(darkest * neurograms[i].rate_hz)} or more spikes a second in a band.`;
    addPlot(`Neurogram of ${title}`, [about], null, neurogramPlot(title, neurograms[i], darkest));
  });
}

function addTracks(title, key) {
  const shown = data.strategies.map((strategy, i) => [strategy, colourOf(i)]).filter(([strategy]) => strategy[key]);
  const legend = [[{ title: "reference" }, "#bbb"], ...shown].flatMap(([strategy, colour]) => {
    const dot = element("span", { className: "key" });
    dot.style.background = colour;
    return [dot, strategy.title];
  });
  const tracks = shown.map(([strategy, colour], i) => [strategy[key], colour, 1.5 + (2.5 * (shown.length - 1 - i)) / shown.length]);
  if (shown.length) addPlot(title, legend, null, f0Plot(title, [[data.reference, "#bbb", 6], ...tracks]));
}

function fillTable(id, rows) {
  const heads = data.strategies.map(({ title }) => element("th", { scope: "col" }, title));
  byId(id).append(element("thead", {}, element("tr", {}, element("th"), ...heads)), element("tbody", {}, ...rows));
}

const row = (name, cells, className = "") =>
  element("tr", { className }, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell)));

function mapRow() {
  const made = row("Map at the nerve", data.strategies.map(({ nerve_map }) => nerve_map || "–"));
  made.append(element("td", { className: "quiet" }, "T and C levels fitted to the model nerve, or those given by you"));
  return made;
}

document.title = byId("title").textContent = data.sound ? `Strategies compared on ${data.input}` : "Stimuli compared";
const level = data.level_db_spl === null ? "silent" : `${data.level_db_spl.toFixed(1)} dB SPL`;
const heard = data.sound ? ` at ${data.rate_hz} Hz, ${level}` : "";
byId("summary").textContent = `${data.duration_s.toFixed(2)} s${heard}. Made by Tonotope ${data.version}.`;

fillTable("measures", [...data.measures.map(([key, name, digits, meaning]) => {
  const made = row(name, data.strategies.map(({ measures }) => measures[key]?.toFixed(digits) ?? "–"));
  made.append(element("td", { className: "quiet" }, meaning));
  return made;
}), mapRow()]);
for (const { title, notes } of data.strategies) {
  byId("notes").append(...notes.map((note) => element("li", {}, `${title}: ${note}`)));
}

if (data.sound) addPlot("Original", ["The players share one gain."], data.sound, waveform());
data.strategies.forEach((strategy, i) => {
  addPlot(strategy.title, [strategy.about], strategy.sound, strategy.pulses && electrodogram(strategy, colourOf(i)));
});
addNeurograms();
addTracks("F0 that each strategy used", "f0");
addTracks("F0 read back from the magnitudes", "decoded");
addTracks("F0 read back at the nerve", "nerve_f0");

const settings = data.strategies.map((strategy) => new Map(Object.entries(strategy.settings)));
const settingRows = [...new Set(settings.flatMap((map) => [...map.keys()]))].map((name) => {
  const values = settings.map((map) => map.get(name) ?? "–");
  return row(name, values, new Set(values).size > 1 ? "differs" : "");
});
fillTable("settings", settingRows.sort((a, b) => b.className.length - a.className.length));
for (const { title, resolved } of data.strategies) {
  byId("resolved").append(element("details", {}, element("summary", {}, `The resolved graph of ${title}`), element("pre", {}, resolved)));
}

byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
byId("zoom-all").onclick = () => setView(0, duration);
addEventListener("resize", () => zoom(1));
setView(0, duration);
