import type { Scope } from "../../../schemas/parameters.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import type { TableName } from "../../../schemas/sns-tables.js";
import type { OutOfScopeReason } from "../../../schemas/vocabulary.js";
import { append } from "../../support/lists.js";
import { compareIds, counted, quoted } from "../../support/text.js";
import type { Field } from "../fields/fields.js";
import type { Row } from "../fields/row.js";
import { DraftGroup, type Draft, type DraftNotice, type DraftStation } from "./draft.js";
import {
  groupReason,
  isAircraftClass,
  isOtherClass,
  isSuppressed,
  noticeReason,
  soleText,
} from "./scope.js";
import type { TableScan } from "./sns-tables.js";

// A database holds up to millions of groups, and few of them are aircraft. The tables are read in the
// order in which they rule groups out, and of a group that is ruled out only the ids are kept.

interface Candidate {
  readonly notice: DraftNotice;
  readonly group: DraftGroup;
  readonly stationRows: Row[];
}

function broken(row: Row, field: Field, table: TableName): Remark {
  const message = `${field} is ${quoted(row.text(field))}, and the table ${table} has no such row. Add it, or correct ${field}.`;
  return remark("broken-reference", message, row.location(), field);
}

function markedFaulty(row: Row): Remark {
  const message = `aesim_fault is ${quoted(row.text("aesim_fault"))}: the group was exported with that fault. Correct the group, and empty this cell.`;
  return remark("invalid-value", message, row.location(), "aesim_fault");
}

const beamKey = (row: Row, direction = row.text("emi_rcp")): string =>
  `${row.text("ntc_id")}\0${direction}\0${row.text("beam_name").toUpperCase()}`;

