import type { Group } from "../../schemas/filing.js";
import { type Parameters, fuselageEndsDb } from "../../schemas/parameters.js";
import { problemIn, remark, type Problem, type Remark } from "../../schemas/problem.js";
import type { EmissionResult, GroupResult } from "../../schemas/result.js";
import { elevationDegOf } from "../itu/rules.js";
import { about, ofGroups } from "../problems/subject.js";

/** What the reader of a group's finding should know besides. One warning of a kind per group. */
export function groupWarnings(filed: Group, result: GroupResult): Remark[] {
  const warnings: Remark[] = [];
  const withReason = (reason: EmissionResult["reason"]): EmissionResult[] =>
    result.emissions.filter((emission) => emission.reason === reason);
  const placeOf = (emission: EmissionResult): string | undefined =>
    filed.emissions[result.emissions.indexOf(emission)]?.location;

  if (result.frequency_from === "assumed") {
    const message = `it has no frequency, so ${result.frequency_ghz ?? ""} GHz, the tightest case, is assumed. File freq_mhz.`;
    warnings.push(remark("frequency-assumed", message, filed.location, "freq_mhz"));
  }

  const narrow = withReason("single-emission-unconfirmed");
  if (narrow[0] !== undefined) {
    const list = narrow.map((one) => `emission ${one.seq_no} would ${one.if_confirmed ?? ""}`);
    const message =
      `Note 2 is not confirmed for emissions narrower than the reference bandwidth. ` +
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
      `P_j is never inside the filed range, yet the minimum power meets the limits ` +
      `(${list.join(", ")}). Widen the range, or see passRule=minimum-power.`;
    warnings.push(remark("could-meet-limits", message, placeOf(missed[0]), "pwr_ds_max"));
  }
  return warnings.map((one) => about({ grp_id: filed.grp_id }, one));
}

/** What a shared warning needs of a group, whether filed or examined. */
type AnyGroup = Pick<Group, "grp_id" | "aesim_elev_min"> &
  Partial<Pick<Group, "location" | "fault">>;

/** Joins a remark that several groups share into one, at the location of the first of them. */
export class SharedRemarks {
  readonly #said = new Map<string, { remark: Remark; ids: Set<string> }>();

  /** @param what Equal for the remarks that are to be one. */
  add(what: string, grp_id: string, remark: Remark): void {
    const said = this.#said.get(what) ?? { remark, ids: new Set() };
    this.#said.set(what, said);
    said.ids.add(grp_id);
  }

  get all(): Remark[] {
    return [...this.#said.values()].map(({ remark, ids }) => about(ofGroups([...ids]), remark));
  }
}

/** The satellite is lower than ε somewhere in the service area. */
function lowElevation(group: AnyGroup, lowestDeg: number, parameters: Parameters): Remark | null {
  const usedDeg = elevationDegOf(group, parameters);
  if (lowestDeg >= usedDeg) return null;
  const remedy = usedDeg === parameters.minElevationDeg ? "minElevationDeg" : "aesim_elev_min";
  const message =
    `the satellite is as low as ${lowestDeg.toFixed(2)}° over the service area, under the ${usedDeg}° ` +
    `for which P_j holds. Check the bounds and long_nom, or lower ${remedy}.`;
  return remark("low-elevation", message, group.location, "long_nom");
}

/** ε is not an elevation that the group has filed. */
function otherElevation(
  group: AnyGroup,
  { minElevationDeg, elevation }: Parameters,
): Remark | null {
  const { aesim_elev_min: filedDeg, fault, location } = group;
  if (elevation === "filed") {
    if (filedDeg !== undefined || fault !== undefined) return null;
    const message = `no minimum elevation is filed, so the ${minElevationDeg}° of minElevationDeg is used. File aesim_elev_min.`;
    return remark("elevation-assumed", message, location, "aesim_elev_min");
  }
  if (filedDeg === undefined || filedDeg === minElevationDeg) return null;
  const risk = filedDeg < minElevationDeg ? ", so the finding may not hold" : "";
  const message = `a minimum elevation of ${filedDeg}° is filed, and ${minElevationDeg}° is used${risk}. To use the filed one, set elevation=filed.`;
  return remark("elevation-differs", message, location, "aesim_elev_min");
}

export function elevationWarnings(
  filed: readonly AnyGroup[],
  results: readonly GroupResult[],
  parameters: Parameters,
): Remark[] {
  const [lows, others] = [new SharedRemarks(), new SharedRemarks()];
  filed.forEach((group, i) => {
    const low = lowElevation(group, results[i]?.lowest_elevation_deg ?? Infinity, parameters);
    if (low) lows.add(low.message, group.grp_id, low);
    const other = otherElevation(group, parameters);
    if (other) others.add(other.message, group.grp_id, other);
  });
  return [...lows.all, ...others.all];
}

const patternWarning = ([name, message]: [string, string]): Remark =>
  remark("suspect-table", message, "the parameters", `patterns.${name}`);

/**
 * What is odd in the parameters. A run counts these once.
 * @param pattern The gain table that is used, if one is.
 */
export function parameterWarnings(
  { fuselage, fuselageWarning, patternWarnings = {} }: Parameters,
  pattern?: string,
): Remark[] {
  const warnings = Object.entries(patternWarnings)
    .filter(([name]) => name === pattern)
    .map(patternWarning);
  if (fuselageWarning !== undefined)
    warnings.push(remark("suspect-table", fuselageWarning, "the parameters", "fuselage"));
  // A fuselage that amplifies is more likely a table of gains, with the wrong sign.
  const negative = fuselageEndsDb(fuselage).find(({ lossDb }) => lossDb < -1e-9);
  if (negative === undefined) return warnings;
  const message = `The fuselage loss is ${Number(negative.lossDb.toFixed(2))} dB at ${negative.gammaDeg}°, and is used as it is. A loss is positive: check its sign.`;
  return [...warnings, remark("implausible-value", message, "the parameters", "fuselage")];
}

/**
 * The parameters' warnings for a whole run, or for the groups of one network. There, the warning of
 * a gain table names the groups that use it.
 */
export function parameterProblems(
  parameters: Parameters,
  groups?: readonly GroupResult[],
): Problem[] {
  const ofPatterns = Object.entries(parameters.patternWarnings ?? {}).flatMap((entry) => {
    const grp_ids = groups
      ?.filter(({ stations }) => stations.some(({ examined_as }) => examined_as === entry[0]))
      .map(({ grp_id }) => grp_id);
    return grp_ids?.length === 0 ? [] : { ...patternWarning(entry), grp_ids };
  });
  return [...ofPatterns, ...parameterWarnings(parameters)].map((one) =>
    problemIn("parameters", one),
  );
}

/** A provisional id that a filed group already has would name two groups in one publication. */
export function idWarnings(filed: readonly Group[], results: readonly GroupResult[]): Remark[] {
  const provisional = new Set(results.map(({ derived_grp_id }) => derived_grp_id));
  return filed
    .filter(({ grp_id }) => provisional.has(grp_id))
    .map(({ grp_id, location }) => {
      const message = "a derived group has the same provisional id. Give this group another.";
      return about({ grp_id }, remark("implausible-value", message, location, "grp_id"));
    });
}
