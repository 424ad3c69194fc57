"use strict";

// Names come from files, so they reach the page as text nodes only.

const fields = ["file", "solver", "seed", "status", "verified", "wall", "cpu", "memory",
                "variables", "clauses", "calls", "flips", "conflicts", "timeout", "detail"];
const find = selector => document.querySelector(selector);
const runs = JSON.parse(find("#data").textContent)
    .map(values => Object.fromEntries(fields.map((field, index) => [field, values[index]])));
const timing = find("#timing").textContent;
for (const run of runs) run.seconds = timing === "CPU" ? run.cpu : run.wall;
const runsBySolver = groupBy(runs, run => run.solver);
const solvers = [...runsBySolver.keys()];
const isContest = solvers.length > 1;
const collator = new Intl.Collator("en", {numeric: true});  // So that q8 comes before q10.

const penalized = run => isSolved(run) ? run.seconds : 2 * run.timeout;
const isSolved = run => run.status === "sat" || run.status === "unsat";
const brief = number => String(Number(number.toPrecision(3)));

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)],
                       [Infinity, -Infinity]);
}

function append(parent, tag, attributes = {}, text = "") {
  const namespace = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const node = parent.appendChild(document.createElementNS(namespace, tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

// How one solver did on one file. `seconds` is the median over the seeds, and infinite if that run
// is unsolved or any is wrong; `status` then says why.
function outcomeOf(own) {
  const solved = own.filter(isSolved);
  const failure = own.find(run => run.status === "wrong") ?? own.find(run => !isSolved(run));
  const seconds = failure?.status === "wrong"
      ? Infinity : median(own.map(run => isSolved(run) ? run.seconds : Infinity));
  return {runs: own, solved: solved.length, seconds,
          status: (seconds < Infinity ? solved[0] : failure).status};
}

// What all names start with, up to a slash, is said once and not in every row.
const root = runs.reduce((shared, {file}) => {
  while (!file.startsWith(shared)) shared = shared.replace(/[^/]*\/$/, "");
  return shared;
}, runs[0].file.slice(0, runs[0].file.lastIndexOf("/") + 1));

const files = [...groupBy(runs, run => run.file)].map(([path, own]) => {
  const name = path.slice(root.length);
  const answers = new Set(own.filter(isSolved).map(run => run.status));
  const outcomes = new Map([...groupBy(own, run => run.solver)]
      .map(([solver, attempts]) => [solver, outcomeOf(attempts)]));
  const {variables = null, clauses = null} = own.find(run => run.variables !== null) ?? {};
  return {name, folder: name.slice(0, name.lastIndexOf("/") + 1) || "./", runs: own, outcomes,
          variables, clauses, answer: answers.size === 1 ? [...answers][0] : "undecided",
          solvers: solvers.filter(solver => outcomes.get(solver)?.solved > 0),
          best: extent([...outcomes.values()].map(outcome => outcome.seconds))[0]};
}).sort((left, right) => collator.compare(left.name, right.name));
