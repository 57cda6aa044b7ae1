import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import type { WrittenRecord } from "../register/modifications.js";
import { isModification, namesTarget } from "../support/identity.js";
import { append } from "../support/lists.js";
import { idWords, quoted } from "../support/text.js";
import { ruleWords } from "../write/rule-words.js";
import type { ExportedRecord, ExportIds } from "./ids.js";
import type { SourceRows } from "./kept-rows.js";
import { PatternTable } from "./patterns.js";
import {
  asExamined,
  findingIn,
  isBlankReference,
  mapRows,
  withFindings,
} from "./recorded-groups.js";
import { widthOf } from "./sns-schema.js";
import { changed, idIn, type Columns, type Rows, type Values, type Warn } from "./tables.js";
import type { Targets } from "./targets.js";

const NO_ROWS: Rows = new Map();
const PROVISION_WIDTH = widthOf("fdg_ref", "fdg_prov");

/** The ITU's columns that record a finding, which a source may have left out. */
const FINDING_COLUMNS = {
  grp: ["fdg_reg", "spl_grp_id"],
  fdg_ref: ["grp_id", "seq_no", "d_fdg_rev", "d_type", "fdg_prov"],
};

const stated = (column: string, id: string | undefined): Values =>
  id === undefined ? {} : { [column]: id };

/** The warning on a group that was not examined, and that the Bureau has recorded as favourable. */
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
  readonly notices: WrittenRecord[] = [];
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
    columns.addAll(FINDING_COLUMNS);
  }

  /** Ends the assembly, and gives the rows of every table. */
  finish(): Rows {
    const blank = (this.#rows.get("fdg_ref") ?? []).flatMap((row, i) =>
      isBlankReference(row) ? String(i + 2) : [],
    );
    if (blank.length > 0 && this.#provision.length > PROVISION_WIDTH)
      this.warn(
        `fdg_ref.csv, ${idWords("row", blank, 10)}, column fdg_prov`,
        `It is left empty, because the provision ${quoted(this.#provision)} has more than ${PROVISION_WIDTH} characters. Fill in its code, or examine with --set rules.provision=CODE and export again.`,
      );
    return new Map(this.#rows).set("ant_type", this.#patterns.rows);
  }

  #warnOfGroup(record: ExportedRecord, group: GroupResult, rows: Rows, targets: Targets): void {
    const say = (message: string): void => {
      this.warn(`grp.csv, group ${this.ids.of(group)}`, message);
    };
    const grp = rows.get("grp")?.[0] ?? new Map<string, string>();
    if (grp.has("aesim_fault"))
      say(
        `It has a fault in ${record.sourceName}, which problems.csv names, so values may be wrong or missing. The column aesim_fault keeps it from being examined.`,
      );
    if (group.finding === "not-examined" && /^A/i.test(findingIn(rows)))
      say(keptFindingWords(group));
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
    const ntc_id = this.ids.of(record);
    /** Puts rows under the export's ids. Only those of `ownTable`, notice or grp, also get `own`. */
    const renumbered = (rows: Rows, ids: Values, ownTable: string, own: Values): Rows =>
      mapRows(rows, (row, table) => {
        const namesNotice =
          ownTable === "notice" ||
          ((table === "grp" || row.has("ntc_id")) && idIn(row, "ntc_id") === network.ntc_id);
        const cells = changed(row, {
          ...ids,
          ...(namesNotice && { ntc_id }),
          ...(table === ownTable && own),
        });
        return this.#patterns.withPatterns(table, cells, sourceName, from.pattern_id);
      });
    const target = targets.notice ?? network.tgt_ntc_id ?? "";
    const groups: WrittenRecord["groups"][number][] = [];
    this.notices.push({ source: "", network: { ...network, ntc_id, tgt_ntc_id: target }, groups });
    const write = (rows: Rows): void => {
      for (const row of rows.get("grp") ?? [])
        groups.push({ grp_id: idIn(row, "grp_id"), tgt_grp_id: idIn(row, "tgt_grp_id") });
      for (const [table, own] of rows) for (const row of own) append(this.#rows, table, row);
    };

    const noticeRows = from.ntc_id.get(network.ntc_id) ?? NO_ROWS;
    write(renumbered(noticeRows, {}, "notice", stated("tgt_ntc_id", targets.notice)));
    const fault = isModification(network) ? targets.faultIn("ntc_id", target) : undefined;
    if (fault !== undefined) this.warn(`notice.csv, notice ${ntc_id}`, fault);

    const fdg_prov = this.#provision.length > PROVISION_WIDTH ? "" : this.#provision;
    for (const group of record.groups) {
      const under = (rows: Rows, grp_id: string, own: Values = {}): Rows =>
        renumbered(rows, { grp_id }, "grp", {
          ...own,
          ...stated("tgt_grp_id", targets.ofGroup(group, grp_id)),
        });
      const examined = asExamined(from.grp_id.get(group.grp_id) ?? NO_ROWS, group, this.#yes);
      const { parent, derived } = withFindings(examined, group, fdg_prov);
      const [parentId, derivedId] = [this.ids.of(group), this.ids.ofDerived(group)];
      const parentRows = under(parent, parentId);
      write(parentRows);
      if (derived && derivedId) write(under(derived, derivedId, { spl_grp_id: parentId }));
      if (derived && findingIn(parent) === "") this.parentsWithoutFinding.push(group);
      this.#warnOfGroup(record, group, parentRows, targets);
    }
  }
}
