import type { Parameters } from "../../schemas/parameters.js";
import { peakGainDbi, type GainCurve } from "../itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../itu/geometry.js";
import { leastFuselageLossDb, leastPfdDbwM2, maskAt } from "../itu/s2158-tables.js";

// P_j is the lowest P_j,n over the arrival angles. It is found by halving ranges of angles, and a
// range is dropped only when a bound shows that no angle in it can be the lowest:
//
//   P_j,n  ≥  least pfd + least fuselage loss − peak gain     over the range; γ rises with δ
//           + spreading + absorption at its steepest angle    neither rises with δ
//
// For a range of one angle the bound is P_j,n itself, so the result is that of a full sweep.
//
// Only absorption depends on the frequency. The rest is kept with each range, and is raised to the
// lower of its halves once those are known. So each search leaves closer bounds to the next.

/** Keeps rounding errors, which are far smaller, from dropping a range that ties. */
const ROUNDING_DB = 1e-9;

/** The angles with the indexes from `first` to `last`. */
interface Range {
  readonly first: number;
  readonly last: number;
  /** No P_j,n in it is lower, with absorption left out. */
  leastDbw: number;
  lower: Range | undefined;
  upper: Range | undefined;
}

/** The absorption at one frequency, by the indexes of the angle and the altitude. */
export interface Absorption {
  db(angle: number, altitude: number): number;
}

/** Finds the angle that binds at one altitude, for one pattern and elevation, at any frequency. */
export class AngleSearch {
  readonly #altitudeKm: number;
  readonly #whole: Range;
  /** The angle that leads so far. That of the last search starts the next, as it seldom moves far. */
  #best: Range;
  #bestDbw = Infinity;

  /** @param altitude Its index in the parameters. */
  constructor(
    private readonly deltasDeg: readonly number[],
    private readonly altitude: number,
    private readonly curve: GainCurve,
    private readonly parameters: Parameters,
  ) {
    this.#altitudeKm = parameters.altitudesKm[altitude] ?? NaN;
    this.#whole = this.#range(0, deltasDeg.length - 1);
    this.#best = this.#range(0, 0);
  }

  #range(first: number, last: number): Range {
    const { masks, fuselage, earthRadiusKm, minElevationDeg } = this.parameters;
    const fromDeg = this.deltasDeg[first] ?? NaN;
    const toDeg = this.deltasDeg[last] ?? NaN;
    const flattest = groundPath(this.#altitudeKm, fromDeg, earthRadiusKm);
    const steepest = groundPath(this.#altitudeKm, toDeg, earthRadiusKm);
    const leastDbw =
      leastPfdDbwM2(maskAt(masks, this.#altitudeKm), fromDeg, toDeg) +
      spreadingLossDb(steepest.distanceKm) +
      leastFuselageLossDb(fuselage, flattest.gammaDeg, steepest.gammaDeg) -
      peakGainDbi(
        this.curve,
        flattest.gammaDeg + minElevationDeg,
        steepest.gammaDeg + minElevationDeg,
      );
    return { first, last, leastDbw, lower: undefined, upper: undefined };
  }

  #mayBind(range: Range, gasDb: number): boolean {
    return range.leastDbw + gasDb <= this.#bestDbw + ROUNDING_DB;
  }

  /** @param gasDb The absorption at the range's last angle. */
  #visit(range: Range, gasDb: number, gas: Absorption): void {
    if (!this.#mayBind(range, gasDb)) return;
    const { first, last } = range;
    if (first === last) {
      const dbw = range.leastDbw + gasDb;
      if (dbw < this.#bestDbw || (dbw === this.#bestDbw && first < this.#best.first)) {
        this.#best = range;
        this.#bestDbw = dbw;
      }
      return;
    }
    const middle = (first + last) >> 1;
    const lower = (range.lower ??= this.#range(first, middle));
    const upper = (range.upper ??= this.#range(middle + 1, last));
    // Absorption is the dearest term, and that of a steeper angle is often enough to drop a range.
    const lowerGasDb = this.#mayBind(lower, gasDb) ? gas.db(middle, this.altitude) : gasDb;
    // The more promising half goes first, so that the other can often be dropped whole.
    const isLowerFirst = lower.leastDbw + lowerGasDb <= upper.leastDbw + gasDb;
    if (isLowerFirst) this.#visit(lower, lowerGasDb, gas);
    this.#visit(upper, gasDb, gas);
    if (!isLowerFirst) this.#visit(lower, lowerGasDb, gas);
    range.leastDbw = Math.min(lower.leastDbw, upper.leastDbw);
  }

  /** The index of the angle with the lowest P_j,n; of equals, the first. */
  bindingAngle(gas: Absorption): number {
    this.#bestDbw = this.#best.leastDbw + gas.db(this.#best.last, this.altitude);
    this.#visit(this.#whole, gas.db(this.#whole.last, this.altitude), gas);
    if (!Number.isFinite(this.#bestDbw))
      throw new RangeError(`P_j has no value at ${this.#altitudeKm} km`);
    return this.#best.first;
  }
}
