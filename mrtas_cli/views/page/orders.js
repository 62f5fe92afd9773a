// Each USV's orders: a row for each straight run, to a turning point or a stop, or along a track.

// With more tasks than this, a USV's orders stay folded until they are asked for.
const UNFOLDED_TASKS = 60;
const unfolded = usvs.map(() => tasks.length <= UNFOLDED_TASKS);

// As on a chart: 50°12.34′N 004°05.60′W.
function degreesAndMinutes([lat, lon]) {
  const part = (degrees, digits, hemispheres) => {
    const hundredths = Math.round(Math.abs(degrees) * 6000);
    const whole = String(Math.floor(hundredths / 6000)).padStart(digits, "0");
    return `${whole}°${((hundredths % 6000) / 100).toFixed(2).padStart(5, "0")}′${hemispheres[Number(degrees < 0)]}`;
  };
  return `${part(lat, 2, "NS")} ${part(lon - 360 * Math.round(lon / 360), 3, "EW")}`;
}

// A stop at which the USV already lies has no leg. If that is its home, and nobody lands, it needs no row.
const isInPlace = (stop) => Boolean(mission.chart) && !stop.way.length;
const isAnOrder = (stop) => stop.kind !== "home" || stop.change !== 0 || !isInPlace(stop);

const orderRows = (route) =>
  route.filter(isAnOrder).flatMap((stop) => {
    const runs = stop.past ? [] : runsTo(stop);
    const turns = runs.slice(0, -1).map((run) => ({ ...run, kind: "turn" }));
    const row = { ...stop, ...runs.at(-1), over: stop.end <= mission.now };
    const isUnderWay = stop.past && stop.trackAhead.length > 0;
    if (isInPlace(stop) || isUnderWay) Object.assign(row, { depart: null, arrive: null });
    else if (stop.kind === "home") Object.assign(row, { start: null, end: null });
    const notes = stop.note ? [{ across: stop.note }] : [];
    return [...turns, row, ...notes, ...stop.trackAhead];
  });

function orderName(row) {
  if (row.kind === "turn") return "Turning point";
  if (row.kind === "track") return `Leg ${row.number}`;
  const others = (row.team ?? []).filter(({ usv }) => usv !== row.usv).map(({ usv }) => usvs[usv].id);
  return [
    row.kind === "task" && taskName(row.place),
    row.kind === "call" && html("strong", {}, `Call at ${row.place.name || row.place.id}`),
    row.kind === "home" && html("strong", {}, "Home"),
    row.critical && "\u00a0◆",
    row.place.refuels && tag("refuel"),
    others.length > 0 && tag(`with ${others.join(", ")}`),
    lateTag(row),
    row.past && tag(row.over ? "done" : "running"),
  ];
}

function orderColumns(plan) {
  const stops = plan.routes.flat();
  const times = { depart: "Depart", arrive: "Arrive", start: "Start", end: "End" };
  const limits = { deadline: "Deadline", landBy: "Land by" };
  const ofRun = (spelt) => (row) => row.course !== undefined && spelt(row);
  const aboard = ({ change, onBoard }) =>
    onBoard !== undefined && [
      change ? html("span", { class: "change" }, `(${change > 0 ? "+" : "−"}${Math.abs(change)}) `) : "",
      onBoard,
    ];
  const atSea = [
    ["Position", (row) => degreesAndMinutes(row.at), "unbroken"],
    ["Course", ofRun(({ course }) => `${String(course).padStart(3, "0")}°`), "number"],
    ["NM", ofRun(({ miles }) => miles.toFixed(2)), "number"],
    ["Knots", ofRun(({ kind, knots }) => knots.toFixed(kind === "track" && knots < 2 ? 2 : 1)), "number"],
  ];
  return [
    ["Task", orderName],
    ...(mission.chart ? atSea : []),
    ...moments(stops, { ...times, ...limits }),
    ...(allPersons ? [["On board", aboard, "number"]] : []),
    ...figures(stops, { resource: resourceTitle }),
    ["Waits for", (row) => row.wait],
  ];
}

function showOrders(plan) {
  const columns = orderColumns(plan);
  byId("order-sheets").replaceChildren(
    ...usvs.map(({ title, lost, capacity }, usv) => {
      const route = plan.routes[usv];
      const [count, work, transit, resource] = plan.loads[usv];
      const facts = [
        (plan.infeasible || paper.printing) && plan.title,
        lost !== null && `lost at ${moment(lost)}`,
        counted(count, "task"),
        work && `${inUnit(work)} at work`,
        transit && `${inUnit(transit)} under way`,
        resource && `resource ${amount(resource)}`,
        capacity && `holds ${capacity}`,
      ];
      const summary = html(
        "summary",
        {},
        html("strong", {}, title),
        " ",
        html("span", {}, facts.filter(Boolean).join(" · ")),
      );
      // On paper each USV with orders gets a page, which must make sense without the others.
      const sheet = html("details", { class: route.length ? "" : "screen-only" }, summary);
      const unfold = () => {
        if (!route.length || sheet.children.length > 1) return;
        const note = `${document.querySelector("h1").textContent}. ${byId("orders-note").textContent}`;
        sheet.append(
          html("div", {}, table(columns, orderRows(route)), paper.printing && html("p", { class: "note" }, note)),
        );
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
