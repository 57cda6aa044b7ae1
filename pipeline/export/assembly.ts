import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import { isModification, namesTarget } from "../support/identity.js";
import { append } from "../support/lists.js";
import { ruleWords } from "../write/rule-words.js";
import type { WrittenNotice } from "./clashing-targets.js";
import type { ExportedRecord, ExportIds } from "./ids.js";
import type { SourceRows } from "./kept-rows.js";
import { PatternTable } from "./patterns.js";
import {
  asExamined,
  hasFinding,
  mapRows,
  standsAsFavourable,
  withFindings,
} from "./recorded-groups.js";
import {
  changed,
  idIn,
  type Cells,
  type Columns,
  type Rows,
  type Values,
  type Warn,
} from "./tables.js";
import type { Targets } from "./targets.js";

const ADDED_COLUMNS = {
  grp: ["fdg_reg", "spl_grp_id"],
  fdg_ref: ["grp_id", "seq_no", "d_fdg_rev", "d_type", "fdg_prov"],
};

const stated = (column: string, id: string | undefined): Values =>
  id === undefined ? {} : { [column]: id };

/** For a group that was not examined, and that the Bureau has recorded as favourable. */
function keptFindingWords({ emissions }: GroupResult): string {
  const failing = emissions.flatMap(({ seq_no, outcome, if_confirmed }) => {
    if (outcome === "fail") return `Emission ${seq_no} fails.`;
    return if_confirmed === "fail" ? `Emission ${seq_no} would fail if Note 2 were confirmed.` : [];
  });
  return [
    "It keeps the favourable finding that it had, although no emission has passed this examination.",
    ...failing,
    "problems.csv says why the group was not examined: settle that, then examine and export again, or review its fdg_reg by hand.",
  ].join(" ");
}

/** Puts the rows of every record into one set of tables, under the ids of the export. */
export class Assembly {
  /** The groups that split, and whose remaining emissions are written with no finding. */
  readonly parentsWithoutFinding: GroupResult[] = [];
  readonly notices: WrittenNotice[] = [];
  readonly #rows: Rows = new Map();
  readonly #patterns: PatternTable;
  readonly #provision: string;
  readonly #yes: string;

  constructor(
    private readonly ids: ExportIds,
    columns: Columns,
    parameters: Parameters,
    private readonly warn: Warn,
  ) {
    const { unfavourableCode, provision } = ruleWords(parameters);
    this.#provision = unfavourableCode || provision;
    this.#patterns = new PatternTable(warn);
    this.#yes =
      (columns.byTable.get("grp")?.get("single_emission") ?? "Text") === "Text" ? "yes" : "1";
    for (const [table, names] of Object.entries(ADDED_COLUMNS))
      for (const name of names) columns.add(table, name);
  }

  get rows(): Rows {
    return new Map(this.#rows).set("ant_type", this.#patterns.rows);
  }

  #cautions(record: ExportedRecord, group: GroupResult, rows: Rows, targets: Targets): void {
    const say = (message: string): void => {
      this.warn(`grp.csv, group ${this.ids.ofGroup(group)}`, message);
    };
    const grp = rows.get("grp")?.[0] ?? new Map<string, string>();
    if (grp.has("aesim_fault"))
      say(
        `It has a fault in ${record.sourceName}, which problems.csv names, so values may be wrong or missing. The column aesim_fault keeps it from being examined.`,
      );
    if (group.finding === "not-examined" && standsAsFavourable(rows)) say(keptFindingWords(group));
    const target = targets.exportedTargetOf(group);
    const alsoReplaced = target && this.ids.ofDerived(target);
    if (alsoReplaced !== undefined)
      say(
        `Its target splits, and tgt_grp_id can name one group. It also replaces group ${alsoReplaced}.`,
      );
    const named = idIn(grp, "tgt_grp_id");
    const fault = namesTarget(named) ? targets.faultIn("grp_id", named) : undefined;
    if (fault !== undefined) say(fault);
  }

  add(record: ExportedRecord, from: SourceRows, targets: Targets): void {
    const { sourceName, network } = record;
    const ntc_id = this.ids.ofNotice(record);
    /** `own` are the values of the one table that is the notice's or the group's own. */
    const renumbered = (rows: Rows, ids: Values, ownTable: string, own: Values): Rows =>
      mapRows(rows, (row, table): Cells => {
        const namesNotice =
          ownTable === "notice" ||
          ((table === "grp" || row.has("ntc_id")) && idIn(row, "ntc_id") === network.ntc_id);
        const cells = changed(row, {
          ...ids,
          ...(namesNotice && { ntc_id }),
          ...(table === ownTable && own),
        });
        return this.#patterns.withPatterns(table, cells, sourceName, from.patterns);
      });
    const target = targets.notice ?? network.tgt_ntc_id ?? "";
    const groups: WrittenNotice["groups"] = [];
    this.notices.push({ network: { ...network, ntc_id, tgt_ntc_id: target }, groups });
    const write = (rows: Rows): void => {
      for (const row of rows.get("grp") ?? [])
        groups.push([idIn(row, "grp_id"), idIn(row, "tgt_grp_id")]);
      for (const [table, own] of rows) for (const row of own) append(this.#rows, table, row);
    };

    write(
      renumbered(from.ofNotice(network.ntc_id), {}, "notice", stated("tgt_ntc_id", targets.notice)),
    );
    const fault = isModification(network) ? targets.faultIn("ntc_id", target) : undefined;
    if (fault !== undefined) this.warn(`notice.csv, notice ${ntc_id}`, fault);

    for (const group of record.groups) {
      const under = (rows: Rows, grp_id: string, own: Values = {}): Rows =>
        renumbered(rows, { grp_id }, "grp", {
          ...own,
          ...stated("tgt_grp_id", targets.ofGroup(group, grp_id)),
        });
      const examined = asExamined(from.ofGroup(group.grp_id), group, this.#yes);
      const { parent, derived } = withFindings(examined, group, this.#provision);
      const [parentId, derivedId] = [this.ids.ofGroup(group), this.ids.ofDerived(group)];
      const parentRows = under(parent, parentId);
      write(parentRows);
      if (derived && derivedId) write(under(derived, derivedId, { spl_grp_id: parentId }));
      if (derived && !hasFinding(parent)) this.parentsWithoutFinding.push(group);
      this.#cautions(record, group, parentRows, targets);
    }
  }
}
