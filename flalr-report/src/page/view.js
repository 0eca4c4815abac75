// The view. Names only ever become text nodes, never markup.
const PAGE_SIZE = 60;
const TOKENS_SHOWN = 16;
const ROWS_SHOWN = 14;
const TABLE_COLUMNS = 120;

const byId = (id) => document.getElementById(id);
const search = byId("search");
const onlyConflicts = byId("only-conflicts");

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat(Infinity)) node.append(child);
  return node;
}

const faint = (...children) => element("span", { className: "faint" }, children);
const row = (...parts) => element("div", { className: "row" }, parts.map((part) => element("span", {}, part)));
const link = (kind, number, text) => element("a", { href: `#${kind}-${number}` }, text);
const fill = (section, ...children) =>
  document.querySelector(`#${section} > div`).replaceChildren(...children.flat());

// The first few of `values` drawn, and a button that draws many more.
function folded(values, shown, draw) {
  if (values.length <= shown + 2) return values.map(draw);
  const more = element("button", { className: "more" }, `${values.length - shown} more`);
  more.onclick = () => more.replaceWith(...folded(values.slice(shown), 1000, draw).flat());
  return [...values.slice(0, shown).map(draw), more];
}

function symbolList(symbols) {
  return folded(symbols, TOKENS_SHOWN, (symbol) => `${data.symbols[symbol]} `);
}

const tokenSet = (set) => faint("{ ", symbolList(tokensOf(set)), "}");

// A list of numbers, of which one page is in view.
class Pages {
  constructor(noun, draw) {
    Object.assign(this, { noun, draw, all: [], start: 0 });
  }

  set(all) {
    this.all = all;
    this.turn(0);
  }

  turn(start) {
    this.start = start;
    this.draw(this.all.slice(start, start + PAGE_SIZE));
  }

  // Turns to the page that has `number`, and says whether one has.
  reveal(number) {
    const at = this.all.indexOf(number);
    const start = at - (at % PAGE_SIZE);
    if (at >= 0 && start !== this.start) this.turn(start);
    return at >= 0;
  }

  controls(section) {
    const { start, all: { length } } = this;
    if (length <= PAGE_SIZE) return element("p", { className: "pager faint" }, `${this.noun}: ${length}`);
    const button = (text, to) => element("button", {
      disabled: to < 0 || to >= length,
      onclick: () => { this.turn(to); byId(section).scrollIntoView(); },
    }, text);
    const range = faint(`${this.noun}: ${start + 1} to ${Math.min(start + PAGE_SIZE, length)} of ${length}`);
    return element("p", { className: "pager" }, button("Previous", start - PAGE_SIZE), button("Next", start + PAGE_SIZE), range);
  }
}

function actionList(actions, isShort) {
  return actions.map(({ kind, number, degree }, at) => {
    const separator = at ? " / " : "";
    if (number === undefined) return separator + kind;
    const name = isShort ? { shift: "s", reduce: "r", goto: "" }[kind] : `${kind} `;
    const anchor = link(kind === "reduce" ? "rule" : "state", number, name + number);
    if (kind === "reduce") anchor.title = ruleText(number);
    return [separator, anchor, degree === 1 ? [] : faint(graded(degree))];
  });
}

function itemRow([rule, dot, lookahead]) {
  return row(ruleText(rule, dot), rule < data.rules.length ? tokenSet(lookahead) : []);
}

// Cells with the same actions share a row, and conflicts come first.
function actionRows(cells) {
  const groups = new Map();
  for (const [symbol, actions] of cells) {
    const key = actions.map(({ kind, number }) => kind + number).join();
    if (!groups.has(key)) groups.set(key, { symbols: [], actions });
    groups.get(key).symbols.push(symbol);
  }
  const sorted = [...groups.values()].sort((a, b) => b.actions.length - a.actions.length);
  return folded(sorted, ROWS_SHOWN, ({ symbols, actions }) => {
    const line = row(symbolList(symbols), actionList(actions, false));
    line.classList.toggle("conflict", actions.length > 1);
    return line;
  });
}

function settledRow([token, rule, outcome]) {
  const texts = [`shift, not reduce ${rule}`, `reduce ${rule}, not shift`, `neither shift nor reduce ${rule}`];
  return row(data.symbols[token], texts[outcome]);
}

// A part of a card whose rows are drawn when it is first opened.
function drawer(title, values, draw) {
  if (values.length === 0) return [];
  const details = element("details", {}, element("summary", { className: "faint" }, `${title}: ${values.length}`));
  const open = () => details.append(...folded(values, 100, draw));
  details.addEventListener("toggle", open, { once: true });
  return details;
}

function stateCard(state, cells) {
  const merged = data.lists[state.merged];
  const remark = merged.length ? ` canonical: ${merged.slice(0, 30).join(", ")}${merged.length > 30 ? ", …" : ""}` : "";
  const className = conflictedStates.has(state.number) ? "card has-conflict" : "card";
  return element("article", { id: `state-${state.number}`, className },
    element("h3", {}, link("state", state.number, `State ${state.number}`), element("small", {}, remark)),
    element("div", { className: "columns" },
      element("div", {},
        folded(state.kernel(), ROWS_SHOWN, itemRow),
        drawer("closure items", state.closure(), itemRow)),
      element("div", {},
        actionRows(cells),
        drawer("settled by precedence", groupsOf(3, data.lists[state.settled]), settledRow))));
}

