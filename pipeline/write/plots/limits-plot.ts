import { scaleLog } from "d3-scale";
import type { PfdPanel } from "../../../schemas/curves.js";
import type { LimitRow } from "../../../schemas/result.js";
import { listsBy } from "../../support/lists.js";
import type { RuleWords } from "../rule-words.js";
import { axes, scaleOver } from "./axes.js";
import {
  dots,
  label,
  labelWidthPt,
  lines,
  segment,
  type Box,
  type Pen,
  type Plot,
  type Point,
  type Shape,
} from "./shapes.js";

const WIDTH_PT = 280;
const HEIGHT_PT = 232;
const AXIS_PT = 34;
const TICKS_DEG = [0.01, 0.1, 1, 10, 90];
const KEY_PT = 6.5;
const DOT_PT = 3.4;

const LIMIT_PEN: Pen = { widthPt: 2.2, grey: 0.62 };
const curvePen = (index: number): Pen => ({
  widthPt: 0.8,
  dashPt: index === 0 ? undefined : [3, 2],
});

/** A line of keys, each a short stroke and what it means. */
function keys(left: number, y: number, entries: readonly [Pen, string][]): Shape[] {
  let x = left;
  return entries.flatMap(([pen, text]) => {
    const shapes = [
      lines([segment(x, y - 2.3, x + 13, y - 2.3)], pen),
      label(x + 15, y, text, { sizePt: KEY_PT }),
    ];
    x += 19 + 0.9 * labelWidthPt(text, KEY_PT);
    return shapes;
  });
}

/** Powers in different reference bandwidths are not joined. */
function powerPanel(rows: readonly LimitRow[], box: Box): Shape[] {
  const [altitudesKm, powersDbw] = [rows.map((r) => r.altitude_km), rows.map((r) => r.pj_dbw)];
  const x = scaleOver(altitudesKm, [box.left, box.right], 0.02);
  const y = scaleOver(powersDbw, [box.bottom, box.top], 0.1);
  const curves = [...listsBy(rows, (row) => row.ref_bandwidth_mhz)];
  return [
    ...axes(
      box,
      "Maximum power",
      { scale: x, ticks: x.ticks(12).filter((km) => km >= 0), title: "Altitude (km)" },
      { scale: y, ticks: y.ticks(4), title: "dB(W/BW)" },
    ),
    ...curves.flatMap(([, own], i) => {
      const points = own.map((row): Point => [x(row.altitude_km), y(row.pj_dbw)]);
      return [lines([points], curvePen(i)), dots(rows.length > 60 ? [] : points, 0.8 * DOT_PT)];
    }),
    ...keys(
      box.right - 58 * curves.length,
      box.top - 4.2,
      curves.map(([mhz], i) => [curvePen(i), `in ${mhz} MHz`]),
    ),
  ];
}

function pfdPanel(panel: PfdPanel, maskName: string, box: Box): Shape[] {
  const { refBandwidthMhz, deltasDeg, limitDbwM2, curves } = panel;
  const x = scaleLog([0.01, 90], [box.left, box.right]).clamp(true);
  const shownDb = limitDbwM2.concat(...curves.map((curve) => curve.pfdDbwM2));
  const y = scaleOver(shownDb, [box.bottom, box.top], 0.07);
  const xs = deltasDeg.map((deg) => x(deg));
  const curve = (valuesDb: readonly number[], pen: Pen): Shape =>
    lines([valuesDb.map((db, n): Point => [xs[n] ?? NaN, y(db)])], pen);
  return [
    ...axes(
      box,
      `${maskName}: pfd in ${refBandwidthMhz} MHz`,
      { scale: x, ticks: TICKS_DEG, title: "Arrival angle δ (degrees)" },
      { scale: y, ticks: y.ticks(5), title: "dB(W/m²)" },
    ),
    curve(limitDbwM2, LIMIT_PEN),
    ...curves.map(({ pfdDbwM2 }, i) => curve(pfdDbwM2, curvePen(i))),
    dots(
      curves.map((one) => [x(one.bindingDeltaDeg), y(one.bindingPfdDbwM2)]),
      DOT_PT,
    ),
    ...keys(box.left - 0.4 * AXIS_PT, box.bottom + 30, [
      [LIMIT_PEN, "limit"],
      ...curves.map(({ altitudeKm }, i): [Pen, string] => [curvePen(i), `${altitudeKm} km`]),
    ]),
  ];
}

/** P_j against altitude and, under it, the pfd at the ground at P_j against each mask. */
export function limitsPlot(
  rows: readonly LimitRow[],
  panels: readonly PfdPanel[],
  maskNames: RuleWords["maskNames"],
): Plot {
  const panelPt = WIDTH_PT / panels.length;
  const shapes = [
    ...powerPanel(rows, { left: AXIS_PT, top: 11, right: WIDTH_PT - 5, bottom: 78 }),
    ...panels.flatMap((panel, i) =>
      pfdPanel(panel, maskNames[panel.mask], {
        left: i * panelPt + AXIS_PT,
        top: 116,
        right: (i + 1) * panelPt - 5,
        bottom: HEIGHT_PT - 33,
      }),
    ),
  ];
  const binds = panels.flatMap(({ curves }) =>
    curves.map((one) => `at ${Number(one.bindingDeltaDeg.toFixed(2))}° from ${one.altitudeKm} km`),
  );
  const alt =
    "The maximum power against altitude, and the pfd at the ground against arrival angle. " +
    `The pfd touches its limit ${binds.join(", ")}.`;
  return { widthPt: WIDTH_PT, heightPt: HEIGHT_PT, shapes, alt };
}
