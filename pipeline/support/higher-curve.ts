/** A point of a curve that is straight, in dB, from each point to the next. */
export interface Point {
  readonly deg: number;
  readonly db: number;
}

/** Lines that cross this near a point are taken to cross at it. */
const NEAR_DEG = 1e-6;

/** The curve's value at each of these angles, which ascend and lie within it. */
function valuesDb(curve: readonly Point[], anglesDeg: readonly number[]): number[] {
  let next = 0;
  return anglesDeg.map((deg) => {
    while ((curve[next]?.deg ?? Infinity) < deg) next++;
    const [from, to] = [curve[next - 1], curve[next]];
    if (from === undefined || to === undefined || to.deg === deg) return to?.db ?? NaN;
    return from.db + ((to.db - from.db) * (deg - from.deg)) / (to.deg - from.deg);
  });
}

/**
 * The higher of two ascending curves, over the angles that both have. Between two neighbouring
 * angles of either, both are straight, so a point where they cross is all that must be added.
 */
export function higherOf(a: readonly Point[], b: readonly Point[]): Point[] {
  const fromDeg = Math.max(a[0]?.deg ?? NaN, b[0]?.deg ?? NaN);
  const toDeg = Math.min(a.at(-1)?.deg ?? NaN, b.at(-1)?.deg ?? NaN);
  const anglesDeg = [...new Set([...a, ...b].map(({ deg }) => deg))]
    .filter((deg) => deg >= fromDeg && deg <= toDeg)
    .sort((x, y) => x - y);
  const [aDb, bDb] = [valuesDb(a, anglesDeg), valuesDb(b, anglesDeg)];
  const both = anglesDeg.map((deg, i) => ({ deg, aDb: aDb[i] ?? NaN, bDb: bDb[i] ?? NaN }));

  return both.flatMap((here, i) => {
    const point = { deg: here.deg, db: Math.max(here.aDb, here.bDb) };
    const next = both[i + 1] ?? here;
    const [leadDb, nextLeadDb] = [here.aDb - here.bDb, next.aDb - next.bDb];
    const share = leadDb / (leadDb - nextLeadDb);
    const deg = here.deg + share * (next.deg - here.deg);
    const crosses = deg > here.deg + NEAR_DEG && deg < next.deg - NEAR_DEG;
    return crosses ? [point, { deg, db: here.aDb + share * (next.aDb - here.aDb) }] : [point];
  });
}
