// What a rescue's plan leads with: the briefing, persons over time, and the urgent tasks.

function rescueTiles({ rescue }) {
  if (!rescue) return [];
  const [[by, saved], [ashoreBy, ashore]] = [rescue.pickedUp, rescue.landed].map(
    (tally) => tally.at(-1) ?? [0, 0],
  );
  const fate = [
    saved && `By ${when(by)}`,
    ashore && `${ashore} landed by ${when(ashoreBy)}`,
    saved > ashore && `${saved - ashore} still on board at the end`,
    saved < allPersons && `${allPersons - saved} not reached`,
  ];
  return [
    allPersons && ["Picked up", outOf(saved, allPersons, "person"), fate.filter(Boolean).join("; ")],
    rescue.wait !== null && [
      "Mean wait",
      inUnit(rescue.wait),
      "From the start until urgent tasks are done, weighted by urgency",
    ],
  ].filter(Boolean);
}

const wordList = (numbers) => numbers.map((number) => html("li", {}, mission.words[number]));

// A long list is folded after its first sentences, so that it does not push the next section out of sight.
function showBriefing({ rescue }) {
  if (!rescue) return;
  const section = ([heading, sentences, isAlarm]) => {
    const shown = paper.printing ? sentences.length : mission.mostInBrief;
    const [first, rest] = [sentences.slice(0, shown), sentences.slice(shown)];
    return html(
      "div",
      { class: isAlarm ? "alarm" : "" },
      html("h2", {}, mission.words[heading]),
      first.length > 0 && html("ul", {}, wordList(first)),
      rest.length > 0 &&
        html("details", {}, html("summary", {}, `and ${rest.length} more`), html("ul", {}, wordList(rest))),
    );
  };
  byId("briefing").hidden = !rescue.sections.length;
  byId("briefing").replaceChildren(...rescue.sections.map(section));
}

function showUrgent({ rescue, teams }) {
  if (!rescue) return;
  byId("survivors").replaceChildren(...wordList(rescue.notes));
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
