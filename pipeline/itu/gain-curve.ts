import type { GainPoint } from "../../schemas/parameters.js";

/**
 * G = baseDbi + slope · term(φ), held between two bounds. Every term rises with φ, so the sign of
 * the slope alone says where on a range the gain is highest. The search for P_j relies on that.
 */
export interface Formula {
  readonly term: "log φ" | "φ" | "φ²";
  readonly baseDbi: number;
  readonly slope: number;
  readonly lowDbi: number;
  readonly highDbi: number;
}

export const formula = (
  baseDbi: number,
  slope: number,
  term: Formula["term"],
  [lowDbi, highDbi]: readonly [number, number] = [-Infinity, Infinity],
): Formula => ({ term, baseDbi, slope, lowDbi, highDbi });

export const constant = (dbi: number): Formula => formula(dbi, 0, "φ");

/** A stretch of an antenna pattern, on which the highest of its formulas holds. */
interface Piece {
  readonly endDeg: number;
  readonly includesEnd: boolean;
  readonly formulas: readonly Formula[];
}

/** A pattern from 0° to 180°. The first piece that reaches an angle applies to it. */
export type GainCurve = readonly Piece[];

export const below = (endDeg: number, ...formulas: Formula[]): Piece => ({
  endDeg,
  includesEnd: false,
  formulas,
});
export const upTo = (endDeg: number, ...formulas: Formula[]): Piece => ({
  endDeg,
  includesEnd: true,
  formulas,
});
export const rest = (only: Formula): Piece => upTo(180, only);

const reaches = (piece: Piece, offAxisDeg: number): boolean =>
  offAxisDeg < piece.endDeg || (piece.includesEnd && offAxisDeg === piece.endDeg);

function valueDbi({ term, baseDbi, slope, lowDbi, highDbi }: Formula, phi: number): number {
  const dbi =
    baseDbi + slope * (term === "log φ" ? Math.log10(phi) : term === "φ" ? phi : phi * phi);
  return dbi < lowDbi ? lowDbi : dbi > highDbi ? highDbi : dbi;
}

/** G(φ). */
export function gainDbi(curve: GainCurve, offAxisDeg: number): number {
  const piece = curve.find((candidate) => reaches(candidate, offAxisDeg));
  if (piece === undefined) throw new RangeError(`The pattern has no gain at ${offAxisDeg}°`);
  return piece.formulas.reduce((dbi, one) => Math.max(dbi, valueDbi(one, offAxisDeg)), -Infinity);
}

/** A gain that no angle in the range exceeds. For a range of one angle, it is that angle's gain. */
export function peakGainDbi(curve: GainCurve, fromDeg: number, toDeg: number): number {
  let peakDbi = -Infinity;
  let startDeg = fromDeg;
  for (const piece of curve) {
    if (!reaches(piece, startDeg)) continue;
    const endDeg = piece.endDeg < toDeg ? piece.endDeg : toDeg;
    for (const one of piece.formulas) {
      const dbi = valueDbi(one, one.slope > 0 ? endDeg : startDeg);
      if (dbi > peakDbi) peakDbi = dbi;
    }
    if (reaches(piece, toDeg)) break;
    startDeg = endDeg;
  }
  return peakDbi;
}

/**
 * The curve from an angle outward, lowered to end at 0 dBi and rounded to 1e-9 dB. Patterns that
 * differ there only by a constant, as the side lobes of most antennas do, have the same shape.
 */
export function shapeFrom(curve: GainCurve, fromDeg: number): GainCurve {
  const levelDbi = gainDbi(curve, curve.at(-1)?.endDeg ?? 180);
  const lowered = (dbi: number): number => Math.round((dbi - levelDbi) * 1e9) / 1e9;
  return curve
    .filter((piece) => reaches(piece, fromDeg))
    .map(({ endDeg, includesEnd, formulas }) => ({
      endDeg,
      includesEnd,
      formulas: formulas.map((one) =>
        formula(lowered(one.baseDbi), one.slope, one.term, [
          lowered(one.lowDbi),
          lowered(one.highDbi),
        ]),
      ),
    }));
}

/** Straight lines, in dB, between points that ascend. It holds only where they reach. */
export function tabulatedCurve(points: readonly GainPoint[]): GainCurve {
  return points.flatMap((to, i) => {
    const from = points[i - 1];
    if (from === undefined) return [];
    const dbPerDeg = (to.gainDbi - from.gainDbi) / (to.offAxisDeg - from.offAxisDeg);
    return [upTo(to.offAxisDeg, formula(from.gainDbi - dbPerDeg * from.offAxisDeg, dbPerDeg, "φ"))];
  });
}

/**
 * From `fromDeg` on, the highest gain at each angle or further out.
 * `riseDb` is a bound on how far that lies above the curve itself.
 */
export function outwardEnvelope(
  curve: GainCurve,
  fromDeg: number,
): { curve: GainCurve; riseDb: number } {
  const spans: { piece: Piece; startDeg: number }[] = [];
  for (const piece of curve) {
    const startDeg = spans.at(-1)?.piece.endDeg ?? fromDeg;
    if (reaches(piece, startDeg)) spans.push({ piece, startDeg });
  }
  const pieces: Piece[] = [];
  let [beyondDbi, riseDb] = [-Infinity, 0];
  for (const { piece, startDeg } of spans.reverse()) {
    const { endDeg, formulas } = piece;
    const atEnds = formulas.map((one) => [valueDbi(one, startDeg), valueDbi(one, endDeg)] as const);
    const floorDbi = Math.max(beyondDbi, ...atEnds.map(([, endDbi]) => endDbi));
    const falling = formulas.filter(({ slope }) => slope < 0);
    pieces.push({ ...piece, formulas: [...falling, constant(floorDbi)] });
    riseDb = Math.max(riseDb, floorDbi - Math.max(...atEnds.map((ends) => Math.min(...ends))));
    beyondDbi = Math.max(floorDbi, ...atEnds.map(([startDbi]) => startDbi));
  }
  return { curve: pieces.reverse(), riseDb };
}

/** The angles at which a curve may step or bend down: the end of each piece, and of each plateau. */
export function cornersDeg(curve: GainCurve): number[] {
  return curve.flatMap(({ endDeg, formulas }) => [
    endDeg,
    ...formulas
      .filter(({ term, highDbi }) => term === "log φ" && highDbi < Infinity)
      .map(({ baseDbi, slope, highDbi }) => 10 ** ((highDbi - baseDbi) / slope)),
  ]);
}
