// The routes on a Mercator chart. Longitudes arrive unwrapped, so the 180th meridian is nothing special.

const ROUTE_COLOURS = ["#0b62a4", "#c4510a", "#0a7d5a", "#9b3d8c", "#16283a", "#8a6d00", "#c0233c"];
const ROUTE_DASHES = ["none", "8 4", "2 3", "10 3 2 3", "14 4"];
const GRID_MINUTES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600];
const RADIANS = Math.PI / 180;

const northing = (lat) => Math.asinh(Math.tan(Math.max(-89, Math.min(89, lat)) * RADIANS)) / RADIANS;
const latitude = (north) => Math.atan(Math.sinh(north * RADIANS)) / RADIANS;
const routeColour = (usv) => ROUTE_COLOURS[usv % ROUTE_COLOURS.length];
const routeLine = (usv, d) => svg("path", {
  class: "route", d, stroke: routeColour(usv), "stroke-dasharray": ROUTE_DASHES[usv % ROUTE_DASHES.length],
});
const baseMark = (x, y) => svg("rect", { class: "base", x: x - 4, y: y - 4, width: 8, height: 8 });
const stopMark = (cx, cy) => svg("circle", { class: "stop", cx, cy, r: 3.5 });
const boatMark = (x, y) => svg("path", { class: "base", d: `M${x} ${y - 6}l6 6l-6 6l-6 -6z` });

// `only` is the index of the one USV to show, or -1 for all.
function drawMap(plan, only) {
  const holder = byId("map");
  if (!holder) return;
  const shown = usvs.map((_, usv) => usv).filter((usv) => only < 0 || usv === only);
  const width = widthOf(holder);
  const { picture, project, labels } = seaChart(width, Math.max(340, Math.min(620, width * 0.68)));
  const ahead = (usv) => {
    const open = plan.routes[usv].filter((slot) => !slot.past);
    return [...usvs[usv].sailed.slice(-1), ...open.map((slot) => tasks[slot.task].at)].map(project);
  };
  const sailing = shown.filter((usv) => usvs[usv].sailed.length > 1);
  const slots = shown.flatMap((usv) => plan.routes[usv]);
  const stops = bySpot(slots, (slot) => project(tasks[slot.task].at));
  const bases = bySpot(shown.filter((usv) => usvs[usv].at), (usv) => project(usvs[usv].at));
  const boats = bySpot(sailing, (usv) => project(usvs[usv].sailed.at(-1)));
  for (const { x, y } of [...stops, ...bases, ...boats]) labels.block(x, y, 4);
  const listed = (ids) => (ids.length > 6 ? `${ids.slice(0, 5).join(", ")} +${ids.length - 5}` : ids.join(", "));
  const tipped = (lines, mark) => svg("g", { "data-tip": lines.join("\n") }, mark);

  fill(picture, {}, [
    sailing.map((usv) => svg("path", { class: "route past", d: path(usvs[usv].sailed.map(project)) })),
    shown.filter((usv) => ahead(usv).length > 1).map((usv) => [routeLine(usv, path(ahead(usv))), headings(usv, ahead(usv))]),
    bases.map(({ x, y, items }) => tipped(items.map((usv) => `${usvs[usv].title} starts here`), baseMark(x, y))),
    boats.map(({ x, y, items }) => tipped(items.map((usv) => `${usvs[usv].title} at the replan`), boatMark(x, y))),
    stops.map(({ x, y, items }) => tipped(items.slice(0, 8).map((slot) => tasks[slot.task].title), stopMark(x, y))),
    stops.slice(0, 300).map(({ x, y, items }) => labels.place(listed(items.map((slot) => tasks[slot.task].id)), x, y, 5)),
  ]);
  holder.replaceChildren(picture);
  byId("map-note").textContent = labels.omitted || stops.length > 300
    ? "Where tasks lie close together, not all are labelled; the orders give every position." : "";
  byId("map-legend").replaceChildren(...[
    ...shown.filter((usv) => ahead(usv).length > 1).map((usv) => legendEntry(usvs[usv].title, routeLine(usv, "M0 7H28"))),
    stops.length && legendEntry("Task", stopMark(14, 7)),
    bases.length && legendEntry("Start", baseMark(14, 7)),
    boats.length && legendEntry("USV at the replan", boatMark(14, 7)),
    boats.length && legendEntry("Sailed", svg("path", { class: "route past", d: "M2 7H26" })),
  ].filter(Boolean));
}

