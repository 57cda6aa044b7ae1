import type { Parameters } from "../../../schemas/parameters.js";
import { peakGainDbi, type GainCurve } from "../../itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../../itu/geometry.js";
import { leastFuselageLossDb, leastPfdDbwM2, maskAt } from "../../itu/s2158-tables.js";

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
//
// Where P_j,n is flat, absorption falls as fast as the rest rises, and its steepest angle is a poor
// bound. So a range also keeps its least P_j,n at one reference frequency. If every layer absorbs
// at least the share s of what it does there, the excess over that share cannot rise with δ, and
//
//   P_j,n  ≥  (1 − s) × least with no absorption + s × least at the reference + excess at the steepest

/** Keeps rounding errors, which are far smaller, from dropping a range that ties. */
const ROUNDING_DB = 1e-9;

/** The angles with the indexes from `first` to `last`. */
interface Range {
  readonly first: number;
  readonly last: number;
  /** No P_j,n in it is lower, with absorption left out. */
  leastDbw: number;
  /** The same, with the absorption of the reference frequency. */
  leastAtReferenceDbw: number;
  lower: Range | undefined;
  upper: Range | undefined;
}

/** The absorption at one frequency, by the indexes of the angle and the altitude. */
export interface Absorption {
  /** s, for each altitude. */
  readonly shares: readonly number[];
  db(angle: number, altitude: number): number;
}

/** Finds the angle that binds at one altitude, for one pattern and elevation, at any frequency. */
export class AngleSearch {
  readonly #altitudeKm: number;
  readonly #whole: Range;
  /** The angle that leads so far. That of the last search starts the next, as it seldom moves far. */
  #best: Range;
  #bestDbw = Infinity;
  #share = NaN;

  /** @param altitude Its index in the parameters. */
  constructor(
    private readonly deltasDeg: readonly number[],
    private readonly altitude: number,
    private readonly curve: GainCurve,
    private readonly parameters: Parameters,
    private readonly reference: Absorption,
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
    const leastAtReferenceDbw = leastDbw + this.reference.db(last, this.altitude);
    return { first, last, leastDbw, leastAtReferenceDbw, lower: undefined, upper: undefined };
  }

  #excessDb(angle: number, gas: Absorption): number {
    return gas.db(angle, this.altitude) - this.#share * this.reference.db(angle, this.altitude);
  }

  /** The bound, but for the excess. */
  #sharedDbw({ leastDbw, leastAtReferenceDbw }: Range): number {
    return leastDbw + this.#share * (leastAtReferenceDbw - leastDbw);
  }

  #consider(angle: Range, gas: Absorption): void {
    const dbw = angle.leastDbw + gas.db(angle.first, this.altitude);
    if (dbw < this.#bestDbw || (dbw === this.#bestDbw && angle.first < this.#best.first)) {
      this.#best = angle;
      this.#bestDbw = dbw;
    }
  }

  #mayBind(atLeastDbw: number): boolean {
    return atLeastDbw <= this.#bestDbw + ROUNDING_DB;
  }

  /** @param excessDb That at the range's last angle, or at a steeper one. */
  #visit(range: Range, excessDb: number, gas: Absorption): void {
    if (!this.#mayBind(this.#sharedDbw(range) + excessDb)) return;
    const { first, last } = range;
    if (first === last) {
      this.#consider(range, gas);
      return;
    }
    const middle = (first + last) >> 1;
    const lower = (range.lower ??= this.#range(first, middle));
    const upper = (range.upper ??= this.#range(middle + 1, last));
    const lowerDbw = this.#sharedDbw(lower);
    // Absorption is the dearest term, and that of a steeper angle is often enough to drop a range.
    const lowerExcessDb = this.#mayBind(lowerDbw + excessDb)
      ? this.#excessDb(middle, gas)
      : excessDb;
    // The more promising half goes first, so that the other can often be dropped whole.
    const isLowerFirst = lowerDbw + lowerExcessDb <= this.#sharedDbw(upper) + excessDb;
    if (isLowerFirst) this.#visit(lower, lowerExcessDb, gas);
    this.#visit(upper, excessDb, gas);
    if (!isLowerFirst) this.#visit(lower, lowerExcessDb, gas);
    range.leastDbw = Math.min(lower.leastDbw, upper.leastDbw);
    range.leastAtReferenceDbw = Math.min(lower.leastAtReferenceDbw, upper.leastAtReferenceDbw);
  }

  /** The index of the angle with the lowest P_j,n; of equals, the first. */
  bindingAngle(gas: Absorption): number {
    this.#share = gas.shares[this.altitude] ?? 0;
    this.#bestDbw = Infinity;
    this.#consider(this.#best, gas);
    this.#visit(this.#whole, this.#excessDb(this.#whole.last, gas), gas);
    if (!Number.isFinite(this.#bestDbw))
      throw new RangeError(`P_j has no value at ${this.#altitudeKm} km`);
    return this.#best.first;
  }
}
