import type { Emission } from "../../schemas/filing.js";
import type { Masks, Parameters } from "../../schemas/parameters.js";
import type { ProblemCode } from "../../schemas/problem.js";
import type { Advice, EmissionResult, LimitTable } from "../../schemas/result.js";
import { emissionBandwidthMhz } from "../itu/designator.js";
import { maximumUnderDbwHz } from "../itu/eirp.js";
import { bandwidthDbHz, passes, roundedDownDb, roundedMarginDb } from "../itu/s2158-power.js";

interface Rung {
  readonly altitudeKm: number;
  readonly pjDbw: number;
  /** What turns a density into a power there. */
  readonly offsetDb: number;
}

/** Table 7 as an emission of one bandwidth meets it. */
interface Ladder {
  readonly rungs: readonly Rung[];
  readonly allowedDbwHz: number[];
  /** The highest P_j as a density, unrounded. */
  readonly highestDbwHz: number;
}

/** The lowest altitude at which each comparison holds. */
interface Crossings {
  passKm: number | null;
  minPowerKm: number | null;
  fullPowerKm: number | null;
}

const ADVICE_STEPS_PER_DB = 10;

/** Note 2: whether an emission is narrower than a reference bandwidth under which it is examined. */
export const isNarrow = ({ rows }: LimitTable, bandwidthMhz: number): boolean =>
  rows.some(({ ref_bandwidth_mhz }) => bandwidthMhz < ref_bandwidth_mhz);

function ladderOf({ rows }: LimitTable, masks: Masks, bandwidthMhz: number): Ladder {
  const rungs: Rung[] = [];
  const allowedDbwHz: number[] = [];
  let highestDbwHz = -Infinity;
  for (const { altitude_km: altitudeKm, pj_dbw: pjDbw } of rows) {
    const offsetDb = bandwidthDbHz(masks, altitudeKm, bandwidthMhz);
    rungs.push({ altitudeKm, pjDbw, offsetDb });
    allowedDbwHz.push(roundedDownDb(pjDbw - offsetDb));
    highestDbwHz = Math.max(highestDbwHz, pjDbw - offsetDb);
  }
  return { rungs, allowedDbwHz, highestDbwHz };
}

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

/** S.2158-0 Annex § 3.3 iii) c) and d): tests emissions against one Table 7. */
export class Table8 {
  constructor(
    private readonly table: LimitTable,
    private readonly parameters: Parameters,
  ) {}

  #crossings({ rungs }: Ladder, minDbwHz: number, maxDbwHz: number): Crossings {
    const found: Crossings = { passKm: null, minPowerKm: null, fullPowerKm: null };
    for (const { altitudeKm, pjDbw, offsetDb } of rungs) {
      const minDbw = minDbwHz + offsetDb;
      const maxDbw = maxDbwHz + offsetDb;
      if (passes(this.parameters.passRule, minDbw, pjDbw, maxDbw)) found.passKm ??= altitudeKm;
      if (pjDbw > minDbw) found.minPowerKm ??= altitudeKm;
      if (pjDbw >= maxDbw) found.fullPowerKm ??= altitudeKm;
    }
    return found;
  }

  /** Widens the range by the fewest steps that take in P_j at some altitude; of equals, the lowest. */
  #advice(ladder: Ladder, minDbwHz: number, maxDbwHz: number, underDbwHz: number): Advice | null {
    const stepsPast = (gapDb: number): number =>
      gapDb < 0 ? 0 : Math.floor(gapDb * ADVICE_STEPS_PER_DB) + 1;
    const moved = (dbwHz: number, steps: number): number =>
      steps === 0 ? dbwHz : Math.round((dbwHz + steps / ADVICE_STEPS_PER_DB) * 1e9) / 1e9;
    const needsMaximum = this.parameters.passRule === "literal";

    let best: { down: number; up: number } | undefined;
    for (const { pjDbw, offsetDb } of ladder.rungs) {
      const down = stepsPast(minDbwHz + offsetDb - pjDbw);
      const up = needsMaximum ? stepsPast(pjDbw - (maxDbwHz + offsetDb)) : 0;
      const canBeFiled = maxDbwHz + up / ADVICE_STEPS_PER_DB < underDbwHz;
      if (canBeFiled && (best === undefined || down + up < best.down + best.up)) {
        best = { down, up };
      }
    }
    if (best === undefined) return null;

    const pwr_ds_min = moved(minDbwHz, -best.down);
    const pwr_ds_max = moved(maxDbwHz, best.up);
    const altitude_km = this.#crossings(ladder, pwr_ds_min, pwr_ds_max).passKm;
    const change_db = (best.down + best.up) / ADVICE_STEPS_PER_DB;
    return altitude_km === null ? null : { pwr_ds_min, pwr_ds_max, change_db, altitude_km };
  }

  examine(emission: Emission, isSingleEmission: boolean): EmissionResult {
    const result = notExamined(emission, emission.fault ?? "invalid-value");
    const { bandwidth_mhz, pwr_ds_min, pwr_ds_max } = result;
    if (bandwidth_mhz === null) return result;
    const ladder = ladderOf(this.table, this.parameters.masks, bandwidth_mhz);
    result.allowed_density_dbw_hz = ladder.allowedDbwHz;
    if (emission.fault !== undefined || pwr_ds_min === null || pwr_ds_max === null) return result;

    const { passKm, minPowerKm, fullPowerKm } = this.#crossings(ladder, pwr_ds_min, pwr_ds_max);
    const outcome = passKm === null ? "fail" : "pass";
    result.min_power_from_km = minPowerKm;
    result.full_power_from_km = fullPowerKm;
    result.margin_db = roundedMarginDb(ladder.highestDbwHz - pwr_ds_min);
    if (outcome === "fail")
      result.advice = this.#advice(ladder, pwr_ds_min, pwr_ds_max, maximumUnderDbwHz(emission));

    if (!isSingleEmission && isNarrow(this.table, bandwidth_mhz)) {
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
}
