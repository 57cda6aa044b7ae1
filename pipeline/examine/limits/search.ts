import type { Parameters } from "../../../schemas/parameters.js";
import type { LimitRow } from "../../../schemas/result.js";
import { shapeFrom, type GainCurve } from "../../itu/gain-curve.js";
import { freeSpacePaths, slantPaths, type PathLoss } from "../../itu/p676-slant-path.js";
import { breakpointsDeg } from "../../itu/s2158-tables.js";
import { Memo } from "../../support/memo.js";
import { AngleSearch, type Absorption } from "./angle-search.js";
import { budget } from "./budget.js";

const FREQUENCIES_KEPT = 512;
const SHAPES_KEPT = 256;
/** The ranges of one shape take some 300 kB. */
const SHAPES_WITH_RANGES = 32;

/** § 3.3 i): 0° to 90° in even steps, and both sides of each breakpoint of the masks. */
function arrivalAnglesDeg({ angleStepDeg, masks }: Parameters): number[] {
  const anglesDeg = new Set([90, ...breakpointsDeg(masks)]);
  for (let n = 0; n * angleStepDeg < 90; n++)
    anglesDeg.add(Math.round(n * angleStepDeg * 1e9) / 1e9);
  return [...anglesDeg].filter((deg) => deg <= 90).sort((a, b) => a - b);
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
class AtFrequency implements Absorption {
  readonly reference: AtFrequency;
  readonly shares: readonly number[];
  /** The binding angle at each altitude, by the elevation and the shape of the pattern. */
  readonly bindingAngles = new Memo<string, number[]>(SHAPES_KEPT);
  /** The absorption to each altitude, by the index of the angle. */
  readonly #lossesDb = new Map<number, number[]>();

  constructor(
    readonly loss: PathLoss,
    private readonly deltasDeg: readonly number[],
    reference: AtFrequency | undefined,
  ) {
    this.reference = reference ?? this;
    this.shares = loss.leastSharesOf(this.reference.loss);
  }

  db(angle: number, altitude: number): number {
    let lossesDb = this.#lossesDb.get(angle);
    if (lossesDb === undefined)
      this.#lossesDb.set(angle, (lossesDb = this.loss(this.deltasDeg[angle] ?? NaN)));
    return lossesDb[altitude] ?? NaN;
  }
}

/** Computes Table 7 for any frequency, antenna and elevation. */
export class LimitSearch {
  readonly #deltasDeg: number[];
  readonly #paths: (frequencyGhz: number) => PathLoss;
  readonly #frequencies = new Memo<number, AtFrequency>(FREQUENCIES_KEPT);
  /** One for each altitude, by the elevation and the shape of the pattern. */
  readonly #searches = new Memo<string, AngleSearch[]>(SHAPES_WITH_RANGES);

  /** The first frequency that was asked for. */
  #reference: AtFrequency | undefined;

  constructor(parameters: Parameters) {
    this.#deltasDeg = arrivalAnglesDeg(parameters);
    this.#paths = (parameters.gasLoss ? slantPaths : freeSpacePaths)(parameters);
  }

  #at(frequencyGhz: number): AtFrequency {
    const at = this.#frequencies.get(
      frequencyGhz,
      () => new AtFrequency(this.#paths(frequencyGhz), this.#deltasDeg, this.#reference),
    );
    this.#reference = at.reference;
    return at;
  }

  pathLoss(frequencyGhz: number): PathLoss {
    return this.#at(frequencyGhz).loss;
  }

  rows(frequencyGhz: number, curve: GainCurve, parameters: Parameters): LimitRow[] {
    const { altitudesKm, minElevationDeg } = parameters;
    const gas = this.#at(frequencyGhz);
    // A constant added to the gain moves P_j and not its angle, so each shape is searched once.
    const { shape, key } = shapeOf(curve, minElevationDeg);
    const angles = gas.bindingAngles.get(key, () =>
      this.#searches
        .get(key, () =>
          altitudesKm.map(
            (_, j) => new AngleSearch(this.#deltasDeg, j, shape, parameters, gas.reference),
          ),
        )
        .map((search) => search.bindingAngle(gas)),
    );
    return angles.map((angle, j) => {
      const path = {
        altitudeKm: altitudesKm[j] ?? NaN,
        deltaDeg: this.#deltasDeg[angle] ?? NaN,
        gasDb: gas.db(angle, j),
      };
      return budget(parameters, path, curve);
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
