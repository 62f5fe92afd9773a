// The chosen plan in figures and tables.

// With more tasks than this, a USV's orders stay folded until they are asked for.
const UNFOLDED_TASKS = 60;

// A column is [heading, cell of a row, class].
function table(columns, rows) {
  const head = columns.map(([heading, , kind = ""]) => html("th", { class: kind }, heading));
  const cells = (row) =>
    columns.map(([heading, cell, kind = ""]) =>
      html("td", { class: kind, "data-heading": heading }, cell(row)),
    );
  const body = rows.map((row) => html("tr", { class: row.past ? "past" : "" }, cells(row)));
  return html("table", { class: "cards" }, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body));
}

// A column for each field that any of the rows has, with its decimal points in line.
function figures(rows, headings) {
  return Object.entries(headings).flatMap(([field, heading]) => {
    const values = rows.map((row) => row[field]).filter((value) => value !== null);
    if (!values.length) return [];
    const decimals = extent(values.map((value) => spell(value).split(".")[1]?.length ?? 0))[1];
    return [[heading, (row) => row[field]?.toFixed(decimals), "number"]];
  });
}

const taskName = ({ id, name }) => [html("b", {}, id), name && ` ${name}`];
const percent = (part, whole) => `${Math.round((100 * part) / (whole || 1))}%`;
const meter = (words, part, whole) => [
  words,
  html("span", { class: "meter" }, html("span", { style: `width: ${percent(part, whole)}` })),
];

function showFigures(plan) {
  const tile = (name, value, remark) =>
    html("div", {}, html("dt", {}, name), html("dd", {}, html("strong", {}, value), remark));
  const working = plan.routes.filter((route) => route.length).length;
  byId("figures").replaceChildren(
    tile("Completion time", inUnit(plan.mct), plan.remarks.mct),
    tile("Resource", spell(plan.rc), plan.remarks.rc),
    tile(
      "USVs at work",
      `${working} of ${usvs.length}`,
      `${counted(tasks.length, "task")}, ${plan.chain.length} on the critical chain`,
    ),
  );
}

function showLoads(plan) {
  const endurance = ({ resource, budget }) => {
    if (budget === null) return "";
    const words = `${percent(resource, budget)} of ${spell(budget)}`;
    return meter(
      resource > budget ? html("span", { class: "over" }, `over: ${words}`) : words,
      resource,
      budget,
    );
  };
  const busy = ({ work, transit }) => meter(percent(work + transit, plan.mct), work + transit, plan.mct);
  const loads = plan.loads.map(([count, work, transit, resource], usv) => ({
    ...usvs[usv],
    count,
    work,
    transit,
    resource,
  }));
  byId("loads").replaceChildren(
    table(
      [
        ["USV", (load) => load.title],
        ...figures(loads, { count: "Tasks", resource: "Resource" }),
        ["Busy", busy],
        ...(usvs.some(({ budget }) => budget !== null) ? [["Endurance", endurance, "unbroken"]] : []),
      ],
      loads,
    ),
  );
}

function showChain(plan) {
  const slots = plan.chain.map((task) => plan.slots[task]);
  byId("chain").replaceChildren(
    table(
      [
        ["Task", (slot) => taskName(tasks[slot.task])],
        ["USV", (slot) => usvs[slot.usv].id, "unbroken"],
        ...figures(slots, { start: "Start", end: "End" }),
        ["Waits for", (slot) => slot.wait],
      ],
      slots,
    ),
  );
}

function showChanges(plan) {
  const known = new Map(tasks.map((task) => [task.id, task]));
  const place = (usv, start) => (usv === null ? "–" : `${usv} at ${spell(start)}`);
  const changes = table(
    [
      ["Task", ([id]) => taskName(known.get(id) ?? { id })],
      ["Change", ([, kind]) => kind],
      ["Was on USV", ([, , usv, , start]) => place(usv, start)],
      ["Is on USV", ([, , , usv, , start]) => place(usv, start)],
    ],
    plan.changes,
  );
  byId("changes")?.replaceChildren(plan.changes.length ? changes : "Every task keeps its USV and its start.");
}

function orderColumns(plan) {
  const state = (slot) =>
    slot.past && [" ", html("span", { class: "tag" }, slot.end <= mission.now ? "done" : "running")];
  const times = { depart: "Depart", arrive: "Arrive", start: "Start", end: "End", deadline: "Deadline" };
  return [
    ["Task", (slot) => [taskName(tasks[slot.task]), slot.critical && "\u00a0◆", state(slot)]],
    ...(tasks[0]?.position ? [["Position", (slot) => tasks[slot.task].position, "unbroken"]] : []),
    ...figures(plan.slots, { ...times, resource: "Resource" }),
    ["Waits for", (slot) => slot.wait],
  ];
}

const unfolded = usvs.map(() => tasks.length <= UNFOLDED_TASKS);

function showOrders(plan) {
  const columns = orderColumns(plan);
  byId("order-sheets").replaceChildren(
    ...usvs.map(({ title, lost }, usv) => {
      const route = plan.routes[usv];
      const [, work, transit, resource] = plan.loads[usv];
      const facts = [
        (plan.infeasible || paper.printing) && plan.title,
        lost !== null && `lost at ${spell(lost)}`,
        counted(route.length, "task"),
        work && `${inUnit(work)} at work`,
        transit && `${inUnit(transit)} under way`,
        resource && `resource ${spell(resource)}`,
      ];
      const summary = html(
        "summary",
        {},
        html("strong", {}, title),
        " ",
        html("span", {}, facts.filter(Boolean).join(" · ")),
      );
      const sheet = html("details", {}, summary);
      const unfold = () => {
        if (!route.length || sheet.children.length > 1) return;
        sheet.append(html("div", {}, table(columns, route)));
      };
      summary.addEventListener("click", () => {
        unfolded[usv] = !sheet.open;
        unfold();
      });
      sheet.open = unfolded[usv] || paper.printing;
      if (sheet.open) unfold();
      return sheet;
    }),
  );
}
