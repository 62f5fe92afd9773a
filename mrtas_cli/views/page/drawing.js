// Elements, numbers, axes and label placement. Text only ever enters the page as text nodes.

const byId = (id) => document.getElementById(id);
const spell = (value) => String(Number(value.toFixed(6)));
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

// Charts are drawn for the width that they get. On paper it is that of a page.
const paper = { printing: false, width: 680 };
const widthOf = (element) => (paper.printing ? paper.width : element.clientWidth);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child || child === 0) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const canvas = (width, height, label, ...children) =>
  svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    children,
  );
const line = (kind, x1, y1, x2, y2) => svg("line", { class: kind, x1, y1, x2, y2 });
const text = (words, x, y, anchor = "start", kind = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: kind }, words);
const path = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
const legendEntry = (words, ...shapes) =>
  html("li", {}, svg("svg", { width: 28, height: 14, "aria-hidden": true }, shapes), words);

const ruler = document.createElement("canvas").getContext("2d");
const fontFamily = getComputedStyle(document.body).fontFamily;

function textWidth(words, bold = false) {
  ruler.font = `${bold ? "bold " : ""}11px ${fontFamily}`;
  return ruler.measureText(words).width;
}

// Lines no wider than `width`, broken at spaces, or inside a word that is wider than a line.
function wrapped(words, width) {
  const lines = [""];
  for (const piece of words.split(/(?<= )/).flatMap((word) => (textWidth(word) > width ? [...word] : word))) {
    if (lines.at(-1) && textWidth((lines.at(-1) + piece).trimEnd()) > width) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines;
}

const scale =
  ([low, high], [from, to]) =>
  (value) =>
    from + ((value - low) / (high - low || 1)) * (to - from);

function padded([low, high], share) {
  const margin = (high - low) * share || Math.abs(high) * 0.05 || 1;
  return [low - margin, high + margin];
}

function multiples(step, [low, high]) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
}

const ticks = (range, count, finest = 1e-6) =>
  multiples(roundStep(Math.max(finest, (range[1] - range[0]) / Math.max(2, count))), range);

// An empty chart with a grid: its picture, its two scales, and the box within the axes.
function plot({ width, height, xRange, yRange, xTitle, yTitle, xFinest, yFinest, xTicks }) {
  const yTicks = ticks(yRange, height / 50, yFinest);
  xTicks ??= ticks(xRange, width / 70, xFinest).map((tick) => [tick, spell(tick)]);
  const left = 12 + Math.max(...yTicks.map((tick) => textWidth(spell(tick))));
  const box = { left, right: width - 20, top: 26, bottom: height - 40 };
  const x = scale(xRange, [box.left, box.right]);
  const y = scale(yRange, [box.bottom, box.top]);
  const picture = canvas(
    width,
    height,
    `${yTitle} against ${xTitle}`,
    yTicks.map((tick) => [
      line("grid", box.left, y(tick), box.right, y(tick)),
      text(spell(tick), box.left - 6, y(tick), "end", "axis"),
    ]),
    xTicks.map(([tick, label]) => [
      line("frame", x(tick), box.bottom, x(tick), box.bottom + 4),
      text(label, x(tick), box.bottom + 13, "middle", "axis"),
    ]),
    line("frame", box.left, box.bottom, box.right, box.bottom),
    text(yTitle, 0, 9, "start", "axis strong"),
    text(xTitle, box.right, height - 9, "end", "axis strong"),
  );
  return { picture, x, y, box };
}

const ALL_ROUND = [
  [1, -1],
  [1, 0],
  [0, -1],
  [-1, 1],
  [-1, 0],
  [0, 1],
  [1, 1],
  [-1, -1],
];
const ABOVE_OR_BELOW = [
  [0, -1],
  [0, 1],
];

// Puts labels beside points, clear of each other and of what is blocked. One with no room is left out.
class Labels {
  constructor(box) {
    this.box = box;
    this.taken = [];
    this.omitted = 0;
  }

  block(x, y, halfWidth, halfHeight = halfWidth) {
    this.taken.push({
      left: x - halfWidth,
      right: x + halfWidth,
      top: y - halfHeight,
      bottom: y + halfHeight,
    });
  }

  place(words, x, y, gap, { bold = false, sides = ALL_ROUND } = {}) {
    const half = textWidth(words, bold) / 2 + 2;
    for (const [across, down] of sides) {
      const [cx, cy] = [x + across * (half + gap), y + down * (7 + gap)];
      if (this.isFree(cx - half, cx + half, cy - 7, cy + 7)) {
        this.block(cx, cy, half, 7);
        return text(words, cx, cy, "middle", bold ? "halo strong" : "halo");
      }
    }
    this.omitted += 1;
    return "";
  }

  isFree(left, right, top, bottom) {
    const { box } = this;
    const inside = left >= box.left && right <= box.right && top >= box.top && bottom <= box.bottom;
    return (
      inside && !this.taken.some((t) => left < t.right && right > t.left && top < t.bottom && bottom > t.top)
    );
  }
}
