
// A column has a `title`, the `value` of an item to sort by, and a `kind` that says how to filter:
// "text" by a part, "word" by a choice, "number" by a range. It may `show` something else than the
// value, and give a `style` to the cell.

// Such as `<1`, `>= 10`, `2..5` or `3`. Anything else is the start of a word, such as `timeout`.
function numberFilter(column, text) {
  const number = digits => digits.trim() === "" ? NaN : Number(digits.replace(",", "."));
  const [, sign, rest] = text.match(/^([<>]=?|=?)(.*)$/);
  const [low, high = low] = rest.split("..").map(number);
  if (Number.isNaN(low + high)) return item => textOf(column, item).startsWith(text);
  const holds = {"<": value => value < low, "<=": value => value <= low, ">": value => value > low,
                 ">=": value => value >= low}[sign] ?? (value => value >= low && value <= high);
  return item => column.value(item) !== null && holds(column.value(item));
}

function textOf({value, show}, item) {
  return value(item) === null ? "" : String(show ? show(value(item), item) : value(item));
}

// A browser is slow with many thousand rows, so a table grows on request.
class Table {
  constructor(section, items, columns, styleOf = () => "") {
    this.section = find(section);
    this.section.hidden = false;
    this.items = [...items];
    this.columns = columns.filter(column => items.some(item => (column.value(item) ?? "") !== ""));
    this.styleOf = styleOf;
    this.filters = new Map();
    this.rowLimit = 50;
    const table = append(append(this.section, "div", {class: "wide"}), "table", {class: "listing"});
    const head = append(table, "thead");
    const headings = append(head, "tr");
    for (const column of this.columns) this.addHeading(headings, column);
    if (items.length > 5) {
      const filters = append(head, "tr", {class: "filters"});
      for (const column of this.columns) this.addFilter(append(filters, "td", {class: column.kind}), column);
    }
    this.body = append(table, "tbody");
    const foot = append(this.section, "p");
    this.more = append(foot, "button", {}, "Show more");
    this.more.onclick = () => {
      this.rowLimit *= 5;
      this.fill();
    };
    this.count = append(foot, "span", {class: "hint"});
    this.fill();
  }

  addHeading(headings, column) {
    const heading = append(headings, "th", {class: column.kind});
    append(heading, "button", {}, column.title);
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings.children) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const compare = column.kind === "number" ? (left, right) => (left > right) - (left < right)
                                               : collator.compare;
      // Empty cells come last in either direction.
      this.items.sort((left, right) => (column.value(left) === null) - (column.value(right) === null) ||
                                       sign * compare(column.value(left), column.value(right)));
      this.fill();
    };
  }

  addFilter(cell, column) {
    const label = {"aria-label": `filter by ${column.title}`};
    const field = column.kind === "word" ? append(cell, "select", label) : append(cell, "input", {
      ...label, size: 1, placeholder: column.kind === "number" ? "< > .." : "contains"});
    if (column.kind === "word") {
      append(field, "option", {value: ""}, "any");
      const words = new Set(this.items.map(column.value).filter(word => word !== null));
      for (const word of [...words].sort(collator.compare)) append(field, "option", {value: word}, word);
    }
    field.oninput = () => {
      const text = field.value.trim().toLowerCase();
      this.filters.set(column, {
        word: item => column.value(item) === field.value,
        text: item => textOf(column, item).toLowerCase().includes(text),
        number: numberFilter(column, text)}[column.kind]);
      if (text === "") this.filters.delete(column);
      this.fill();
    };
  }

  fill() {
    const tests = [...this.filters.values()];
    const matching = this.items.filter(item => tests.every(test => test(item)));
    this.body.replaceChildren();
    for (const item of matching.slice(0, this.rowLimit)) {
      const row = append(this.body, "tr", {class: this.styleOf(item)});
      for (const column of this.columns) {
        append(row, "td", {class: `${column.kind} ${column.style?.(item) ?? ""}`}, textOf(column, item));
      }
    }
    const shown = this.body.rows.length;
    this.count.textContent = shown === this.items.length ? "" : ` ${shown} of ${matching.length} shown`;
    this.more.hidden = shown === matching.length;
  }
}

