import type { Masks, Parameters } from "../../schemas/parameters.js";
import type { EmissionResult, LimitRow } from "../../schemas/result.js";
import type { Finding, Outcome } from "../../schemas/vocabulary.js";

// The quantities of Table 8. A result stores what they are made from, so the examination, the
// plots and the explanations all derive them here and cannot disagree.

/** Whether Table 5, and not Table 6, holds at this altitude. */
export function isUnderTable5(masks: Masks, altitudeKm: number): boolean {
  return altitudeKm <= masks.boundaryKm;
}

/**
 * S.2158-0 Annex § 3.3 iii) c): 10 log BW, which turns a density into a power in the reference
 * bandwidth. Table 5 takes its whole reference bandwidth even for a narrower emission.
 */
export function bandwidthDbHz(masks: Masks, altitudeKm: number, emissionMhz: number): number {
  const bandwidthMhz = isUnderTable5(masks, altitudeKm)
    ? masks.table5.refBandwidthMhz
    : Math.min(emissionMhz, masks.table6.refBandwidthMhz);
  return 10 * Math.log10(bandwidthMhz * 1e6);
}

/** § 3.3 iii) d). Both inequalities are strict. */
export function passes(
  passRule: Parameters["passRule"],
  minDbw: number,
  pjDbw: number,
  maxDbw: number,
): boolean {
  return pjDbw > minDbw && (passRule === "minimum-power" || maxDbw > pjDbw);
}

/** An emission's range of power at one altitude, beside the limit there. */
export interface PowerRange {
  altitude_km: number;
  pj_dbw: number;
  min_dbw: number;
  max_dbw: number;
  passes: boolean;
}

/** One range for each row of Table 7, or none if the emission lacks a value. */
export function powerRanges(
  emission: { bandwidth_mhz: number | null; pwr_ds_min: number | null; pwr_ds_max: number | null },
  rows: readonly LimitRow[],
  { masks, passRule }: Parameters,
): PowerRange[] {
  const { bandwidth_mhz, pwr_ds_min, pwr_ds_max } = emission;
  if (bandwidth_mhz === null || pwr_ds_min === null || pwr_ds_max === null) return [];
  return rows.map(({ altitude_km, pj_dbw }) => {
    const offsetDb = bandwidthDbHz(masks, altitude_km, bandwidth_mhz);
    const [min_dbw, max_dbw] = [pwr_ds_min + offsetDb, pwr_ds_max + offsetDb];
    return {
      altitude_km,
      pj_dbw,
      min_dbw,
      max_dbw,
      passes: passes(passRule, min_dbw, pj_dbw, max_dbw),
    };
  });
}

/** Whether an emission was set against P_j, for its outcome or for the one it has once confirmed. */
export const wasCompared = ({ outcome, if_confirmed }: EmissionResult): boolean =>
  outcome !== "not-examined" || if_confirmed !== null;

/** § 3.3 iii) e). */
function findingFrom(outcomes: readonly Outcome[]): Finding {
  if (outcomes.includes("pass")) return "favourable";
  return outcomes.length > 0 && !outcomes.includes("not-examined")
    ? "unfavourable"
    : "not-examined";
}

export const findingOf = (emissions: readonly EmissionResult[]): Finding =>
  findingFrom(emissions.map(({ outcome }) => outcome));

/** A group's finding once Note 2 is confirmed. */
export const findingIfConfirmed = (emissions: readonly EmissionResult[]): Finding =>
  findingFrom(emissions.map(({ outcome, if_confirmed }) => if_confirmed ?? outcome));

/** A margin as it is stored: two decimals, and never −0. */
export const roundedMarginDb = (db: number): number => Math.round(db * 100) / 100 + 0;

/** A power to fly by. It is rounded down, so that an aircraft which keeps to it is within the limits. */
export const roundedDownDb = (db: number): number => Math.floor(db * 1e3) / 1e3;
