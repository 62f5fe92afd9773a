// The routes of the chosen plan.

const ROUTE_COLOURS = ["#0b62a4", "#c4510a", "#0a7d5a", "#9b3d8c", "#16283a", "#8a6d00", "#c0233c"];
const ROUTE_DASHES = ["none", "8 4", "2 3", "10 3 2 3", "14 4"];
const MOST_MAP_LABELS = 300;

const routeColour = (usv) => ROUTE_COLOURS[usv % ROUTE_COLOURS.length];
const routeLine = (usv, d) =>
  svg("path", {
    class: "route",
    d,
    stroke: routeColour(usv),
    "stroke-dasharray": ROUTE_DASHES[usv % ROUTE_DASHES.length],
  });
const baseMark = (x, y) => svg("rect", { class: "base", x: x - 4, y: y - 4, width: 8, height: 8 });
const stopMark = (cx, cy) => svg("circle", { class: "stop", cx, cy, r: 3.5 });
const boatMark = (x, y) => svg("path", { class: "base", d: `M${x} ${y - 6}l6 6l-6 6l-6 -6z` });

// In `sight`, `only` is the index of the one USV to show, or -1 for all; `centre` is for a zoomed chart.
function drawMap(plan, sight) {
  const holder = byId("map");
  if (!holder) return;
  const shown = usvs.map((_, usv) => usv).filter((usv) => sight.only < 0 || usv === sight.only);
  const width = widthOf(holder);
  const { picture, water, project, locate, labels } = seaChart(
    width,
    Math.max(340, Math.min(620, width * 0.68)),
    sight,
  );
  const ahead = (usv) => {
    const open = plan.routes[usv].filter((slot) => !slot.past);
    return [...usvs[usv].sailed.slice(-1), ...open.map((slot) => tasks[slot.task].at)].map(project);
  };
  const sailing = shown.filter((usv) => usvs[usv].sailed.length > 1);
  const slots = shown.flatMap((usv) => plan.routes[usv]);
  const stops = bySpot(slots, (slot) => project(tasks[slot.task].at)).filter(({ x, y }) =>
    labels.isFree(x, x, y, y),
  );
  const bases = bySpot(
    shown.filter((usv) => usvs[usv].at),
    (usv) => project(usvs[usv].at),
  );
  const boats = bySpot(sailing, (usv) => project(usvs[usv].sailed.at(-1)));
  for (const { x, y } of [...stops, ...bases, ...boats]) labels.block(x, y, 4);
  const listed = (ids) =>
    ids[1] && ids.join(", ").length > 24 ? `${ids[0]} +${ids.length - 1} more` : ids.join(", ");
  const tipped = (lines, mark) => svg("g", { "data-tip": lines.join("\n") }, mark);

  fill(water, {}, [
    sailing.map((usv) => svg("path", { class: "route past", d: path(usvs[usv].sailed.map(project)) })),
    shown
      .filter((usv) => ahead(usv).length > 1)
      .map((usv) => [routeLine(usv, path(ahead(usv))), headings(usv, ahead(usv))]),
    bases.map(({ x, y, items }) =>
      tipped(
        items.map((usv) => `${usvs[usv].title} starts here`),
        baseMark(x, y),
      ),
    ),
    boats.map(({ x, y, items }) =>
      tipped(
        items.map((usv) => `${usvs[usv].title} at the replan`),
        boatMark(x, y),
      ),
    ),
    stops.map(({ x, y, items }) =>
      tipped(
        items.slice(0, 20).map((slot) => tasks[slot.task].title),
        stopMark(x, y),
      ),
    ),
    stops
      .slice(0, MOST_MAP_LABELS)
      .map(({ x, y, items }) => labels.place(listed(items.map((slot) => tasks[slot.task].id)), x, y, 5)),
  ]);
  picture.addEventListener("click", ({ clientX, clientY }) => {
    const corner = picture.getBoundingClientRect();
    if (sight.zoom > 1)
      drawMap(plan, Object.assign(sight, { centre: locate(clientX - corner.left, clientY - corner.top) }));
  });
  holder.replaceChildren(picture);
  const crowded = labels.omitted || stops.length > MOST_MAP_LABELS;
  byId("map-note").textContent = [
    crowded && "Where tasks crowd, not all are labelled.",
    sight.zoom > 1 && !paper.printing && "Click the chart to move there.",
  ]
    .filter(Boolean)
    .join(" ");
  byId("map-legend").replaceChildren(
    ...[
      ...shown
        .filter((usv) => ahead(usv).length > 1)
        .map((usv) => legendEntry(usvs[usv].title, routeLine(usv, "M0 7H28"))),
      stops.length && legendEntry("Task", stopMark(14, 7)),
      bases.length && legendEntry("Start", baseMark(14, 7)),
      boats.length && legendEntry("USV at the replan", boatMark(14, 7)),
      boats.length && legendEntry("Sailed", svg("path", { class: "route past", d: "M2 7H26" })),
    ].filter(Boolean),
  );
}

// Items that would be drawn on top of each other share a mark and a label.
function bySpot(items, locate) {
  const spots = [];
  for (const item of items) {
    const [x, y] = locate(item);
    const spot = spots.find((other) => Math.abs(other.x - x) < 6 && Math.abs(other.y - y) < 6);
    if (spot) spot.items.push(item);
    else spots.push({ x, y, items: [item] });
  }
  return spots.sort((a, b) => b.items.length - a.items.length);
}

function headings(usv, points) {
  return points.slice(1).map(([x2, y2], index) => {
    const [x1, y1] = points[index];
    const transform = `translate(${x1 + 0.6 * (x2 - x1)} ${y1 + 0.6 * (y2 - y1)}) rotate(${Math.atan2(y2 - y1, x2 - x1) / RADIANS})`;
    return (
      Math.hypot(x2 - x1, y2 - y1) > 30 &&
      svg("path", { d: "M5 0L-4 4V-4z", fill: routeColour(usv), transform })
    );
  });
}