const column = (kind, title, value, rest = {}) => ({kind, title, value, ...rest});
const member = (kind, name, rest = {}) => column(kind, name, item => item[name], rest);
const asSeconds = {show: seconds => seconds.toFixed(3)};

function showFolders() {
  const folders = [...groupBy(files, file => file.folder)].map(([folder, own]) => {
    const bySolver = groupBy(own.flatMap(file => file.runs), run => run.solver);
    const scores = new Map([...bySolver].map(([solver, attempts]) => [solver, {
      par2: attempts.reduce((sum, run) => sum + penalized(run), 0) / attempts.length,
      solved: attempts.filter(isSolved).length, runs: attempts.length}]));
    const best = extent([...scores.values()].filter(score => score.solved).map(score => score.par2))[0];
    return {folder, files: own.length, solved: own.filter(file => file.solvers.length > 0).length,
            scores, best};
  });
  if (folders.length < 2) return;
  new Table("#folders", folders, [
    member("text", "folder"), member("number", "files"), member("number", "solved"),
    ...solvers.map(solver => column("number", solver, ({scores}) => scores.get(solver)?.par2 ?? null, {
      show: (par2, {scores}) =>
          `${par2.toFixed(3)} (${scores.get(solver).solved}/${scores.get(solver).runs})`,
      style: ({scores, best}) => isContest && scores.get(solver)?.par2 === best ? "best" : ""}))]);
}

function solverColumn(solver) {
  const show = (seconds, file) => {
    const {status, solved, runs: attempts} = file.outcomes.get(solver);
    const share = solved > 0 && solved < attempts.length ? ` (${solved}/${attempts.length})` : "";
    return (seconds < Infinity ? seconds.toFixed(3) : status) + share;
  };
  const style = file => {
    const outcome = file.outcomes.get(solver);
    if (outcome?.seconds === Infinity) return `unsolved ${outcome.status}`;
    return isContest && outcome?.seconds === file.best ? "best" : "";
  };
  return column("number", solver, file => file.outcomes.get(solver)?.seconds ?? null, {show, style});
}

function showFiles() {
  const fastest = file => isContest && file.best < Infinity
      ? solvers.find(solver => file.outcomes.get(solver)?.seconds === file.best) : null;
  new Table("#files", files, [
    member("text", "name", {title: "file"}), member("word", "answer"), member("number", "variables"),
    member("number", "clauses"), ...solvers.map(solverColumn), column("word", "fastest", fastest)]);
}

// A file that the others were not run on says nothing of them.
function showSoleSolvers() {
  const sole = files.filter(file => file.solvers.length === 1 && file.outcomes.size > 1);
  find("#sole").hidden = !isContest;
  const counts = [...groupBy(sole, file => file.solvers[0])]
      .sort(([, left], [, right]) => right.length - left.length)
      .map(([solver, own]) => `${own.length} by ${solver}`);
  find("#sole p").textContent = counts.length > 0 ? `${counts.join(", ")}.` : "None.";
  if (sole.length === 0) return;
  new Table("#sole", sole, [
    member("text", "name", {title: "file"}), member("word", "answer"),
    column("word", "solver", file => file.solvers[0]),
    column("number", `${timing} s`,
           file => median(file.runs.filter(isSolved).map(run => run.seconds)), asSeconds)]);
}

function showRuns() {
  new Table("#runs", runs, [
    column("text", "file", run => run.file.slice(root.length)), member("word", "solver"),
    column("number", "seed", run => Number(run.seed), {show: (_, run) => run.seed}),
    member("word", "status"), column("word", "verified", run => run.verified ? "yes" : "no"),
    member("number", "wall", {title: "wall s", ...asSeconds}),
    member("number", "cpu", {title: "CPU s", ...asSeconds}),
    column("number", "MB", run => run.memory / 1024, {show: megabytes => megabytes.toFixed(1)}),
    ...["calls", "flips", "conflicts"].map(name => member("number", name)), member("text", "detail"),
  ], run => run.status);
}

if (root !== "") find("#root").textContent = `The files are in ${root}.`;
showFolders();
showFiles();
showSoleSolvers();
showRuns();
