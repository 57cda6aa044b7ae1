import type { Network } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Problem } from "../../schemas/problem.js";
import type {
  EmissionResult,
  GroupResult,
  LimitTable,
  NetworkResult,
} from "../../schemas/result.js";
import type { Finding, Status } from "../../schemas/vocabulary.js";
import { elevationDegOf } from "../itu/rules.js";
import {
  findingIfConfirmed,
  powerRanges,
  wasCompared,
  type PowerRange,
} from "../itu/s2158-power.js";
import { problemsOfGroup } from "../problems/subject.js";
import { turningWarnings, type TurningWarning } from "../problems/turning.js";
import { statusesIn } from "../register/status.js";
import { byNetwork } from "../store/csv-records.js";
import { FinishedResults } from "../store/finished-results.js";
import { CannotRunError } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { quoted } from "../support/text.js";
import { reasonWords } from "../write/result-words.js";
import { isChosen, onlyRecord, type RecordChoice } from "./choice.js";
import {
  targetOf,
  whatToFile,
  type Question,
  type Target,
  type WhatToFile,
} from "./what-to-file.js";

/** Which group is meant. The rest is needed only where several networks have that id. */
export interface GroupChoice extends RecordChoice, Question {
  /** A filed group's id, or that of the group derived from it. */
  readonly group: string;
  /** The seq_no of the one emission to give a verdict on. */
  readonly emission?: string | number;
}

export interface Verdict {
  readonly seq_no: string;
  /** Its place in `group.emissions` and in `ranges`. */
  readonly index: number;
  /** Its outcome, reason and advice, to follow "Emission N". */
  readonly words: string;
  /** Null if nothing was asked, or if a fault in the filing leaves no answer. */
  readonly what_to_file: WhatToFile | null;
}

/** All that a group's finding follows from. */
export interface Explanation {
  readonly source: string;
  readonly network: Network;
  /** Whether a later record or a modification has superseded this group. */
  readonly status: Status;
  readonly parameters: Parameters;
  readonly group: GroupResult;
  readonly table: LimitTable | null;
  /** For each emission of the group, its range of power beside P_j at each altitude. */
  readonly ranges: PowerRange[][];
  /** The problems of the group, and those of its notice, its source and the parameters. */
  readonly problems: Problem[];
  /** The problems that can turn its finding, by code and the gravest first. */
  readonly warnings: Pick<TurningWarning, "code" | "why" | "problems">[];
  /** ε: the minimum elevation at which this group was examined. */
  readonly elevation_deg: number;
  readonly finding_if_confirmed: Finding;
  /** The altitude and margin that were asked for, if either was. */
  readonly target: Target | null;
  /** For the emission that was chosen, or else for each. */
  readonly verdicts: Verdict[];
}

const EMISSIONS_LISTED = 30;

/** The emission that was asked for, or else all, each with its index in the group. */
function chosenEmissions(
  { grp_id, emissions }: GroupResult,
  choice: GroupChoice,
): [number, EmissionResult][] {
  if (choice.emission === undefined) return [...emissions.entries()];
  const wanted = String(choice.emission).trim();
  const chosen = [...emissions.entries()].filter(
    ([, { seq_no }]) => seq_no === wanted || seq_no === wanted.replace(/^0+(?=\d+$)/, ""),
  );
  if (chosen.length > 0) return chosen;
  const listed = emissions.slice(0, EMISSIONS_LISTED).map(({ seq_no }) => seq_no);
  throw new CannotRunError(
    `Group ${quoted(grp_id)} has no emission ${quoted(wanted)}. It has ${listed.join(", ") || "none"}${emissions.length > EMISSIONS_LISTED ? " and more" : ""}.`,
  );
}

