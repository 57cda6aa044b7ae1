import { worstLobe, type FarLobe, type FarLobeOf } from "../../../schemas/far-lobe.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../../schemas/result.js";
import type { Finding } from "../../../schemas/vocabulary.js";
import { listsBy } from "../../support/lists.js";
import { compareIds } from "../../support/text.js";
import { sensitivityWords } from "../result-words.js";

export interface Member {
  readonly group: GroupResult;
  /** `group-N` for the Nth group of the result. index.html links to these. */
  readonly anchor: string;
  /** A modification has replaced it, while other groups of its record hold. */
  readonly isSuperseded: boolean;
}

/** A distinct Table 7, and the cases that have it. */
export interface Limits {
  readonly name: string;
  readonly anchor: string;
  readonly table: LimitTable;
  readonly cases: Case[];
}

/** Groups with the same stations, Table 7 and emissions, which are printed once. */
export interface Case {
  readonly number: number;
  readonly anchor: string;
  /** The first group, which stands for all in what they share. */
  readonly group: GroupResult;
  readonly members: readonly Member[];
  readonly groups: readonly GroupResult[];
  readonly limits: Limits | undefined;
  /** The worst far lobe of its groups. Another case may have the same Table 7, and no lobe. */
  readonly farLobe: FarLobe | null;
}

/** What needs attention comes first. */
export const FINDING_ORDER: readonly Finding[] = ["unfavourable", "not-examined", "favourable"];

/** Equal for the groups of one case. The rest of an emission's result follows from these fields. */
function caseKey({ table_id, stations, binding_stations, emissions }: GroupResult): string {
  return JSON.stringify([
    table_id,
    stations,
    binding_stations,
    emissions.map((one) => [
      one.seq_no,
      one.design_emi,
      one.pwr_ds_min,
      one.pwr_ds_max,
      one.eirp_ds_min,
      one.eirp_ds_max,
      one.reason,
      sensitivityWords(one),
    ]),
  ]);
}

/** The cases and their tables, each in the order in which they are printed. */
export function casesOf(
  { groups, tables }: NetworkResult,
  farLobeOf: FarLobeOf,
  supersededIds: readonly string[] = [],
): { cases: Case[]; limits: Limits[] } {
  const rank = ({ group }: Member): number => FINDING_ORDER.indexOf(group.finding);
  const superseded = new Set(supersededIds);
  const members = groups
    .map((group, i) => ({
      group,
      anchor: `group-${i + 1}`,
      isSuperseded: superseded.has(group.grp_id),
    }))
    .sort((a, b) => rank(a) - rank(b) || compareIds(a.group.beam_name, b.group.beam_name));
  const tablesById = new Map(tables.map((table) => [table.table_id, table]));
  const limitsByTable = new Map<LimitTable, Limits>();

  function limitsOf({ table_id }: GroupResult): Limits | undefined {
    const table = tablesById.get(table_id ?? "");
    if (table === undefined) return undefined;
    const number = limitsByTable.size + 1;
    const [name, anchor] = [`Table 7-${number}`, `table-${number}`];
    if (!limitsByTable.has(table)) limitsByTable.set(table, { name, anchor, table, cases: [] });
    return limitsByTable.get(table);
  }

  const cases = [...listsBy(members, ({ group }) => caseKey(group)).values()].map(
    (own, i): Case => {
      const alike = own.map(({ group }) => group);
      const group = alike[0] as GroupResult;
      return {
        number: i + 1,
        anchor: `case-${i + 1}`,
        group,
        members: own,
        groups: alike,
        limits: limitsOf(group),
        farLobe: worstLobe(alike.map(farLobeOf)),
      };
    },
  );
  for (const one of cases) one.limits?.cases.push(one);
  return { cases, limits: [...limitsByTable.values()] };
}
