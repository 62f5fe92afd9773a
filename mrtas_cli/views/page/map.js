// The routes of the chosen plan.

const ROUTE_DASHES = ["none", "8 4", "2 3", "10 3 2 3", "14 4"];
const MOST_MAP_LABELS = 300;

const routeColour = (usv) => mission.chart.colours[usv % mission.chart.colours.length];
const routeLine = (usv, d) =>
  svg("path", {
    class: "route",
    d,
    stroke: routeColour(usv),
    "stroke-dasharray": ROUTE_DASHES[usv % ROUTE_DASHES.length],
  });
const square = (kind) => (x, y) => svg("rect", { class: kind, x: x - 4, y: y - 4, width: 8, height: 8 });
const disc = (kind, r) => (cx, cy) => svg("circle", { class: kind, cx, cy, r });
const shape = (kind, outline) => (x, y) => svg("path", { class: kind, d: `M${x} ${y}${outline}` });
// Where marks fall on one spot, the later lies on top.
const MARKS = {
  Haven: shape("haven", "m0 -11l10 17h-20z"),
  Start: square("base"),
  Home: square("stop"),
  "USV at the replan": shape("base", "m0 -6l6 6l-6 6l-6 -6z"),
  "Last seen": shape("seen", "m-5 0h10m-5 -5v10"),
  Task: disc("stop", 3.5),
  "Urgent task": disc("stop urgent", 5),
  "USV lost": shape("lost", "m0 -8l8 8l-8 8l-8 -8z"),
  "Left undone": shape("left-undone", "m-5 -5l10 10m0 -10l-10 10"),
};

// The class of each line that shows work that moves. A track is a band under the route's own line.
const MOVEMENTS = { "Search pattern": "pattern", "Tow or survey": "tow", Drift: "drift" };

const hasDrifted = ({ place, met }) => Boolean(place.sighting) && String(met) !== String(place.at);
const sightingTip = ({ title, sighting }) => `${title}, ${sighting}`;

// [movement, positions, tip] for each track and each drift of these stops.
function movementsOf(stops) {
  const tracks = stops
    .filter(({ track }) => track.length)
    .map((stop) => [stop.place.search ? "Search pattern" : "Tow or survey", stop.track, describe(stop)]);
  const drifts = stops.filter(hasDrifted).map(({ place, met }) => ["Drift", [place.at, met], sightingTip(place)]);
  return [...tracks, ...drifts];
}

// [mark, position, label, tip] for all that the chart shows.
function placesOf(plan, shown) {
  const ofTask = (mark, { at, id, title, persons }) => [
    ...[mark, at, persons ? `${id} (${persons})` : id],
    persons ? `${title}, ${counted(persons, "person")}` : title,
  ];
  const ofUndone = ([task, left]) => {
    const { at, id, title, persons } = tasks[task];
    if (left === persons) return ofTask("Left undone", tasks[task]);
    return ["Left undone", at, `${id} (${left} of ${persons} left)`, `${title}, ${left} of ${persons} left`];
  };
  const undone = new Set(plan.undone.map(([task]) => tasks[task]));
  const stops = shown
    .flatMap((usv) => plan.routes[usv])
    .filter(({ kind, place }) => kind === "task" && !undone.has(place));
  // A target that drifts is marked where each visit meets it.
  const meetings = new Map(stops.map(({ place, met }) => [`${place.id} ${met}`, { ...place, at: met }]));
  const drifted = new Set(stops.filter(hasDrifted).map(({ place }) => place));
  return [
    ...havens.map(({ at, id, name, title }) => ["Haven", at, name || id, title]),
    ...plan.undone.map(ofUndone),
    ...[...meetings.values()]
      .sort((a, b) => b.urgent - a.urgent)
      .map((task) => ofTask(task.urgent ? "Urgent task" : "Task", task)),
    ...[...drifted].map((task) => ["Last seen", task.at, "", sightingTip(task)]),
    ...shown
      .map((usv) => usvs[usv])
      .flatMap(({ id, at, end, sailed, title, lost }) => [
        ["Start", at, "", `${title} starts here`],
        ["Home", String(end) !== String(at) && end, "", `${title} ends here`],
        lost === null
          ? ["USV at the replan", sailed.length > 1 && sailed.at(-1), "", `${title} at the replan`]
          : ["USV lost", sailed.at(-1), `${id} lost`, `${title} was lost at ${when(lost)}`],
      ]),
  ].filter(([, at]) => at);
}