function explanationOf(
  result: NetworkResult,
  group: GroupResult,
  status: Status,
  choice: GroupChoice,
): Explanation {
  const { source, network, parameters } = result;
  const table = result.tables.find(({ table_id }) => table_id === group.table_id) ?? null;
  const ranges = group.emissions.map((one) =>
    wasCompared(one) ? powerRanges(one, table?.rows ?? [], parameters) : [],
  );
  const warnings = turningWarnings({ ...result, groups: [group] });
  const target = targetOf(choice, parameters);
  const verdicts = chosenEmissions(group, choice).map(([index, one]) => ({
    seq_no: one.seq_no,
    index,
    words: reasonWords(one) ?? `passes, first at ${one.lowest_altitude_km ?? ""} km.`,
    what_to_file: target && whatToFile(one, table?.rows ?? [], target, parameters),
  }));
  return {
    source,
    network,
    status,
    parameters,
    group,
    table,
    ranges,
    problems: problemsOfGroup(result.problems, group.grp_id),
    warnings: warnings.map(({ code, why, problems }) => ({ code, why, problems })),
    elevation_deg: elevationDegOf(group, parameters),
    finding_if_confirmed: findingIfConfirmed(group.emissions),
    target,
    verdicts,
  };
}

/**
 * Explains one group from a result folder alone.
 * @throws CannotRunError if no group has that id, or several do, in which case the message lists
 * them; or if it has no such emission, or the altitude or the margin is out of range.
 */
export async function explain(folderPath: string, choice: GroupChoice): Promise<Explanation> {
  refuseStrayKeys(choice, "the choice", {
    read: ["group", "source", "notice", "origin", "emission", "altitudeKm", "marginDb"],
  });
  const folder = await FinishedResults.open(folderPath);
  const isIt = (group: { grp_id?: string; derived_grp_id?: string | null }): boolean =>
    group.grp_id === choice.group || (choice.group !== "" && group.derived_grp_id === choice.group);
  const findings = await folder.csv("findings");
  // Each record that has the group, under the status of that group.
  const having = [...byNetwork(findings, folder.run.networks, "groups")].flatMap(
    ([entry, rows]) => {
      const row = rows.find(({ grp_id }) => grp_id === choice.group) ?? rows.find(isIt);
      return row === undefined ? [] : { ...entry, status: statusesIn(entry)(row.grp_id ?? "") };
    },
  );
  const chosen = having.filter((entry) => isChosen(entry, choice));
  if (chosen.length === 0) {
    const where = having.length > 0 ? "under that source, notice and origin" : "in scope";
    throw new CannotRunError(
      `${folderPath} has no group ${quoted(choice.group)} ${where}. findings.csv lists the groups.`,
      { field: "group" },
    );
  }
  const entry = onlyRecord(chosen, choice, `Group ${quoted(choice.group)}`);
  const result = await folder.result(entry);
  const group =
    result.groups.find(({ grp_id }) => grp_id === choice.group) ?? result.groups.find(isIt);
  if (group !== undefined) return explanationOf(result, group, entry.status, choice);
  throw new CannotRunError(
    `The files of ${folderPath} disagree. Run aesim examine into that folder again.`,
  );
}

/**
 * The results of the networks in a result folder that have this name or ntc_id. With a status, only
 * the records and groups that have it.
 */
export async function readResults(
  folderPath: string,
  nameOrId: string,
  { status }: { status?: Status } = {},
): Promise<NetworkResult[]> {
  const folder = await FinishedResults.open(folderPath);
  const entries = folder
    .named(nameOrId)
    .filter((entry) => entry.status === (status ?? entry.status) || entry.superseded_groups);
  return Promise.all(
    entries.map(async (entry) => {
      const [result, statusOf] = [await folder.result(entry), statusesIn(entry)];
      const isWanted = (id: string): boolean => status === undefined || statusOf(id) === status;
      return {
        ...result,
        groups: result.groups.filter(({ grp_id }) => isWanted(grp_id)),
        derived_groups: result.derived_groups.filter(({ split_from }) => isWanted(split_from)),
      };
    }),
  );
}
