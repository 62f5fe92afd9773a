// The Gantt chart. Each kind of time has a shape of its own, so none depends on colour.

// Up to this many tasks, rows are tall enough for a label over a bar that is too short for it.
const MOST_FLAGGED_TASKS = 150;
const BAND_HEIGHTS = { switching: 8, transit: 12, urgent: 4 };

const fits = (words, from, to) => textWidth(words) + 3 <= to - from;

function band(kind, from, to, middle, tallest = 22) {
  if (kind === "waiting") return line(kind, from, middle, to, middle);
  if (kind === "team")
    return line(kind, (from + to) / 2, middle - tallest / 2, (from + to) / 2, middle + tallest / 2);
  if (kind === "home")
    return svg("rect", { class: "base", x: (from + to) / 2 - 4, y: middle - 4, width: 8, height: 8 });
  const height = BAND_HEIGHTS[kind] ?? tallest;
  // Work of no duration still shows.
  return svg("rect", {
    class: kind,
    x: from,
    y: middle - height / 2,
    width: Math.max(1.5, to - from),
    height,
  });
}

// [kind, from, to, stop] for all that one USV does.
function bandsOf(usv, route) {
  const legs = route
    .filter((stop) => stop.arrive !== null)
    .flatMap(({ depart, arrive, switching, start }) => [
      ["waiting", arrive + switching, start],
      ["transit", depart, arrive],
      ["switching", arrive, arrive + switching],
    ]);
  return [
    ...[...legs, ...usv.bands].filter(([, from, to]) => to - from > 1e-6),
    ...route.map((stop) => [kindOf(stop), stop.start, stop.end, stop]),
  ];
}

function drawGantt(plan, zoom) {
  const holder = byId("gantt");
  const whole = widthOf(holder);
  const titles = usvs.map(({ title, lost }) => title + (lost === null ? "" : ", lost"));
  const names = titles.map((title) => wrapped(title, Math.min(190, whole * 0.26)));
  const nameWidth =
    Math.ceil(Math.max(textWidth(timeTitle, true), ...names.flat().map((words) => textWidth(words)))) + 10;
  const [top, width] = [20, (whole - nameWidth) * zoom];
  const horizon = Math.max(mission.now ?? 0, plan.mct) || 1;
  const x = scale([0, horizon], [clock ? 26 : 6, width - (clock ? 28 : 18)]);
  const flagged =
    tasks.length <= MOST_FLAGGED_TASKS &&
    plan.routes.flat().some(({ place, start, end }) => place.id && !fits(place.id, x(start), x(end)));
  const pitch = Math.max(flagged ? 50 : 32, 13 * extent(names.map((lines) => lines.length))[1] + 6);
  const bottom = top + pitch * usvs.length;
  const middle = (row) => top + pitch * (row + 0.5);
  const rows = usvs.map((usv, row) => bandsOf(usv, plan.routes[row]));
  const teams = plan.teams.filter((team) => team.length > 1 && !team[0].place.crowd);

  const chart = canvas(
    width,
    bottom + 22,
    `Gantt chart of ${plan.title}; the orders below hold the same times`,
    patterns(),
    usvs.map(
      (_, row) =>
        row % 2 === 0 && svg("rect", { class: "stripe", y: top + pitch * row, width, height: pitch }),
    ),
    timeTicks(horizon, width).map(([tick, label]) => [
      line("grid", x(tick), top, x(tick), bottom),
      text(label, x(tick), bottom + 12, "middle", "axis"),
    ]),
    mission.now !== null && line("now", x(mission.now), top - 3, x(mission.now), bottom),
    teams.map((team) => {
      const [from, to] = extent(team.map(({ usv }) => middle(usv)));
      return line("team", x(team[0].start), from, x(team[0].start), to);
    }),
    rows.map((bands, row) => {
      const flags = new Labels({
        left: 0,
        right: width,
        top: middle(row) - pitch / 2 - 1,
        bottom: middle(row) + pitch / 2 + 1,
      });
      return bands.map(([kind, from, to, stop]) =>
        stop ? workBar(stop, x(from), x(to), middle(row), flags) : band(kind, x(from), x(to), middle(row)),
      );
    }),
    usvs.map(
      ({ lost }, row) =>
        lost !== null &&
        text("✕ lost", Math.min(x(lost) + 4, width - 42), middle(row), "start", "alert halo"),
    ),
    line("frame", x(plan.mct), top - 3, x(plan.mct), bottom),
    captions(plan, x, width),
  );
  const margin = canvas(
    nameWidth,
    bottom + 22,
    "USVs",
    names.map((lines, row) =>
      lines.map((words, index) => text(words, 0, middle(row) + 13 * (index - (lines.length - 1) / 2))),
    ),
    text(timeTitle, 0, bottom + 12, "start", "axis strong"),
  );

  // What was in the middle stays there when the plan or the zoom changes.
  const old = holder.lastElementChild;
  const centre = old ? (old.scrollLeft + old.clientWidth / 2) / old.scrollWidth : 0;
  const pane = html("div", zoom > 1 ? { tabindex: 0 } : {}, chart);
  holder.replaceChildren(margin, pane);
  pane.scrollLeft = centre * width - pane.clientWidth / 2;

  const used = new Set(rows.flat().map(([kind]) => kind));
  if (teams.length) used.add("team");
  if (plan.teams.some(([{ place }]) => place.urgent)) used.add("urgent");
  const entries = Object.entries(mission.legend).filter(([kind]) => used.has(kind));
  byId("gantt-legend").replaceChildren(
    ...entries.map(([kind, name]) => legendEntry(name, band(kind, 1, 27, 7, 12))),
  );
  if (chart.querySelectorAll("[data-task] text").length < chart.querySelectorAll("[data-task]").length) {
    byId("gantt-legend").append(
      html("li", { class: "screen-only" }, "Zoom in, or point at a bar, for its name."),
    );
  }
}

function workBar(stop, from, to, middle, flags) {
  const { id, title, urgent } = stop.place;
  if (stop.kind === "home") return svg("g", { "data-tip": describe(stop) }, band("home", from, to, middle));
  const label = [title, id].find((words) => fits(words, from, to));
  return svg(
    "g",
    { "data-task": id, "data-tip": describe(stop) },
    urgent && band("urgent", from, to, middle + 13),
    band(kindOf(stop), from, to, middle),
    label
      ? text(label, (from + to) / 2, middle, "middle")
      : flags.place(id, (from + to) / 2, middle, 11, { sides: ABOVE_OR_BELOW }),
  );
}

// The captions over the lines at the end and at `now`. The earlier moves left where they would meet.
function captions(plan, x, width) {
  const marks = [
    [plan.mct, "ends", "strong"],
    [mission.now, "now", "alert"],
  ].filter(([time]) => time !== null);
  let limit = width;
  return marks
    .sort(([a], [b]) => b - a)
    .map(([time, word, kind]) => {
      const words = `${word} ${moment(time)}`;
      const wide = textWidth(words, true);
      const left = Math.max(0, Math.min(x(time) - wide / 2, limit - wide));
      limit = left - 8;
      return text(words, left, 9, "start", kind);
    });
}

function patterns() {
  const pattern = (id, d, stroke) =>
    svg(
      "pattern",
      { id, width: 4, height: 4, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      svg("path", { d, stroke }),
    );
  return svg(
    "defs",
    {},
    pattern("hatch", "M2 0V4", "var(--muted)"),
    pattern("cross", "M2 0V4M0 2H4", "var(--red)"),
  );
}
