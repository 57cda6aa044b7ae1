import type { Group } from "../../schemas/filing.js";
import { type Parameters, fuselageEndsDb } from "../../schemas/parameters.js";
import { remark, type Remark, type ProblemCode } from "../../schemas/problem.js";
import type { EmissionResult, GroupResult } from "../../schemas/result.js";
import { elevationDegOf } from "../itu/rules.js";
import { append } from "../support/lists.js";

/** What the reader of a group's finding should know besides. One warning of a kind per group. */
export function groupWarnings(filed: Group, result: GroupResult): Remark[] {
  const warnings: Remark[] = [];
  const group = `Group ${filed.grp_id}`;
  const withReason = (reason: EmissionResult["reason"]): EmissionResult[] =>
    result.emissions.filter((emission) => emission.reason === reason);
  const placeOf = (emission: EmissionResult): string | undefined =>
    filed.emissions[result.emissions.indexOf(emission)]?.location;

  if (result.frequency_from === "assumed") {
    const message = `${group} has no frequency, so ${result.frequency_ghz ?? ""} GHz, the tightest case, is assumed. File freq_mhz.`;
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

/** What a shared warning needs of a group, whether filed or examined. */
type Subject = Pick<Group, "grp_id" | "aesim_elev_min"> &
  Partial<Pick<Group, "location" | "fault">>;

/** "Group 7", or "Group 7 and 2 more". */
export const groupsWords = ([first, ...more]: readonly Subject[]): string =>
  `Group ${first?.grp_id ?? ""}${more.length > 0 ? ` and ${more.length} more` : ""}`;

/** One remark for each thing that `say` has to say, with the groups that it says it of. */
function gathered(
  filed: readonly Subject[],
  code: ProblemCode,
  field: string,
  say: (group: Subject, i: number) => string | undefined,
): Remark[] {
  const byWords = new Map<string, Subject[]>();
  filed.forEach((group, i) => {
    const words = say(group, i);
    if (words !== undefined) append(byWords, words, group);
  });
  return [...byWords].map(([words, groups]) =>
    remark(code, `${groupsWords(groups)}: ${words}`, groups[0]?.location, field),
  );
}

/** Where the satellite is lower than ε, and where ε is not the elevation that is filed. */
export function elevationWarnings(
  filed: readonly Subject[],
  results: readonly GroupResult[],
  parameters: Parameters,
): Remark[] {
  const { minElevationDeg, elevation } = parameters;
  const low = gathered(filed, "low-elevation", "long_nom", (group, i) => {
    const [lowestDeg, usedDeg] = [
      results[i]?.lowest_elevation_deg ?? Infinity,
      elevationDegOf(group, parameters),
    ];
    if (lowestDeg >= usedDeg) return undefined;
    const remedy = usedDeg === minElevationDeg ? "minElevationDeg" : "aesim_elev_min";
    return (
      `the satellite is as low as ${lowestDeg.toFixed(2)}° over the service area, under the ${usedDeg}° ` +
      `for which P_j holds. Check the bounds and long_nom, or lower ${remedy}.`
    );
  });
  const unused =
    elevation === "filed"
      ? gathered(filed, "elevation-assumed", "aesim_elev_min", ({ aesim_elev_min, fault }) =>
          aesim_elev_min === undefined && fault === undefined
            ? `no minimum elevation is filed, so the ${minElevationDeg}° of minElevationDeg is used. File aesim_elev_min.`
            : undefined,
        )
      : gathered(
          filed,
          "elevation-differs",
          "aesim_elev_min",
          ({ aesim_elev_min: filedDeg = minElevationDeg }) =>
            filedDeg === minElevationDeg
              ? undefined
              : `a minimum elevation of ${filedDeg}° is filed, and ${minElevationDeg}° is used${filedDeg < minElevationDeg ? ", so the finding may not hold" : ""}. To use the filed one, set elevation=filed.`,
        );
  return [...low, ...unused];
}

/** A fuselage that amplifies is more likely a table of gains, with the wrong sign. */
export function fuselageWarnings({ fuselage }: Parameters): Remark[] {
  const negative = fuselageEndsDb(fuselage).find(({ lossDb }) => lossDb < -1e-9);
  if (negative === undefined) return [];
  const message = `The fuselage loss is ${Number(negative.lossDb.toFixed(2))} dB at ${negative.gammaDeg}°, and is used as it is. A loss is positive: check its sign.`;
  return [remark("implausible-value", message, "the parameters", "fuselage")];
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
