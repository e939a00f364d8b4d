// The list beside the map: the links to build, the parts, and what a search finds.
const [list, rows, search, newLinks] = ["#list", "#rows", "#search", "#new"].map((name) => document.querySelector(name));
const MOST_LISTED = 2000;

function row(colour, text, detail, onClick, kind = "") {
  const [button, swatch, name, small] = ["button", "i", "b", "small"].map((tag) => document.createElement(tag));
  swatch.style.background = colour;
  [name.textContent, small.textContent, button.onclick, button.className] = [text, detail, onClick, kind];
  name.prepend(swatch);
  button.append(name, small);
  return button;
}

function remark(text, className = "") {
  return Object.assign(document.createElement("p"), { textContent: text, className });
}

function firstOf(items, most, rowOf) {
  const first = items.slice(0, most).map(rowOf);
  return items.length > most ? [...first, remark(`and ${items.length - most} more; search for one`)] : first;
}

// A part is shown with the far ends of its links to switch.
function showPart(part) {
  show(part < 0 ? everyNode : [...membersOf(part), ...linksOf(part).flatMap((link) => link.ends)]);
}

// Where its loading matters, the view goes to the circuits that decide it.
function pick(part) {
  [picked, marked] = [part === picked ? -1 : part, []];
  const ends = parts[picked]?.loading?.matters ? circuitsOf(picked).flatMap((circuit) => circuit.ends) : [];
  if (ends.length) show(ends, closeUp(10));
  else showPart(picked);
  fillList();
}

// From the map, which stays where it is.
function pickPartOf(node) {
  [picked, marked, search.value] = [partOf(node), [node], ""];
  draw();
  fillList();
}

function mark(nodes, most) {
  marked = nodes;
  const isElsewhere = nodes.every(isFaded);
  if (isElsewhere) picked = -1;
  show(nodes, most);
  if (isElsewhere && !search.value.trim()) fillList();
  if (nodes.length === 1) describe(nodes[0]);
}

function matches() {
  const wanted = search.value.trim().toLowerCase();
  const found = everyNode.filter((node) => names[node].toLowerCase().includes(wanted));
  return found.sort((one, other) => names[one].length - names[other].length);
}

function nodeRow(node, kind) {
  const detail = owner[node] < 0 ? plan.causes[plan.cause[node]] || "uncovered" : "";
  return row(colourOf(node), names[node], detail, () => mark([node]), kind);
}

function linkRow({ action, ends, what }, kind) {
  const text = `${action} ${names[ends[0]]} – ${names[ends[1]]}`;
  return row(ACTION_COLOURS[action] ?? colourOf(ends[0]), text, what, () => mark(ends), kind);
}

function circuitRow({ kind, ends }) {
  return row(CIRCUIT_COLOURS[kind], `${kind} circuit ${names[ends[0]]} – ${names[ends[1]]}`, "", () => mark(ends, closeUp(10)), "view");
}

// The row of a part, and if it is picked, those of its circuits and links to switch, or of its uncovered nodes.
function partRows(part, colour, name, detail) {
  const head = row(colour, name, detail, () => pick(part));
  head.dataset.part = part;
  head.setAttribute("aria-pressed", part === picked);
  const loading = parts[part]?.loading;
  const said = loading && (loading.matters || part === picked) ? [remark(loading.text, loading.isOver ? "alarm" : "")] : [];
  if (part !== picked) return [head, ...said];
  if (part === UNCOVERED) return [head, ...firstOf(membersOf(part), MOST_LISTED, (node) => nodeRow(node, "node"))];
  const whole = loading ? [row("transparent", "show the whole part", "", () => showPart(part), "view")] : [];
  const links = linksOf(part).length ? linksOf(part).map((link) => linkRow(link, "link")) : [remark("Nothing to switch or build.")];
  return [head, ...said, ...circuitsOf(part).map(circuitRow), ...whole, ...links];
}

// What the map shows goes to the top of the list.
function fillList() {
  const focused = document.activeElement?.dataset.part, isSearch = Boolean(search.value.trim());
  if (isSearch) {
    const found = matches();
    rows.replaceChildren(...(found.length ? firstOf(found, 100, (node) => nodeRow(node)) : [remark("No node has such a name.")]));
  } else {
    const listed = firstOf(parts, Math.max(MOST_LISTED, picked + 1), (part, number) => partRows(number, part.colour, names[part.root], part.load)).flat();
    const left = membersOf(UNCOVERED).length;
    rows.replaceChildren(...listed, ...(left ? partRows(UNCOVERED, GREY, "Uncovered", `${left} node(s)`) : []));
  }
  if (newLinks) newLinks.hidden = isSearch;
  const head = rows.querySelector('[aria-pressed="true"]');
  // Room below, or the last parts could not reach the top.
  rows.style.paddingBottom = head ? "90dvh" : "";
  if (isSearch) list.scrollTop = 0;
  (isSearch ? search : head)?.scrollIntoView({ block: "start" });
  if (focused) rows.querySelector(`[data-part="${focused}"]`)?.focus({ preventScroll: picked >= 0 });
}

newLinks?.append(...plan.todo.filter((link) => link.action === "build").map((link) => linkRow(link, "new")));
fillList();
