"use strict";

// The automaton, unfolded from the page's data one state at a time.
const data = JSON.parse(document.getElementById("data").textContent);
const END = 0;

function groupsOf(size, numbers) {
  const groups = [];
  for (let at = 0; at < numbers.length; at += size) groups.push(numbers.slice(at, at + size));
  return groups;
}

function tokensOf(set) {
  let token = 0;
  return data.lists[set].map((gap) => (token += gap));
}

function graded(degree) {
  return degree === 1 ? "" : ` [${degree}]`;
}

// A rule, or with a dot an item. Numbers past the grammar's rules are those added for start symbols.
function ruleText(number, dot) {
  const rule = data.rules[number] ?? { rhs: [number - data.rules.length, END], degree: 1 };
  const rhs = rule.rhs.map((symbol) => data.symbols[symbol]);
  if (dot !== undefined) rhs.splice(dot, 0, "•");
  return `${data.symbols[rule.lhs] ?? "<start>"} -> ${rhs.join(" ") || "ε"}${graded(rule.degree)}`;
}

class State {
  constructor(fields, number) {
    this.number = number;
    [
      this.kernelNumbers, this.predicted, this.lookaheads, this.prediction, this.transitions,
      this.shifts, this.forbidden, this.reductions, this.settled, this.merged, this.degree,
    ] = fields;
  }

  // Items, each as a rule, a dot and a lookahead set.
  kernel() {
    return groupsOf(3, this.kernelNumbers);
  }

  closure() {
    return data.lists[this.predicted].flatMap((symbol, at) => {
      const lookahead = data.lists[this.lookaheads][at];
      return data.nonterminals[symbol - data.tokenCount].rules.map((rule) => [rule, 0, lookahead]);
    });
  }

  // The state's row of ACTION and GOTO: a map from each symbol to its actions, in order.
  cells() {
    const targets = new Map([data.predictions[this.prediction], this.transitions]
      .flatMap((list) => groupsOf(2, data.lists[list])));
    const cells = new Map();
    const add = (symbol, action) => cells.set(symbol, [...(cells.get(symbol) ?? []), action]);
    const move = (kind, symbol) => {
      const number = targets.get(symbol);
      add(symbol, { kind, number, degree: states[number].degree });
    };
    for (const token of tokensOf(this.shifts)) {
      if (token === END) add(END, { kind: "accept" });
      else move("shift", token);
    }
    for (const [number, lookahead] of groupsOf(2, this.reductions)) {
      const action = { kind: "reduce", number, degree: data.rules[number].reach };
      for (const token of tokensOf(lookahead)) add(token, action);
    }
    for (const token of tokensOf(this.forbidden)) cells.set(token, [{ kind: "error" }]);
    for (const symbol of targets.keys()) if (symbol >= data.tokenCount) move("goto", symbol);
    return new Map([...cells].sort(([a], [b]) => a - b));
  }

  // What a search looks through.
  text() {
    return (this.cachedText ??= this.kernel().map(([rule, dot]) => ruleText(rule, dot)).join("\n"));
  }
}

const states = data.states.map((fields, number) => new State(fields, number));
const conflictedStates = new Set(data.conflictedStates);
