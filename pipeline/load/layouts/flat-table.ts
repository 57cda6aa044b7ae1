import { remark, type Remark } from "../../../schemas/problem.js";
import { AREA_FIELDS } from "../../../schemas/vocabulary.js";
import { emissionBandwidthMhz } from "../../itu/designator.js";
import { quoted, unguardFormula } from "../../support/text.js";
import {
  EMISSION_FIELDS,
  FREQUENCY_FIELDS,
  GROUP_FIELDS,
  NOTICE_FIELDS,
  POWER_FIELDS,
  STATION_FIELDS,
  type Field,
} from "../fields/fields.js";
import { columnsOf, refuseRenamedTwins, requireColumns } from "../fields/columns.js";
import { Row, type Layout } from "../fields/row.js";
import { isRagged, listsSuppressions, textsOf, type Header } from "../fields/table-header.js";
import type { Cell } from "../formats/cells.js";
import type { Table } from "../formats/table.js";
import { noticeIdIn, type Draft, type DraftGroup, type DraftNotice } from "./draft.js";
import {
  actsOnNotice,
  lateSuppressionWarnings,
  suppressesOtherTarget,
  suppressionWarnings,
  withdrawByGroups,
} from "./flat-actions.js";
import { unjoin } from "./flat-join.js";
import { markWarning } from "./flat-marks.js";
import { furtherHeader, hasOwnIds, isNote, mayBeFooter } from "./flat-text-rows.js";
import { mayWarnOf, proseAbove, proseWarnings, type Prose } from "./prose.js";
import { hasNoIds, refuseUnitsRow } from "./units-row.js";
import { reportUnread } from "./unread.js";

const FLAT_FIELDS: readonly Field[] = [
  ...NOTICE_FIELDS,
  ...AREA_FIELDS,
  ...GROUP_FIELDS,
  ...FREQUENCY_FIELDS,
  ...STATION_FIELDS,
  ...EMISSION_FIELDS,
];

function unreadIn({ cells, headings }: Header): string[] {
  // derived-groups.csv has a column of each group's status, which is for people and is no field.
  const isOwnOutput = cells.includes("origin");
  return cells.filter((cell, i) => {
    if (isOwnOutput && cell === "status") return false;
    const field = headings[i]?.field;
    return cell !== "" && (field === undefined || !FLAT_FIELDS.includes(field));
  });
}

function layoutOf(draft: Draft, header: Header, place: string, location: string): Layout {
  const [columns, unread] = [columnsOf(header.headings, FLAT_FIELDS, location), unreadIn(header)];
  refuseRenamedTwins(columns, unread, location);
  const firstOf = (usual: Field, ...others: Field[]): Field =>
    [usual, ...others].find((field) => columns.has(field)) ?? usual;
  const [identity, pattern] = [
    firstOf("sat_name", "ntc_id"),
    firstOf("pattern", "apl_name", "pattern_id", "attch_e"),
  ];
  const required = [identity, "grp_id", "gain", pattern, "design_emi", ...POWER_FIELDS] as const;
  if (!listsSuppressions(columns)) requireColumns(columns, required, location, unread);
  return { columns, place, decimalMark: draft.decimalMark };
}

/** A row that has too few or too many cells, so that none of them can be trusted. */
interface RaggedRow {
  readonly row: Row;
  readonly groupAbove: DraftGroup | undefined;
  groupBelow?: DraftGroup;
}

/** Sorts the rows of a CSV or a sheet, one per emission, into notices and groups. */
export class FlatTable {
  #header: Header;
  #layout: Layout;
  #last: { row: Row; notice: DraftNotice; group: DraftGroup | undefined } | undefined;
  readonly #ragged: RaggedRow[] = [];
  /** Rows with empty cells past the header's last. They are sound only if all rows have them. */
  readonly #padded: RaggedRow[] = [];
  readonly #prose: Prose[];
  /** The warning of the first mark for no value, and the groups on either side of each mark. */
  #mark: Remark | undefined;
  readonly #markedGroups = new Set<DraftGroup>();
  /** The layouts of the rows of data, and the groups that have such a row. */
  readonly #layouts = new Set<Layout>();
  readonly #groups = new Set<DraftGroup>();
  #lastNumber = 0;
  #rowCount = 0;
  /** No row of data has followed the header that holds. */
  #isUnderHeader = true;
  /** The line of text above, if no row of data has followed it yet. */
  #note: Row | undefined;
  /** The rows above that may be footers, if no row of data has followed them yet. */
  readonly #footers: Row[] = [];

