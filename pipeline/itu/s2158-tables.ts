import type { FuselageRow, Mask, Masks, Rules } from "../../schemas/parameters.js";
import { isUnderTable5 } from "./s2158-power.js";

// The tables of Rec. ITU-R S.2158-0 as printed, with the small steps between their rows.

/** Table 4, from measurements at 14.2 GHz in Report ITU-R M.2221. */
export const TABLE_4: readonly FuselageRow[] = [
  { upToDeg: 10, baseDb: 3.5, dbPerDeg: 0.25 },
  { upToDeg: 34, baseDb: -2, dbPerDeg: 0.79 },
  { upToDeg: 50, baseDb: 3.75, dbPerDeg: 0.625 },
  { upToDeg: 90, baseDb: 35, dbPerDeg: 0 },
];

/** Tables 5 and 6: the limits of Resolution 169, Annex 3, Part II. */
export const TABLES_5_AND_6: Masks = {
  boundaryKm: 3,
  table5: {
    refBandwidthMhz: 1,
    rows: [
      { upToDeg: 0.01, baseDbwM2: -136.2, dbPerDecade: 0 },
      { upToDeg: 0.3, baseDbwM2: -132.4, dbPerDecade: 1.9 },
      { upToDeg: 1, baseDbwM2: -127.7, dbPerDecade: 11 },
      { upToDeg: 12.4, baseDbwM2: -127.7, dbPerDecade: 18 },
      { upToDeg: 90, baseDbwM2: -108, dbPerDecade: 0 },
    ],
  },
  table6: {
    refBandwidthMhz: 14,
    rows: [
      { upToDeg: 0.01, baseDbwM2: -124.7, dbPerDecade: 0 },
      { upToDeg: 0.3, baseDbwM2: -120.9, dbPerDecade: 1.9 },
      { upToDeg: 1, baseDbwM2: -116.2, dbPerDecade: 11 },
      { upToDeg: 2, baseDbwM2: -116.2, dbPerDecade: 18 },
      { upToDeg: 8, baseDbwM2: -117.9, dbPerDecade: 23.7 },
      { upToDeg: 90, baseDbwM2: -96.5, dbPerDecade: 0 },
    ],
  },
};

/** What the Recommendation applies those limits to. */
export const RESOLUTION_169: Rules = {
  name: "Resolution 169, Annex 3, Part II",
  provision: "Resolution 169, resolves 1.2.5",
  note: "",
  bandsMhz: [[27_500, 29_500]],
  orbit: "geostationary",
  classes: ["UO"],
  // Absorption falls with frequency in this band, so the highest gives the lowest P_j.
  frequency: "highest",
};

/** The altitudes that Table 7 lists. */
export const TABLE_7_ALTITUDES_KM: readonly number[] = [
  0.01, 1, 2, 2.99, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
];

/** The index of the row that holds at this angle. */
function indexAt(rows: readonly { upToDeg: number }[], angleDeg: number): number {
  // A vendor's fuselage table may have thousands of rows.
  let low = 0;
  let high = rows.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (angleDeg <= (rows[middle]?.upToDeg ?? NaN)) high = middle;
    else low = middle + 1;
  }
  if (low < rows.length && angleDeg >= 0) return low;
  throw new RangeError(`The table runs from 0° to 90°, and has no row for ${angleDeg}°`);
}

/** A loss that no angle in the range falls below. For a range of one angle, it is that angle's. */
export function leastFuselageLossDb(
  rows: readonly FuselageRow[],
  fromDeg: number,
  toDeg: number,
): number {
  let leastDb = Infinity;
  let startDeg = fromDeg;
  for (let i = indexAt(rows, fromDeg), row = rows[i]; row !== undefined; row = rows[++i]) {
    const { upToDeg, baseDb, dbPerDeg } = row;
    const lowestAtDeg = dbPerDeg < 0 ? Math.min(upToDeg, toDeg) : startDeg;
    leastDb = Math.min(leastDb, baseDb + dbPerDeg * lowestAtDeg);
    if (toDeg <= upToDeg) break;
    startDeg = upToDeg;
  }
  return leastDb;
}

/** L_f(γ). */
export const fuselageLossDb = (rows: readonly FuselageRow[], gammaDeg: number): number =>
  leastFuselageLossDb(rows, gammaDeg, gammaDeg);

/** As `leastFuselageLossDb`, for a mask. Each term of a row is taken at the end where it is least. */
export function leastPfdDbwM2({ rows }: Mask, fromDeg: number, toDeg: number): number {
  let leastDbwM2 = Infinity;
  let startDeg = fromDeg;
  for (let i = indexAt(rows, fromDeg), row = rows[i]; row !== undefined; row = rows[++i]) {
    const { upToDeg, baseDbwM2, dbPerDecade, dbPerDeg = 0 } = row;
    const endDeg = Math.min(upToDeg, toDeg);
    const logDb =
      dbPerDecade === 0 ? 0 : dbPerDecade * Math.log10(dbPerDecade < 0 ? endDeg : startDeg);
    const linearDb = dbPerDeg * (dbPerDeg < 0 ? endDeg : startDeg);
    leastDbwM2 = Math.min(leastDbwM2, baseDbwM2 + logDb + linearDb);
    if (toDeg <= upToDeg) break;
    startDeg = upToDeg;
  }
  return leastDbwM2;
}

/** pfd(δ), in the mask's reference bandwidth. */
export const pfdLimitDbwM2 = (mask: Mask, deltaDeg: number): number =>
  leastPfdDbwM2(mask, deltaDeg, deltaDeg);

export function maskAt(masks: Masks, altitudeKm: number): Mask {
  return isUnderTable5(masks, altitudeKm) ? masks.table5 : masks.table6;
}

/** Each breakpoint and the angle just above it: a limit that steps down is lowest there. */
export function breakpointsDeg(masks: Masks): number[] {
  return [...masks.table5.rows, ...masks.table6.rows]
    .filter(({ upToDeg }) => upToDeg < 90)
    .flatMap(({ upToDeg }) => [upToDeg, Number((upToDeg + 1e-9).toPrecision(15))]);
}
