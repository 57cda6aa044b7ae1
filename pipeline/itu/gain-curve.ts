import type { GainPoint } from "../../schemas/parameters.js";

/**
 * A stretch of an antenna pattern. Its formula must be monotonic, rising or falling, over the
 * stretch: `peakGainDbi`, and with it the search for P_j, is exact only if that holds.
 */
export interface Piece {
  readonly endDeg: number;
  readonly includesEnd: boolean;
  readonly gainDbi: (offAxisDeg: number) => number;
}

/** A pattern from 0° to 180°. The first piece that reaches an angle applies to it. */
export type GainCurve = readonly Piece[];

export const below = (endDeg: number, gainDbi: Piece["gainDbi"]): Piece => ({
  endDeg,
  includesEnd: false,
  gainDbi,
});

export const upTo = (endDeg: number, gainDbi: Piece["gainDbi"]): Piece => ({
  endDeg,
  includesEnd: true,
  gainDbi,
});

const reaches = (piece: Piece, offAxisDeg: number): boolean =>
  offAxisDeg < piece.endDeg || (piece.includesEnd && offAxisDeg === piece.endDeg);

/** G(φ). */
export function gainDbi(curve: GainCurve, offAxisDeg: number): number {
  const piece = curve.find((candidate) => reaches(candidate, offAxisDeg));
  if (piece === undefined) throw new RangeError(`The pattern has no gain at ${offAxisDeg}°`);
  return piece.gainDbi(offAxisDeg);
}

/** A gain that no angle in the range exceeds. For a range of one angle, it is that angle's gain. */
export function peakGainDbi(curve: GainCurve, fromDeg: number, toDeg: number): number {
  let peakDbi = -Infinity;
  let startDeg = fromDeg;
  for (const piece of curve) {
    if (!reaches(piece, startDeg)) continue;
    const endDeg = Math.min(piece.endDeg, toDeg);
    peakDbi = Math.max(peakDbi, piece.gainDbi(startDeg), piece.gainDbi(endDeg));
    if (reaches(piece, toDeg)) break;
    startDeg = endDeg;
  }
  return peakDbi;
}

/** Straight lines, in dB, between points that ascend from 0° to 180°. */
export function tabulatedCurve(points: readonly GainPoint[]): GainCurve {
  return points.flatMap((to, i) => {
    const from = points[i - 1];
    if (from === undefined) return [];
    const dbPerDeg = (to.gainDbi - from.gainDbi) / (to.offAxisDeg - from.offAxisDeg);
    return [upTo(to.offAxisDeg, (phi) => from.gainDbi + dbPerDeg * (phi - from.offAxisDeg))];
  });
}
