// The chosen plan in figures and tables.

// With more tasks than this, a USV's orders stay folded until they are asked for.
const UNFOLDED_TASKS = 60;

// A column is [heading, cell of a row, class]. One that is empty in every row is left out.
function table(columns, rows, rowClass = () => "", allRows = rows) {
  const used = columns.filter(([, cell]) => allRows.some((row, index) => cell(row, index) !== ""));
  return html(
    "table", {},
    html("thead", {}, html("tr", {}, used.map(([heading, , kind = ""]) => html("th", { class: kind }, heading)))),
    html("tbody", {}, rows.map((row, index) =>
      html("tr", { class: rowClass(row) }, used.map(([, cell, kind = ""]) => html("td", { class: kind }, cell(row, index)))))),
  );
}

const figure = (heading, value) => [heading, (row) => (value(row) === null ? "" : spell(value(row))), "number"];
const percent = (part, whole) => `${Math.round((100 * part) / (whole || 1))}%`;
const meter = (words, part, whole) =>
  [words, html("span", { class: "meter" }, html("span", { style: `width: ${percent(part, whole)}` }))];

function showFigures(plan) {
  const tile = (name, value, remark) => html("div", {}, html("dt", {}, name), html("dd", {}, html("strong", {}, value), remark));
  const working = plan.routes.filter((route) => route.length).length;
  byId("figures").replaceChildren(
    tile("Completion time", inUnit(plan.mct), plan.remarks.mct),
    tile("Resource", spell(plan.rc), plan.remarks.rc),
    tile("USVs at work", `${working} of ${usvs.length}`, `${counted(tasks.length, "task")}, ${plan.chain.length} on the critical chain`),
  );
}

function showLoads(plan) {
  const endurance = ({ resource, budget }) => {
    if (budget === null) return "";
    const words = `${percent(resource, budget)} of ${spell(budget)}`;
    return meter(resource > budget ? html("span", { class: "over" }, `over: ${words}`) : words, resource, budget);
  };
  const busy = ({ work, transit }) => meter(percent(work + transit, plan.mct), work + transit, plan.mct);
  const loads = plan.loads.map(([count, work, transit, resource], usv) => ({ ...usvs[usv], count, work, transit, resource }));
  byId("loads").replaceChildren(table([
    ["USV", (load) => load.title],
    figure("Tasks", (load) => load.count),
    ["Busy", busy],
    figure("Resource", (load) => load.resource),
    ["Endurance, less reserve", endurance],
  ], loads));
}

function showChain(plan) {
  byId("chain").replaceChildren(table([
    ["Task", (slot) => tasks[slot.task].title],
    ["USV", (slot) => usvs[slot.usv].id],
    figure("Start", (slot) => slot.start),
    figure("End", (slot) => slot.end),
    ["Waits for", (slot) => slot.wait],
  ], plan.chain.map((task) => plan.slots[task])));
}

function showChanges(plan) {
  const titles = new Map(tasks.map(({ id, title }) => [id, title]));
  const place = (usv, start) => (usv === null ? "–" : `${usv} at ${spell(start)}`);
  const changes = table([
    ["Task", ([task]) => titles.get(task) ?? task],
    ["Change", ([, kind]) => kind],
    ["Was on USV", ([, , usv, , start]) => place(usv, start)],
    ["Is on USV", ([, , , usv, , start]) => place(usv, start)],
  ], plan.changes);
  byId("changes")?.replaceChildren(plan.changes.length ? changes : "Every task keeps its USV and its start.");
}

const ORDER_COLUMNS = [
  ["#", (_, index) => index + 1, "number"],
  ["Task", (slot) => [slot.critical && "◆ ", tasks[slot.task].title, slot.past && [" ", html("span", { class: "tag" }, slot.end <= mission.now ? "done" : "running")]]],
  ["Position", (slot) => tasks[slot.task].position],
  figure("Depart", (slot) => slot.depart),
  figure("Arrive", (slot) => slot.arrive),
  figure("Start", (slot) => slot.start),
  figure("End", (slot) => slot.end),
  figure("Deadline", (slot) => tasks[slot.task].deadline),
  figure("Resource", (slot) => slot.resource),
  ["Waits for", (slot) => slot.wait],
];

const unfolded = usvs.map(() => tasks.length <= UNFOLDED_TASKS);

function showOrders(plan) {
  byId("order-sheets").replaceChildren(...usvs.map(({ title, lost }, usv) => {
    const route = plan.routes[usv];
    const [, work, transit, resource] = plan.loads[usv];
    const facts = [
      plan.infeasible && "infeasible plan",
      lost !== null && `lost at ${spell(lost)}`,
      counted(route.length, "task"),
      work && `${inUnit(work)} at work`,
      transit && `${inUnit(transit)} under way`,
      resource && `resource ${spell(resource)}`,
    ];
    const summary = html("summary", {}, html("strong", {}, title), " ", html("span", {}, facts.filter(Boolean).join(" · ")));
    const sheet = html("details", {}, summary);
    const unfold = () => {
      if (!route.length || sheet.children.length > 1) return;
      sheet.append(html("div", {}, table(ORDER_COLUMNS, route, (slot) => (slot.past ? "past" : ""), plan.slots)));
    };
    summary.addEventListener("click", () => {
      unfolded[usv] = !sheet.open;
      unfold();
    });
    sheet.open = unfolded[usv] || paper.printing;
    if (sheet.open) unfold();
    return sheet;
  }));
}
