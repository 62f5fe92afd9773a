// The front, and how the search reached it.

function drawFront(plan, choose) {
  const holder = byId("front-chart");
  if (!holder) return;
  const { front, plans, bounds } = mission;
  const points = [...front, ...plans.map(({ mct, rc }) => [mct, rc])];
  const [xRange, yRange] = [0, 1].map((axis) => {
    const [low, high] = extent(points.map((point) => point[axis]));
    // A distant bound would squeeze the front into a corner.
    return padded([low - bounds[axis] <= (high - low) / 2 ? bounds[axis] : low, high], 0.08);
  });
  // Room for the last point's label.
  xRange[1] += ((xRange[1] - xRange[0]) * 30) / holder.clientWidth;
  const titles = { xTitle: `Completion time (${unit})`, yTitle: resourceTitle };
  const { picture, x, y, box } = plot({ width: holder.clientWidth, height: 340, xRange, yRange, ...titles });
  const labels = new Labels({ ...box, right: box.right + 20, top: box.top - 8 });
  const radius = plans.length > 40 ? 3 : 5;
  const held = new Set(plans.map(({ mct }) => mct));
  for (const [mct, rc] of points) labels.block(x(mct), y(rc), radius);
  labels.block(x(plan.mct), y(plan.rc), radius + 4);

  const stairs = front.flatMap(([mct, rc], index) => [
    [mct, front[Math.max(0, index - 1)][1]],
    [mct, rc],
  ]);
  const named = [plan, ...plans.filter((other) => other.id !== plan.id && other.label !== String(other.id))];
  const numbered = plans.length > 12 ? [] : plans.filter((other) => !named.some(({ id }) => id === other.id));
  fill(picture, {}, [
    bounds[0] > xRange[0] && line("bound", x(bounds[0]), box.top, x(bounds[0]), box.bottom),
    bounds[1] > yRange[0] && line("bound", box.left, y(bounds[1]), box.right, y(bounds[1])),
    svg("path", { class: "stairs", d: path(stairs.map(([mct, rc]) => [x(mct), y(rc)])) }),
    front
      .filter(([mct]) => !held.has(mct))
      .map(([mct, rc]) => svg("circle", { class: "point left-out", cx: x(mct), cy: y(rc), r: 1.5 })),
    plans.map((other) => frontPoint(other, other.id === plan.id, x(other.mct), y(other.rc), radius)),
    svg("circle", { class: "ring", cx: x(plan.mct), cy: y(plan.rc), r: radius + 4 }),
    [...named, ...numbered].map((other) =>
      labels.place(other.label, x(other.mct), y(other.rc), radius + (other === plan ? 5 : 1), {
        bold: other === plan,
      }),
    ),
    bounds[0] > xRange[0] && labels.place("lower bound", x(bounds[0]), box.bottom - 40, 3),
    bounds[1] > yRange[0] && labels.place("lower bound", (box.left + box.right) / 2, y(bounds[1]), 2),
  ]);

  // The nearest point wins, so that a finger need not be exact.
  picture.addEventListener("click", (event) => {
    const corner = picture.getBoundingClientRect();
    const distance = ({ mct, rc }) =>
      Math.hypot(corner.left + x(mct) - event.clientX, corner.top + y(rc) - event.clientY);
    choose(plans.reduce((best, other) => (distance(other) < distance(best) ? other : best)).id);
  });
  holder.replaceChildren(picture);
}

function frontPoint(plan, chosen, cx, cy, r) {
  const shared = {
    class: chosen ? "point chosen" : "point",
    "data-point": plan.id,
    "data-tip": `${plan.title}\n${inUnit(plan.mct)}, resource ${amount(plan.rc)}`,
  };
  // The plans outside the front have no positive id.
  return plan.id > 0
    ? svg("circle", { ...shared, cx, cy, r })
    : svg("rect", { ...shared, x: cx - r, y: cy - r, width: 2 * r, height: 2 * r });
}

function drawConvergence() {
  const curves = mission.convergence;
  const holders = curves.map(() => html("div", { class: "chart" }));
  byId("convergence")?.replaceChildren(...holders);
  curves.forEach(({ title, points }, index) => {
    const { picture, x, y } = plot({
      width: holders[index].clientWidth,
      height: 200,
      xRange: extent(points.map(([generation]) => generation)),
      yRange: padded(extent(points.map(([, value]) => value)), 0.08),
      xTitle: "Generation",
      yTitle: title,
      xFinest: 1,
    });
    picture.append(svg("path", { class: "curve", d: path(points.map(([g, value]) => [x(g), y(value)])) }));
    holders[index].append(picture);
  });
}