  constructor(
    private readonly draft: Draft,
    table: Table<Header>,
    header: Header,
  ) {
    const headerLocation = `${table.place} ${table.headerNumber}`;
    this.#header = header;
    this.#layout = layoutOf(draft, header, table.place, headerLocation);
    reportUnread(draft, unreadIn(header), this.#layout.columns, headerLocation);
    this.#prose = proseAbove(table, header);
  }

  /** Whether a row under the header only labels columns. One that gives unknown units is refused. */
  #isLabels(row: Row): boolean {
    if (!this.#isUnderHeader) return false;
    refuseUnitsRow(row, row.location());
    const hasValue = row.has("act_code") || row.cells.some((cell) => /^\W*\d/.test(String(cell)));
    return this.#rowCount === 0 && hasNoIds(row) && !hasValue;
  }

  /** Deals with a row that has no designator, unless it is data after all. */
  #setApart(row: Row, isAfterGap: boolean): boolean {
    const header = furtherHeader(row, this.#header, this.#rowCount > 0);
    if (header !== undefined) {
      const hasOtherNames = header.cells !== this.#header.cells;
      this.#isUnderHeader ||= hasOtherNames;
      this.#header = header;
      this.#layout = layoutOf(this.draft, header, this.#layout.place, row.location());
      if (hasOtherNames)
        reportUnread(this.draft, unreadIn(header), this.#layout.columns, row.location());
      return true;
    }
    const isText = isNote(row, this.#header) || this.#isLabels(row);
    if (isText || !FLAT_FIELDS.some((field) => typeof row.read(field) === "number"))
      this.#prose.push({ cells: textsOf(row.cells), location: row.location() });
    if (isText) this.#skip([...this.#footers.splice(0), row]);
    else if (mayBeFooter(row, this.#header, isAfterGap) && !this.draft.find(noticeIdIn(row)))
      this.#footers.push(row);
    else return false;
    return true;
  }

  #skip(rows: readonly Row[]): void {
    for (const row of rows) {
      const text = quoted(textsOf(row.cells).filter(Boolean).join(" "));
      this.draft.remarks.push(remark("skipped", `The row ${text} is no emission.`, row.location()));
      this.#note = row;
    }
  }

  add(cells: Cell[], number: number): void {
    const above = this.#last?.row.cells;
    const isOwnOutput = this.#layout.columns.has("origin");
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i] ?? "";
      // Sharing a repeated cell with the row above keeps a large file small in memory.
      if (cell === above?.[i]) cells[i] = above[i] ?? cell;
      else if (isOwnOutput && typeof cell === "string") cells[i] = unguardFormula(cell);
    }
    const row = new Row(this.#layout, cells, number);
    const isAfterGap = number > this.#lastNumber + 1;
    this.#lastNumber = number;
    if (emissionBandwidthMhz(row.text("design_emi")) === null && this.#setApart(row, isAfterGap))
      return;
    const footers = this.#footers.splice(0);
    if (hasOwnIds(row)) this.#skip(footers);
    else for (const one of footers) this.#addData(one);
    this.#addData(row);
  }

  #addData(row: Row): void {
    if (isRagged(row.cells, this.#header)) {
      this.#ragged.push({ row, groupAbove: this.#last?.group });
      return;
    }
    const above = this.#last;
    const group = this.#place(row);
    const mark = markWarning(row, above?.row);
    this.#mark ??= mark;
    if (mark) for (const one of [above?.group, group]) if (one) this.#markedGroups.add(one);
    this.#layouts.add(row.layout);
    // Words in a column that is not read are a note on the table, like those above or below it.
    row.cells.forEach((cell, i) => {
      if (this.#header.headings[i] || typeof cell !== "string") return;
      if (cell !== above?.row.cells[i] && mayWarnOf(cell))
        this.#prose.push({ cells: [cell], location: row.location() });
    });
    this.#rowCount++;
    this.#isUnderHeader = false;
    if (row.cells.length > this.#header.cells.length) this.#padded.push({ row, groupAbove: group });
    if (group === undefined) return;
    this.#groups.add(group);
    for (let i = this.#ragged.length - 1; i >= 0; i--) {
      const ragged = this.#ragged[i];
      if (ragged === undefined || ragged.groupBelow !== undefined) break;
      ragged.groupBelow = group;
    }
  }

  /**
   * Empty ids mean "as above", which is how merged cells come out of a sheet.
   * @returns Undefined for a row that is of its notice alone.
   */
  #place(row: Row): DraftGroup | undefined {
    const namesNotice = row.has("ntc_id") || row.has("sat_name");
    if (this.#note !== undefined && !namesNotice) {
      // The text above may be a heading within the network, or the name of another one.
      const message = `${row.location()} has no ids, and follows text at ${this.#note.location()}. Fill in its ids.`;
      if (!row.has("grp_id"))
        this.#last?.group?.remarks.push(remark("missing-value", message, row.location(), "grp_id"));
      this.#last = undefined;
    }
    this.#note = undefined;
    const last = this.#last;
    const isSameNotice =
      last !== undefined &&
      !row.has("ntc_id") &&
      (!namesNotice ||
        (row.cell("ntc_id") !== undefined &&
          last.notice.rows[0].text("sat_name") === row.text("sat_name")));
    const isKnown = isSameNotice || (last !== undefined && last.notice.isNamedBy(row));
    const notice = isKnown ? last.notice : this.draft.notice(row);
    if (isKnown) notice.rows.push(row);

    const id = row.text("grp_id");
    const above = last?.notice === notice ? last.group : undefined;
    if (id === "" && notice.id !== "" && actsOnNotice(row, above)) {
      notice.ownRows.push(row);
      this.#last = { row, notice, group: undefined };
      return undefined;
    }
    const continues = id === "" && above !== undefined && !suppressesOtherTarget(row, above);
    // A row that repeats its whole notice and group, all but the id, has more likely lost the id.
    const hasLostId = continues && namesNotice && row.has("gain");
    const group = notice.group(continues && !hasLostId ? above.id : id, row);
    if (hasLostId && above !== group) {
      const message = `${row.location()} has no grp_id, and may belong to it. Fill that in.`;
      above.remarks.push(remark("missing-value", message, row.location(), "grp_id"));
    }
    if (!namesNotice && last?.group !== undefined && group.rows.length === 1) {
      const statesArea = last.group.rows.some((one) => one.has("srv_lat_min"));
      group.areaRows = statesArea ? last.group.rows : last.group.areaRows;
    }
    this.#last = { row, notice, group };
    return group;
  }

  /** Reports what concerns the table, and each ragged row, which bars the groups that it may be of. */
  end(remarks: readonly Remark[]): void {
    this.#skip(this.#footers);
    const ofProse = proseWarnings(this.#prose, [...this.#layouts], this.#header);
    this.draft.report([...remarks, ...ofProse], this.#groups);
    if (this.#mark) this.draft.report([this.#mark], this.#markedGroups);
    const padded = this.#padded.length < this.#rowCount ? this.#padded : [];
    for (const { row, groupAbove, groupBelow } of [...this.#ragged, ...padded]) {
      const location = row.location();
      const message =
        `The row that starts ${quoted(row.cells.slice(0, 3).join(" "))} has ${row.cells.length} cells, ` +
        `and the header ${this.#header.width}. Add or remove a separator, or quote a value that holds one.`;
      const ntc_id = noticeIdIn(row);
      const own = this.draft.find(ntc_id, row.text("origin"))?.groups.get(row.text("grp_id"));
      const subject = own && { ntc_id, grp_id: own.id };
      this.draft.remarks.push({ ...remark("ragged-row", message, location), ...subject });
      for (const group of new Set(own === undefined ? [groupAbove, groupBelow] : [own])) {
        const barred = `the ragged row at ${location} may belong to it. Mend that row.`;
        group?.remarks.push(remark("ragged-row", barred, location));
      }
    }
  }
}

/** Once every table of a source is in: splits each group's rows into what they list. */
export function endFlatSource(draft: Draft): void {
  const seen = new Set<string>();
  for (const notice of draft.notices) {
    notice.groups.forEach(unjoin);
    withdrawByGroups(notice);
    draft.remarks.push(...suppressionWarnings(notice), ...lateSuppressionWarnings(notice));
    if (notice.origin === "") continue;
    // Derived groups of several origins share ids. In any other file, "origin" may mean something else.
    for (const { id, rows, remarks } of notice.groups.values()) {
      const key = `${notice.id}\0${id}`;
      const message =
        "its rows have different origins, and are examined as separate groups. If that is not meant, rename the column origin.";
      if (seen.has(key) && !id.endsWith("-P"))
        remarks.push(remark("uneven-rows", message, rows[0].location(), "origin"));
      seen.add(key);
    }
  }
}
