import type { Parameters } from "../../schemas/parameters.js";
import type { LimitRow } from "../../schemas/result.js";
import { peakGainDbi, shapeFrom, type GainCurve } from "../itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../itu/geometry.js";
import { slantPaths, type PathLoss } from "../itu/p676-slant-path.js";
import { breakpointsDeg, fuselageLossDb, maskAt, pfdLimitDbwM2 } from "../itu/s2158-tables.js";
import { Memo } from "../support/memo.js";
import { budget } from "./budget.js";

// P_j is the lowest P_j,n over the arrival angles. It is found by halving ranges of angles, and a
// range is dropped only when a bound shows that no angle in it can be the lowest:
//
//   P_j,n  ≥  least (pfd + spreading + fuselage) in the range     tabulated once, exactly
//           + absorption at the range's steepest angle            it never rises with δ
//           − peak gain over the range                            γ rises with δ
//
// A shape of pattern that is searched at many frequencies gets a closer bound, in which its gain
// is tabulated with the first term.
//
// For a range of one angle the bound is P_j,n itself, so the result is that of a full sweep.

/** Keeps rounding errors, which are far smaller, from dropping a range that ties. */
const ROUNDING_DB = 1e-9;
const FREQUENCIES_KEPT = 512;
const SHAPES_KEPT = 256;
/** Tabulating a shape costs as much as this many searches, and takes 4 MB. */
const SEARCHES_BEFORE_TABULATING = 24;
const MOST_TABULATED = 8;

/** What depends on neither frequency, antenna nor elevation, for every angle at one altitude. */
interface Terrain {
  readonly altitudeKm: number;
  readonly gammasDeg: Float64Array;
  /** pfd + spreading + fuselage. */
  readonly ownDb: Float64Array;
  /** The least pfd + spreading + fuselage of each range. Range r has the halves 2r and 2r + 1. */
  readonly leastDb: Float64Array;
}

/** § 3.3 i): 0° to 90° in even steps, and both sides of each breakpoint of the masks. */
function arrivalAnglesDeg({ angleStepDeg, masks }: Parameters): number[] {
  const anglesDeg = new Set([90, ...breakpointsDeg(masks)]);
  for (let n = 0; n * angleStepDeg < 90; n++) {
    anglesDeg.add(Math.round(n * angleStepDeg * 1e9) / 1e9);
  }
  return [...anglesDeg].filter((deg) => deg <= 90).sort((a, b) => a - b);
}

function terrainAt(
  altitudeKm: number,
  deltasDeg: readonly number[],
  parameters: Parameters,
): Terrain {
  const { masks, fuselage, earthRadiusKm } = parameters;
  const mask = maskAt(masks, altitudeKm);
  const gammasDeg = new Float64Array(deltasDeg.length);
  const ownDb = new Float64Array(deltasDeg.length);
  deltasDeg.forEach((deltaDeg, n) => {
    const { gammaDeg, distanceKm } = groundPath(altitudeKm, deltaDeg, earthRadiusKm);
    gammasDeg[n] = gammaDeg;
    ownDb[n] =
      pfdLimitDbwM2(mask, deltaDeg) +
      spreadingLossDb(distanceKm) +
      fuselageLossDb(fuselage, gammaDeg);
  });
  return { altitudeKm, gammasDeg, ownDb, leastDb: leastOfRanges(ownDb) };
}

function leastOfRanges(ownDb: Float64Array): Float64Array {
  const leastDb = new Float64Array(2 * 2 ** Math.ceil(Math.log2(ownDb.length)));
  fillLeast(leastDb, ownDb, 1, 0, ownDb.length - 1);
  return leastDb;
}

/** The least pfd + spreading + fuselage − gain of each range. */
function leastWithGain(
  { ownDb, gammasDeg }: Terrain,
  curve: GainCurve,
  elevationDeg: number,
): Float64Array {
  return leastOfRanges(
    ownDb.map((db, n) => {
      const offAxisDeg = (gammasDeg[n] ?? NaN) + elevationDeg;
      return db - peakGainDbi(curve, offAxisDeg, offAxisDeg);
    }),
  );
}

function fillLeast(
  leastDb: Float64Array,
  ownDb: Float64Array,
  range: number,
  first: number,
  last: number,
): void {
  const middle = (first + last) >> 1;
  if (first < last) {
    fillLeast(leastDb, ownDb, 2 * range, first, middle);
    fillLeast(leastDb, ownDb, 2 * range + 1, middle + 1, last);
  }
  leastDb[range] =
    first < last
      ? Math.min(leastDb[2 * range] ?? NaN, leastDb[2 * range + 1] ?? NaN)
      : (ownDb[first] ?? NaN);
}

/** The index of the angle with the lowest P_j,n; of equals, the first. */
function bindingAngle(
  terrain: Terrain,
  gasDb: (angle: number) => number,
  curve: GainCurve,
  elevationDeg: number,
  withGainDb: Float64Array | undefined,
): number {
  const { gammasDeg, leastDb } = terrain;
  let best = -1;
  let bestDbw = Infinity;

  const boundDbw = (range: number, first: number, last: number): number =>
    withGainDb !== undefined && first < last
      ? (withGainDb[range] ?? NaN) + gasDb(last)
      : (leastDb[range] ?? NaN) +
        gasDb(last) -
        peakGainDbi(
          curve,
          (gammasDeg[first] ?? NaN) + elevationDeg,
          (gammasDeg[last] ?? NaN) + elevationDeg,
        );

  function visit(range: number, first: number, last: number, atLeastDbw: number): void {
    if (atLeastDbw > bestDbw + ROUNDING_DB) return;
    if (first === last) {
      if (atLeastDbw < bestDbw || (atLeastDbw === bestDbw && first < best)) {
        best = first;
        bestDbw = atLeastDbw;
      }
      return;
    }
    const middle = (first + last) >> 1;
    const lowerDbw = boundDbw(2 * range, first, middle);
    const upperDbw = boundDbw(2 * range + 1, middle + 1, last);
    // The more promising half goes first, so that the other can often be dropped whole.
    if (lowerDbw <= upperDbw) visit(2 * range, first, middle, lowerDbw);
    visit(2 * range + 1, middle + 1, last, upperDbw);
    if (lowerDbw > upperDbw) visit(2 * range, first, middle, lowerDbw);
  }
  visit(1, 0, gammasDeg.length - 1, -Infinity);
  return best;
}

