"use strict";
// Names reach the page only through textContent and fillText, so they stay text.
const plan = JSON.parse(document.getElementById("plan").textContent);
const { names, x, y, owner, parts } = plan;
const [canvas, tip, list, search] = ["canvas", "#tip", "#list", "#search"].map((name) => document.querySelector(name));
const pen = canvas.getContext("2d");
const everyNode = names.map((_, node) => node);
const MOST_LISTED = 2000, MOST_NAMED = 120, GREY = "#a6a6a6";
const UNCOVERED = parts.length; // picked as if it were a part
const ACTION_COLOURS = { "stay open": "#d9d9d9", open: "#d40000", build: "#000000" };
const TAP = 8; // pixels that a finger may slip
const PAN = 60; // pixels for one key
const SLOW = 20; // milliseconds; a drawing that takes longer is moved as a picture until the view rests

let view = { x: 0, y: 0, scale: 1 }; // the point at the canvas's corner, and pixels for each unit
let widest = 1, picked = -1, marked = [];
let drawn = null, took = 0, frame = 0, resting = 0;
const snapshot = document.createElement("canvas");

const screenX = (node) => (x[node] - view.x) * view.scale;
const screenY = (node) => (y[node] - view.y) * view.scale;
const colourOf = (node) => (owner[node] < 0 ? GREY : parts[owner[node]].colour);
const partOf = (node) => (owner[node] < 0 ? UNCOVERED : owner[node]);
const isFaded = (node) => picked >= 0 && partOf(node) !== picked;
const membersOf = (part) => everyNode.filter((node) => partOf(node) === part);
const linksOf = (part) => plan.todo.filter((link) => link.ends.some((node) => owner[node] === part));

function draw() {
  const began = performance.now(), width = canvas.clientWidth, height = canvas.clientHeight;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  const visible = everyNode.filter((node) => Math.abs(screenX(node) - width / 2) < width / 2 + 9 && Math.abs(screenY(node) - height / 2) < height / 2 + 9);
  const radius = Math.min(6, Math.max(0.7, Math.sqrt((width * height) / (visible.length + 1)) / 7));
  for (const action of ["stay open", "open", "", "close", "build"]) drawLinks(action, radius, width, height);
  drawNodes(visible, radius);
  pen.globalAlpha = 1;
  // A short new link would hide under its ends.
  for (const { action, ends: [one, other] } of plan.todo) {
    if (action === "build") drawRing((screenX(one) + screenX(other)) / 2, (screenY(one) + screenY(other)) / 2, radius + 9, 1);
  }
  for (const node of marked) drawRing(screenX(node), screenY(node), radius + 7, 2);
  const toSwitch = picked < 0 ? [] : linksOf(picked).flatMap((link) => link.ends);
  const own = visible.filter((node) => !isFaded(node));
  drawNames([...new Set([...marked, ...toSwitch.slice(0, MOST_NAMED), ...(own.length <= MOST_NAMED ? own : [])])], radius);
  snapshot.getContext("2d").clearRect(0, 0, snapshot.width, snapshot.height);
  snapshot.getContext("2d").drawImage(canvas, 0, 0);
  [drawn, took] = [view, names.length > 5000 ? Infinity : performance.now() - began];
}

function drawRing(atX, atY, radius, width) {
  pen.beginPath();
  pen.arc(atX, atY, radius, 0, 7);
  [pen.strokeStyle, pen.lineWidth] = ["black", width];
  pen.stroke();
}

// One path for each colour is far quicker than one for each link.
function inBatches(styleOf, items, trace, paint) {
  const paths = new Map();
  for (const item of items) {
    const style = styleOf(item);
    if (!paths.has(style)) paths.set(style, new Path2D());
    trace(paths.get(style), item);
  }
  for (const [style, path] of paths) {
    pen.globalAlpha = style.endsWith("~") ? 0.15 : 1;
    paint(path, style.replace("~", ""));
  }
}

function drawLinks(action, radius, width, height) {
  const ends = plan.links[action] ?? [], shown = [];
  for (let link = 0; link < ends.length; link += 2) {
    const [x0, y0, x1, y1] = [screenX(ends[link]), screenY(ends[link]), screenX(ends[link + 1]), screenY(ends[link + 1])];
    if (Math.max(x0, x1) > 0 && Math.min(x0, x1) < width && Math.max(y0, y1) > 0 && Math.min(y0, y1) < height) shown.push(link);
  }
  const fixed = ACTION_COLOURS[action];
  const styleOf = (link) => (fixed ?? (owner[ends[link]] < 0 ? "#d9d9d9" : colourOf(ends[link]))) + (isFaded(ends[link]) && isFaded(ends[link + 1]) ? "~" : "");
  const isBold = action === "close" || action === "build" || (action === "open" && picked >= 0);
  pen.lineWidth = isBold ? 2.5 + radius / 3 : Math.max(1 / devicePixelRatio, radius / 3);
  pen.setLineDash(action === "" || action === "build" ? [] : action === "open" ? [2, 4] : [5, 3]);
  const trace = (path, link) => {
    path.moveTo(screenX(ends[link]), screenY(ends[link]));
    path.lineTo(screenX(ends[link + 1]), screenY(ends[link + 1]));
  };
  inBatches(styleOf, shown, trace, (path, colour) => { pen.strokeStyle = colour; pen.stroke(path); });
  pen.setLineDash([]);
}