// The rows of the states in view, with only the columns that they use.
function table(numbers, rows, columnCount) {
  const used = [...new Set(rows.flatMap((cells) => [...cells.keys()]))].sort((a, b) => a - b);
  const columns = used.slice(0, columnCount);
  const heading = (symbol) => element("th", { className: symbol < data.tokenCount ? "" : "goto" }, data.symbols[symbol]);
  const cell = (actions = []) => element("td", actions.length > 1 ? { className: "conflict" } : {}, actionList(actions, true));
  const body = numbers.map((number, at) => element("tr", {},
    element("th", {}, link("state", number, number)), columns.map((symbol) => cell(rows[at].get(symbol)))));
  const more = element("button", {
    className: "more",
    onclick: () => table(numbers, rows, columnCount + 1000),
  }, `${used.length - columns.length} more columns`);
  fill("table", statePages.controls("table"), used.length > columnCount ? more : [],
    element("div", { className: "scroller" }, element("table", {},
      element("thead", {}, element("tr", {}, element("th", {}, "state"), columns.map(heading))),
      element("tbody", {}, body))));
}

const statePages = new Pages("states", (numbers) => {
  const rows = numbers.map((number) => states[number].cells());
  const cards = numbers.map((number, at) => stateCard(states[number], rows[at]));
  const again = statePages.all.length > PAGE_SIZE ? statePages.controls("states") : [];
  fill("states", statePages.controls("states"), cards, again);
  table(numbers, rows, TABLE_COLUMNS);
});

function nonterminalCard(index) {
  const { first, follow, isNullable } = data.nonterminals[index];
  const ruleRow = (number) => Object.assign(
    row(link("rule", number, number), ruleText(number), faint(data.rules[number].place ?? "")),
    { id: `rule-${number}` });
  return element("article", { id: `nonterminal-${index}`, className: "card" },
    element("h3", {}, data.symbols[data.tokenCount + index]),
    row("FIRST", tokenSet(first), isNullable ? "or ε" : []),
    row("FOLLOW", tokenSet(follow)),
    folded(rulesOf[index], 100, ruleRow));
}

const rulesOf = data.nonterminals.map(() => []);
data.rules.forEach((rule, number) => rulesOf[rule.lhs - data.tokenCount].push(number));
const rulePages = new Pages("nonterminals", (indices) =>
  fill("rules", rulePages.controls("rules"), indices.map(nonterminalCard)));

function drawConflicts(conflicts) {
  const card = ({ state, text }) => element("details", { className: "card has-conflict", open: conflicts.length <= 4 },
    element("summary", {}, link("state", state, text.slice(0, text.indexOf("\n")))),
    element("pre", {}, text.slice(text.indexOf("\n") + 1)));
  const remarks = [
    conflictedStates.size === 0 && "None.",
    conflicts.length < data.conflicts.length && `${conflicts.length} of ${data.conflicts.length} match the search.`,
    data.unexplained > 0 && `${data.unexplained} more are not explained here. Their states are marked below.`,
  ];
  fill("conflicts", folded(conflicts, ROWS_SHOWN, card), element("p", { className: "faint" }, remarks.filter(Boolean).join(" ")));
}

// A number finds its state. Anything else is looked for in kernel items, rules and conflicts.
function filter() {
  const query = search.value.trim().toLowerCase();
  const isNumber = /^\d+$/.test(query);
  const matches = (text) => text.toLowerCase().includes(query);
  const isFound = (state) => !query || (isNumber ? state.number === Number(query) : matches(state.text()));
  const found = states.filter((state) => isFound(state) && (!onlyConflicts.checked || conflictedStates.has(state.number)));
  drawConflicts(data.conflicts.filter(({ state, text }) => (isNumber ? state === Number(query) : matches(text))));
  statePages.set(found.map((state) => state.number));
  rulePages.set([...rulesOf.keys()].filter((index) => rulesOf[index].some((rule) => !query || matches(ruleText(rule)))));
}

// Shows the state or rule that the address names, even if the search or the page hid it.
function follow() {
  const [, kind, digits] = /^#(state|rule)-(\d+)$/.exec(location.hash) ?? [];
  const number = Number(digits);
  if (!(kind === "state" ? states : data.rules)[number]) return;
  const owner = data.rules[number]?.lhs - data.tokenCount;
  const reveal = () => (kind === "state" ? statePages.reveal(number) : rulePages.reveal(owner));
  if (!reveal()) {
    [search.value, onlyConflicts.checked] = ["", false];
    filter();
    reveal();
  }
  const id = `${kind}-${number}`;
  // A rule may lie in the folded part of its card.
  while (!byId(id)) byId(`nonterminal-${owner}`).querySelector(":scope > .more").click();
  document.querySelector(".is-current")?.classList.remove("is-current");
  byId(id).closest(".card").classList.add("is-current");
  byId(id).scrollIntoView();
}

// The header wraps in a narrow window, and must not hide what a link leads to.
function clearHeader() {
  document.documentElement.style.scrollPaddingTop = `${document.querySelector("header").offsetHeight + 12}px`;
}

addEventListener("resize", clearHeader);
search.oninput = () => { filter(); scrollTo(0, 0); };
onlyConflicts.onchange = filter;
addEventListener("hashchange", follow);
addEventListener("click", ({ target }) => {
  // A link to the present address fires no `hashchange`, though its target may be out of view.
  if (target.hash === location.hash) follow();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.select();
});
filter();
clearHeader();
follow();
