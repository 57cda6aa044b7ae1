import type { Group } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import { remark, type Remark } from "../../schemas/problem.js";
import type { EmissionResult, GroupResult } from "../../schemas/result.js";

/** What the reader of a group's finding should know besides. One warning of a kind per group. */
export function groupWarnings(filed: Group, result: GroupResult): Remark[] {
  const warnings: Remark[] = [];
  const group = `Group ${filed.grp_id}`;
  const withReason = (reason: EmissionResult["reason"]): EmissionResult[] =>
    result.emissions.filter((emission) => emission.reason === reason);
  const placeOf = (emission: EmissionResult): string | undefined =>
    filed.emissions[result.emissions.indexOf(emission)]?.location;

  if (result.frequency_from === "assumed") {
    const message = `${group} has no frequency, so 29.5 GHz, the tightest case, is assumed. File freq_mhz.`;
    warnings.push(remark("frequency-assumed", message, filed.location, "freq_mhz"));
  }

  const narrow = withReason("single-emission-unconfirmed");
  if (narrow[0] !== undefined) {
    const list = narrow.map((one) => `emission ${one.seq_no} would ${one.if_confirmed ?? ""}`);
    const message =
      `${group}: Note 2 is not confirmed for emissions narrower than the reference bandwidth. ` +
      `If it were, ${list.join(", ")}. Set single_emission to yes, or use --confirmed.`;
    const location = placeOf(narrow[0]);
    warnings.push(remark("single-emission-unconfirmed", message, location, "single_emission"));
  }

  const missed = withReason("range-misses-limit");
  if (missed[0] !== undefined) {
    const list = missed.map(
      (one) => `emission ${one.seq_no} from ${one.min_power_from_km ?? ""} km`,
    );
    const message =
      `${group}: P_j is never inside the filed range, yet the minimum power meets the limits ` +
      `(${list.join(", ")}). Widen the range, or see passRule=minimum-power.`;
    warnings.push(remark("could-meet-limits", message, placeOf(missed[0]), "pwr_ds_max"));
  }
  return warnings;
}

/** One warning for each service area from part of which the satellite is lower than ε. */
export function elevationWarnings(
  filed: readonly Group[],
  results: readonly GroupResult[],
  { minElevationDeg }: Parameters,
): Remark[] {
  const byElevation = new Map<number, { first: Group; count: number }>();
  filed.forEach((group, i) => {
    const elevationDeg = results[i]?.lowest_elevation_deg ?? Infinity;
    if (elevationDeg >= minElevationDeg) return;
    const seen = byElevation.get(elevationDeg) ?? { first: group, count: 0 };
    seen.count++;
    byElevation.set(elevationDeg, seen);
  });
  return [...byElevation].map(([elevationDeg, { first, count }]) => {
    const message =
      `Group ${first.grp_id}${count > 1 ? ` and ${count - 1} more` : ""}: the satellite is as low as ` +
      `${elevationDeg.toFixed(2)}° over the service area, under the ${minElevationDeg}° ` +
      `for which P_j holds. Check the bounds and long_nom, or lower minElevationDeg.`;
    return remark("low-elevation", message, first.location, "long_nom");
  });
}

/** A provisional id that a filed group already has would name two groups in one publication. */
export function idWarnings(filed: readonly Group[], derivedIds: readonly string[]): Remark[] {
  const provisional = new Set(derivedIds);
  return filed
    .filter(({ grp_id }) => provisional.has(grp_id))
    .map(({ grp_id, location }) => {
      const message = `Group ${grp_id}: a derived group has the same provisional id. Give this group another.`;
      return remark("implausible-value", message, location, "grp_id");
    });
}
