import type { Emission } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { ProblemCode } from "../../schemas/problem.js";
import type { Advice, EmissionResult, LimitTable } from "../../schemas/result.js";
import { emissionBandwidthMhz } from "../itu/designator.js";
import { maximumUnderDbwHz } from "../itu/eirp.js";
import { bandwidthDbHz, passes, roundedDownDb, roundedMarginDb } from "../itu/s2158-power.js";

// S.2158-0 Annex § 3.3 iii) c) and d): tests emissions against one Table 7.

/** A row of Table 7, as an emission of one bandwidth meets it. */
interface Rung {
  readonly altitudeKm: number;
  readonly pjDbw: number;
  /** What turns a density into a power there. */
  readonly offsetDb: number;
}

type PassRule = Parameters["passRule"];

const ADVICE_STEPS_PER_DB = 10;

/** Note 2: whether an emission is narrower than a reference bandwidth under which it is examined. */
export const isNarrow = ({ rows }: LimitTable, bandwidthMhz: number): boolean =>
  rows.some(({ ref_bandwidth_mhz }) => bandwidthMhz < ref_bandwidth_mhz);

/** The emission with no outcome, for this reason. */
export function notExamined(emission: Emission, reason: ProblemCode): EmissionResult {
  return {
    seq_no: emission.seq_no,
    design_emi: emission.design_emi,
    bandwidth_mhz: emissionBandwidthMhz(emission.design_emi),
    pwr_ds_min: emission.pwr_ds_min,
    pwr_ds_max: emission.pwr_ds_max,
    ...(emission.eirp_ds_min !== undefined && { eirp_ds_min: emission.eirp_ds_min }),
    ...(emission.eirp_ds_max !== undefined && { eirp_ds_max: emission.eirp_ds_max }),
    outcome: "not-examined",
    lowest_altitude_km: null,
    reason,
    if_confirmed: null,
    min_power_from_km: null,
    full_power_from_km: null,
    margin_db: null,
    allowed_density_dbw_hz: null,
    advice: null,
  };
}

/** The lowest altitude at which each comparison holds. */
function crossings(rungs: readonly Rung[], rule: PassRule, minDbwHz: number, maxDbwHz: number) {
  let passKm: number | null = null;
  let minPowerKm: number | null = null;
  let fullPowerKm: number | null = null;
  for (const { altitudeKm, pjDbw, offsetDb } of rungs) {
    const minDbw = minDbwHz + offsetDb;
    const maxDbw = maxDbwHz + offsetDb;
    if (passes(rule, minDbw, pjDbw, maxDbw)) passKm ??= altitudeKm;
    if (pjDbw > minDbw) minPowerKm ??= altitudeKm;
    if (pjDbw >= maxDbw) fullPowerKm ??= altitudeKm;
  }
  return { passKm, minPowerKm, fullPowerKm };
}

/** Widens the range by the fewest steps that take in P_j at some altitude; of equals, the lowest. */
function adviceOn(emission: Emission, rungs: readonly Rung[], rule: PassRule): Advice | null {
  const { pwr_ds_min: minDbwHz, pwr_ds_max: maxDbwHz } = emission;
  if (minDbwHz === null || maxDbwHz === null) return null;
  const underDbwHz = maximumUnderDbwHz(emission);
  const stepsPast = (gapDb: number): number =>
    gapDb < 0 ? 0 : Math.floor(gapDb * ADVICE_STEPS_PER_DB) + 1;
  const moved = (dbwHz: number, steps: number): number =>
    steps === 0 ? dbwHz : Math.round((dbwHz + steps / ADVICE_STEPS_PER_DB) * 1e9) / 1e9;

  let best: { down: number; up: number } | undefined;
  for (const { pjDbw, offsetDb } of rungs) {
    const down = stepsPast(minDbwHz + offsetDb - pjDbw);
    const up = rule === "literal" ? stepsPast(pjDbw - (maxDbwHz + offsetDb)) : 0;
    const canBeFiled = maxDbwHz + up / ADVICE_STEPS_PER_DB < underDbwHz;
    if (canBeFiled && (best === undefined || down + up < best.down + best.up)) best = { down, up };
  }
  if (best === undefined) return null;

  const pwr_ds_min = moved(minDbwHz, -best.down);
  const pwr_ds_max = moved(maxDbwHz, best.up);
  const altitude_km = crossings(rungs, rule, pwr_ds_min, pwr_ds_max).passKm;
  const change_db = (best.down + best.up) / ADVICE_STEPS_PER_DB;
  return altitude_km === null ? null : { pwr_ds_min, pwr_ds_max, change_db, altitude_km };
}

export function examineEmission(
  emission: Emission,
  table: LimitTable,
  { masks, passRule }: Parameters,
  isSingleEmission: boolean,
): EmissionResult {
  const result = notExamined(emission, emission.fault ?? "invalid-value");
  const { bandwidth_mhz, pwr_ds_min, pwr_ds_max } = result;
  if (bandwidth_mhz === null) return result;
  const rungs = table.rows.map(({ altitude_km: altitudeKm, pj_dbw: pjDbw }) => ({
    altitudeKm,
    pjDbw,
    offsetDb: bandwidthDbHz(masks, altitudeKm, bandwidth_mhz),
  }));
  const allowedDbwHz = rungs.map(({ pjDbw, offsetDb }) => pjDbw - offsetDb);
  result.allowed_density_dbw_hz = allowedDbwHz.map(roundedDownDb);
  if (emission.fault !== undefined || pwr_ds_min === null || pwr_ds_max === null) return result;

  const { passKm, minPowerKm, fullPowerKm } = crossings(rungs, passRule, pwr_ds_min, pwr_ds_max);
  const outcome = passKm === null ? "fail" : "pass";
  result.min_power_from_km = minPowerKm;
  result.full_power_from_km = fullPowerKm;
  result.margin_db = roundedMarginDb(Math.max(...allowedDbwHz) - pwr_ds_min);
  if (outcome === "fail") result.advice = adviceOn(emission, rungs, passRule);

  if (!isSingleEmission && isNarrow(table, bandwidth_mhz)) {
    result.reason = "single-emission-unconfirmed";
    result.if_confirmed = outcome;
  } else {
    const failure = minPowerKm === null ? "power-too-high" : "range-misses-limit";
    result.outcome = outcome;
    result.lowest_altitude_km = passKm;
    result.reason = outcome === "pass" ? null : failure;
  }
  return result;
}
