// The precedence graph, on the grid that views/network.py laid out.

// A graph that would have to shrink more than this scrolls instead, and is left off the paper.
// On a narrow screen, where nothing scrolls but the page, it becomes a list.
const SMALLEST_GRAPH = { screen: 0.8, paper: 0.5 };
// The same width as in layout.css.
const narrowScreen = matchMedia("screen and (max-width: 860px)");

function precedenceList(arrows) {
  const predecessors = new Map();
  for (const [from, to] of arrows) {
    if (!predecessors.has(to)) predecessors.set(to, []);
    predecessors.get(to).push(tasks[from].id);
  }
  const item = ([task, ids]) => html("li", {}, `${ids.join(", ")} → `, taskName(tasks[task]));
  return html("ul", {}, [...predecessors].map(item));
}

function drawGraph(plan) {
  const holder = byId("graph");
  if (!holder) return;
  const { columns, rows, labels, arrows } = mission.network;
  const room = widthOf(holder);
  const boxWidth = Math.max(28, extent(labels.flat().map((words) => textWidth(words)))[1] + 12);
  const boxHeight = 13 * extent(labels.map((lines) => lines.length))[1] + 8;
  const [lastColumn, lastRow] = [extent(columns)[1], extent(rows)[1]];
  const gap = Math.min(110, Math.max(30, (room - 4 - boxWidth) / lastColumn - boxWidth));
  const left = (task) => 2 + columns[task] * (boxWidth + gap);
  const middle = (task) => 2 + boxHeight / 2 + rows[task] * (boxHeight + 8);
  const width = 4 + lastColumn * (boxWidth + gap) + boxWidth;
  const height = 4 + lastRow * (boxHeight + 8) + boxHeight;

  const next = new Map(plan?.chain.map((task, index) => [task, plan.chain[index + 1]]));
  const undone = new Set(plan?.undone.map(([task]) => task));
  const arrow = ([from, to]) => {
    const [x, y, bend] = [left(to), middle(to), left(to) - gap / 2 - 3];
    return (
      `M${left(from) + boxWidth} ${middle(from)}H${x - gap}C${bend} ${middle(from)} ${bend} ${y} ${x - 6} ${y}` +
      `H${x - 1}m-4 -3l4 3l-4 3`
    );
  };
  const picture = canvas(
    width,
    height,
    "Precedence graph",
    svg("path", { class: "arrow", d: arrows.map(arrow).join("") }),
    svg("path", {
      class: "arrow critical",
      d: arrows
        .filter(([a, b]) => next.get(a) === b)
        .map(arrow)
        .join(""),
    }),
    labels.map((lines, task) => {
      // A crowd is shown by its last visit on the critical chain, if any, and as undone if anybody is left.
      const stops = (!undone.has(task) && plan?.teams[task]) || [];
      const stop = stops.find(({ critical }) => critical) ?? stops[0];
      const [x, y] = [left(task) + boxWidth / 2, middle(task)];
      return svg(
        "g",
        { "data-tip": stop ? describe(stop) : tasks[task].title },
        svg("rect", {
          class: stop ? kindOf(stop) : plan ? "undone" : "work",
          x: left(task),
          y: y - boxHeight / 2,
          width: boxWidth,
          height: boxHeight,
          rx: 4,
        }),
        svg(
          "text",
          { "text-anchor": "middle" },
          lines.map((words, index) =>
            svg(
              "tspan",
              { x, y: y + 13 * (index - (lines.length - 1) / 2), class: index ? "" : "strong" },
              words,
            ),
          ),
        ),
      );
    }),
  );
  const fits = Math.min(1, room / width);
  const shrink = paper.printing || fits >= SMALLEST_GRAPH.screen ? fits : 1;
  const first = !holder.firstChild;
  const asList = narrowScreen.matches && !paper.printing && fits < SMALLEST_GRAPH.screen;
  fill(picture, { width: width * shrink, height: height * shrink }, []);
  holder.replaceChildren(asList ? precedenceList(arrows) : picture);
  byId("graph-key")?.toggleAttribute("hidden", asList);
  // The top left corner of a large graph may well be empty.
  if (first) holder.scrollTop = middle(columns.indexOf(0)) * shrink - holder.clientHeight / 2;
  const printable = paper.width / width >= SMALLEST_GRAPH.paper && height * fits < 880;
  byId("precedence").classList.toggle("screen-only", !printable);
}
