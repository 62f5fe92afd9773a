// The mission and its plans, unpacked from what views/report_data.py wrote, and their figures in words.

const mission = JSON.parse(byId("data").textContent);
const { tasks, havens, usvs, unit, clock, resourceUnit } = mission;
const allPersons = mission.persons;

// These follow mission/figures.py.
const decimalsOf = (value) =>
  value && Math.abs(value) < 1 ? Math.min(6, 2 - Math.floor(Math.log10(Math.abs(value)))) : 2;
const fixed = (value, places) => (value + 1e-9).toFixed(places);
const figure = (value) => spell(Number(fixed(value, decimalsOf(value))));
const inUnit = (value) => `${figure(value)} ${unit}`;
const amount = (value) => `${figure(value)} ${resourceUnit}`.trimEnd();
const when = (time) => (clock ? moment(time) : inUnit(time));
const timeTitle = clock ? "Time" : `Time (${unit})`;
const resourceTitle = resourceUnit ? `Resource (${resourceUnit})` : "Resource";

function moment(time) {
  if (!clock) return figure(time);
  const step = unit === "s" ? 1 : 60;
  const seconds = Math.round((clock.start + time * clock.unit) / step) * step;
  const days = Math.floor(seconds / 86400);
  return new Date(seconds * 1000).toISOString().substr(-13, step === 1 ? 8 : 5) + (days ? `+${days}d` : "");
}

// [time, label] for an axis from 0 to `horizon`.
function timeTicks(horizon, width) {
  if (!clock) return ticks([0, horizon], width / 70).map((tick) => [tick, spell(tick)]);
  const apart = Math.max(unit === "s" ? 1 : 60, (horizon * clock.unit * 64) / width);
  const step = clock.steps.find((seconds) => seconds >= apart) ?? 86400 * Math.ceil(apart / 86400);
  return multiples(step, [clock.start, clock.start + horizon * clock.unit])
    .map((seconds) => (seconds - clock.start) / clock.unit)
    .map((time) => [time, moment(time)]);
}

// A plan with `routes` of stops by USV, and `teams` by task: its stops, one for each member.
// A crowd has a stop for each visit there, the last first, and each visit is a `team` of its own.
function unpack(packed) {
  const chain = new Set(packed.chain);
  const broken = new Set(packed.broken);
  const teams = [];
  const routes = packed.routes.map((route, usv) =>
    route.map((row, order) => {
      const [number, start, end, resource, words, depart = null, arrive = null, switching = 0] = row;
      const [way = 0, change = 0, onBoard = 0, landedLate = 0, critical = chain.has(number)] = row.slice(8);
      const kind = number < 0 ? "home" : number < tasks.length ? "task" : "call";
      const place = tasks[number] ?? havens[number - tasks.length] ?? { title: "Home", at: usvs[usv].end };
      const deadline = place.deadline ?? null;
      const overdue = deadline !== null && end > deadline ? end - deadline : 0;
      const stop = {
        ...{
          kind,
          place,
          usv,
          resource,
          change,
          onBoard,
          wait: mission.words[words],
          way: mission.ways[way],
          at: place.at,
          met: place.at,
          track: [],
          trackAhead: [],
        },
        ...{ start, end, depart, arrive, switching, deadline, landBy: place.landBy ?? null },
        ...(packed.rescue?.lateness ? { overdue, landedLate, late: overdue + landedLate || null } : {}),
        ...{ critical, broken: broken.has(number), past: order < usvs[usv].begun },
      };
      if (kind === "task") (stop.team = teams[number] ??= []).push(stop);
      if (place.crowd) stop.team = [stop];
      return stop;
    }),
  );
  for (const [usv, order, work] of packed.moving ?? []) Object.assign(routes[usv][order], movingWork(work));
  teams.forEach((stops) => stops[0].place.crowd && stops.sort((a, b) => b.end - a.end));
  return { ...packed, teams, routes, undone: packed.rescue?.undone ?? [] };
}

// `track` holds every point of a tow, a survey or a search, and `trackAhead` the legs that are left of it.
function movingWork({ met, at, note, line, legs }) {
  const trackAhead = legs.map(([number, course, miles, knots, depart, arrive]) => ({
    kind: "track",
    at: line[number],
    number,
    course,
    miles,
    knots,
    depart,
    arrive,
  }));
  return { met, at, note: mission.words[note], track: line, trackAhead };
}

// The straight runs of the way to a stop, each to a turning point or, last, to the stop itself.
function runsTo({ way, at: end, depart, arrive }) {
  const runs = [];
  for (let at = 0; at < way.length; at += 4) {
    const [course, miles, ...turn] = way.slice(at, at + 4);
    runs.push({ course, miles, at: turn.length ? turn : end });
  }
  const whole = runs.reduce((sum, { miles }) => sum + miles, 0);
  const knots = whole / ((arrive - depart) / { s: 3600, min: 60, h: 1 }[unit]) || 0;
  let time = depart;
  return runs.map((run) => {
    const from = time;
    time = run === runs.at(-1) ? arrive : time + ((arrive - depart) * run.miles) / (whole || 1);
    return { ...run, knots, depart: from, arrive: time };
  });
}

function kindOf(stop) {
  if (stop.kind !== "task") return stop.kind;
  return ["broken", "late", "critical", "past"].find((mark) => stop[mark]) ?? "work";
}

function describe(stop) {
  const { place, deadline, landBy, overdue, landedLate, change } = stop;
  const missed = (late) => (late ? `, missed by ${inUnit(late)}` : "");
  const boats = (stop.team ?? [stop]).map(({ usv }) => usvs[usv].title).join(" and ");
  return [
    place.title,
    `${boats}, ${stop.kind === "home" ? "at" : `${moment(stop.start)} to`} ${when(stop.end)}`,
    deadline === null ? "" : `Deadline ${when(deadline)}${missed(overdue)}`,
    landBy === null ? "" : `Land by ${when(landBy)}${missed(landedLate)}`,
    change && `${change > 0 ? "Picks up" : "Lands"} ${Math.abs(change)}; ${stop.onBoard} on board`,
    stop.kind === "call" && !change && stop.onBoard && `${stop.onBoard} stay on board`,
    stop.wait && `Waits for ${stop.wait}`,
    stop.note,
  ]
    .filter(Boolean)
    .join("\n");
}
