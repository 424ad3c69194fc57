
// Okabe and Ito's colours, which the colour-blind can tell apart.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const ink = "#3d444d";
const grey = "#8c959f";
const colourOf = solver => {
  const index = solvers.indexOf(solver);
  return palette[index] ?? `hsl(${index * 137.5} 55% 42%)`;
};
// An axis has a title, ticks, and `place`, which takes a value to between 0 and 1.
function linearAxis(title, values, leastStep = 0) {
  const [least, most] = extent(values);
  const rough = Math.max((most - least) / 8, leastStep) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  const low = Math.floor(least / step + 1e-9) * step;
  const count = Math.max(Math.ceil((most - low) / step - 1e-9), 1);
  return {title, ticks: Array.from({length: count + 1}, (_, index) => low + index * step),
          place: value => (value - low) / (count * step)};
}

function logAxis(title, values) {
  const positive = values.filter(value => value > 0);
  const [least, most] = extent(positive.length > 0 ? positive : [1]);
  const low = Math.floor(Math.log10(least));
  const count = Math.max(Math.ceil(Math.log10(most)) - low, 1);
  return {title, ticks: Array.from({length: count + 1}, (_, index) => 10 ** (low + index)),
          place: value => Math.max(Math.log10(value) - low, 0) / count};
}

function tickLabel(value) {
  const number = Number(value.toPrecision(6));
  return number >= 1e6 ? number.toExponential().replace("+", "") : String(number);
}

