import { scaleLinear } from "d3-scale";
import type { Parameters } from "../../../schemas/parameters.js";
import type { EmissionResult, LimitRow } from "../../../schemas/result.js";
import { isUnderTable5, powerRanges } from "../../itu/s2158-power.js";
import { element } from "../markup.js";
import {
  axes,
  bars,
  dots,
  INK,
  label,
  path,
  plot,
  pt,
  type Box,
  type Plot,
  type Tick,
} from "./svg.js";

/** More bars than this at one altitude are too thin to read. */
export const EMISSIONS_PER_PLOT = 5;

const WIDTH_PT = 515;
const HEIGHT_PT = 166;
const AXIS_PT = 38;
const GREY = "#b4b4b4";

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
  const marks = ranges.flatMap((own, e) =>
    own.map(({ altitude_km, min_dbw, max_dbw, passes }, j) => {
      const middle = x(altitude_km) + (e + 0.5 - emissions.length / 2) * barPt;
      const [top, bottom] = [y(max_dbw) - 0.5, y(min_dbw) + 0.5];
      const isPass = passes && emissions[e]?.outcome === "pass";
      const isNumbered = j === 0 || (isPass && own[j - 1]?.passes === false);
      const number = isNumbered
        ? label(middle, top - 1.5, emissions[e]?.seq_no.slice(0, 4) ?? "")
        : "";
      return {
        left: middle - 0.4 * barPt,
        right: middle + 0.4 * barPt,
        top,
        bottom,
        isPass,
        number,
      };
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
    bars(
      marks.filter(({ isPass }) => !isPass),
      GREY,
    ),
    bars(
      marks.filter(({ isPass }) => isPass),
      INK,
    ),
    element(
      "g",
      { "text-anchor": "middle", "font-size": 5.5 },
      marks.map(({ number }) => number).join(""),
    ),
    path(points, { "stroke-width": 0.9 }),
    dots(points, "#fff"),
  ].join("");
}

function legend(y: number): string {
  const swatch = (left: number, fill: string): string =>
    bars([{ left, right: left + 4, top: y - 7, bottom: y + 2 }], fill);
  return [
    path(
      [
        [AXIS_PT, y - 2.5],
        [AXIS_PT + 18, y - 2.5],
      ],
      { "stroke-width": 0.9 },
    ),
    dots([[AXIS_PT + 9, y - 2.5]], "#fff"),
    label(AXIS_PT + 22, y, "Highest power allowed (Table 7)"),
    swatch(185, GREY),
    label(193, y, "Filed range of an emission, numbered"),
    swatch(345, INK),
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
