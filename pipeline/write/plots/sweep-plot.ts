import { wrapped } from "../../support/wrapped.js";
import { element } from "../markup.js";
import { axes, scaleOver } from "./axes.js";
import {
  dots,
  label,
  labelWidthPt,
  lines,
  segment,
  type Box,
  type Point,
  type Shape,
} from "./shapes.js";
import { plotSvg, shapesSvg } from "./svg.js";

interface SweepPanel {
  readonly title: string;
  readonly yTitle: string;
  /** Each point is the swept value and the power in dBW. */
  readonly series: readonly { readonly name: string; readonly points: readonly Point[] }[];
}

interface SweepPlot {
  readonly title: string;
  readonly xTitle: string;
  readonly panels: readonly SweepPanel[];
  /** Draws every point as a dot, and goes level from each to the next, in place of sloping. */
  readonly steps?: "black" | "grey";
  /** Paragraphs to stand under the panels. */
  readonly notes?: readonly string[];
}

export const MOST_PANELS = 32;

const TEXT_PT = 9;
const TITLE_PT = 12;
const NAME_PITCH_PT = 11;
const LEADER_PT = 22;
const AROUND = { left: 62, top: 26, bottom: 36 };
const DASHES_PT = [undefined, [6, 2.5], [1.5, 2], [7, 2, 1.5, 2]];
/** With more points than this, their dots would run together. */
const DOTTED_POINTS = 16;
const GREY_PEN = { widthPt: 0.7, grey: 0.6 };
const PIXELS_PER_PT = 4 / 3;

/** Moves ascending positions apart, each as little as it can, until they are a pitch apart. */
function spread(wanted: readonly number[], { top, bottom }: Box): number[] {
  const crowds: { start: number; count: number; sum: number }[] = [];
  for (const y of wanted) {
    const crowd = { start: y, count: 1, sum: y };
    for (;;) {
      const heightPt = (crowd.count - 1) * NAME_PITCH_PT;
      const centred = crowd.sum / crowd.count - heightPt / 2;
      crowd.start = Math.max(top, Math.min(centred, bottom - heightPt));
      const above = crowds.at(-1);
      if (above === undefined || above.start + above.count * NAME_PITCH_PT <= crowd.start) break;
      crowd.count += above.count;
      crowd.sum += above.sum;
      crowds.pop();
    }
    crowds.push(crowd);
  }
  return crowds.flatMap(({ start, count }) =>
    Array.from({ length: count }, (_, i) => start + i * NAME_PITCH_PT),
  );
}

const stepped = (points: readonly Point[]): Point[] =>
  points.flatMap(([x, y], i) => segment(x, y, points[i + 1]?.[0] ?? x, y));

function panelShapes(
  { title, yTitle, series }: SweepPanel,
  { xTitle, steps }: Pick<SweepPlot, "xTitle" | "steps">,
  box: Box,
): Shape[] {
  const plotted = series.map(({ points }) =>
    points.filter((point) => point.every(Number.isFinite)).sort((a, b) => a[0] - b[0]),
  );
  const values = (side: 0 | 1): number[] => plotted.flat().map((point) => point[side]);
  const x = scaleOver(values(0), [box.left, box.right], 0.02);
  const y = scaleOver(values(1), [box.bottom, box.top], 0.05);

  const curves = plotted.flatMap((own, i) => {
    const points = own.map(([value, dbw]): Point => [x(value), y(dbw)]);
    const [end, name] = [points.at(-1), series[i]?.name ?? ""];
    const pen = {
      ...(steps === "grey" ? GREY_PEN : { widthPt: 1.1 }),
      dashPt: DASHES_PT[i % DASHES_PT.length],
    };
    return end === undefined ? [] : [{ name, points, end, pen }];
  });
  curves.sort((a, b) => a.end[1] - b.end[1]);
  const endsY = curves.map(({ end }) => end[1]);
  const namesY = spread(endsY, box);
  return [
    ...axes(
      box,
      title,
      { scale: x, ticks: x.ticks(7), title: xTitle },
      { scale: y, ticks: y.ticks(8), title: yTitle },
      TEXT_PT,
    ),
    ...curves.flatMap(({ name, points, end, pen }, i) => {
      const nameY = namesY[i] ?? NaN;
      const leader = [end, ...segment(box.right + 2, end[1], box.right + LEADER_PT - 3, nameY)];
      return [
        lines([leader], { widthPt: 0.5, grey: 0.55 }),
        lines([steps ? stepped(points) : points], pen),
        dots(steps || points.length <= DOTTED_POINTS ? points : [], 3.4),
        label(box.right + LEADER_PT, nameY + 0.35 * TEXT_PT, name, { sizePt: TEXT_PT }),
      ];
    }),
  ];
}

/** A power against a swept value, as an SVG document. Each curve is named at its end. */
export function sweepSvg({ title, xTitle, panels, steps, notes = [] }: SweepPlot): string {
  const widest = (texts: readonly string[]): number =>
    Math.max(0, ...texts.map((text) => labelWidthPt(text, TEXT_PT)));
  const columns = panels.length <= 1 ? 1 : panels.length <= 4 ? 2 : panels.length <= 9 ? 3 : 4;
  const framePt = Math.max(columns === 1 ? 480 : 300, widest(panels.map((one) => one.title)));
  const namesPt = widest(panels.flatMap(({ series }) => series.map(({ name }) => name)));
  const frameHeightPt = Math.max(
    columns === 1 ? 320 : 220,
    ...panels.map(({ series }) => series.length * NAME_PITCH_PT),
  );
  const cellPt = AROUND.left + framePt + LEADER_PT + namesPt + 8;
  const rowPt = AROUND.top + frameHeightPt + AROUND.bottom;
  const headPt = 2.2 * TITLE_PT;

  const shapes = panels.flatMap((panel, i) => {
    const left = (i % columns) * cellPt + AROUND.left;
    const top = headPt + Math.floor(i / columns) * rowPt + AROUND.top;
    const box = { left, top, right: left + framePt, bottom: top + frameHeightPt };
    return panelShapes(panel, { xTitle, steps }, box);
  });
  shapes.push(label(12, headPt - 5, title, { sizePt: TITLE_PT, isBold: true }));
  const widthPt = Math.max(columns * cellPt, 24 + 1.1 * labelWidthPt(title, TITLE_PT));
  let heightPt = headPt + Math.ceil(panels.length / columns) * rowPt;
  const lineLength = (widthPt - 24) / labelWidthPt("n", TEXT_PT);
  for (const line of notes.flatMap((note) => wrapped(note, lineLength))) {
    shapes.push(label(12, heightPt + TEXT_PT, line, { sizePt: TEXT_PT }));
    heightPt += 1.4 * TEXT_PT;
  }
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: Math.round(widthPt * PIXELS_PER_PT),
    height: Math.round(heightPt * PIXELS_PER_PT),
    "font-family": "Segoe UI, Helvetica, Arial, sans-serif",
  };
  const ground = element("rect", { width: "100%", height: "100%", fill: "#fff" });
  const plot = { widthPt, heightPt, shapes, alt: title };
  const svg = plotSvg(plot, ground + shapesSvg(plot), root);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;
}
