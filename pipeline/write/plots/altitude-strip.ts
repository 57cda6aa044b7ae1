import {
  label,
  labelWidthPt,
  lines,
  outline,
  segment,
  type Box,
  type Plot,
  type Point,
  type Shape,
} from "./shapes.js";

// One emission against P_j: a row with a cell for each altitude.

export type Standing = "too-strong" | "passing" | "passing-if-confirmed" | "within";

/** The character that looks like each mark, and what it means. */
export const MARKS: Readonly<Record<Standing, { sign: string; words: string }>> = {
  "too-strong": { sign: "×", words: "too strong" },
  passing: { sign: "■", words: "passing" },
  within: { sign: "○", words: "within the limits at full power" },
  "passing-if-confirmed": { sign: "□", words: "passing, if Note 2 were confirmed" },
};

export const STRIP_WIDTH_PT = 204;
const HEIGHT_PT = 9;
const MARK_PT = 6.4;
const SCALE_PT = 6;

interface Stretch {
  readonly standing: Standing;
  readonly first: number;
  last: number;
}

function stretchesOf(standings: readonly Standing[]): Stretch[] {
  const stretches: Stretch[] = [];
  standings.forEach((standing, j) => {
    const open = stretches.at(-1);
    if (open?.standing === standing) open.last = j;
    else stretches.push({ standing, first: j, last: j });
  });
  return stretches;
}

/** A mark for each altitude or, where they are too close for that, as many as the stretch holds. */
function marksOf({ first, last }: Stretch, cellPt: number): Box[] {
  const lengthPt = (last - first + 1) * cellPt;
  const count = Math.max(1, Math.min(last - first + 1, Math.floor(lengthPt / MARK_PT)));
  const half = Math.max(0.6, Math.min(MARK_PT, (0.85 * lengthPt) / count) / 2);
  return Array.from({ length: count }, (_, n) => {
    const [x, y] = [first * cellPt + ((n + 0.5) * lengthPt) / count, HEIGHT_PT / 2];
    return { left: x - half, top: y - MARK_PT / 2, right: x + half, bottom: y + MARK_PT / 2 };
  });
}

const middleOf = ({ left, top, right, bottom }: Box): Point => [
  (left + right) / 2,
  (top + bottom) / 2,
];

function shapeOf(standing: Standing, marks: readonly Box[]): Shape {
  const widthPt = Math.min(...marks.map(({ left, right }) => right - left));
  switch (standing) {
    case "passing":
      return { kind: "bars", boxes: marks };
    case "passing-if-confirmed":
      return lines(marks.map(outline), { widthPt: 0.7 });
    case "within":
      return { kind: "rings", centres: marks.map(middleOf), radiusPt: 0.33 * widthPt };
    case "too-strong": {
      const r = 0.3 * widthPt;
      const crosses = marks
        .map(middleOf)
        .flatMap(([x, y]) => [
          segment(x - r, y - r, x + r, y + r),
          segment(x - r, y + r, x + r, y - r),
        ]);
      return lines(crosses, { widthPt: 0.6 });
    }
  }
}

export function altitudeStrip(
  standings: readonly Standing[],
  altitudesKm: readonly number[],
): Plot {
  const cellPt = STRIP_WIDTH_PT / altitudesKm.length;
  const stretches = stretchesOf(standings);
  const words = stretches.map(({ standing, first, last }) => {
    const [fromKm = NaN, toKm = NaN] = [altitudesKm[first], altitudesKm[last]];
    return `${MARKS[standing].words} ${first === last ? "at" : `from ${fromKm} to`} ${toKm} km`;
  });
  const shapes = stretches.map((one) => shapeOf(one.standing, marksOf(one, cellPt)));
  return { widthPt: STRIP_WIDTH_PT, heightPt: HEIGHT_PT, shapes, alt: words.join("; ") };
}

/** What heads the strips: as many of the altitudes as there is room to write. */
export function altitudeScale(altitudesKm: readonly number[]): Plot {
  const cellPt = STRIP_WIDTH_PT / altitudesKm.length;
  let freeFromPt = -1;
  const shapes = altitudesKm.flatMap((km, j) => {
    const [x, halfPt] = [(j + 0.5) * cellPt, 0.45 * labelWidthPt(String(km), SCALE_PT)];
    if (x - halfPt < freeFromPt || x + halfPt > STRIP_WIDTH_PT + 1) return [];
    freeFromPt = x + halfPt + 2;
    return label(x, HEIGHT_PT - 1.5, String(km), { anchor: "middle", sizePt: SCALE_PT });
  });
  const alt = `Altitudes from ${altitudesKm[0] ?? ""} to ${altitudesKm.at(-1) ?? ""} km`;
  return { widthPt: STRIP_WIDTH_PT, heightPt: HEIGHT_PT, shapes, alt };
}
