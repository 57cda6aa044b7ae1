import type { PROBLEM_CODES, Problem, ProblemCode } from "../../../schemas/problem.js";
import type { GroupResult, NetworkResult } from "../../../schemas/result.js";
import { elevationDegOf } from "../../itu/rules.js";
import { findingIfConfirmed } from "../../itu/s2158-power.js";
import { listsBy } from "../../support/lists.js";
import { distinct, listed } from "./document.js";

// Which warnings can turn a finding, and so stand beside it in the summary.

type WarningCode = {
  [Code in ProblemCode]: (typeof PROBLEM_CODES)[Code] extends "warning" ? Code : never;
}[ProblemCode];

/** Why the findings of some groups may not hold. */
export interface Doubt {
  readonly why: string;
  readonly groups: readonly GroupResult[];
}

/** Makes a doubt of all the problems of one code. It may have no group. */
type Rule = (problems: readonly Problem[], result: NetworkResult) => Doubt;

/** The groups that these problems start with: "Group 7: …", "Group 7, emission 2: …". */
function namedIn(problems: readonly Problem[], { groups }: NetworkResult): GroupResult[] {
  // An id may itself hold a comma or a colon, so each place where it could end is tried.
  const subjects = new Set(
    problems.flatMap(({ message }) =>
      [...message.matchAll(/: |, emission | has /g)].map(({ index }) => message.slice(0, index)),
    ),
  );
  return groups.filter(({ grp_id }) => subjects.has(`Group ${grp_id}`));
}

const ofNamed =
  (why: string, canTurn: (group: GroupResult) => boolean = () => true): Rule =>
  (problems, result) => ({ why, groups: namedIn(problems, result).filter(canTurn) });

const ofGroups =
  (why: string, canTurn: (group: GroupResult) => boolean = () => true): Rule =>
  (_, { groups }) => ({ why, groups: groups.filter(canTurn) });

/** One passing emission is enough, so another that might pass turns nothing. */
const hasNoPass = ({ finding }: GroupResult): boolean => finding !== "favourable";

const lowElevation: Rule = (_, { groups, parameters }) => {
  const low = groups.flatMap((group) => {
    const [lowestDeg, usedDeg] = [group.lowest_elevation_deg, elevationDegOf(group, parameters)];
    return lowestDeg !== null && lowestDeg < usedDeg ? { group, lowestDeg, usedDeg } : [];
  });
  const lowestDeg = low.reduce((deg, one) => Math.min(deg, one.lowestDeg), Infinity);
  const used = listed(distinct(low.map(({ usedDeg }) => `${usedDeg}°`)), 3);
  return {
    why: `the satellite is as low as ${lowestDeg.toFixed(1)}° over the service area, but the finding holds only down to an elevation of ${used}`,
    groups: low.map(({ group }) => group),
  };
};

/** A higher one that is filed leaves the finding on the safe side. */
const lowerFiledElevation: Rule = (_, { groups, parameters: { minElevationDeg } }) => {
  const lower = groups.filter(({ aesim_elev_min = Infinity }) => aesim_elev_min < minElevationDeg);
  const filed = listed(distinct(lower.map(({ aesim_elev_min }) => `${aesim_elev_min ?? ""}°`)), 3);
  return {
    why: `a minimum elevation of ${filed} is filed, but the finding holds only down to ${minElevationDeg}°. To examine the filed one, set elevation=filed`,
    groups: lower,
  };
};

/** No step of the test reads these. */
const BESIDE_THE_TEST =
  /^(tgt_)?(ntc|grp)_id$|_name$|^(adm|wic_no|wic_part|fdg_reg|aesim_elev_min)$/;

const implausibleValue: Rule = (all, result) => {
  const problems = all.filter(({ field }) => !BESIDE_THE_TEST.test(field));
  const named = new Set(namedIn(problems, result));
  // A doubt on an antenna is told once, with the first group that has it.
  const antennasOf = ({ stations }: GroupResult): string[] =>
    stations.map(({ gain, pattern, stn_name }) => JSON.stringify([gain, pattern || stn_name]));
  const onGain = problems.filter(({ field }) => field === "gain");
  const doubted = namedIn(onGain, result).flatMap((group) =>
    antennasOf(group).filter((_, i) =>
      onGain.some(({ message }) =>
        message.includes(`gain is ${group.stations[i]?.gain ?? ""} dBi`),
      ),
    ),
  );
  const isOfAll = problems.some(({ message }) => !message.startsWith("Group "));
  return {
    why: `an implausible value of ${listed(distinct(problems.map(({ field }) => field || "a field")), 4)} was used as given`,
    groups: result.groups.filter(
      (group) =>
        isOfAll || named.has(group) || antennasOf(group).some((one) => doubted.includes(one)),
    ),
  };
};

const suspectColumn: Rule = (problems, { groups }) => ({
  why: `a column that was not read may hold ${listed(distinct(problems.map(({ field }) => field)), 3)}`,
  groups,
});

/**
 * Every warning is classed here, the gravest first, with the one remark of less severity that can
 * turn a finding. Null is for one that turns none.
 */
const RULES: Readonly<Record<WarningCode | "elevation-differs", Rule | null>> = {
  "low-elevation": lowElevation,
  "elevation-differs": lowerFiledElevation,
  "suspect-eirp": ofNamed(
    "the densities look like e.i.r.p., and were examined as power at the antenna's input",
  ),
  "eirp-gain-above-peak": ofNamed(
    "the e.i.r.p. was converted with more gain than the pattern has, so the power may be higher than was examined",
  ),
  "implausible-value": implausibleValue,
  "suspect-column": suspectColumn,
  "elevation-assumed": ofGroups(
    "no minimum elevation is filed, so that of the parameters was used",
    ({ aesim_elev_min }) => aesim_elev_min === undefined,
  ),
  "frequency-assumed": ofGroups(
    "no frequency is filed, so the top of the band was used",
    ({ frequency_from }) => frequency_from === "assumed",
  ),
  "uneven-rows": ofNamed(
    "the rows are uneven, so emissions may have been paired with the wrong stations or frequencies",
  ),
  "possibly-cut": ofGroups("the file may be cut short in its last value"),
  "orphan-rows": ofGroups("the file has rows of no known group, which may belong here"),
  "could-meet-limits": ofNamed(
    "an emission fails the literal test although its minimum power meets the limits",
    hasNoPass,
  ),
  "no-minimum-density": ofNamed(
    "an emission has no minimum density, and might pass with one",
    hasNoPass,
  ),
  "single-emission-unconfirmed": ofGroups(
    "confirming Note 2 would change the finding",
    ({ emissions, finding }) => findingIfConfirmed(emissions) !== finding,
  ),
  // The group has no finding, and is listed as not examined.
  "pattern-in-attachment": null,
  // Findings keep to Table 7, so this stands beside that table.
  "far-lobe": null,
  // These are about no group.
  "no-groups": null,
  "missing-glyph": null,
  // These are about the run or the register. No network's result holds them.
  "confirmation-unused": null,
  "confirmation-ambiguous": null,
  "records-differ": null,
  "groups-absent": null,
};

/** A group that an error bars has no finding to turn. */
export function findingDoubts(result: NetworkResult): Doubt[] {
  const byCode = listsBy(result.problems, ({ code }): string => code);
  return Object.entries(RULES).flatMap(([code, rule]) => {
    const problems = byCode.get(code);
    if (rule === null || problems === undefined) return [];
    const { why, groups } = rule(problems, result);
    const examined = groups.filter(({ table_id }) => table_id !== null);
    return examined.length === 0 ? [] : { why, groups: examined };
  });
}