function drawNodes(visible, radius) {
  const styleOf = (node) => colourOf(node) + (isFaded(node) ? "~" : "");
  const fill = (path, colour) => { pen.fillStyle = colour; pen.fill(path); };
  const square = (half) => (path, node) => path.rect(screenX(node) - half, screenY(node) - half, 2 * half, 2 * half);
  const dot = (size) => size < 2 ? square(size) : (path, node) => {
    path.moveTo(screenX(node) + size, screenY(node));
    path.arc(screenX(node), screenY(node), size, 0, 7);
  };
  // Of nodes at one position, the covered one is seen, and a picked one above all.
  const layerOf = (node) => (isFaded(node) ? 0 : 2) + (owner[node] < 0 ? 0 : 1);
  for (const layer of [0, 1, 2, 3]) inBatches(styleOf, visible.filter((node) => layerOf(node) === layer), dot(radius), fill);
  inBatches(() => "#ffffff", visible.filter((node) => radius > 1.5 && owner[node] >= 0 && plan.served[node]), dot(0.6 * radius), fill);
  pen.lineWidth = 1;
  inBatches(styleOf, plan.roots, square(radius + 2), (path, colour) => { fill(path, colour); pen.strokeStyle = "black"; pen.stroke(path); });
}

// A name that would run into another waits for a closer view.
function drawNames(visible, radius) {
  const placed = [];
  [pen.fillStyle, pen.font] = ["#222", "12px system-ui, sans-serif"];
  for (const node of visible) {
    const text = names[node].slice(0, 30), left = screenX(node) + radius + 3, base = screenY(node) - radius;
    const right = left + pen.measureText(text).width + 4;
    if (placed.some((other) => left < other.right && other.left < right && Math.abs(base - other.base) < 13)) continue;
    placed.push({ left, right, base });
    pen.fillText(text, left, base);
  }
}

function moveTo(next) {
  view = next;
  tip.hidden = true;
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    if (took < SLOW) return draw();
    const ratio = view.scale / drawn.scale, pixels = view.scale * devicePixelRatio;
    pen.resetTransform();
    pen.clearRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(snapshot, (drawn.x - view.x) * pixels, (drawn.y - view.y) * pixels, ratio * canvas.width, ratio * canvas.height);
    clearTimeout(resting);
    resting = setTimeout(draw, 150);
  });
}

function zoom(factor, atX = canvas.clientWidth / 2, atY = canvas.clientHeight / 2) {
  const scale = Math.min(Math.max(view.scale * factor, widest / 3), 50);
  moveTo({ x: view.x + atX / view.scale - atX / scale, y: view.y + atY / view.scale - atY / scale, scale });
}

