// Names on the map.
const boxAround = (atX, atY, half) => ({ left: atX - half, top: atY - half, width: 2 * half, height: 2 * half });
const meets = (one, other) => one.left < other.left + other.width && other.left < one.left + one.width && one.top < other.top + other.height && other.top < one.top + one.height;

function boxesAlong({ ends: [one, other] }, half) {
  const between = (of, share) => of(one) + share * (of(other) - of(one));
  return Array.from({ length: 21 }, (_, step) => boxAround(between(screenX, step / 20), between(screenY, step / 20), half));
}

function drawKind({ kind, ends: [one, other] }, radius, inSight) {
  pen.font = "bold 13px system-ui, sans-serif";
  drawLabel(`${kind} circuit`, (screenX(one) + screenX(other)) / 2, (screenY(one) + screenY(other)) / 2, radius + 6, inSight, true);
}

function drawName(node, radius, inSight, isNeeded) {
  const name = names[node].length > LONGEST_NAME ? `${names[node].slice(0, LONGEST_NAME)}…` : names[node];
  pen.font = "12px system-ui, sans-serif";
  drawLabel(name, screenX(node), screenY(node), radius + (isNeeded ? 6 : 0), inSight, isNeeded);
}

// At a corner of the point that is on the canvas and hides no label, nor unless it is needed what should stay
// in sight. If there is none, it waits for a closer view.
function drawLabel(text, atX, atY, gap, inSight, isNeeded) {
  if (atX < 0 || atY < 0 || atX > size.width || atY > size.height) return;
  const width = pen.measureText(text).width + 4, height = 15;
  const sides = [atX + gap, atX - gap - width].filter((left) => left >= 0 && left + width <= size.width);
  const lefts = sides.length ? sides : [Math.max(0, (size.width - width) / 2)];
  const tops = [atY - gap - height, atY + gap].filter((top) => top >= 0 && top + height <= size.height);
  const taken = [{ left: buttons.offsetLeft, top: buttons.offsetTop, width: buttons.offsetWidth, height: buttons.offsetHeight }, ...labels];
  const free = tops.flatMap((top) => lefts.map((left) => ({ left, top, width, height }))).filter((box) => !taken.some((other) => meets(box, other)));
  const box = free.find((box) => !inSight.some((other) => meets(box, other))) ?? (isNeeded && free[0]);
  if (!box) return;
  labels.push(box);
  // On white, so that no link strikes it through.
  pen.fillStyle = "#ffffffe6";
  pen.fillRect(box.left, box.top, width, height);
  pen.fillStyle = "#222";
  pen.fillText(text, box.left + 2, box.top + 11.5);
}
