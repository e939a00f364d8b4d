"use strict";
// The map. Names reach the page only through textContent and fillText, so they stay text.
const plan = JSON.parse(document.getElementById("plan").textContent);
const { names, x, y, owner, parts } = plan;
const [canvas, tip, buttons] = ["canvas", "#tip", "nav"].map((name) => document.querySelector(name));
const pen = canvas.getContext("2d");
const everyNode = names.map((_, node) => node);
const MOST_NAMED = 120, LONGEST_NAME = 30, GREY = "#a6a6a6";
const UNCOVERED = parts.length; // picked as if it were a part
const ACTION_COLOURS = { "stay open": "#d9d9d9", open: "#d40000", build: "#000000" };
const CIRCUIT_COLOURS = { worst: "#ffe600", lost: "#6b6b6b" };
const SLOW = 20; // milliseconds; a drawing that takes longer is moved as a picture until the view rests

let view = { x: 0, y: 0, scale: 1 }; // the point at the canvas's corner, and pixels for each unit
let size = { width: 0, height: 0 }, widest = 1, picked = -1, marked = [];
let framed = [everyNode, Infinity]; // what `show` was last given, until the user moves the view
let labels = []; // the boxes of the names that are drawn
let drawn = null, took = 0, frame = 0, resting = 0;
const snapshot = document.createElement("canvas");

const screenX = (node) => (x[node] - view.x) * view.scale;
const screenY = (node) => (y[node] - view.y) * view.scale;
const colourOf = (node) => (owner[node] < 0 ? GREY : parts[owner[node]].colour);
const partOf = (node) => (owner[node] < 0 ? UNCOVERED : owner[node]);
const isFaded = (node) => picked >= 0 && partOf(node) !== picked;
const membersOf = (part) => everyNode.filter((node) => partOf(node) === part);
const linksOf = (part) => plan.todo.filter((link) => link.ends.some((node) => owner[node] === part));
// The picked part's most loaded circuit, and the one whose loss loads it so.
const circuitsOf = (part) => Object.keys(CIRCUIT_COLOURS).map((kind) => ({ kind, ends: parts[part]?.loading?.[kind] ?? [] })).filter(({ ends }) => ends.length);

function draw() {
  const began = performance.now(), width = canvas.clientWidth, height = canvas.clientHeight;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  const visible = everyNode.filter((node) => Math.abs(screenX(node) - width / 2) < width / 2 + 9 && Math.abs(screenY(node) - height / 2) < height / 2 + 9);
  const radius = Math.min(6, Math.max(0.7, Math.sqrt((width * height) / (visible.length + 1)) / 7));
  pen.globalAlpha = 1;
  for (const circuit of circuitsOf(picked)) drawHalo(circuit, radius);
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
  const foremost = [...marked, ...circuitsOf(picked).flatMap(({ ends }) => ends)];
  const further = [...toSwitch.slice(0, MOST_NAMED), ...(own.length <= MOST_NAMED ? own : [])];
  const inSight = [...further.map((node) => boxAround(screenX(node), screenY(node), radius)), ...circuitsOf(picked).flatMap((circuit) => boxesAlong(circuit, radius + 5))];
  labels = [];
  for (const circuit of circuitsOf(picked)) drawKind(circuit, radius, inSight);
  for (const node of new Set([...foremost, ...further])) drawName(node, radius, inSight, foremost.includes(node));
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

// The two may be parallel circuits, so the lost one is drawn narrower, within the other.
function drawHalo({ kind, ends: [one, other] }, radius) {
  pen.beginPath();
  pen.moveTo(screenX(one), screenY(one));
  pen.lineTo(screenX(other) + 0.01, screenY(other));
  [pen.strokeStyle, pen.lineCap, pen.lineWidth] = [CIRCUIT_COLOURS[kind], "round", 2 * radius + (kind === "worst" ? 10 : 2)];
  pen.stroke();
  pen.lineCap = "butt";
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

function moveTo(next) {
  [view, framed] = [next, null];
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

function viewOf(nodes, closest) {
  const range = (axis) => nodes.reduce(([low, high], node) => [Math.min(low, axis[node]), Math.max(high, axis[node])], [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [range(x), range(y)], [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const scale = Math.min((0.88 * width) / (right - left || 1), (0.88 * height) / (bottom - top || 1), closest);
  return { x: (left + right - width / scale) / 2, y: (top + bottom - height / scale) / 2, scale };
}

// The magnification at which about so many nodes are in view.
const closeUp = (count) => Math.max(1, Math.sqrt(names.length / count));

function show(nodes, most = closeUp(40)) {
  [view, framed] = [viewOf(nodes, most * widest), [nodes, most]];
  tip.hidden = true;
  draw();
}

// What was framed stays framed, and a view of the user's own keeps its middle and its share of the network.
function fitCanvas() {
  const middle = { x: view.x + size.width / 2 / view.scale, y: view.y + size.height / 2 / view.scale };
  const magnified = view.scale / widest;
  size = { width: canvas.clientWidth, height: canvas.clientHeight };
  snapshot.width = canvas.width = Math.max(1, size.width * devicePixelRatio);
  snapshot.height = canvas.height = Math.max(1, size.height * devicePixelRatio);
  widest = viewOf(everyNode, Infinity).scale;
  if (framed) return show(...framed);
  const scale = magnified * widest;
  view = { x: middle.x - size.width / 2 / scale, y: middle.y - size.height / 2 / scale, scale };
  tip.hidden = true;
  draw();
}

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

// -1 if none is near.
function nodeAt(event) {
  let nearest = -1, least = (event.pointerType === "touch" ? 24 : 14) ** 2;
  for (const node of everyNode) {
    const distance = (screenX(node) - event.offsetX) ** 2 + (screenY(node) - event.offsetY) ** 2;
    if (distance < least) [nearest, least] = [node, distance];
  }
  return nearest;
}

function describeNearest(event) {
  const node = nodeAt(event);
  if (node < 0) tip.hidden = true;
  else describe(node);
}
