// Steps through a parse, and draws its graph-structured stack. `steps.rs` is the other end.

import { html, note, pointing, svg } from "./dom.js";

const [WIDTH, HEIGHT, ROW_GAP, LINE, CHARACTER] = [60, 38, 22, 15, 7.3];
const MOST_NODES = 400;
const LONGEST_SYMBOL = 18;
const LEGEND =
  "Each box is an LR state, above the best degree of the stacks that lead to it. Stacks grow to the " +
  "right, and share what they have in common. A faded state can go no further. " +
  "Point at a phrase to see its rule. Contexts and preferences are applied after the last step.";

// The step stays while the grammar or the input is edited.
let position = 0;

// Each node at or under `tops`, lowest first, with its distance from the bottom.
function depths(tops, nodes) {
  const [found, open] = [new Map(), new Set()];
  const visit = (node) => {
    // Empty phrases can make a cycle.
    if (open.has(node)) return found.get(node) ?? -1;
    open.add(node);
    const depth = Math.max(-1, ...node.edges.map((edge) => visit(nodes[edge.below]))) + 1;
    found.set(node, depth);
    return depth;
  };
  tops.forEach(visit);
  return found;
}

function edgeLabel({ symbol, degree, rules }) {
  const name = symbol.length > LONGEST_SYMBOL ? symbol.slice(0, LONGEST_SYMBOL) + "…" : symbol;
  return name + (degree === "1" ? "" : `[${degree}]`) + (rules.length > 1 ? `×${rules.length}` : "");
}

// Live stacks take the upper rows, and a stack stays in its row while that is free.
function layOut(all, nodes) {
  const gaps = [];
  for (const [node, depth] of all) {
    const widths = node.edges.map((edge) => edgeLabel(edge).length * CHARACTER + 30);
    gaps[depth] = Math.max(gaps[depth] ?? 0, ...widths);
  }
  const lefts = [];
  gaps.forEach((gap, depth) => (lefts[depth] = depth ? lefts[depth - 1] + WIDTH + gap : 2));
  const [places, taken, rowHeights] = [new Map(), new Set(), []];
  for (const [node, depth] of all) {
    const below = node.edges.map((edge) => places.get(nodes[edge.below])).filter(Boolean);
    // A long edge keeps clear of the boxes that it passes.
    const first = Math.min(depth, ...below.map((place) => place.depth + 1));
    const cells = (row) => Array.from({ length: depth - first + 1 }, (_, at) => `${first + at} ${row}`);
    let row = below.length ? Math.min(...below.map((place) => place.row)) : 0;
    while (cells(row).some((cell) => taken.has(cell))) row += 1;
    cells(row).forEach((cell) => taken.add(cell));
    const height = Math.max(HEIGHT, node.edges.length * LINE);
    rowHeights[row] = Math.max(rowHeights[row] ?? 0, height);
    places.set(node, { depth, row, height, x: lefts[depth], gap: gaps[depth] });
  }
  for (const place of places.values()) {
    const top = rowHeights.slice(0, place.row).reduce((sum, height) => sum + height + ROW_GAP, 4);
    place.y = top + rowHeights[place.row] / 2;
  }
  return places;
}

function drawing(step, nodes, page) {
  const tops = [...step.heads, ...step.accepting.map((id) => nodes[id])];
  const live = depths(tops, nodes);
  const all = depths([...tops, ...step.made.map((id) => nodes[id])], nodes);
  if (all.size > MOST_NODES) return note("There are too many states to draw at this step.");
  const places = layOut(all, nodes);
  const group = ([node, { x, y, height, gap }]) => {
    const edges = node.edges.flatMap((edge, index) => {
      const below = places.get(nodes[edge.below]);
      const [start, bend] = [below.x + WIDTH, below.x + WIDTH + 22];
      const level = y + (index - (node.edges.length - 1) / 2) * LINE;
      const path = `M${start} ${below.y}C${bend} ${below.y} ${start} ${level} ${bend} ${level}H${x}`;
      const listeners = pointing((isOn) => page.pointAtRules(isOn ? edge.rules : []));
      const label = svg("text", { class: "symbol", x: x - gap / 2 + 8, y: level + 4, ...listeners }, edgeLabel(edge));
      return [svg("path", { class: "edge", d: path }), label];
    });
    const classes = { node: true, "is-top": tops.includes(node), "is-gone": !live.has(node), "is-mistake": node.degree !== "1" };
    return svg(
      "g",
      { class: Object.keys(classes).filter((name) => classes[name]).join(" ") },
      ...edges,
      svg("rect", { x, y: y - height / 2, width: WIDTH, height, rx: 6 }),
      svg("text", { class: "strong", x: x + WIDTH / 2, y: y - 3 }, `#${node.state}`),
      svg("text", { x: x + WIDTH / 2, y: y + 13 }, `[${+Number(node.degree).toPrecision(2) || node.degree}]`),
    );
  };
  const extent = (edgeOf) => Math.max(0, ...places.values().map(edgeOf)) + 8;
  const size = { width: extent(({ x }) => x + WIDTH), height: extent(({ y, height }) => y + height / 2) };
  return html("div", { class: "picture" }, svg("svg", size, ...[...places].map(group)));
}

function story(step, nodes, page) {
  const edges = step.made.flatMap((id) => nodes[id].edges).filter((edge) => edge.rules.length);
  const reduced = [...new Set(edges.map((edge) => edge.symbol))];
  const shifted = step.shifted.map((span) => `“${page.input.slice(span).slice(0, LONGEST_SYMBOL)}”`);
  return [
    reduced.length && `Reduces to ${reduced.join(", ")}.`,
    edges.some((edge) => edge.rules.length > 1) && "Stacks merge where a phrase has several readings (×).",
    shifted.length && `Shifts ${shifted.join(" or ")}.`,
    step.heads.length > 1 && `There are ${step.heads.length} tops.`,
    step.accepting.length && "One stack can accept the input.",
    !shifted.length && !step.accepting.length && "No stack here can take what comes next.",
  ].filter(Boolean).join(" ");
}

export function stacks({ stacks: { nodes, steps, is_whole: isWhole } }, page) {
  if (!steps.length) return [note("There are too many states to draw.")];
  const [stage, counter] = [html("div", {}), html("span", {})];
  const show = (wanted) => {
    position = Math.max(0, Math.min(wanted, steps.length - 1));
    const step = steps[position];
    slider.value = position;
    counter.textContent = `step ${position + 1} of ${isWhole ? "" : "the first "}${steps.length}`;
    stage.replaceChildren(html("p", { id: "story" }, story(step, nodes, page)), drawing(step, nodes, page));
    // The tops are at the right. The first picture is not in the page until this returns.
    queueMicrotask(() => (stage.lastChild.scrollLeft = stage.lastChild.scrollWidth));
    page.input.point(step.shifted, true);
  };
  const range = { type: "range", min: 0, max: steps.length - 1, "aria-label": "Step" };
  const slider = html("input", { ...range, input: () => show(slider.valueAsNumber) });
  const back = html("button", { id: "back", click: () => show(position - 1) }, "Back");
  const next = html("button", { id: "next", click: () => show(position + 1) }, "Next");
  show(position);
  return [html("div", { class: "stepper" }, back, next, slider, counter), stage, note(LEGEND)];
}
