// What a rescue's plan leads with: alarms, persons over time, and the urgent tasks.

function rescueTiles({ rescue }) {
  if (!rescue) return [];
  const [[by, saved], [ashoreBy, ashore]] = [rescue.pickedUp, rescue.landed].map(
    (tally) => tally.at(-1) ?? [0, 0],
  );
  const fate = [
    ashore && `${ashore} landed by ${when(ashoreBy)}`,
    saved > ashore && `${saved - ashore} still on board at the end`,
    rescue.lost && `${rescue.lost} on a lost USV`,
  ];
  return [
    allPersons && [
      "Persons picked up",
      `${saved} of ${allPersons}`,
      [saved && `By ${when(by)}`, ...fate].filter(Boolean).join("; "),
    ],
    rescue.wait !== null && ["Mean wait", inUnit(rescue.wait), "For urgent tasks, weighted by urgency"],
  ].filter(Boolean);
}

function showAlarms({ rescue, undone }) {
  if (!rescue) return;
  byId("alarms").hidden = !rescue.alarms.length;
  byId("alarms").replaceChildren(
    html("h2", {}, rescue.alarms.join(" ")),
    html(
      "ul",
      {},
      undone.map(([, why]) => html("li", {}, mission.words[why])),
    ),
  );
}

function showUrgent({ rescue, teams }) {
  if (!rescue) return;
  byId("survivors")?.replaceChildren(...rescue.notes.map((note) => html("li", {}, mission.words[note])));
  const rows = rescue.outcomes.map(([task, landed, persons, late]) => {
    const { end, place, past } = teams[task][0];
    const boats = [...new Set(teams[task].map(({ usv }) => usv))]
      .sort((a, b) => a - b)
      .map((usv) => usvs[usv].id)
      .join(", ");
    return { end, late: (rescue.lateness && late) || null, place, past, boats, landed, persons: persons || null };
  });
  const columns = [
    ["Task", (row) => [taskName(row.place), " ", html("small", {}, `(${row.boats})`), lateTag(row)]],
    ...figures(rows, { persons: "Persons" }),
    ...moments(rows, { end: "Done", landed: "Landed" }),
  ];
  byId("urgent").replaceChildren(rows.length ? table(columns, rows) : "No urgent task is done or late.");
}

function drawRescued({ rescue, mct }) {
  const holder = byId("rescued");
  if (!holder) return;
  const [width, horizon] = [widthOf(holder), mct * 1.02 || 1];
  const { picture, x, y, box } = plot({
    ...{ width, height: 200, xRange: [0, horizon], yRange: [0, allPersons], yFinest: 1 },
    ...{ xTitle: timeTitle, yTitle: `Persons, of ${allPersons}`, xTicks: timeTicks(horizon, width - 60) },
  });
  const curves = [
    ["picked-up", "Picked up", rescue.pickedUp],
    ["landed", "Landed", rescue.landed],
  ].filter(([, , tally]) => tally.length);
  fill(picture, {}, [
    line("bound", box.left, y(allPersons), box.right, y(allPersons)),
    curves.map(([kind, name, tally]) => {
      const d = `M${x(0)} ${y(0)}${tally.map(([time, count]) => `H${x(time)}V${y(count)}`).join("")}H${box.right}`;
      return svg(
        "g",
        { class: kind },
        svg("path", { class: "area", d: `${d}V${y(0)}z` }),
        svg("path", { class: "tally", d }),
        tally.map(([time, count]) =>
          svg("circle", {
            cx: x(time),
            cy: y(count),
            r: 2.5,
            "data-tip": `${name}: ${count} by ${when(time)}`,
          }),
        ),
      );
    }),
    mission.now !== null &&
      mission.now < horizon &&
      line("now", x(mission.now), box.top, x(mission.now), box.bottom),
  ]);
  holder.replaceChildren(picture);
  byId("rescued-legend").replaceChildren(
    ...curves.map(([kind, name]) =>
      legendEntry(name, svg("g", { class: kind }, svg("path", { class: "tally", d: "M0 7H28" }))),
    ),
  );
}
