// The chosen plan in figures and tables.

// A column is [heading, cell of a row, class].
function table(columns, rows) {
  const head = columns.map(([heading, , kind = ""]) => html("th", { class: kind }, heading));
  const cells = (row) =>
    columns.map(([heading, cell, kind = ""]) =>
      html("td", { class: kind, "data-heading": heading }, cell(row)),
    );
  const body = rows.map((row) => {
    // Such a row is one sentence across all the columns.
    if (row.across) return html("tr", { class: "across" }, html("td", { colspan: columns.length }, row.across));
    const minor = { turn: "turn", track: "turn track" }[row.kind] ?? "";
    return html("tr", { class: `${row.past ? "past" : ""} ${minor}` }, cells(row));
  });
  return html("table", { class: "cards" }, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body));
}

// A column for each field that any of the rows has, with its decimal points in line.
function figures(rows, headings) {
  return Object.entries(headings).flatMap(([field, heading]) => {
    const values = rows.map((row) => row[field]).filter((value) => value !== null);
    if (!values.length) return [];
    const most = extent(values.map((value) => figure(value).split(".")[1]?.length ?? 0))[1];
    const decimals = Math.min(most, decimalsOf(extent(values)[1]));
    return [[heading, (row) => (row[field] ?? null) !== null && fixed(row[field], decimals), "number"]];
  });
}

// The same for times of day, if the mission has a clock.
function moments(rows, headings) {
  if (!clock) return figures(rows, headings);
  return Object.entries(headings)
    .filter(([field]) => rows.some((row) => row[field] !== null))
    .map(([field, heading]) => [
      heading,
      (row) => (row[field] ?? null) !== null && moment(row[field]),
      "number",
    ]);
}

const taskName = ({ id, name }) => [html("b", {}, id), name && ` ${name}`];
const tag = (words, kind = "") => [" ", html("span", { class: `tag ${kind}` }, words)];
const lateTag = ({ late }) => late && tag(`${inUnit(late)} late`, "over");
const percent = (part, whole) => `${Math.round((100 * part) / (whole || 1))}%`;
const meter = (words, part, whole) => [
  words,
  html("span", { class: "meter" }, html("span", { style: `width: ${percent(part, whole)}` })),
];

// Such as "26 of 31 persons", with the noun in small type.
const outOf = (part, whole, noun) => [`${part} of ${whole}`, html("small", {}, ` ${noun}${whole === 1 ? "" : "s"}`)];

// After a replan, a USV is at work only if it is not lost and has yet to finish.
function fleetTile({ routes }) {
  const isBusy = (route) => route.some(({ past, end }) => !past || end > mission.now);
  const lost = usvs.filter((usv) => usv.lost !== null).length;
  const working = routes.filter((route, usv) => usvs[usv].lost === null && isBusy(route)).length;
  const idle = usvs.length - lost - working;
  const others = [lost && `${lost} lost`, idle && `${idle} with nothing to do`];
  return ["At work", outOf(working, usvs.length, "USV"), others.filter(Boolean).join("; ")];
}

function showFigures(plan) {
  const tile = ([name, value, remark]) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, html("strong", {}, value), remark));
  const proviso = plan.infeasible ? ", if its limits are ignored" : "";
  const finish = clock ? `${inUnit(plan.mct)} after the start` : "When the last USV has finished";
  const tiles = [
    ...rescueTiles(plan),
    ["Completion time", when(plan.mct), finish + proviso],
    ["Resource", amount(plan.rc), `Spent by the whole fleet${proviso}`],
    fleetTile(plan),
  ];
  byId("figures").replaceChildren(...tiles.map(tile));
}

function showRisk({ risk }) {
  if (!risk) {
    byId("risk-words")?.replaceChildren("This plan was not replayed for this page.");
    return;
  }
  const [median, high] = risk.mct;
  byId("risk-words").replaceChildren(
    ...(risk.chance ? ["The chance that it keeps every limit is ", html("b", {}, risk.chance), ". "] : []),
    "Half of the replays end by ",
    html("b", {}, when(median)),
    ", and 9 in 10 by ",
    html("b", {}, when(high)),
    `. ${risk.verdict}`,
  );
}

function showLoads(plan) {
  const endurance = ({ peak, budget }) => {
    if (budget === null) return "";
    const words = `${percent(peak, budget)} of ${figure(budget)}`;
    return meter(peak > budget ? html("span", { class: "over" }, `over: ${words}`) : words, peak, budget);
  };
  const busy = ({ work, transit }) => meter(percent(work + transit, plan.mct), work + transit, plan.mct);
  const loads = plan.loads.map(([count, work, transit, resource, peak], usv) => ({
    ...usvs[usv],
    count,
    work,
    transit,
    resource,
    peak: peak ?? resource,
  }));
  byId("loads").replaceChildren(
    table(
      [
        ["USV", (load) => load.title],
        ...figures(loads, { count: "Tasks", resource: resourceTitle }),
        ["Busy", busy],
        ...(usvs.some(({ budget }) => budget !== null) ? [["Endurance", endurance, "unbroken"]] : []),
      ],
      loads,
    ),
  );
}

function showChain(plan) {
  const stops = [...new Set(plan.chain)]
    .map((task) => plan.teams[task])
    .flatMap((team) => (team[0].place.crowd ? team.filter(({ critical }) => critical) : [team[0]]))
    .sort((a, b) => a.start - b.start);
  byId("chain").replaceChildren(
    table(
      [
        ["Task", (stop) => taskName(stop.place)],
        ["USV", (stop) => stop.team.map(({ usv }) => html("div", {}, usvs[usv].id)), "unbroken"],
        ...moments(stops, { start: "Start", end: "End" }),
        ["Waits for", (stop) => stop.wait],
      ],
      stops,
    ),
  );
}

function showChanges(plan) {
  if (!plan.changes) {
    byId("changes")?.replaceChildren("The changes of this plan are not on record.");
    return;
  }
  const known = new Map(tasks.map((task) => [task.id, task]));
  const place = (usv, start) => (usv === null ? "–" : `${usv} at ${moment(start)}`);
  const instead = (kind, usv, start) => (kind === "unneeded" ? mission.whyUnneeded : place(usv, start));
  const changes = table(
    [
      ["Task", ([id]) => taskName(known.get(id) ?? { id })],
      ["Change", ([, kind]) => kind],
      ["Was on USV", ([, , usv, , start]) => place(usv, start)],
      ["Is on USV", ([, kind, , usv, , start]) => instead(kind, usv, start)],
    ],
    plan.changes,
  );
  byId("changes")?.replaceChildren(plan.changes.length ? changes : "Every task keeps its USV and its start.");
}
