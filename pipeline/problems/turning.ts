import type { PROBLEM_CODES, Problem, ProblemCode } from "../../schemas/problem.js";
import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import { elevationDegOf } from "../itu/rules.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { append, distinct, listsBy } from "../support/lists.js";
import { listed } from "../support/text.js";
import { groupIdsOf } from "./subject.js";

// Which warnings can turn a finding. Whatever shows a finding asks here, and shows these before it.

type WarningCode = {
  [Code in ProblemCode]: (typeof PROBLEM_CODES)[Code] extends "warning" ? Code : never;
}[ProblemCode];

type Examined = Pick<NetworkResult, "groups" | "problems" | "parameters">;

/** The problems of one code in one network, and the groups whose findings they can turn. */
export interface TurningWarning {
  readonly code: ProblemCode;
  /** The reason in brief, as a clause. */
  readonly why: string;
  readonly groups: readonly GroupResult[];
  readonly problems: readonly Problem[];
  /** The reason for one of the groups, with that group's own figures. */
  readonly whyFor: (group: GroupResult) => string;
}

interface Rule {
  readonly why: string | ((turning: Examined) => string);
  /** Without it, the problem can turn the finding of every group that it is about. */
  readonly canTurn?: (group: GroupResult, problem: Problem, result: Examined) => boolean;
}

const degrees = (all: readonly (number | undefined)[]): string =>
  listed(distinct(all.map((deg) => `${deg ?? ""}°`)), 3);

const fieldsOf = ({ problems }: Examined): string =>
  listed(distinct(problems.map(({ field }) => field || "a field")), 4);

function lowElevationWords({ groups, parameters }: Examined): string {
  const lowestDeg = groups.reduce((deg, one) => Math.min(deg, one.lowest_elevation_deg ?? deg), 90);
  const used = degrees(groups.map((group) => elevationDegOf(group, parameters)));
  return `the satellite is as low as ${lowestDeg.toFixed(1)}° over the service area, but the finding holds only down to an elevation of ${used}`;
}

/** One passing emission is enough, so another that might pass turns nothing. */
const hasNoPass = ({ finding }: GroupResult): boolean => finding !== "favourable";

/** The fields that no step of the test reads. A grp_id decides which emissions are one group. */
const UNTESTED =
  /_name$|^(ntc_id|tgt_ntc_id|tgt_grp_id|adm|wic_no|wic_part|fdg_reg|aesim_elev_min)$/;

/**
 * Every warning is classed here, the gravest first, with the one info that can turn a finding.
 * Null is for a warning that turns none.
 */
const RULES: Readonly<Record<WarningCode | "elevation-differs", Rule | null>> = {
  "low-elevation": { why: lowElevationWords },
  "elevation-differs": {
    why: ({ groups, parameters }) =>
      `a minimum elevation of ${degrees(groups.map((one) => one.aesim_elev_min))} is filed, but the finding holds only down to ${parameters.minElevationDeg}°. To examine the filed one, set elevation=filed`,
    // A higher elevation than was examined leaves the finding on the safe side.
    canTurn: ({ aesim_elev_min = 90 }, _, { parameters }) =>
      aesim_elev_min < parameters.minElevationDeg,
  },
  "suspect-eirp": {
    why: "the densities look like e.i.r.p. or a note suggests it, and they were examined as power at the antenna's input",
  },
  "suspect-table": { why: "a vendor's table may hold something else than it was read as" },
  "eirp-gain-above-peak": {
    why: "the e.i.r.p. was converted with more gain than the pattern has, so the power may be higher than was examined. Examine it again with this version",
  },
  "implausible-value": {
    why: (turning) =>
      `an implausible value of ${fieldsOf(turning)}, or one that may be in another unit, was used as given`,
    canTurn: (_, { field }) => !UNTESTED.test(field),
  },
  "suspect-column": {
    why: (turning) => `a column that was not read may hold ${fieldsOf(turning)}`,
  },
  "elevation-assumed": { why: "no minimum elevation is filed, so that of the parameters was used" },
  "frequency-assumed": { why: "no frequency is filed, so the top of the band was used" },
  "uneven-rows": {
    why: "the rows are uneven, so emissions may have been paired with the wrong stations or frequencies",
  },
  "possibly-cut": { why: "the file may be cut short in its last value" },
  "possibly-uncalculated": {
    why: "the sheet's formulas may never have been calculated, so values or rows may be missing",
  },
  "hidden-rows": { why: "the sheet has hidden rows, which were examined with the rest" },
  "suspect-mark": {
    why: 'a mark for no value or for "as above" was read as a name, so rows may be in the wrong group',
  },
  "orphan-rows": { why: "the file has rows of no known group, which may belong here" },
  "could-meet-limits": {
    why: "an emission fails the literal test although its minimum power meets the limits",
    canTurn: hasNoPass,
  },
  "no-minimum-density": {
    why: "an emission has no minimum density, and might pass with one",
    canTurn: hasNoPass,
  },
  "single-emission-unconfirmed": {
    why: "confirming Note 2 would change the finding",
    canTurn: ({ emissions, finding }) => findingIfConfirmed(emissions) !== finding,
  },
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

/** The codes that can turn a finding, the gravest first. */
export const TURNING_CODES = Object.entries(RULES).flatMap(([code, rule]) =>
  rule === null ? [] : (code as keyof typeof RULES),
);

/** The warnings that can turn a finding of this network, the gravest first. */
export function turningWarnings(result: Examined): TurningWarning[] {
  const byCode = listsBy(result.problems, ({ code }) => code);
  // A group that an error bars has no finding to turn.
  const examined = result.groups.filter(({ table_id }) => table_id !== null);
  const byId = listsBy(examined, ({ grp_id }) => grp_id);
  return TURNING_CODES.flatMap((code) => {
    const { why, canTurn = () => true } = RULES[code] as Rule;
    const turned = new Map<GroupResult, Problem[]>();
    const problems = (byCode.get(code) ?? []).filter((problem) => {
      const named = groupIdsOf(problem)?.flatMap((id) => byId.get(id) ?? []) ?? examined;
      const own = named.filter((group) => canTurn(group, problem, result));
      for (const group of own) append(turned, group, problem);
      return own.length > 0;
    });
    if (problems.length === 0) return [];
    const groups = examined.filter((group) => turned.has(group));
    const words = (some: Omit<Examined, "parameters">): string =>
      typeof why === "string" ? why : why({ ...some, parameters: result.parameters });
    const whyFor = (group: GroupResult): string =>
      words({ groups: [group], problems: turned.get(group) ?? [] });
    return { code, why: words({ groups, problems }), groups, problems, whyFor };
  });
}

/** For each group whose finding a warning can turn, the reasons, the gravest first. */
export function reasonsByGroup(result: Examined): Map<GroupResult, string[]> {
  const reasons = new Map<GroupResult, string[]>();
  for (const { groups, whyFor } of turningWarnings(result))
    for (const group of groups) append(reasons, group, whyFor(group));
  return reasons;
}
