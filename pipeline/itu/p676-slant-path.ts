import type { Parameters } from "../../schemas/parameters.js";
import { Memo } from "../support/memo.js";
import { RAD_PER_DEG } from "./geometry.js";
import { spectrumOf, type SpecificAttenuation } from "./p676-absorption.js";
import { referenceAir, refractiveIndex } from "./p835-atmosphere.js";

/** A spherical shell of air that has throughout the values at its middle. */
interface Layer {
  readonly innerRadiusKm2: number;
  readonly outerRadiusKm2: number;
  readonly refractiveIndex: number;
  readonly spectrum: (frequencyGhz: number) => SpecificAttenuation;
  /** A cut layer ends at an altitude, and counts for that altitude alone. */
  readonly isCut: boolean;
}

/** The absorption at one frequency. */
export interface PathLoss {
  /** L_atm in dB from the ground to each altitude, on the path that arrives at angle δ. */
  (deltaDeg: number): number[];
  /** The specific attenuation of each layer. */
  readonly dbPerKm: Float64Array;
  /** For each altitude, the share of the other's attenuation, up to 1, that every layer below has. */
  leastSharesOf(other: PathLoss): number[];
}

/** Each takes 6 kB. */
const PATHS_KEPT = 4096;

type PathSettings = Pick<Parameters, "altitudesKm" | "earthRadiusKm" | "gasPath">;

/** Rec. ITU-R P.676-13 Annex 1 § 2.2.1: layers that thicken from 10 cm at the ground. */
function layersUpTo({ altitudesKm, earthRadiusKm, gasPath }: PathSettings): Layer[] {
  const layer = (fromKm: number, toKm: number, isCut: boolean): Layer => {
    const air = referenceAir((fromKm + toKm) / 2);
    return {
      innerRadiusKm2: (earthRadiusKm + fromKm) ** 2,
      outerRadiusKm2: (earthRadiusKm + toKm) ** 2,
      refractiveIndex: gasPath === "refracted" ? refractiveIndex(air) : 1,
      spectrum: spectrumOf(air),
      isCut,
    };
  };
  const thicknessKm = (below: number): number => 1e-4 * Math.exp(below / 100);

  const layers: Layer[] = [];
  let whole = 0;
  let bottomKm = 0;
  for (const altitudeKm of altitudesKm) {
    for (; bottomKm + thicknessKm(whole) < altitudeKm; whole++) {
      const topKm = bottomKm + thicknessKm(whole);
      layers.push(layer(bottomKm, topKm, false));
      bottomKm = topKm;
    }
    layers.push(layer(bottomKm, altitudeKm, true));
  }
  return layers;
}

/** Adds the loss in the layers from `first` up to, and not in, `end`. */
function withLayersDb(
  db: number,
  crossingsKm: Float64Array,
  dbPerKm: Float64Array,
  first: number,
  end: number,
): number {
  for (let i = first; i < end; i++) db += (crossingsKm[i] ?? NaN) * (dbPerKm[i] ?? NaN);
  return db;
}

/** For each cut layer: the loss in it and in every whole layer below. */
function lossesDb(
  crossingsKm: Float64Array,
  dbPerKm: Float64Array,
  cuts: readonly number[],
): number[] {
  const losses: number[] = [];
  let belowDb = 0;
  let first = 0;
  for (const cut of cuts) {
    belowDb = withLayersDb(belowDb, crossingsKm, dbPerKm, first, cut);
    first = cut + 1;
    losses.push(withLayersDb(belowDb, crossingsKm, dbPerKm, cut, first));
  }
  return losses;
}

function leastShares(
  dbPerKm: Float64Array,
  otherDbPerKm: Float64Array,
  cuts: readonly number[],
): number[] {
  let least = 1;
  let i = 0;
  return cuts.map((cut) => {
    for (; i <= cut; i++) least = Math.min(least, (dbPerKm[i] ?? NaN) / (otherDbPerKm[i] ?? NaN));
    return Math.max(0, least);
  });
}

/**
 * The gaseous absorption on slant paths to ascending altitudes, for any frequency.
 *
 * A ray crosses a layer on a straight line that passes the Earth's centre at a distance c. That
 * crossing is longer the larger c is, and c falls as δ rises, so the loss never rises with δ.
 */
export function slantPaths(settings: PathSettings): (frequencyGhz: number) => PathLoss {
  const layers = layersUpTo(settings);
  const cuts = layers.flatMap((layer, i) => (layer.isCut ? i : []));
  const groundIndex = layers[0]?.refractiveIndex ?? 1;

  function crossingsAt(deltaDeg: number): Float64Array {
    const groundKm2 = (settings.earthRadiusKm * Math.cos(deltaDeg * RAD_PER_DEG)) ** 2;
    const crossingsKm = new Float64Array(layers.length);
    layers.forEach(({ innerRadiusKm2, outerRadiusKm2, refractiveIndex: n }, i) => {
      // Snell's law in spherical layers: c = n_1 R cos δ / n_i. On the straight path every n is 1.
      const cKm2 = groundKm2 * (groundIndex / n) * (groundIndex / n);
      crossingsKm[i] = Math.sqrt(outerRadiusKm2 - cKm2) - Math.sqrt(innerRadiusKm2 - cKm2);
    });
    return crossingsKm;
  }
  // The path is the same at every frequency, and the search keeps returning to the same angles.
  const crossings = new Memo<number, Float64Array>(PATHS_KEPT);

  return (frequencyGhz) => {
    const dbPerKm = new Float64Array(layers.length);
    layers.forEach((layer, i) => {
      const { oxygenDbPerKm, waterDbPerKm } = layer.spectrum(frequencyGhz);
      dbPerKm[i] = oxygenDbPerKm + waterDbPerKm;
    });
    return Object.assign(
      (deltaDeg: number) => lossesDb(crossings.get(deltaDeg, crossingsAt), dbPerKm, cuts),
      { dbPerKm, leastSharesOf: (other: PathLoss) => leastShares(dbPerKm, other.dbPerKm, cuts) },
    );
  };
}

/** The same, with no air. */
export function freeSpacePaths({ altitudesKm }: PathSettings): () => PathLoss {
  const zeros = (): number[] => altitudesKm.map(() => 0);
  const loss = Object.assign(zeros, { dbPerKm: new Float64Array(), leastSharesOf: zeros });
  return () => loss;
}
