import type { ListedGroups, Standing } from "../../../schemas/filing.js";
import type { Scope } from "../../../schemas/parameters.js";
import { PROBLEM_CODES, type Remark } from "../../../schemas/problem.js";
import { namesTarget } from "../../support/identity.js";
import type { Field } from "../fields/fields.js";
import { decimalMarkOf, type Row } from "../fields/row.js";
import type { DecimalMark } from "../fields/values.js";

// What every reader produces: rows, sorted into notices and groups but not yet validated. Where a
// fact is stated in several rows, all of them are kept, and validation checks that they agree.

export interface DraftStation {
  readonly row: Row;
  /** The rows that give stn_cls. In a flat or nested file, the station's own. */
  readonly classRows: readonly Row[];
  /** The rows that give the pattern and its coefficients: those of ant_type, or its own. */
  readonly patternRows: readonly Row[];
  /** A reference that leads nowhere. It matters only if the station is an aircraft. */
  readonly fault?: Remark;
  /** A class row names it, but it has no row of its own. The reader has reported that. */
  readonly isMissing?: true;
  /** Its own act_code is S, so it does not count. */
  readonly isSuppressed?: boolean;
}

export const stationIn = (row: Row, isSuppressed = false): DraftStation => {
  const rows = [row];
  return { row, classRows: rows, patternRows: rows, isSuppressed };
};

export class DraftGroup {
  assignments: Row[] = [];
  stations: DraftStation[] = [];
  emissions: Row[] = [];
  /** What the reader found in the group's structure. An error bars its examination. */
  readonly remarks: Remark[] = [];
  /** The warnings about the tables that it rests on. They are among the draft's remarks too. */
  sourceRemarks: Remark[] | undefined;
  /** Part of it could not be read, so what was read cannot put it out of scope. */
  isIncomplete = false;
  /** The rows of an earlier group whose service area a merged cell extends over this one. */
  areaRows: readonly Row[] | undefined;
  /** Rows other than its own that may give it a minimum elevation. */
  elevationRows: readonly Row[] | undefined;

  constructor(
    readonly id: string,
    readonly rows: [Row, ...Row[]],
  ) {}
}

export class DraftNotice {
  readonly groups = new Map<string, DraftGroup>();
  /**
   * The rows that speak for the whole notice: in a flat table, those that suppress or withdraw it.
   * Their act_code is the notice's, and their service area and elevation hold for every group that
   * has none of its own.
   */
  readonly ownRows: Row[] = [];
  /** What the reader found in the notice's structure. An error bars all its groups. */
  readonly remarks: Remark[] = [];
  /** Part of it could not be read, which must be said even if the rest is out of scope. */
  isIncomplete = false;
  /** A reader lists here the groups that it has found to be out of scope, and not kept. */
  readonly listed: ListedGroups = { ids: {}, targets: [] };
  /** The groups out of scope that may still supersede others, so that their ids must be sound. */
  readonly superseding: { id: string; rows: readonly Row[] }[] = [];
  /** Of the groups out of scope, the aircraft groups of a non-geostationary notice. */
  nonGeostationaryUo = 0;

  constructor(
    readonly id: string,
    readonly origin: string,
    readonly rows: [Row, ...Row[]],
  ) {}

  isNamedBy(row: Row): boolean {
    return noticeIdIn(row) === this.id && row.text("origin") === this.origin;
  }

  /** Notes what the register needs of a group, in scope or not. */
  list(id: string, rows: readonly Row[], standing: Standing): void {
    (this.listed.ids[standing] ??= []).push(id);
    for (const target of new Set(rows.map((row) => row.text("tgt_grp_id"))))
      if (namesTarget(target)) this.listed.targets.push([id, target]);
    if (standing === "in-scope") return;
    const modifies =
      namesTarget(this.rows[0].text("tgt_ntc_id")) ||
      rows.some((row) => namesTarget(row.text("tgt_grp_id")));
    if (modifies) this.superseding.push({ id, rows });
  }

  /** The group with this id, to which `row` is added. */
  group(id: string, row: Row): DraftGroup {
    let group = this.groups.get(id);
    if (group === undefined) this.groups.set(id, (group = new DraftGroup(id, [row])));
    else group.rows.push(row);
    return group;
  }
}

/** A column that was not read, and whose header suggests that it holds this field. */
export interface UnreadColumn {
  readonly field: Field;
  readonly header: string;
  readonly location: string;
  /** Whether another column is read as that field. */
  readonly hasColumn: boolean;
}

const keyOf = (id: string, origin: string): string => `${origin}\0${id}`;

/** Thrown when a notice has been let go, and then turns out to depend on the rest of its source. */
export class NeedsWholeSource extends Error {}

export class Draft {
  readonly #notices = new Map<string, DraftNotice>();
  readonly remarks: Remark[] = [];

  readonly unreadColumns: UnreadColumn[] = [];
  /** Values are being read while rows are still to come, which may show another decimal mark. */
  isPartial = false;
  #decimals: { mark: DecimalMark | undefined } | undefined;

  readonly #ended = new Set<string>();

  /** @param onEnd Takes each notice that is known to be whole. Without it, all are kept. */
  constructor(
    readonly scope: Scope,
    private readonly onEnd?: (notice: DraftNotice) => void,
  ) {}

  /** The one that the source's numbers show. It is looked for only once a number is ambiguous. */
  readonly decimalMark = (): DecimalMark | undefined => {
    if (this.#ended.size > 0) throw new NeedsWholeSource();
    if (this.isPartial) return undefined;
    return (this.#decimals ??= { mark: decimalMarkOf(this.#rows()) }).mark;
  };

  /** Lets go of a notice whose rows have all been read, so that a large file takes little memory. */
  end(notice: DraftNotice): void {
    if (this.onEnd === undefined) return;
    const key = keyOf(notice.id, notice.origin);
    if (this.#ended.has(key)) throw new NeedsWholeSource();
    this.#ended.add(key);
    this.#notices.delete(key);
    this.onEnd(notice);
  }

  *#rows(): Generator<Row> {
    for (const notice of this.#notices.values()) {
      yield* notice.rows;
      for (const { rows, assignments, stations, emissions } of notice.groups.values()) {
        // In a flat table, all of these are rows of the notice too.
        if (notice.ownRows.length === 0) break;
        yield* [...rows, ...assignments, ...stations.map(({ row }) => row), ...emissions];
      }
    }
  }

  /** Reports a table's problems once. Its warnings also stand beside the findings of these groups. */
  report(remarks: readonly Remark[], groups: Iterable<DraftGroup>): void {
    this.remarks.push(...remarks);
    for (const warning of remarks.filter(({ code }) => PROBLEM_CODES[code] === "warning"))
      for (const group of groups) (group.sourceRemarks ??= []).push(warning);
  }

  get notices(): DraftNotice[] {
    return [...this.#notices.values()];
  }

  find(id: string, origin = ""): DraftNotice | undefined {
    return this.#notices.get(keyOf(id, origin));
  }

  /** The notice that `row` identifies, to which it is added. With no ntc_id, the name is the id. */
  notice(row: Row): DraftNotice {
    const [id, origin] = [noticeIdIn(row), row.text("origin")];
    let notice = this.find(id, origin);
    if (notice === undefined) {
      this.#notices.set(keyOf(id, origin), (notice = new DraftNotice(id, origin, [row])));
    } else {
      notice.rows.push(row);
    }
    return notice;
  }
}

export function noticeIdIn(row: Row): string {
  return row.text("ntc_id") || row.text("sat_name");
}
