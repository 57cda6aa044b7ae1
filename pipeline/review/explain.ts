import type { Network } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Problem } from "../../schemas/problem.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../schemas/result.js";
import type { NetworkEntry } from "../../schemas/run.js";
import { powerRanges, wasCompared, type PowerRange } from "../itu/s2158-power.js";
import { FinishedResults } from "../store/finished-results.js";
import { CannotRunError } from "../support/errors.js";
import { quoted } from "../support/text.js";

/** Which group is meant. The rest is needed only where several networks have that id. */
export interface GroupChoice {
  /** A filed group's id, or that of the group derived from it. */
  readonly group: string;
  readonly source?: string;
  /** The ntc_id. */
  readonly notice?: string;
  readonly origin?: string;
}

/** All that a group's finding follows from. */
export interface Explanation {
  readonly source: string;
  readonly network: Network;
  readonly parameters: Parameters;
  readonly group: GroupResult;
  readonly table: LimitTable | null;
  /** For each emission of the group, its range of power beside P_j at each altitude. */
  readonly ranges: PowerRange[][];
  readonly problems: Problem[];
}

function explanationOf(result: NetworkResult, group: GroupResult): Explanation {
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
  return { source, network, parameters, group, table, ranges, problems };
}

const forShell = (text: string): string =>
  /^[\w./:=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

function howToChoose({ source, ntc_id, origin, sat_name }: NetworkEntry): string {
  const flags = `--source ${forShell(source)} --notice ${forShell(ntc_id)}`;
  return `\n  ${flags}${origin === "" ? "" : ` --origin ${forShell(origin)}`}    (${sat_name})`;
}

/**
 * Explains one group from a result folder alone.
 * @throws CannotRunError if no group has that id, or several do. The message lists them.
 */
export async function explain(folderPath: string, choice: GroupChoice): Promise<Explanation> {
  const folder = await FinishedResults.open(folderPath);
  const isIt = (group: { grp_id?: string; derived_grp_id?: string | null }): boolean =>
    group.grp_id === choice.group || (choice.group !== "" && group.derived_grp_id === choice.group);
  const rows = (await folder.records("findings")).filter(isIt);
  const candidates = folder.run.networks.filter(
    ({ source, ntc_id, origin }) =>
      (choice.source ?? source) === source &&
      (choice.notice ?? ntc_id) === ntc_id &&
      (choice.origin ?? origin) === origin &&
      rows.some((row) => row.source === source && row.ntc_id === ntc_id),
  );

  const matches: { entry: NetworkEntry; explanation: Explanation }[] = [];
  for (const entry of candidates) {
    const result = await folder.result(entry);
    const group =
      result.groups.find(({ grp_id }) => grp_id === choice.group) ?? result.groups.find(isIt);
    if (group !== undefined) matches.push({ entry, explanation: explanationOf(result, group) });
  }
  const [only, ...others] = matches;
  if (only === undefined) {
    const where = rows.length > 0 ? "under that source, notice and origin" : "in scope";
    throw new CannotRunError(
      `${folderPath} has no group ${quoted(choice.group)} ${where}. findings.csv lists the groups.`,
    );
  }
  if (others.length === 0) return only.explanation;
  const ways = matches.map(({ entry }) => howToChoose(entry)).join("");
  throw new CannotRunError(
    `Group ${quoted(choice.group)} is in ${matches.length} networks. Choose one by adding:${ways}`,
  );
}

/** The results of the networks in a result folder that have this name or ntc_id. */
export async function readResults(folderPath: string, nameOrId: string): Promise<NetworkResult[]> {
  const folder = await FinishedResults.open(folderPath);
  const entries = folder.run.networks.filter(({ sat_name, ntc_id }) =>
    [sat_name, ntc_id].includes(nameOrId),
  );
  return Promise.all(entries.map((entry) => folder.result(entry)));
}
