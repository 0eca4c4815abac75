// A text that can be typed into and marked. The server's spans count bytes of UTF-8.

import { html, pointing } from "./dom.js";

// Later kinds are painted over earlier ones.
const KINDS = ["comment", "literal", "directive", "degree", "warning", "repair", "error", "pointed"];
for (const kind of KINDS) CSS.highlights?.set(kind, new Highlight());

const SYNTAX =
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)|(?<literal>\br(#*)"[^]*?"\3|"(?:\\.|[^"\\\n])*")|(?<directive>%\w+)|(?<degree>(?<=\[\s*)[\d.]+)/g;
const MOST_COLOURED = 100_000;

const encoder = new TextEncoder();

export class Editor {
  #copy = document.createTextNode("");
  #ranges = new Map();
  // For each byte, its index in the string. Made when it is first needed.
  #indices;

  constructor(section, { isGrammar, onEdit }) {
    this.area = section.querySelector("textarea");
    this.scroller = section.querySelector(".editor");
    this.list = section.querySelector(".remarks");
    this.isGrammar = isGrammar;
    section.querySelector("pre").append(this.#copy);
    this.area.addEventListener("input", () => {
      this.#refresh();
      onEdit();
    });
  }

  get text() {
    return this.area.value.toWellFormed();
  }

  set text(text) {
    this.area.value = text;
    this.#refresh();
  }

  get caret() {
    return encoder.encode(this.text.slice(0, this.area.selectionStart)).length;
  }

  slice(span) {
    return this.text.slice(...this.#inString(span));
  }

  // Marks the spans, and with `reveals` scrolls to the first.
  point(spans, reveals = false) {
    const [range] = this.#mark("pointed", spans.map((span) => this.#visible(span)));
    if (!range || !reveals) return;
    const [{ top }, box] = [range.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (top < box.top || top > box.bottom - 20) this.scroller.scrollTop += top - box.top - box.height / 3;
  }

  // Underlines each remark in the text, and lists it below.
  remark(remarks) {
    for (const kind of ["error", "warning", "repair"]) {
      const placed = remarks.filter((remark) => remark.kind === kind && remark.span);
      this.#mark(kind, placed.map((remark) => this.#visible(remark.span)));
    }
    const item = ({ kind, label, message, help = [], span }) => {
      const listeners = span && {
        ...pointing((isOn) => this.point(isOn ? [span] : [], true)),
        click: () => {
          this.area.setSelectionRange(...this.#inString(span));
          this.area.focus({ preventScroll: true });
        },
      };
      const hints = help.map((hint) => html("small", {}, hint));
      return html("li", { class: kind }, html("button", { ...listeners }, html("b", {}, label), message, ...hints));
    };
    this.list.replaceChildren(...remarks.map(item));
  }

  #refresh() {
    const text = this.text;
    for (const kind of KINDS) this.#mark(kind, []);
    // The blank gives a last empty line its height, and the end of the text a place to be marked.
    this.#copy.data = text + " ";
    this.#indices = undefined;
    if (!this.isGrammar) return;
    const kindOf = (match) => KINDS.find((kind) => match.groups[kind]);
    for (const [kind, matches] of Map.groupBy(text.slice(0, MOST_COLOURED).matchAll(SYNTAX), kindOf)) {
      this.#mark(kind, matches.map((match) => [match.index, match.index + match[0].length]));
    }
  }

  #mark(kind, stretches) {
    const highlight = CSS.highlights?.get(kind);
    this.#ranges.get(kind)?.forEach((range) => highlight?.delete(range));
    const ranges = stretches.map(([start, end]) => {
      const range = new Range();
      range.setStart(this.#copy, start);
      range.setEnd(this.#copy, end);
      highlight?.add(range);
      return range;
    });
    this.#ranges.set(kind, ranges);
    return ranges;
  }

  // An empty span, as of an insertion, is shown on the character after it.
  #visible(span) {
    const [start, end] = this.#inString(span);
    return [start, Math.max(end, start + 1)];
  }

  #inString(span) {
    if (!this.#indices) {
      const bytes = encoder.encode(this.text);
      this.#indices = new Uint32Array(bytes.length + 1);
      // A character of four bytes takes two places in a string.
      const places = (byte) => (byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1);
      bytes.forEach((byte, at) => (this.#indices[at + 1] = this.#indices[at] + places(byte)));
    }
    return span.map((byte) => this.#indices[Math.min(byte, this.#indices.length - 1)]);
  }
}