class Plot {
  constructor(section, across, up) {
    const figure = find(`${section} figure`);
    figure.replaceChildren();
    const label = `${up.title} against ${across.title}`;
    this.svg = append(figure, "svg", {viewBox: "0 0 560 350", role: "img", "aria-label": label});
    this.legend = append(figure, "figcaption");
    const [left, right, top, bottom] = [66, 540, 14, 304];
    this.x = value => (left + across.place(value) * (right - left)).toFixed(1);
    this.y = value => (bottom - up.place(value) * (bottom - top)).toFixed(1);
    const rule = path => append(this.svg, "path", {d: path, stroke: "#e1e5ea"});
    const text = (words, place) => append(this.svg, "text", {"text-anchor": "middle", ...place}, words);
    for (const tick of across.ticks) {
      rule(`M${this.x(tick)} ${top}V${bottom}`);
      text(tickLabel(tick), {x: this.x(tick), y: bottom + 17});
    }
    for (const tick of up.ticks) {
      rule(`M${left} ${this.y(tick)}H${right}`);
      text(tickLabel(tick), {x: left - 7, y: this.y(tick), dy: 4, "text-anchor": "end"});
    }
    text(across.title, {x: (left + right) / 2, y: bottom + 38});
    text(up.title, {transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)`});
  }

  line(points, colour, dashes = "none") {
    append(this.svg, "polyline", {
      points: points.map(([x, y]) => `${this.x(x)},${this.y(y)}`).join(" "),
      fill: "none", stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dashes});
  }

  dot([x, y, tip], colour) {
    const place = {cx: this.x(x), cy: this.y(y), r: 3, fill: colour, "fill-opacity": 0.75};
    append(append(this.svg, "circle", place), "title", {}, tip);
  }

  sign([x, y, tip], {shape, fill, stroke}, scale) {
    const place = {d: shape, transform: `translate(${this.x(x)} ${this.y(y)}) scale(${scale})`,
                   fill, stroke, "fill-opacity": 0.7};
    append(append(this.svg, "path", {class: "sign", ...place}), "title", {}, tip);
  }

  key(name, colour) {
    const entry = append(this.legend, "span");
    if (colour) append(entry, "i", {style: `background: ${colour}`});
    entry.append(name);
  }

  series(name, points, colour) {
    this.line(points, colour);
    if (points.length <= 100) for (const point of points) this.dot(point, colour);
    this.key(name, colour);
  }
}

function offer(selector, choices, chosen, redraw) {
  const select = find(selector);
  for (const choice of choices) append(select, "option", {}, choice);
  select.selectedIndex = chosen;
  select.onchange = redraw;
  return () => choices[select.selectedIndex];
}

function drawCactus() {
  const curveOf = ordered =>
      ordered.map((run, index) => [index + 1, run.seconds, `${run.file}: ${brief(run.seconds)} s`]);
  const solved = runs.filter(isSolved).sort((left, right) => left.seconds - right.seconds);
  const byProblem = groupBy(solved, run => `${run.seed} ${run.file}`);
  const best = curveOf([...byProblem.values()].map(([fastest]) => fastest));
  const plot = new Plot("#cactus", linearAxis("runs solved", [0, best.length], 1),
                        logAxis(`${timing} seconds`, solved.map(run => run.seconds)));
  for (const solver of solvers) {
    plot.series(solver, curveOf(solved.filter(run => run.solver === solver)), colourOf(solver));
  }
  if (!isContest) return;
  plot.line(best, grey, "4 4");
  plot.key("virtual best", grey);
}

// Colours stand for solvers, so answers are told apart by shape.
const answerSigns = {
  sat: {glyph: "\u25cf", shape: "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", fill: ink, stroke: "none"},
  unsat: {glyph: "\u25c7", shape: "m0-4.5l4.5 4.5-4.5 4.5-4.5-4.5z", fill: "#fff", stroke: ink},
  undecided: {glyph: "\u00d7", shape: "m-3-3l6 6m0-6l-6 6", fill: "none", stroke: grey},
};

function drawScatter(across, up) {
  const timeOf = (file, solver) => median(file.outcomes.get(solver).runs.map(penalized));
  const points = files.filter(file => file.outcomes.has(across) && file.outcomes.has(up))
      .map(file => ({file, x: timeOf(file, across), y: timeOf(file, up)}));
  const times = points.flatMap(({x, y}) => [x, y]);
  const axis = logAxis(`${across}, seconds`, times);
  const plot = new Plot("#scatter", axis, logAxis(`${up}, seconds`, times));
  const [low, high] = extent(axis.ticks);
  plot.line([[low, low], [high, high]], grey);
  const limit = extent(runs.map(run => run.timeout))[1];
  if (limit >= low && limit <= high) plot.line([[low, limit], [limit, limit], [limit, low]], grey, "4 4");
  const scale = points.length > 300 ? 0.5 : 1;
  for (const {file, x, y} of points) {
    plot.sign([x, y, `${file.name}: ${brief(x)} s and ${brief(y)} s`], answerSigns[file.answer], scale);
  }
  for (const [answer, {glyph}] of Object.entries(answerSigns)) plot.key(`${glyph} ${answer}`);
  plot.key(`Each file's median; unsolved is twice the timeout. ${across} is faster on ` +
           `${points.filter(({x, y}) => x < y).length}, ${up} on ` +
           `${points.filter(({x, y}) => y < x).length}.`);
}

// Files of one size are a sweep if their numbers of clauses were chosen: three or more, each for
// several files or at even steps. Elsewhere the ratio says nothing of a file.
function isSweep(ofOneSize) {
  const counts = [...new Set(ofOneSize.map(file => file.clauses))].sort((left, right) => left - right);
  const [least, most] = extent(counts.slice(1).map((count, index) => count - counts[index]));
  return counts.length >= 3 &&
         (ofOneSize.length >= 2 * counts.length || (counts.length >= 4 && most - least <= 1));
}

// Files of one ratio form a group. Where there are too many ratios, neighbours do.
function groupByRatio(sweep) {
  const sorted = [...sweep].sort((left, right) => left.clauses - right.clauses);
  let groups = [...groupBy(sorted, file => file.clauses).values()];
  if (groups.length > 60) {
    const width = Math.ceil(groups.length / 20);
    groups = [...groupBy(groups.entries(), ([index]) => Math.floor(index / width)).values()]
        .map(neighbours => neighbours.flatMap(([, group]) => group));
  }
  const ratioOf = file => file.clauses / file.variables;
  return groups.map(group => ({files: group, ratio: median(group.map(ratioOf))}));
}

function ratioAxis(groups) {
  const ratios = groups.map(group => group.ratio);
  const isSpread = ratios[0] > 0 && ratios.at(-1) > 30 * ratios[0];
  return (isSpread ? logAxis : linearAxis)("clauses per variable", ratios);
}

function drawShare(groups) {
  const share = test => groups.map(group => {
    const count = group.files.filter(file => test(file.answer)).length;
    return [group.ratio, 100 * count / group.files.length,
            `ratio ${brief(group.ratio)}: ${count} of ${group.files.length}`];
  });
  const known = share(answer => answer === "sat");
  const possible = share(answer => answer !== "unsat");
  const plot = new Plot("#share", ratioAxis(groups), linearAxis("% of files", [0, 100]));
  plot.series("satisfiable", known, ink);
  find("#crossing").textContent = "";
  if (possible.some((point, index) => point[1] !== known[index][1])) {
    plot.line(possible, grey, "4 4");
    plot.key("satisfiable or undecided", grey);
    return;
  }
  const below = known.findIndex(point => point[1] < 50);
  if (below < 1 || known.slice(below).some(point => point[1] > 50)) return;
  const [[x0, y0], [x1, y1]] = known.slice(below - 1);
  const crossing = x0 + (x1 - x0) * (y0 - 50) / (y0 - y1);
  plot.line([[crossing, 0], [crossing, 100]], grey, "4 4");
  find("#crossing").textContent = `It falls through one half at ${crossing.toFixed(2)}.`;
}

function drawEffort(groups, measure) {
  const effortOf = run => isSolved(run) ? run[measure] ?? 0 : Infinity;
  const shown = solvers.filter(solver => runsBySolver.get(solver).some(run => run[measure] !== null));
  const curves = shown.map(solver => groups.map(group => {
    const own = group.files.flatMap(file => file.runs).filter(run => run.solver === solver);
    const effort = median(own.map(effortOf));
    return [group.ratio, effort, `ratio ${brief(group.ratio)}: ${brief(effort)} ${measure}`];
  }).filter(point => Number.isFinite(point[1])));
  const efforts = curves.flat().map(point => point[1]);
  const [least, most] = extent(efforts);
  const axis = most > 100 * least ? logAxis(measure, efforts) : linearAxis(measure, [0, ...efforts]);
  const plot = new Plot("#effort", ratioAxis(groups), axis);
  shown.forEach((solver, index) => plot.series(solver, curves[index], colourOf(solver)));
  if (!runs.every(isSolved)) plot.key("No point is drawn where half the runs are unsolved.");
}

function showScatter() {
  if (!isContest) return;
  const redraw = () => drawScatter(across(), up());
  const across = offer("#across", solvers, 0, redraw);
  const up = offer("#up", solvers, 1, redraw);
  redraw();
  find("#scatter").hidden = false;
}

function showRatios() {
  const sweeps = new Map([...groupBy(files.filter(file => file.variables > 0), file => file.variables)]
      .filter(([, ofOneSize]) => isSweep(ofOneSize)).sort(([left], [right]) => left - right));
  if (2 * [...sweeps.values()].flat().length < files.length) return;
  const countOf = name => runs.filter(run => run[name] !== null).length;
  const measures = ["calls", "flips", "conflicts", "seconds"].filter(countOf);
  const counts = measures.map(countOf);
  const redraw = () => {
    const groups = groupByRatio(sweeps.get(size()));
    drawShare(groups);
    drawEffort(groups, measure());
  };
  const size = offer("#size", [...sweeps.keys()], sweeps.size - 1, redraw);
  const isCommon = count => count >= runs.filter(isSolved).length;
  const measure = offer("#measure", measures, counts.findIndex(isCommon), redraw);
  redraw();
  find("#ratio").hidden = false;
}

drawCactus();
showScatter();
showRatios();
