// The mission and its plans, unpacked from what views/report_data.py wrote.

const mission = JSON.parse(byId("data").textContent);
const { tasks, usvs, unit } = mission;
const inUnit = (value) => `${spell(value)} ${unit}`;

// A plan with `slots` by task, and `routes` by USV in the order of work.
function unpack(packed) {
  const chain = new Set(packed.chain);
  const broken = new Set(packed.broken);
  const slots = [];
  const routes = packed.routes.map((route, usv) =>
    route.map(([task, start, end, resource, wait, depart = null, arrive = null, switching = 0]) => {
      const marks = { critical: chain.has(task), broken: broken.has(task), past: tasks[task].started };
      const times = { start, end, depart, arrive, switching, deadline: tasks[task].deadline };
      return (slots[task] = { task, usv, resource, wait: mission.waits[wait], ...times, ...marks });
    }),
  );
  return { ...packed, slots, routes };
}

const kindOf = (slot) => ["broken", "critical", "past"].find((mark) => slot?.[mark]) ?? "work";

function describe(slot) {
  const { title, deadline } = tasks[slot.task];
  return [
    title,
    `${usvs[slot.usv].title}, ${spell(slot.start)} to ${inUnit(slot.end)}`,
    deadline === null ? "" : `Deadline ${inUnit(deadline)}`,
    slot.wait && `Waits for ${slot.wait}`,
  ]
    .filter(Boolean)
    .join("\n");
}
