// Pointers, keys, buttons and the window's size.
const TAP = 8; // pixels that a finger may slip
const PAN = 60; // pixels for one key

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
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onpointerup = (event) => {
  pointers.delete(event.pointerId);
  const node = isDragging ? -1 : nodeAt(event);
  if (node >= 0) pickPartOf(node);
};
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
new ResizeObserver(fitCanvas).observe(canvas);
