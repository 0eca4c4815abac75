// The views of an answer. Each takes it with the `page`, whose editors it may mark.

import { afterKey, html, note, pointing } from "./dom.js";

const TOO_LARGE = "It is too large to draw. Try a shorter input.";
const LONGEST_PIECE = 40;

// A tree or a forest from the server. Pointing at a node marks its text and its rule.
function picture(source, page) {
  if (!source) return note(TOO_LARGE);
  const drawing = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const nodes = [...drawing.querySelectorAll(".node")];
  let current;
  const point = (node) => {
    current?.classList.remove("is-pointed");
    current = node;
    current?.classList.add("is-pointed");
    const { span, rule } = node?.dataset ?? {};
    page.input.point(span ? [span.split(" ").map(Number)] : [], true);
    page.pointAtRules(rule ? [Number(rule)] : []);
  };
  const listeners = {
    mouseover: (event) => point(event.target.closest(".node")),
    mouseleave: () => point(null),
    focus: () => point(current ?? nodes[0]),
    blur: () => point(null),
    keydown: (event) => {
      const next = afterKey(event, nodes, current);
      if (!next) return;
      point(next);
      next.querySelector("rect").scrollIntoView({ block: "nearest", inline: "nearest" });
    },
  };
  const label = "A picture. The left and right arrows go through its nodes.";
  return html("div", { class: "picture", tabindex: 0, role: "group", "aria-label": label, ...listeners }, drawing);
}

function repair({ repair }) {
  if (repair.failure) return [note(repair.failure)];
  return [note(`The best repair has the degree ${repair.degree}:`), html("pre", {}, repair.text)];
}

export function readings(answer, page) {
  if (!answer.accepted) return repair(answer);
  const cards = answer.readings.map(({ degree, marks, mistake_count: count, picture: tree }, index) => {
    const choose = () => {
      if (card.ariaCurrent === "true") return;
      cards.forEach((other) => (other.ariaCurrent = other === card));
      page.input.remark(marks);
    };
    const messages = [...new Set(marks.map((mark) => mark.message))];
    const mistakes = count > 2 ? `${count} mistakes` : messages.join("; ");
    const card = html(
      "article",
      { "aria-current": index === 0, click: choose, focusin: choose },
      html("h3", {}, `${index + 1}. degree ${degree}`, html("span", {}, mistakes)),
      picture(tree.svg, page),
    );
    return card;
  });
  page.followsCaret = !answer.readings.every((reading) => reading.picture.is_whole);
  const hint = page.followsCaret ? [note("The input is long, so this is the phrase at its caret.")] : [];
  return [...hint, html("div", { class: "readings" }, ...cards)];
}

export function tokens({ tokens }, page) {
  const piece = ({ symbol, is_skipped: isSkipped, text, start, end, degree }) => {
    const kind = degree === 0 ? "error" : degree < 1 ? "warning" : "";
    const name = symbol ?? (isSkipped ? "%skip" : "unknown");
    const shown = JSON.stringify(text.slice(0, LONGEST_PIECE)).slice(1, -1).replaceAll(" ", "·");
    const listeners = pointing((isOn) => page.input.point(isOn ? [[start, end]] : [], true));
    return html(
      "button",
      { class: `${kind} ${isSkipped ? "is-skipped" : ""}`, ...listeners },
      shown + (text.length > LONGEST_PIECE ? "…" : ""),
      html("small", {}, kind === "warning" ? `${name} ${degree}` : name),
    );
  };
  page.followsCaret = !tokens.is_whole;
  const hint = page.followsCaret ? [note("The input is long, so these are the tokens at its caret.")] : [];
  return [...hint, html("div", { class: "pieces" }, ...tokens.pieces.map(piece))];
}

export function forest(answer, page) {
  if (!answer.accepted) return [note("A rejected input has no forest.")];
  const legend = "All the readings, with each shared part once. A circle is one way to make the phrase above it.";
  return [note(legend), picture(answer.forest, page)];
}

export function tables(_, page) {
  const address = `/tables/${page.compiled.id}`;
  // A new frame would lose the reader's place.
  const old = page.view.querySelector(`iframe[src="${address}"]`);
  return [old ?? html("iframe", { src: address, title: "Conflicts, states and the table" })];
}
