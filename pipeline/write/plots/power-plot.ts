import { scaleLinear } from "d3-scale";
import type { Parameters } from "../../../schemas/parameters.js";
import { isUnderTable5, powerRanges } from "../../../schemas/power.js";
import type { EmissionResult, LimitRow } from "../../../schemas/result.js";
import { element } from "../markup.js";
import { axes, dot, INK, label, path, plot, pt, type Box, type Plot, type Tick } from "./svg.js";

/** More bars than this at one altitude are too thin to read. */
export const EMISSIONS_PER_PLOT = 5;

const WIDTH_PT = 515;
const HEIGHT_PT = 166;
const AXIS_PT = 38;
const GREY = "#b4b4b4";

function bar(x: number, y: number, width: number, height: number, fill: string): string {
  return element("rect", {
    x: pt(x),
    y: pt(y),
    width: Math.max(pt(width), 0.2),
    height: pt(height),
    fill,
  });
}

function panel(
  box: Box,
  rows: readonly LimitRow[],
  emissions: readonly EmissionResult[],
  { title, parameters }: { title: string; parameters: Parameters },
): string {
  const ranges = emissions.map((emission) => powerRanges(emission, rows, parameters));
  const shownDbw = [
    ...rows.map((row) => row.pj_dbw),
    ...ranges.flat().flatMap((one) => [one.min_dbw, one.max_dbw]),
  ];
  const [lowDbw, highDbw] = [Math.min(...shownDbw), Math.max(...shownDbw)];
  const marginDb = Math.max(1, (highDbw - lowDbw) * 0.09);
  const y = scaleLinear([lowDbw - marginDb, highDbw + marginDb], [box.bottom, box.top]);

  // Altitudes stand at their true distances, and the bars fit between the two closest.
  const altitudesKm = rows.map((row) => row.altitude_km);
  const [firstKm = 0, lastKm = 0] = [altitudesKm[0], altitudesKm.at(-1)];
  const gapsKm = altitudesKm.slice(1).map((km, i) => km - (altitudesKm[i] ?? 0));
  const gapKm = gapsKm.length === 0 ? 1 : Math.max(Math.min(...gapsKm), (lastKm - firstKm) / 40);
  const x = scaleLinear([firstKm - gapKm / 2, lastKm + gapKm / 2], [box.left, box.right]);
  const barPt = Math.min(6, (0.84 * (x(gapKm) - x(0))) / emissions.length);

  const xTicks: Tick[] = [];
  for (const km of altitudesKm) {
    if (x(km) - (xTicks.at(-1)?.[0] ?? -Infinity) > 16) xTicks.push([x(km), km]);
  }
  const bars = ranges.flatMap((own, e) =>
    own.map(({ altitude_km, min_dbw, max_dbw, passes }, j) => {
      const left = x(altitude_km) + (e - emissions.length / 2) * barPt;
      const isPass = passes && emissions[e]?.outcome === "pass";
      const heightPt = Math.max(y(min_dbw) - y(max_dbw), 1);
      const isNumbered = j === 0 || (isPass && own[j - 1]?.passes === false);
      const number = label(
        left + barPt / 2,
        y(max_dbw) - 1.8,
        emissions[e]?.seq_no.slice(0, 4) ?? "",
        {
          "text-anchor": "middle",
          "font-size": 5.5,
        },
      );
      return (
        bar(left + barPt * 0.1, y(max_dbw), barPt * 0.8, heightPt, isPass ? INK : GREY) +
        (isNumbered ? number : "")
      );
    }),
  );
  const points = rows.map((row) => [x(row.altitude_km), y(row.pj_dbw)] as const);
  const bandwidth = `${rows[0]?.ref_bandwidth_mhz ?? ""} MHz`;
  return [
    axes(
      box,
      { x: xTicks, y: y.ticks(6).map((dbw) => [y(dbw), dbw]) },
      { panel: `${title}: in ${bandwidth}`, x: "Altitude (km)", y: `Power (dBW in ${bandwidth})` },
    ),
    ...bars,
    path(points, { "stroke-width": 0.9 }),
    ...points.map(([px, py]) => dot(px, py, "#fff")),
  ].join("");
}

function legend(y: number): string {
  return [
    path(
      [
        [AXIS_PT, y - 2.5],
        [AXIS_PT + 18, y - 2.5],
      ],
      { "stroke-width": 0.9 },
    ),
    dot(AXIS_PT + 9, y - 2.5, "#fff"),
    label(AXIS_PT + 22, y, "P_j, the highest power allowed"),
    bar(185, y - 7, 4, 9, GREY),
    label(193, y, "Filed range of an emission, numbered"),
    bar(345, y - 7, 4, 9, INK),
    label(353, y, "The same, at an altitude where it passes"),
  ].join("");
}

/** P_j against altitude with the emissions' ranges of power, a panel for each reference bandwidth. */
export function powerPlot(
  rows: readonly LimitRow[],
  emissions: readonly EmissionResult[],
  parameters: Parameters,
): Plot {
  const isLow = (row: LimitRow): boolean => isUnderTable5(parameters.masks, row.altitude_km);
  const panels = [
    { title: "Table 5", own: rows.filter(isLow) },
    { title: "Table 6", own: rows.filter((row) => !isLow(row)) },
  ].filter(({ own }) => own.length > 0);

  const roomPt = WIDTH_PT - 2 - panels.length * AXIS_PT - (panels.length - 1) * 8;
  const lowShare =
    panels.length === 1
      ? 1
      : Math.min(0.74, Math.max(0.26, (panels[0]?.own.length ?? 0) / rows.length));
  let left = AXIS_PT;
  const parts = panels.map(({ title, own }, i) => {
    const box = {
      left,
      top: 13,
      right: pt(left + roomPt * (i === 0 ? lowShare : 1 - lowShare)),
      bottom: HEIGHT_PT - 37,
    };
    left = box.right + AXIS_PT + 8;
    return panel(box, own, emissions, { title, parameters });
  });
  return plot(WIDTH_PT, HEIGHT_PT, [...parts, legend(HEIGHT_PT - 3)]);
}
