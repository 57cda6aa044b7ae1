import type { Network } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Problem } from "../../schemas/problem.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../schemas/result.js";
import type { Status } from "../../schemas/vocabulary.js";
import { powerRanges, wasCompared, type PowerRange } from "../itu/s2158-power.js";
import { FinishedResults } from "../store/finished-results.js";
import { CannotRunError } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { quoted } from "../support/text.js";
import { isChosen, onlyRecord, type RecordChoice } from "./choice.js";

/** Which group is meant. The rest is needed only where several networks have that id. */
export interface GroupChoice extends RecordChoice {
  /** A filed group's id, or that of the group derived from it. */
  readonly group: string;
}

/** All that a group's finding follows from. */
export interface Explanation {
  readonly source: string;
  readonly network: Network;
  /** Whether a later circular has superseded this record. */
  readonly status: Status;
  readonly parameters: Parameters;
  readonly group: GroupResult;
  readonly table: LimitTable | null;
  /** For each emission of the group, its range of power beside P_j at each altitude. */
  readonly ranges: PowerRange[][];
  readonly problems: Problem[];
}

function explanationOf(result: NetworkResult, group: GroupResult, status: Status): Explanation {
  const { source, network, parameters } = result;
  const table = result.tables.find(({ table_id }) => table_id === group.table_id) ?? null;
  const ranges = group.emissions.map((one) =>
    wasCompared(one) ? powerRanges(one, table?.rows ?? [], parameters) : [],
  );
  const subjects = [
    "Notice ",
    `Group ${group.grp_id}:`,
    `Group ${group.grp_id},`,
    `Group ${group.grp_id} `,
  ];
  const problems = result.problems.filter(({ message }) =>
    subjects.some((subject) => message.startsWith(subject)),
  );
  return { source, network, status, parameters, group, table, ranges, problems };
}

/**
 * Explains one group from a result folder alone.
 * @throws CannotRunError if no group has that id, or several do. The message lists them.
 */
export async function explain(folderPath: string, choice: GroupChoice): Promise<Explanation> {
  refuseStrayKeys(choice, "the choice", { read: ["group", "source", "notice", "origin"] });
  const folder = await FinishedResults.open(folderPath);
  const isIt = (group: { grp_id?: string; derived_grp_id?: string | null }): boolean =>
    group.grp_id === choice.group || (choice.group !== "" && group.derived_grp_id === choice.group);
  const findings = await folder.csv("findings");
  const having = [...findings.byNetwork(folder.run.networks, "groups")]
    .filter(([, rows]) => findings.records(rows).some(isIt))
    .map(([entry]) => entry);
  const chosen = having.filter((entry) => isChosen(entry, choice));
  if (chosen.length === 0) {
    const where = having.length > 0 ? "under that source, notice and origin" : "in scope";
    throw new CannotRunError(
      `${folderPath} has no group ${quoted(choice.group)} ${where}. findings.csv lists the groups.`,
    );
  }
  const entry = onlyRecord(chosen, choice, `Group ${quoted(choice.group)}`);
  const result = await folder.result(entry);
  const group =
    result.groups.find(({ grp_id }) => grp_id === choice.group) ?? result.groups.find(isIt);
  if (group !== undefined) return explanationOf(result, group, entry.status);
  throw new CannotRunError(
    `The files of ${folderPath} disagree. Run aesim examine into that folder again.`,
  );
}

/** The results of the networks in a result folder that have this name or ntc_id, and this status if one is given. */
export async function readResults(
  folderPath: string,
  nameOrId: string,
  { status }: { status?: Status } = {},
): Promise<NetworkResult[]> {
  const folder = await FinishedResults.open(folderPath);
  const entries = folder
    .named(nameOrId)
    .filter((entry) => entry.status === (status ?? entry.status));
  return Promise.all(entries.map((entry) => folder.result(entry)));
}