// In `sight`, `only` is the index of the one USV to show, or -1 for all; `centre` is for a zoomed chart.
function drawMap(plan, sight) {
  const holder = byId("map");
  if (!holder) return;
  const shown = usvs.map((_, usv) => usv).filter((usv) => sight.only < 0 || usv === sight.only);
  const width = widthOf(holder);
  const height = Math.max(380, Math.min(620, width * (plan.rescue && !paper.printing ? 0.82 : 0.68)));
  const { picture, water, project, locate, labels } = seaChart(width, height, sight);
  const ahead = (usv) => {
    const legTo = (stop) => (stop.past ? [] : [...runsTo(stop).slice(0, -1), stop]);
    const points = plan.routes[usv].flatMap((stop) => [...legTo(stop), ...stop.trackAhead].map(({ at }) => at));
    return [...usvs[usv].sailed.slice(-1), ...points].map(project);
  };
  const sailing = shown.filter((usv) => usvs[usv].sailed.length > 1);
  const routed = shown.filter((usv) => ahead(usv).length > 1);
  const movements = movementsOf(shown.flatMap((usv) => plan.routes[usv]));
  const spots = bySpot(placesOf(plan, shown), ([, at]) => project(at)).filter(
    ({ x, y }) => x >= 0 && x <= width && y >= 0 && y <= height,
  );
  const marksAt = ({ items }) => Object.keys(MARKS).filter((mark) => items.some(([own]) => own === mark));
  for (const spot of spots) labels.block(spot.x, spot.y, marksAt(spot).includes("Haven") ? 8 : 4);
  const listed = (ids) =>
    ids[1] && ids.join(", ").length > 24 ? `${ids[0]} +${ids.length - 1} more` : ids.join(", ");

  fill(water, {}, [
    movements.map(([movement, positions, tip]) =>
      svg("path", { class: MOVEMENTS[movement], d: path(positions.map(project)), "data-tip": tip }),
    ),
    sailing.map((usv) => svg("path", { class: "route past", d: path(usvs[usv].sailed.map(project)) })),
    routed.map((usv) => [routeLine(usv, path(ahead(usv))), headings(usv, ahead(usv))]),
    spots.map((spot) => {
      const tips = spot.items.slice(0, 20).map(([, , , tip]) => tip);
      return svg(
        "g",
        { "data-tip": tips.join("\n") },
        marksAt(spot).map((mark) => MARKS[mark](spot.x, spot.y)),
      );
    }),
    spots.slice(0, MOST_MAP_LABELS).map((spot) => {
      const words = listed([...new Set(spot.items.map(([, , label]) => label).filter(Boolean))]);
      const haven = marksAt(spot).includes("Haven");
      return words && labels.place(words, spot.x, spot.y, haven ? 9 : 5, { bold: haven });
    }),
  ]);
  picture.addEventListener("click", ({ clientX, clientY }) => {
    const corner = picture.getBoundingClientRect();
    if (sight.zoom > 1)
      drawMap(plan, Object.assign(sight, { centre: locate(clientX - corner.left, clientY - corner.top) }));
  });
  holder.replaceChildren(picture);
  const crowded = labels.omitted || spots.length > MOST_MAP_LABELS;
  byId("map-note").textContent = [
    crowded && "Where tasks crowd, not all are labelled.",
    sight.zoom > 1 && !paper.printing && "Click the chart to move there.",
  ]
    .filter(Boolean)
    .join(" ");
  const used = new Set(spots.flatMap(marksAt));
  byId("map-legend").replaceChildren(
    ...routed.map((usv) => legendEntry(usvs[usv].title, routeLine(usv, "M0 7H28"))),
    ...Object.entries(MOVEMENTS)
      .filter(([movement]) => movements.some(([own]) => own === movement))
      .map(([movement, look]) => legendEntry(movement, svg("path", { class: look, d: "M4 7H24" }))),
    ...Object.keys(MARKS)
      .filter((mark) => used.has(mark))
      .map((mark) => legendEntry(mark, MARKS[mark](14, mark === "Haven" ? 9 : 7))),
    ...sailing
      .slice(0, 1)
      .map(() => legendEntry("Sailed", svg("path", { class: "route past", d: "M2 7H26" }))),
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
