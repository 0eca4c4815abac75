// Ties the controls to the server: each change asks again, and drops the question before it.

import { afterKey, html, note, one } from "./dom.js";
import { Editor } from "./editor.js";
import { stacks } from "./stacks.js";
import { forest, readings, tables, tokens } from "./views.js";

const VIEWS = { readings, tokens, forest, stacks, tables };
const TYPING_PAUSE = 40;
const DISK_PERIOD = 500;
const GONE = 410;

const page = {
  grammar: new Editor(one("#grammar"), { isGrammar: true, onEdit: () => update({ recompiles: true }) }),
  input: new Editor(one("#input"), { onEdit: () => update() }),
  view: one("#view"),
  // The server's answer on the grammar as it now stands, once there is one.
  compiled: undefined,
  // Whether the view shows only the part of the input at the caret.
  followsCaret: false,
  pointAtRules(rules) {
    const spans = rules.map((rule) => this.compiled?.rule_spans?.[rule]);
    this.grammar.point(spans.filter(Boolean), true);
  },
};
const tabs = [...document.querySelectorAll("[role=tab]")];
let [tab, entries, entry, question] = [tabs[0], [], undefined, new AbortController()];

async function ask(path, body, signal) {
  const response = await fetch(path, { method: "POST", body: JSON.stringify(body), signal });
  if (response.ok) return response.json();
  throw Object.assign(new Error(await response.text()), { status: response.status });
}

function show(verdict, kind, elements) {
  Object.assign(one("#verdict"), { textContent: verdict, className: kind });
  if (elements[0] !== page.view.firstChild) page.view.replaceChildren(...elements);
}

async function refresh(signal) {
  if (!page.compiled) {
    page.compiled = await ask("/grammar", { text: page.grammar.text, is_given: entry.isGiven }, signal);
    page.grammar.remark(page.compiled.remarks);
  }
  page.followsCaret = false;
  if (!page.compiled.id) {
    page.input.remark([]);
    return show("the grammar has an error", "error", [note("It is marked in the grammar, and listed below that.")]);
  }
  const body = {
    grammar: page.compiled.id,
    input: page.input.text,
    caret: page.input.caret,
    view: tab.id,
    algebra: one("#algebra").value || page.compiled.algebra,
    min_degree: one("#min-degree").valueAsNumber,
    typos: one("#typos").checked,
  };
  const answer = await ask("/parse", body, signal);
  const marks = answer.marks ?? answer.readings[0].marks;
  page.input.remark(marks);
  page.input.point([]);
  show(answer.verdict, !answer.accepted ? "error" : marks.length ? "warning" : "repair", VIEWS[tab.id](answer, page));
}

async function update({ recompiles = false } = {}) {
  question.abort();
  const { signal } = (question = new AbortController());
  if (recompiles) page.compiled = undefined;
  one("#result").ariaBusy = true;
  await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE));
  if (signal.aborted) return;
  try {
    await refresh(signal);
  } catch (error) {
    if (signal.aborted) return;
    if (error.status === GONE && !recompiles) return update({ recompiles: true });
    page.input.remark([]);
    show("no answer", "error", [note(error.status ? error.message : "The server does not answer. Is `flalr play` still running?")]);
  }
  one("#result").ariaBusy = false;
}

// Edits stay with their entry, so that the menu loses nothing.
function open(next) {
  if (entry) Object.assign(entry, { text: page.grammar.text, input: page.input.text });
  entry = next;
  [page.grammar.text, page.input.text, one("#typos").checked] = [entry.text, entry.input, entry.typos];
  update({ recompiles: true });
}

function select(next) {
  tab = next;
  tabs.forEach((other) => Object.assign(other, { ariaSelected: other === tab, tabIndex: other === tab ? 0 : -1 }));
}

async function followDisk(given) {
  const news = await ask("/given", { version: given.version }).catch(() => ({}));
  if (news.text !== undefined) {
    // If only an import changed, edits in the page stay.
    const isRewritten = news.text !== given.saved;
    Object.assign(given, { version: news.version, saved: news.text }, isRewritten && { text: news.text });
    if (entry === given) {
      if (isRewritten) page.grammar.text = news.text;
      update({ recompiles: true });
    }
  }
  setTimeout(followDisk, DISK_PERIOD, given);
}

for (const each of tabs) {
  each.addEventListener("click", () => {
    select(each);
    update();
  });
  each.addEventListener("keydown", (event) => {
    const next = afterKey(event, tabs, each);
    next?.focus();
    next?.click();
  });
}
one("#example").addEventListener("change", (event) => open(entries[event.target.selectedIndex]));
for (const control of ["#algebra", "#typos"]) one(control).addEventListener("change", () => update());
one("#min-degree").addEventListener("input", (event) => {
  one("output").value = event.target.value;
  update();
});
page.input.area.addEventListener("selectionchange", () => page.followsCaret && update());

const [examples, given] = await Promise.all([ask("/examples", {}), ask("/given", {})]);
entries = given ? [Object.assign(given, { isGiven: true, saved: given.text, input: "", typos: false }), ...examples] : examples;
one("#example").append(...entries.map(({ name }) => html("option", {}, name)));
select(tab);
open(entries[0]);
if (given) followDisk(given);
