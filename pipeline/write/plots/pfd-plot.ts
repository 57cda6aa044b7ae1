import { scaleLinear, scaleLog } from "d3-scale";
import type { PfdPanel } from "../../../schemas/curves.js";
import type { Attributes } from "../markup.js";
import { axes, dots, INK, label, path, plot, type Plot } from "./svg.js";

const WIDTH_PT = 335;
const PANEL_PT = 132;
const TICKS_DEG = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 90];

const LIMIT_LINE: Attributes = { stroke: "#999", "stroke-width": 2.2 };
const curveLine = (index: number): Attributes => ({
  "stroke-width": 0.8,
  "stroke-dasharray": index === 0 ? "" : "3 2",
});

function panel(
  { maskName, refBandwidthMhz, deltasDeg, limitDbwM2, curves }: PfdPanel,
  top: number,
): string {
  const box = { left: 40, top: top + 13, right: WIDTH_PT - 62, bottom: top + PANEL_PT - 26 };
  const shownDb = [...limitDbwM2, ...curves.flatMap((curve) => curve.pfdDbwM2)];
  const x = scaleLog([0.01, 90], [box.left, box.right]).clamp(true);
  const y = scaleLinear(
    [Math.min(...shownDb) - 3, Math.max(...shownDb) + 3],
    [box.bottom, box.top],
  );
  const line = (valuesDb: readonly number[], style: Attributes): string =>
    path(
      valuesDb.map((db, n) => [x(deltasDeg[n] ?? NaN), y(db)]),
      style,
    );

  const keyY = (row: number): number => box.top + 8 + 11 * row;
  const key = (row: number, style: Attributes, text: string): string =>
    path(
      [
        [box.right + 5, keyY(row)],
        [box.right + 19, keyY(row)],
      ],
      style,
    ) + label(box.right + 22, keyY(row) + 2.4, text);

  return [
    axes(
      box,
      { x: TICKS_DEG.map((deg) => [x(deg), deg]), y: y.ticks(5).map((db) => [y(db), db]) },
      {
        panel: `${maskName}: in ${refBandwidthMhz} MHz`,
        x: "Arrival angle δ (degrees)",
        y: "pfd (dB(W/m²))",
      },
    ),
    line(limitDbwM2, LIMIT_LINE),
    key(0, LIMIT_LINE, "Limit"),
    ...curves.flatMap((curve, i) => [
      line(curve.pfdDbwM2, curveLine(i)),
      dots([[x(curve.bindingDeltaDeg), y(curve.bindingPfdDbwM2)]], INK),
      key(i + 1, curveLine(i), `${curve.altitudeKm} km`),
    ]),
    dots([[box.right + 12, keyY(curves.length + 1)]], INK),
    label(box.right + 22, keyY(curves.length + 1) + 2.4, "Binds"),
  ].join("");
}

/** The pfd at the ground at P_j against the limit, over arrival angle, a panel for each mask. */
export function pfdPlot(panels: readonly PfdPanel[]): Plot {
  return plot(
    WIDTH_PT,
    PANEL_PT * panels.length,
    panels.map((one, i) => panel(one, i * PANEL_PT)),
  );
}