class Join {
  readonly #scope: Scope;
  /** The rows of e_srvcls, by group. */
  readonly #classes = new Map<string, Row[]>();
  readonly #patterns = new Map<string, Row[]>();
  /** Every group of grp. Null once it is ruled out. */
  readonly #groups = new Map<string, Candidate | null>();
  readonly #noticeReasons = new Map<DraftNotice, OutOfScopeReason | undefined>();
  readonly #suppressedBeams = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly scan: TableScan,
  ) {
    this.#scope = draft.scope;
    draft.isPartial = true;
  }

  async readNotices(): Promise<void> {
    await this.scan("notice", (row) => this.draft.notice(row).ownRows.push(row));
    const isNonGeostationary = ({ ownRows }: DraftNotice): boolean =>
      soleText(ownRows, "ntc_type") === "N";
    const named = new Set<DraftNotice | undefined>();
    await this.scan("non_geo", (row) => {
      const notice = this.draft.find(row.text("ntc_id"));
      if (notice === undefined || !isNonGeostationary(notice)) return;
      notice.rows.push(row);
      named.add(notice);
    });
    const namedByNonGeo = new Set(named);
    await this.scan("geo", (row) => {
      const notice = this.draft.find(row.text("ntc_id"));
      if (!namedByNonGeo.has(notice)) notice?.rows.push(row);
      named.add(notice);
    });
    for (const notice of this.draft.notices) {
      this.#noticeReasons.set(notice, noticeReason(notice, this.#scope));
      if (!named.has(notice) && !isNonGeostationary(notice))
        notice.remarks.push(broken(notice.rows[0], "ntc_id", "geo"));
    }
  }

  async readLookups(): Promise<void> {
    await this.scan("e_srvcls", (row) => {
      append(this.#classes, row.text("grp_id"), row);
    });
    await this.scan("s_beam", (row) => {
      if (!row.has("beam_name") || !isSuppressed([row])) return;
      for (const direction of row.has("emi_rcp") ? [row.text("emi_rcp")] : ["E", "R"])
        this.#suppressedBeams.add(beamKey(row, direction));
    });
    await this.scan("ant_type", (row) => {
      if (row.has("pattern_id")) append(this.#patterns, row.text("pattern_id"), row);
    });
  }

  #noticeOf(row: Row): DraftNotice {
    const known = this.draft.find(row.text("ntc_id"));
    if (known !== undefined) return known;
    const notice = this.draft.notice(row);
    notice.remarks.push(broken(row, "ntc_id", "notice"));
    return notice;
  }

  /** Why a group is out of scope, as far as its row of grp tells. */
  #reasonIn(row: Row, notice: DraftNotice): OutOfScopeReason | undefined {
    if (isSuppressed([row]) || this.#suppressedBeams.has(beamKey(row))) return "suppressed";
    return (
      this.#noticeReasons.get(notice) ?? (row.read("emi_rcp") === "E" ? "downlink" : undefined)
    );
  }

  #aircraftIn(classRows: readonly Row[] = []): Row | undefined {
    return classRows.find((row) => isAircraftClass(row, this.#scope));
  }

  #addGroup(row: Row): void {
    const id = row.text("grp_id");
    const notice = this.#noticeOf(row);
    const earlier = this.#groups.get(id);
    if (earlier) {
      earlier.group.rows.push(row);
      if (earlier.notice === notice) return;
      const message = `the table grp has it under notice ${earlier.notice.id} and under ${notice.id}. Give each its own grp_id.`;
      earlier.group.remarks.push(remark("conflicting-rows", message, row.location(), "grp_id"));
      return;
    }

    const reason = this.#reasonIn(row, notice);
    if (reason !== undefined) {
      notice.list(id, [row], reason);
      if (reason === "non-geostationary" && this.#aircraftIn(this.#classes.get(id)))
        notice.nonGeostationaryUo++;
      this.#groups.set(id, null);
      return;
    }
    const group = new DraftGroup(id, [row]);
    if (row.has("aesim_fault")) {
      group.isIncomplete = true;
      group.remarks.push(markedFaulty(row));
    }
    if (earlier === null) {
      const message = "an earlier row of grp has the same grp_id. Give each its own.";
      group.remarks.push(remark("conflicting-rows", message, row.location(), "grp_id"));
    }
    this.#groups.set(id, { notice, group, stationRows: [] });
  }

  async readGroups(): Promise<void> {
    await this.scan("grp", (row) => {
      this.#addGroup(row);
    });
    for (const [id, rows] of this.#classes) {
      const aircraft = this.#groups.has(id) ? undefined : this.#aircraftIn(rows);
      if (aircraft !== undefined)
        this.draft.remarks.push({ ...broken(aircraft, "grp_id", "grp"), grp_id: id });
    }
  }

  /** Reads the rows of the groups still in question, and reports those that belong to no group. */
  async readChildren(table: TableName, listOf: (candidate: Candidate) => Row[]): Promise<void> {
    let first: Row | undefined;
    let orphans = 0;
    const visit = (row: Row): void => {
      const candidate = this.#groups.get(row.text("grp_id"));
      if (candidate) listOf(candidate).push(row);
      else if (row.has("grp_id")) [first, orphans] = [first ?? row, orphans + 1];
      else {
        const message = "grp_id is empty, so some group lacks this row. Fill it in.";
        this.draft.remarks.push(remark("missing-value", message, row.location(), "grp_id"));
      }
    };
    await this.scan(table, visit, (id) => id === "" || this.#groups.get(id) !== null);
    if (first === undefined) return;
    const message =
      `The table ${table} has ${counted(orphans, "row")} of groups that are not in grp, the first of ` +
      `group ${quoted(first.text("grp_id"))}. They are not examined: check that grp is whole.`;
    this.draft.remarks.push(remark("orphan-rows", message, first.location(), "grp_id"));
  }

  async readElevations(): Promise<void> {
    const visit = (row: Row): void => {
      const group = this.#groups.get(row.text("grp_id"))?.group;
      if (group !== undefined) group.elevationRows = [...(group.elevationRows ?? []), row];
    };
    await this.scan("aesim_param", visit);
  }

  #stationOf(row: Row, classRows: readonly Row[]): DraftStation {
    const patternRows = row.has("pattern_id")
      ? (this.#patterns.get(row.text("pattern_id")) ?? [])
      : [row];
    const isBroken = patternRows.length === 0;
    return {
      row,
      classRows: classRows.filter((one) => one.text("seq_e_as") === row.text("seq_no")),
      patternRows,
      isSuppressed: isSuppressed([row]),
      ...(isBroken ? { fault: broken(row, "pattern_id", "ant_type") } : {}),
    };
  }

  /** Gives a group its stations. False if it is known to have none. */
  joinStations({ group, stationRows }: Candidate): boolean {
    const classRows = this.#classes.get(group.id) ?? [];
    stationRows.sort((a, b) => compareIds(a.text("seq_no"), b.text("seq_no")));
    for (const row of stationRows) group.stations.push(this.#stationOf(row, classRows));

    const stationless = classRows.filter(
      (row) =>
        !isOtherClass(row, this.#scope) &&
        !group.stations.some((station) => station.classRows.includes(row)),
    );
    for (const row of stationless) {
      group.remarks.push(broken(row, "seq_e_as", "e_as_stn"));
      // It stands in for the missing station, so that the group is not counted as having no aircraft.
      group.stations.push({ row, classRows: [row], patternRows: [], isMissing: true });
    }
    return group.stations.length > 0 || group.isIncomplete;
  }

  ruleOut(reasonFor: (candidate: Candidate) => OutOfScopeReason | undefined): void {
    for (const [id, candidate] of this.#groups) {
      const reason = candidate && reasonFor(candidate);
      if (!candidate || !reason) continue;
      candidate.notice.list(id, candidate.group.rows, reason);
      this.#groups.set(id, null);
    }
  }

  finish(): void {
    for (const [id, candidate] of this.#groups) candidate?.notice.groups.set(id, candidate.group);
    this.draft.isPartial = false;
  }
}

/** Joins the tables of an ITU database, in whichever form they come. */
export async function joinTables(draft: Draft, scan: TableScan): Promise<void> {
  const { scope } = draft;
  const join = new Join(draft, scan);
  await join.readNotices();
  await join.readLookups();
  await join.readGroups();
  await join.readChildren("e_as_stn", ({ stationRows }) => stationRows);
  // A group with no earth station at all is a link between satellites.
  join.ruleOut((one) => (join.joinStations(one) ? groupReason(one.group, scope) : "no-uo-station"));
  await join.readChildren("assgn", ({ group }) => group.assignments);
  join.ruleOut(({ group }) => groupReason(group, scope));
  await join.readChildren("emiss", ({ group }) => group.emissions);
  await join.readElevations();
  join.finish();
}