function show(nodes, closest = Infinity) {
  const range = (axis) => nodes.reduce(([low, high], node) => [Math.min(low, axis[node]), Math.max(high, axis[node])], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [range(x), range(y)], [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const scale = Math.min((0.88 * width) / (right - left || 1), (0.88 * height) / (bottom - top || 1), closest);
  view = { x: (left + right - width / scale) / 2, y: (top + bottom - height / scale) / 2, scale };
  tip.hidden = true;
  draw();
}

const closeUp = () => widest * Math.max(1, Math.sqrt(names.length / 40));

function facts(node) {
  const lines = [names[node]];
  if (owner[node] < 0) lines.push(["uncovered", plan.causes[plan.cause[node]]].filter(Boolean).join(": "));
  else lines.push(`part ${names[parts[owner[node]].root]}${plan.served[node] ? ", over a single link" : ""}`);
  lines.push(`weight ${plan.weights ? plan.weights[node] : 1}${plan.values ? `, value ${plan.values[node]}` : ""}`);
  return lines.join("\n");
}

// All that lie at the node's position, itself first.
function describe(node) {
  const others = everyNode.filter((other) => other !== node && x[other] === x[node] && y[other] === y[node]);
  const texts = [node, ...others.slice(0, 3)].map(facts);
  if (others.length > 3) texts.push(`and ${others.slice(3, 20).map((other) => names[other]).join(", ")}${others.length > 20 ? ", …" : ""}`);
  tip.textContent = texts.join("\n\n");
  tip.hidden = false;
  tip.style.left = `${Math.max(0, Math.min(screenX(node) + 14, canvas.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${Math.max(0, Math.min(screenY(node) + 14, canvas.clientHeight - tip.offsetHeight))}px`;
}

function describeNearest(event) {
  let nearest = -1, least = (event.pointerType === "touch" ? 24 : 14) ** 2;
  for (const node of everyNode) {
    const distance = (screenX(node) - event.offsetX) ** 2 + (screenY(node) - event.offsetY) ** 2;
    if (distance < least) [nearest, least] = [node, distance];
  }
  if (nearest < 0) tip.hidden = true;
  else describe(nearest);
}

function row(colour, text, detail, onClick, kind = "") {
  const [button, swatch, name, small] = ["button", "i", "b", "small"].map((tag) => document.createElement(tag));
  swatch.style.background = colour;
  [name.textContent, small.textContent, button.onclick, button.className] = [text, detail, onClick, kind];
  button.append(swatch, name, small);
  return button;
}

function remark(text) {
  return Object.assign(document.createElement("p"), { textContent: text });
}

function firstOf(items, most, rowOf) {
  const rows = items.slice(0, most).map(rowOf);
  return items.length > most ? [...rows, remark(`and ${items.length - most} more; search for one`)] : rows;
}

// A picked part is shown with the far ends of its links to switch.
function pick(part) {
  [picked, marked] = [part === picked ? -1 : part, []];
  show(picked < 0 ? everyNode : [...membersOf(picked), ...linksOf(picked).flatMap((link) => link.ends)], closeUp());
  fillList();
}

function mark(nodes) {
  marked = nodes;
  if (nodes.every(isFaded)) picked = -1;
  show(nodes, closeUp());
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

function linkRow({ action, ends, what }) {
  const text = `${action} ${names[ends[0]]} – ${names[ends[1]]}`;
  return row(ACTION_COLOURS[action] ?? colourOf(ends[0]), text, what, () => mark(ends), "link");
}

// The row of a part, and if it is picked, those of its links to switch or of its uncovered nodes.
function partRows(part, colour, name, detail) {
  const head = row(colour, name, detail, () => pick(part));
  head.dataset.part = part;
  head.setAttribute("aria-pressed", part === picked);
  const loading = parts[part]?.loading ? [remark(parts[part].loading)] : [];
  if (part !== picked) return [head, ...loading];
  if (part === UNCOVERED) return [head, ...firstOf(membersOf(part), MOST_LISTED, (node) => nodeRow(node, "node"))];
  return [head, ...loading, ...(linksOf(part).length ? linksOf(part).map(linkRow) : [remark("Nothing to switch or build.")])];
}

function fillList() {
  const scrolled = list.scrollTop, focused = document.activeElement?.dataset.part;
  if (search.value.trim()) {
    const found = matches();
    list.replaceChildren(...(found.length ? firstOf(found, 100, (node) => nodeRow(node)) : [remark("No node has such a name.")]));
  } else {
    const rows = firstOf(parts, MOST_LISTED, (part, number) => partRows(number, part.colour, names[part.root], part.load)).flat();
    const left = membersOf(UNCOVERED).length;
    list.replaceChildren(...rows, ...(left ? partRows(UNCOVERED, GREY, "Uncovered", `${left} node(s)`) : []));
  }
  list.scrollTop = scrolled;
  if (focused) list.querySelector(`[data-part="${focused}"]`)?.focus({ preventScroll: true });
}

function pan(right, down) {
  moveTo({ ...view, x: view.x + right / view.scale, y: view.y + down / view.scale });
}

const pointers = new Map();
let isDragging = false;
canvas.onpointerdown = (event) => {
  isDragging = pointers.size > 0;
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  canvas.setPointerCapture(event.pointerId);
  describeNearest(event);
};
canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onpointermove = (event) => {
  const before = pointers.get(event.pointerId), now = [event.offsetX, event.offsetY];
  if (!before) return describeNearest(event);
  isDragging ||= Math.hypot(now[0] - before[0], now[1] - before[1]) > TAP;
  if (!isDragging) return;
  const other = [...pointers.values()].find((point) => point !== before);
  pointers.set(event.pointerId, now);
  const apart = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
  if (other) zoom(apart(now) / apart(before), ...other);
  else pan(before[0] - now[0], before[1] - now[1]);
};
const KEYS = {
  ArrowLeft: () => pan(-PAN, 0),
  ArrowRight: () => pan(PAN, 0),
  ArrowUp: () => pan(0, -PAN),
  ArrowDown: () => pan(0, PAN),
  "+": () => zoom(1.6),
  "=": () => zoom(1.6),
  "-": () => zoom(1 / 1.6),
  0: () => pick(picked),
  Escape: () => pick(picked),
};
document.onkeydown = (event) => {
  if (event.target === search || event.ctrlKey || event.metaKey || event.altKey || !KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
}, { passive: false });
document.getElementById("in").onclick = () => zoom(1.6);
document.getElementById("out").onclick = () => zoom(1 / 1.6);
document.getElementById("all").onclick = () => pick(picked);
search.oninput = () => (picked < 0 ? fillList() : pick(picked));
search.onkeydown = (event) => {
  if (event.key === "Enter" && search.value.trim() && matches().length) mark([matches()[0]]);
};
new ResizeObserver(() => {
  snapshot.width = canvas.width = Math.max(1, canvas.clientWidth * devicePixelRatio);
  snapshot.height = canvas.height = Math.max(1, canvas.clientHeight * devicePixelRatio);
  if (drawn) return draw();
  show(everyNode);
  widest = view.scale;
}).observe(canvas);
fillList();