// Items that would be drawn on top of each other share a mark and a label.
function bySpot(items, locate) {
  const spots = new Map();
  for (const item of items) {
    const [x, y] = locate(item);
    const key = `${Math.round(x / 3)} ${Math.round(y / 3)}`;
    if (!spots.has(key)) spots.set(key, { x, y, items: [] });
    spots.get(key).items.push(item);
  }
  return [...spots.values()];
}

function headings(usv, points) {
  return points.slice(1).map(([x2, y2], index) => {
    const [x1, y1] = points[index];
    const transform = `translate(${x1 + 0.6 * (x2 - x1)} ${y1 + 0.6 * (y2 - y1)}) rotate(${Math.atan2(y2 - y1, x2 - x1) / RADIANS})`;
    return Math.hypot(x2 - x1, y2 - y1) > 30 && svg("path", { d: "M5 0L-4 4V-4z", fill: routeColour(usv), transform });
  });
}

// Open water around the whole mission, with a graticule and a scale.
function seaChart(width, height) {
  const box = { left: 62, right: width - 1, top: 1, bottom: height - 20 };
  const everywhere = [...tasks.map((task) => task.at), ...usvs.flatMap((usv) => usv.sailed)];
  const [west, east] = extent(everywhere.map(([, lon]) => lon));
  const [south, north] = extent(everywhere.map(([lat]) => northing(lat)));
  const [wide, high] = [box.right - box.left, box.bottom - box.top];
  const perDegree = Math.min((wide - 60) / (east - west || 0.01), (high - 80) / (north - south || 0.01));
  const lons = [-1, 1].map((side) => (west + east + (side * wide) / perDegree) / 2);
  const norths = [-1, 1].map((side) => (south + north + (side * high) / perDegree) / 2);
  const x = scale(lons, [box.left, box.right]);
  const y = scale(norths, [box.bottom, box.top]);
  const step = (GRID_MINUTES.find((minutes) => (minutes / 60) * perDegree >= 80) ?? 5400) / 60;

  const perMile = perDegree / 60 / Math.cos(latitude((south + north) / 2) * RADIANS);
  const miles = roundStep(50 / perMile);
  const [barLeft, barY] = [box.left + 12, box.bottom - 12];
  const labels = new Labels(box);
  labels.block(barLeft, barY, miles * perMile + 60, 9);
  const picture = canvas(
    width, height, "Chart of the routes; the orders below hold the same positions",
    svg("rect", { class: "sea", x: box.left, y: box.top, width: wide, height: high }),
    multiples(step, lons).map((lon) => [
      line("grid", x(lon), box.top, x(lon), box.bottom),
      x(lon) < width - 32 && text(angle(lon - 360 * Math.round(lon / 360), "EW"), x(lon), height - 9, "middle", "axis"),
    ]),
    multiples(step, norths.map(latitude)).map((lat) => [lat, y(northing(lat))]).map(([lat, at]) => [
      line("grid", box.left, at, box.right, at),
      at > 8 && at < box.bottom - 4 && text(angle(lat, "NS"), box.left - 4, at, "end", "axis"),
    ]),
    svg("path", { class: "curve", d: `M${barLeft} ${barY - 4}v4h${miles * perMile}v-4` }),
    text(`${spell(miles)} NM`, barLeft + miles * perMile + 6, barY - 2),
  );
  return { picture, labels, project: ([lat, lon]) => [x(lon), y(northing(lat))] };
}

function angle(degrees, hemispheres) {
  const hundredths = Math.round(Math.abs(degrees) * 6000);
  const minutes = (hundredths % 6000) / 100;
  const side = hundredths % (180 * 6000) ? hemispheres[Number(degrees < 0)] : "";
  return `${Math.floor(hundredths / 6000)}°${minutes < 10 ? "0" : ""}${minutes}′${side}`;
}
