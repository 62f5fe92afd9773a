// Which plan is chosen, and the controls that change it.

const MOST_ZOOM = 64;
// Past this many tasks all routes at once are a tangle, so the chart opens with one.
const TASKS_ON_ONE_CHART = 150;

const view = { plan: null, ganttZoom: 1, map: { only: -1, zoom: 1, centre: null } };
const indexOfPlan = (id) => mission.plans.findIndex((plan) => plan.id === id);

function draw() {
  const { plan } = view;
  drawGraph(plan);
  if (!plan) return;
  if (!paper.printing) drawFront(plan, choose);
  showBriefing(plan);
  drawGantt(plan, paper.printing ? 1 : view.ganttZoom);
  drawMap(plan, view.map);
  drawRescued(plan);
  showOrders(plan);
}

function choose(id) {
  const index = indexOfPlan(id);
  const plan = (view.plan = unpack(mission.plans[index]));
  byId("plan-title").textContent = plan.title;
  byId("previous")?.toggleAttribute("disabled", index === 0);
  byId("next")?.toggleAttribute("disabled", index === mission.plans.length - 1);
  markRow(id);
  for (const show of [showFigures, showRisk, showUrgent, showLoads, showChain, showChanges]) show(plan);
  draw();
}

function markRow(id) {
  const list = byId("plan-list");
  for (const row of document.querySelectorAll("tr[data-plan]")) {
    const chosen = Number(row.dataset.plan) === id;
    row.setAttribute("aria-current", chosen);
    row.querySelector("button").tabIndex = chosen ? 0 : -1;
    if (!chosen) continue;
    if (list.contains(document.activeElement)) row.querySelector("button").focus({ preventScroll: true });
    // Not scrollIntoView, which would move the whole page.
    const offset = row.offsetTop - list.scrollTop;
    if (offset < 32 || offset + row.offsetHeight > list.clientHeight)
      list.scrollTop += offset - list.clientHeight / 2;
  }
}

function move(steps) {
  const plan = mission.plans[indexOfPlan(view.plan.id) + steps];
  if (plan) choose(plan.id);
}

function wireZoom(chart, redraw) {
  const [closer, wider] = [byId(`${chart}-in`), byId(`${chart}-out`)];
  let zoom = 1;
  const change = (factor) => {
    redraw((zoom *= factor));
    [closer.disabled, wider.disabled] = [zoom === MOST_ZOOM, zoom === 1];
  };
  closer.addEventListener("click", () => change(2));
  wider.addEventListener("click", () => change(1 / 2));
  wider.disabled = true;
}

function wirePlanControls() {
  const on = (id, action) => byId(id)?.addEventListener("click", action);
  on("previous", () => move(-1));
  on("next", () => move(1));
  on("print", () => window.print());
  on(
    "plan-list",
    ({ target }) =>
      target.closest("[data-plan]") && choose(Number(target.closest("[data-plan]").dataset.plan)),
  );
  document.addEventListener("keydown", (event) => {
    const steps = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const takenElsewhere =
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      event.target.matches("select, [tabindex='0']:not(button)");
    if (!steps || takenElsewhere) return;
    event.preventDefault();
    move(steps);
  });
  wireZoom("gantt", (zoom) => drawGantt(view.plan, (view.ganttZoom = zoom)));
}

function wireMapControls() {
  const choice = byId("route-choice");
  if (!choice) return;
  choice.append(new Option("All USVs", -1), ...usvs.map(({ title }, usv) => new Option(title, usv)));
  choice.value = view.map.only = tasks.length > TASKS_ON_ONE_CHART ? 0 : -1;
  const redraw = (changes) => drawMap(view.plan, Object.assign(view.map, changes));
  choice.addEventListener("change", () => redraw({ only: Number(choice.value) }));
  wireZoom("map", (zoom) => redraw({ zoom }));
}

function showTip({ target, clientX, clientY }) {
  const tip = byId("tip");
  const words = target.closest?.("[data-tip]")?.dataset.tip;
  tip.hidden = !words;
  if (!words) return;
  tip.textContent = words;
  tip.style.left = "0";
  tip.style.left = `${Math.max(0, Math.min(clientX + 12, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${clientY + tip.offsetHeight + 20 > innerHeight ? clientY - tip.offsetHeight - 8 : clientY + 16}px`;
}

function wirePage() {
  for (const event of ["pointermove", "pointerdown"]) document.addEventListener(event, showTip);
  document.addEventListener("scroll", () => (byId("tip").hidden = true), true);
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      paper.printing = event === "beforeprint";
      draw();
    });
  }
  // On a phone the height changes with every scroll; only the width matters.
  let drawnWidth = document.body.clientWidth;
  new ResizeObserver(() => {
    const width = document.body.clientWidth;
    if (width === drawnWidth || paper.printing) return;
    drawnWidth = width;
    draw();
    drawConvergence();
  }).observe(document.querySelector("header"));
}

if (mission.plans.length) {
  wirePlanControls();
  wireMapControls();
  choose(mission.opening);
} else {
  draw();
}
drawConvergence();
wirePage();
