import type { Parameters } from "../../schemas/parameters.js";
import type { LimitRow } from "../../schemas/result.js";
import { peakGainDbi, upTo, type GainCurve } from "../itu/gain-curve.js";
import { slantPaths, type PathLoss } from "../itu/p676-slant-path.js";
import { breakpointsDeg } from "../itu/s2158-tables.js";
import { budget } from "./budget.js";
import { Memo } from "./memo.js";

// P_j is the lowest P_j,n over the arrival angles. It is found by halving ranges of angles, and a
// range is dropped only when a bound shows that no angle in it can be the lowest:
//
//   P_j,n  ≥  least (pfd + spreading + fuselage) in the range     tabulated once, exactly
//           + absorption at the range's steepest angle            it never rises with δ
//           − peak gain over the range                            γ rises with δ
//
// For a range of one angle the bound is P_j,n itself, so the result is that of a full sweep.

/** Keeps rounding errors, which are far smaller, from dropping a range that ties. */
const ROUNDING_DB = 1e-9;
const FREQUENCIES_KEPT = 512;
const ISOTROPIC: GainCurve = [upTo(180, () => 0)];

/** What depends on neither frequency nor antenna, for every angle at one altitude. */
interface Terrain {
  readonly altitudeKm: number;
  readonly offAxisDeg: Float64Array;
  /** The least pfd + spreading + fuselage of each range. Range r has the halves 2r and 2r + 1. */
  readonly leastDb: Float64Array;
}

/** § 3.3 i): 0° to 90° in even steps, and both sides of each breakpoint of the masks. */
export function arrivalAnglesDeg({ angleStepDeg, masks }: Parameters): number[] {
  const anglesDeg = new Set([90, ...breakpointsDeg(masks)]);
  for (let n = 0; n * angleStepDeg < 90; n++) {
    anglesDeg.add(Math.round(n * angleStepDeg * 1e9) / 1e9);
  }
  return [...anglesDeg].filter((deg) => deg <= 90).sort((a, b) => a - b);
}

function terrainAt(altitudeKm: number, deltasDeg: number[], parameters: Parameters): Terrain {
  const offAxisDeg = new Float64Array(deltasDeg.length);
  const leastDb = new Float64Array(4 * deltasDeg.length);

  function fill(range: number, first: number, last: number): number {
    if (first === last) {
      const path = { altitudeKm, deltaDeg: deltasDeg[first] ?? NaN, gasDb: 0 };
      const { gamma_deg, pj_dbw } = budget(parameters, path, ISOTROPIC);
      offAxisDeg[first] = gamma_deg + parameters.minElevationDeg;
      return (leastDb[range] = pj_dbw);
    }
    const middle = (first + last) >> 1;
    const lowerDb = fill(2 * range, first, middle);
    return (leastDb[range] = Math.min(lowerDb, fill(2 * range + 1, middle + 1, last)));
  }
  fill(1, 0, deltasDeg.length - 1);
  return { altitudeKm, offAxisDeg, leastDb };
}

/** The index of the angle with the lowest P_j,n; of equals, the first. */
function bindingAngle(
  terrain: Terrain,
  gasDb: (angle: number) => number,
  curve: GainCurve,
): number {
  const { offAxisDeg, leastDb } = terrain;
  let best = -1;
  let bestDbw = Infinity;

  const boundDbw = (range: number, first: number, last: number): number =>
    (leastDb[range] ?? NaN) +
    gasDb(last) -
    peakGainDbi(curve, offAxisDeg[first] ?? NaN, offAxisDeg[last] ?? NaN);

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
  visit(1, 0, offAxisDeg.length - 1, -Infinity);
  return best;
}

/** Computes Table 7 for any frequency and antenna, under one set of parameters. */
export class LimitSearch {
  readonly #deltasDeg: number[];
  readonly #terrains: Terrain[];
  readonly #paths: (frequencyGhz: number) => PathLoss;
  readonly #gas = new Memo<number, { loss: PathLoss; byAngle: Map<number, number[]> }>(
    FREQUENCIES_KEPT,
  );

  constructor(private readonly parameters: Parameters) {
    this.#deltasDeg = arrivalAnglesDeg(parameters);
    this.#terrains = parameters.altitudesKm.map((km) => terrainAt(km, this.#deltasDeg, parameters));
    this.#paths = slantPaths(parameters);
  }

  #gasAt(frequencyGhz: number): { loss: PathLoss; byAngle: Map<number, number[]> } {
    return this.#gas.get(frequencyGhz, () => ({
      loss: this.#paths(frequencyGhz),
      byAngle: new Map(),
    }));
  }

  pathLoss(frequencyGhz: number): PathLoss {
    return this.#gasAt(frequencyGhz).loss;
  }

  rows(frequencyGhz: number, curve: GainCurve): LimitRow[] {
    const { loss, byAngle } = this.#gasAt(frequencyGhz);
    return this.#terrains.map((terrain, altitude) => {
      const gasDb = (angle: number): number => {
        let lossesDb = byAngle.get(angle);
        if (lossesDb === undefined) {
          byAngle.set(angle, (lossesDb = loss(this.#deltasDeg[angle] ?? NaN)));
        }
        return lossesDb[altitude] ?? NaN;
      };
      const angle = bindingAngle(terrain, gasDb, curve);
      const deltaDeg = this.#deltasDeg[angle];
      const { altitudeKm } = terrain;
      if (deltaDeg === undefined) throw new RangeError(`P_j has no value at ${altitudeKm} km`);
      return budget(this.parameters, { altitudeKm, deltaDeg, gasDb: gasDb(angle) }, curve);
    });
  }
}

const searches = new Memo<string, LimitSearch>(4);

/** The search for these parameters. Sets that differ only in what it never reads share one. */
export function searchFor(parameters: Parameters): LimitSearch {
  const unread = { frequencyGhz: 0, s580: 0, antennaEfficiency: 0, patterns: 0 };
  const key = JSON.stringify({ ...parameters, ...unread, passRule: 0, singleEmission: 0 });
  return searches.get(key, () => new LimitSearch(parameters));
}
