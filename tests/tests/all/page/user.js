// What a user does with the page, for the tests' scripts.
const one = (selector) => document.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const settle = () => new Promise((resolve) => setTimeout(resolve, 50));

async function click(selector) {
  one(selector).click();
  await settle();
}

async function type(text) {
  one("#search").value = text;
  one("#search").dispatchEvent(new Event("input"));
  await settle();
}

function inView(selector) {
  const { top } = one(selector).getBoundingClientRect();
  return top >= one("header").offsetHeight && top < innerHeight;
}

// Each state's items, from its card, and its cells, from the table.
async function readStates() {
  for (const drawer of all("#states details")) drawer.open = true;
  await settle();
  const symbols = all("#table thead th").map((heading) => heading.textContent);
  return all("#table tbody tr").map((line, state) => ({
    items: all(`#state-${state} .columns > :first-child .row`).map((item) => item.textContent).sort(),
    cells: Object.fromEntries([...line.cells]
      .map((cell, column) => [symbols[column], cell.textContent])
      .filter(([, text], column) => column > 0 && text)),
  }));
}

// Leaves the result, or the first error, where the test finds it in the dumped document.
function report(script) {
  let error;
  addEventListener("error", ({ message }) => { error ??= message; });
  settle().then(script).catch((thrown) => { error ??= String(thrown); }).then((result) => {
    const text = JSON.stringify(error ? { error } : result).replaceAll("<", "\\u003c");
    document.body.append(Object.assign(document.createElement("script"), { id: "report", type: "application/json", text }));
  });
}