const shapes = new WeakMap<GainCurve, { shape: GainCurve; key: string; elevationDeg: number }>();

/** An antenna is met at several frequencies, and its shape is worked out once. */
function shapeOf(curve: GainCurve, elevationDeg: number): { shape: GainCurve; key: string } {
  let known = shapes.get(curve);
  if (known?.elevationDeg !== elevationDeg) {
    const shape = shapeFrom(curve, elevationDeg);
    shapes.set(
      curve,
      (known = { shape, key: JSON.stringify([elevationDeg, shape]), elevationDeg }),
    );
  }
  return known;
}

/** What has been computed at one frequency. */
interface AtFrequency {
  readonly loss: PathLoss;
  /** The absorption to each altitude, by the index of the angle. */
  readonly lossesDb: (number[] | undefined)[];
  /** The binding angle at each altitude, by the elevation and the shape of the pattern. */
  readonly bindingAngles: Memo<string, number[]>;
}

/** Computes Table 7 for any frequency, antenna and elevation. */
export class LimitSearch {
  readonly #deltasDeg: number[];
  readonly #terrains: Terrain[];
  readonly #paths: (frequencyGhz: number) => PathLoss;
  readonly #frequencies = new Memo<number, AtFrequency>(FREQUENCIES_KEPT);

  readonly #searches = new Memo<string, { count: number }>(SHAPES_KEPT);
  readonly #tabulated = new Map<string, Float64Array[]>();

  constructor(parameters: Parameters) {
    this.#deltasDeg = arrivalAnglesDeg(parameters);
    this.#terrains = parameters.altitudesKm.map((km) => terrainAt(km, this.#deltasDeg, parameters));
    const freeSpace: PathLoss = () => parameters.altitudesKm.map(() => 0);
    this.#paths = parameters.gasLoss ? slantPaths(parameters) : () => freeSpace;
  }

  #at(frequencyGhz: number): AtFrequency {
    return this.#frequencies.get(frequencyGhz, () => ({
      loss: this.#paths(frequencyGhz),
      lossesDb: new Array<undefined>(this.#deltasDeg.length),
      bindingAngles: new Memo(SHAPES_KEPT),
    }));
  }

  pathLoss(frequencyGhz: number): PathLoss {
    return this.#at(frequencyGhz).loss;
  }

  /** For each altitude, `leastWithGain`, once this shape has been searched often enough. */
  #withGain(key: string, shape: GainCurve, elevationDeg: number): Float64Array[] | undefined {
    const searches = this.#searches.get(key, () => ({ count: 0 }));
    if (++searches.count === SEARCHES_BEFORE_TABULATING && this.#tabulated.size < MOST_TABULATED)
      this.#tabulated.set(
        key,
        this.#terrains.map((terrain) => leastWithGain(terrain, shape, elevationDeg)),
      );
    return this.#tabulated.get(key);
  }

  rows(frequencyGhz: number, curve: GainCurve, parameters: Parameters): LimitRow[] {
    const { loss, lossesDb, bindingAngles } = this.#at(frequencyGhz);
    const gasDb = (angle: number, j: number): number =>
      (lossesDb[angle] ??= loss(this.#deltasDeg[angle] ?? NaN))[j] ?? NaN;

    // A constant added to the gain moves P_j and not its angle, so each shape is searched once.
    const { minElevationDeg } = parameters;
    const { shape, key } = shapeOf(curve, minElevationDeg);
    const angles = bindingAngles.get(key, () => {
      const withGain = this.#withGain(key, shape, minElevationDeg);
      return this.#terrains.map((terrain, j) =>
        bindingAngle(terrain, (angle) => gasDb(angle, j), shape, minElevationDeg, withGain?.[j]),
      );
    });
    return this.#terrains.map(({ altitudeKm }, j) => {
      const angle = angles[j] ?? -1;
      const deltaDeg = this.#deltasDeg[angle];
      if (deltaDeg === undefined) throw new RangeError(`P_j has no value at ${altitudeKm} km`);
      return budget(parameters, { altitudeKm, deltaDeg, gasDb: gasDb(angle, j) }, curve);
    });
  }
}

const searches = new Memo<string, LimitSearch>(4);

const byParameters = new WeakMap<Parameters, string>();

/** The search for these parameters. Sets that differ only in what it never reads share one. */
export function searchFor(parameters: Parameters): LimitSearch {
  const { earthRadiusKm, angleStepDeg, altitudesKm, gasLoss, gasPath, fuselage, masks } =
    parameters;
  const key =
    byParameters.get(parameters) ??
    JSON.stringify([earthRadiusKm, angleStepDeg, altitudesKm, gasLoss, gasPath, fuselage, masks]);
  byParameters.set(parameters, key);
  return searches.get(key, () => new LimitSearch(parameters));
}
