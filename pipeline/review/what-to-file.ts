import type { Parameters } from "../../schemas/parameters.js";
import type { EmissionResult, LimitRow } from "../../schemas/result.js";
import { maximumUnderDbwHz } from "../itu/eirp.js";
import { bandwidthDbHz, powerRanges } from "../itu/s2158-power.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { quoted } from "../support/text.js";

/** "What may I file to pass from this altitude, with this much to spare?" */
export interface Question {
  /** Without it, the highest altitude of Table 7. */
  readonly altitudeKm?: number;
  /** Without it, 0. */
  readonly marginDb?: number;
}

/** The question as it was taken. */
export interface Target {
  readonly asked_altitude_km: number | null;
  /** The altitude of Table 7 that answers for it: that one, or else the next below. */
  readonly altitude_km: number;
  readonly margin_db: number;
}

/** Densities are in dB(W/Hz), and the two bounds are in steps of 0.1 dB. */
export interface WhatToFile {
  /** With it, the minimum power has the margin at that altitude and at every one above. */
  readonly pwr_ds_min_at_most: number;
  /** With it, the maximum power lies the margin above P_j at that altitude. Null if the test needs none. */
  readonly pwr_ds_max_at_least: number | null;
  /** Where the minimum is bound. It is higher than the one asked for if P_j dips above that. */
  readonly binding_altitude_km: number;
  /** The range to file, which keeps each filed density that will do. Null if no filing can hold it. */
  readonly range: {
    readonly pwr_ds_min: number;
    readonly pwr_ds_max: number;
    readonly is_as_filed: boolean;
    /** Where it passes with the margin: the altitude asked for or, with a lower maximum, one below. */
    readonly margin_at_km: number;
    /** What Table 8 would then say. */
    readonly lowest_altitude_km: number;
  } | null;
}

const STEPS_PER_DB = 10;
/** The test's inequalities are strict, so a bound keeps this far from them. */
const CLEAR_DB = 1e-9;
const LEAST_FILED_DBW_HZ = -200;
const HIGHEST_ALTITUDE_KM = 20;
const MOST_MARGIN_DB = 100;

/**
 * Null if nothing is asked.
 * @throws CannotRunError if the altitude or the margin is out of range.
 */
export function targetOf(
  { altitudeKm, marginDb }: Question,
  { altitudesKm }: Parameters,
): Target | null {
  if (altitudeKm === undefined && marginDb === undefined) return null;
  const isIn = (value: number, least: number, most: number): boolean =>
    Number.isFinite(value) && value >= least && value <= most;
  if (marginDb !== undefined && !isIn(marginDb, 0, MOST_MARGIN_DB))
    throw new CannotRunError(
      `The margin is ${quoted(marginDb)}. Give it in dB, from 0 to ${MOST_MARGIN_DB}.`,
      invalid("marginDb"),
    );
  if (altitudeKm !== undefined && !isIn(altitudeKm, 0, HIGHEST_ALTITUDE_KM))
    throw new CannotRunError(
      `The altitude is ${quoted(altitudeKm)}. Give it in km, up to ${HIGHEST_ALTITUDE_KM}.`,
      invalid("altitudeKm"),
    );
  const listedKm = altitudesKm.findLast((km) => km <= (altitudeKm ?? Infinity));
  if (listedKm === undefined)
    throw new CannotRunError(
      `Table 7 starts at ${altitudesKm[0] ?? ""} km. Ask for that or more, or examine again with lower altitudesKm.`,
      invalid("altitudeKm"),
    );
  return { asked_altitude_km: altitudeKm ?? null, altitude_km: listedKm, margin_db: marginDb ?? 0 };
}

/** Null if the emission has no bandwidth, or its group no Table 7. */
export function whatToFile(
  emission: EmissionResult,
  rows: readonly LimitRow[],
  target: Target,
  parameters: Parameters,
): WhatToFile | null {
  const { bandwidth_mhz } = emission;
  if (bandwidth_mhz === null) return null;
  const allowed = rows.map(({ altitude_km: km, pj_dbw }) => ({
    km,
    dbwHz: pj_dbw - bandwidthDbHz(parameters.masks, km, bandwidth_mhz),
  }));
  const start = allowed.find(({ km }) => km === target.altitude_km);
  if (start === undefined) return null;
  const tightest = allowed
    .filter(({ km }) => km >= start.km)
    .reduce((least, one) => (one.dbwHz < least.dbwHz ? one : least));
  const spareDb = target.margin_db + CLEAR_DB;
  const needsMaximum = parameters.passRule === "literal";
  const atMost = Math.floor((tightest.dbwHz - spareDb) * STEPS_PER_DB) / STEPS_PER_DB;
  const atLeast = Math.ceil((start.dbwHz + spareDb) * STEPS_PER_DB) / STEPS_PER_DB;

  // A filed density that will do is kept. A lower maximum will, if it has the margin lower down.
  const [filedMin, filedMax] = [emission.pwr_ds_min ?? Infinity, emission.pwr_ds_max ?? NaN];
  const pwr_ds_min = filedMin <= tightest.dbwHz - spareDb ? filedMin : atMost;
  const marginAtKm = (maxDbwHz: number): number | undefined =>
    allowed.findLast(
      ({ km, dbwHz }) =>
        km <= start.km &&
        pwr_ds_min <= dbwHz - spareDb &&
        maxDbwHz >= (needsMaximum ? dbwHz + spareDb : pwr_ds_min),
    )?.km;
  const underDbwHz = maximumUnderDbwHz(emission);
  const keepsMax = marginAtKm(filedMax) !== undefined && filedMax < underDbwHz;
  const pwr_ds_max = keepsMax ? filedMax : needsMaximum ? atLeast : pwr_ds_min;
  const lowest = powerRanges({ bandwidth_mhz, pwr_ds_min, pwr_ds_max }, rows, parameters).find(
    ({ passes }) => passes,
  );
  const canBeFiled = pwr_ds_min >= LEAST_FILED_DBW_HZ && pwr_ds_max < underDbwHz;
  return {
    pwr_ds_min_at_most: atMost,
    pwr_ds_max_at_least: needsMaximum ? atLeast : null,
    binding_altitude_km: tightest.km,
    range:
      lowest === undefined || !canBeFiled
        ? null
        : {
            pwr_ds_min,
            pwr_ds_max,
            is_as_filed: pwr_ds_min === filedMin && keepsMax,
            margin_at_km: marginAtKm(pwr_ds_max) ?? start.km,
            lowest_altitude_km: lowest.altitude_km,
          },
  };
}
