// A Mercator chart. Longitudes arrive unwrapped, so the 180th meridian is nothing special.

const RADIANS = Math.PI / 180;

const northing = (lat) => Math.asinh(Math.tan(Math.max(-89, Math.min(89, lat)) * RADIANS)) / RADIANS;
const latitude = (north) => Math.atan(Math.sinh(north * RADIANS)) / RADIANS;

// Sea and land around the whole mission, with a graticule, a scale and north.
function seaChart(width, height, { zoom, centre }) {
  const {
    box: [west, south, east, north],
    grid,
    land,
    corner,
    charted,
    step: landStep,
  } = mission.chart;
  const box = { left: 0.5, right: width - 0.5, top: 0.5, bottom: height - 0.5 };
  const [wide, high] = [box.right - box.left, box.bottom - box.top];
  const perDegree = zoom * Math.min((wide - 70) / (east - west), (high - 80) / (north - south));
  // Zooming in heads for where most of the work is.
  const median = (axis) => tasks.map((task) => task.at[axis]).sort((a, b) => a - b)[tasks.length >> 1];
  const [midLon, midNorth] =
    zoom > 1 ? (centre ?? [median(1), northing(median(0))]) : [(west + east) / 2, (south + north) / 2];
  const lons = [-1, 1].map((side) => midLon + (side * wide) / perDegree / 2);
  const norths = [-1, 1].map((side) => midNorth + (side * high) / perDegree / 2);
  const x = scale(lons, [box.left, box.right]);
  const y = scale(norths, [box.bottom, box.top]);
  const step = (grid.find((minutes) => (minutes / 60) * perDegree >= 80) ?? 5400) / 60;

  const perMile = perDegree / 60 / Math.cos(latitude(midNorth) * RADIANS);
  const miles = roundStep(50 / perMile);
  const [barLeft, barY] = [box.left + 12, box.bottom - 28];
  const labels = new Labels(box);
  labels.block(barLeft, barY, miles * perMile + 60, 9);
  labels.block(width - 20, 26, 12, 24);
  // The graticule is numbered inside the frame, which leaves a phone its whole width for the chart.
  const edgeLabel = (words, at, down, anchor) => {
    const half = textWidth(words) / 2;
    const middle = anchor === "start" ? at + half : at;
    if (!labels.isFree(middle - half, middle + half, down - 7, down + 7)) return "";
    labels.block(middle, down, half, 7);
    return text(words, at, down, anchor, "axis halo");
  };
  const placed = `translate(${x(corner[0])} ${y(corner[1])}) scale(${landStep * perDegree})`;
  const water = svg("svg", {
    x: box.left,
    y: box.top,
    width: wide,
    height: high,
    viewBox: [box.left, box.top, wide, high],
  });
  const picture = canvas(
    width,
    height,
    "Chart of the routes; the orders below hold the same positions",
    svg("rect", { class: "sea", x: box.left, y: box.top, width: wide, height: high }),
    land && svg("path", { class: "land", d: land, transform: placed }),
    charted && uncharted(box, x(charted[0]), y(charted[1]), x(charted[2]), y(charted[3])),
    multiples(step, lons).map((lon) => [
      line("graticule", x(lon), box.top, x(lon), box.bottom),
      edgeLabel(angle(lon - 360 * Math.round(lon / 360), "EW"), x(lon), height - 10, "middle"),
    ]),
    multiples(step, norths.map(latitude))
      .map((lat) => [lat, y(northing(lat))])
      .map(([lat, at]) => [
        line("graticule", box.left, at, box.right, at),
        edgeLabel(angle(lat, "NS"), 4, at - 8, "start"),
      ]),
    water,
    svg("path", { class: "curve", d: `M${barLeft} ${barY - 4}v4h${miles * perMile}v-4` }),
    text(`${spell(miles)} NM`, barLeft + miles * perMile + 6, barY - 2, "start", "halo"),
    svg("path", { class: "base north", d: `M${width - 20} 8l6 22l-6 -5l-6 5z` }),
    text("N", width - 20, 40, "middle", "strong halo"),
    svg("rect", { class: "frame", x: box.left, y: box.top, width: wide, height: high }),
  );
  return {
    picture,
    water,
    labels,
    project: ([lat, lon]) => [x(lon), y(northing(lat))],
    // Not beyond the mission, where no land is drawn.
    locate: (across, down) => [
      Math.max(west, Math.min(east, scale([box.left, box.right], lons)(across))),
      Math.max(south, Math.min(north, scale([box.bottom, box.top], norths)(down))),
    ],
  };
}

// Beyond the area that the coast was cut to.
function uncharted(box, left, bottom, right, top) {
  const d = `M0 0H${box.right}V${box.bottom}H0zM${left} ${top}H${right}V${bottom}H${left}z`;
  return svg("path", { class: "uncharted", d, "data-tip": "No coast is known here" });
}

function angle(degrees, hemispheres) {
  const hundredths = Math.round(Math.abs(degrees) * 6000);
  const minutes = (hundredths % 6000) / 100;
  const side = hundredths % (180 * 6000) ? hemispheres[Number(degrees < 0)] : "";
  return `${Math.floor(hundredths / 6000)}°${minutes < 10 ? "0" : ""}${minutes}′${side}`;
}
