// Elements are built, never written as markup, so text from a grammar or an input stays text.

export const one = (selector) => document.querySelector(selector);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child || child === 0));
  return element;
}

// An attribute that is a function listens for the event of its name.
export const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const note = (text) => html("p", { class: "note" }, text);

// Listeners that call `point` with whether the mouse or the keyboard is on an element.
export const pointing = (point) => ({
  mouseenter: () => point(true),
  mouseleave: () => point(false),
  focus: () => point(true),
  blur: () => point(false),
});

// The item that an arrow, Home or End leads to from `current`, if the key is one of those.
export function afterKey(event, items, current) {
  const at = items.indexOf(current);
  const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
  if (to === undefined) return undefined;
  event.preventDefault();
  return items.at(to % items.length);
}
