// A Mercator chart. Longitudes arrive unwrapped, so the 180th meridian is nothing special.

const GRID_MINUTES = [
  0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600,
];
const RADIANS = Math.PI / 180;

const northing = (lat) => Math.asinh(Math.tan(Math.max(-89, Math.min(89, lat)) * RADIANS)) / RADIANS;
const latitude = (north) => Math.atan(Math.sinh(north * RADIANS)) / RADIANS;

// Open water around the whole mission, with a graticule and a scale.
function seaChart(width, height, { zoom, centre }) {
  const box = { left: 74, right: width - 1, top: 1, bottom: height - 20 };
  const everywhere = [...tasks.map((task) => task.at), ...usvs.flatMap((usv) => usv.sailed)];
  const [west, east] = extent(everywhere.map(([, lon]) => lon));
  const [south, north] = extent(everywhere.map(([lat]) => northing(lat)));
  const [wide, high] = [box.right - box.left, box.bottom - box.top];
  const perDegree =
    zoom * Math.min((wide - 60) / (east - west || 0.01), (high - 80) / (north - south || 0.01));
  // Zooming in heads for where most of the work is.
  const median = (axis) => tasks.map((task) => task.at[axis]).sort((a, b) => a - b)[tasks.length >> 1];
  const [midLon, midNorth] =
    zoom > 1 ? (centre ?? [median(1), northing(median(0))]) : [(west + east) / 2, (south + north) / 2];
  const lons = [-1, 1].map((side) => midLon + (side * wide) / perDegree / 2);
  const norths = [-1, 1].map((side) => midNorth + (side * high) / perDegree / 2);
  const x = scale(lons, [box.left, box.right]);
  const y = scale(norths, [box.bottom, box.top]);
  const step = (GRID_MINUTES.find((minutes) => (minutes / 60) * perDegree >= 80) ?? 5400) / 60;

  const perMile = perDegree / 60 / Math.cos(latitude(midNorth) * RADIANS);
  const miles = roundStep(50 / perMile);
  const [barLeft, barY] = [box.left + 12, box.bottom - 12];
  const labels = new Labels(box);
  labels.block(barLeft, barY, miles * perMile + 60, 9);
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
    multiples(step, lons).map((lon) => [
      line("grid", x(lon), box.top, x(lon), box.bottom),
      x(lon) < width - 32 &&
        text(angle(lon - 360 * Math.round(lon / 360), "EW"), x(lon), height - 9, "middle", "axis"),
    ]),
    multiples(step, norths.map(latitude))
      .map((lat) => [lat, y(northing(lat))])
      .map(([lat, at]) => [
        line("grid", box.left, at, box.right, at),
        at > 8 && at < box.bottom - 4 && text(angle(lat, "NS"), box.left - 4, at, "end", "axis"),
      ]),
    water,
    svg("path", { class: "curve", d: `M${barLeft} ${barY - 4}v4h${miles * perMile}v-4` }),
    text(`${spell(miles)} NM`, barLeft + miles * perMile + 6, barY - 2),
  );
  return {
    picture,
    water,
    labels,
    project: ([lat, lon]) => [x(lon), y(northing(lat))],
    locate: (across, down) => [
      scale([box.left, box.right], lons)(across),
      scale([box.bottom, box.top], norths)(down),
    ],
  };
}

function angle(degrees, hemispheres) {
  const hundredths = Math.round(Math.abs(degrees) * 6000);
  const minutes = (hundredths % 6000) / 100;
  const side = hundredths % (180 * 6000) ? hemispheres[Number(degrees < 0)] : "";
  return `${Math.floor(hundredths / 6000)}°${minutes < 10 ? "0" : ""}${minutes}′${side}`;
}
