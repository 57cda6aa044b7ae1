import type { Network, NoticeRecord } from "./filing.js";
import type { Problem, ProblemCode } from "./problem.js";
import type { ChangedGroup } from "./reports.js";
import type { Counts, NetworkEntry } from "./run.js";
import type { Finding, Outcome } from "./vocabulary.js";

// All the sources of a run, seen as one register in which a notice may have several records.

export type EmissionBrief = readonly [
  seq_no: string,
  outcome: Outcome,
  lowest_altitude_km: number | null,
  if_confirmed: Outcome | null,
];

/** What is compared of a group. The baseline stores it, so a later release must still read it. */
export interface GroupBrief {
  readonly grp_id: string;
  readonly tgt_grp_id?: string | undefined;
  readonly finding: Finding;
  readonly table_id: string | null;
  readonly derived_grp_id: string | null;
  /** A list of EmissionBrief as JSON, which saves memory: a register has many, and reads few. */
  readonly emissions: string;
}

/** A group as a run counts it and as the index shows it. */
export interface GroupSummary extends GroupBrief {
  readonly fdg_reg: string | undefined;
  readonly ifConfirmed: Finding;
  /** Why the group is not examined. Undefined if it has a finding. */
  readonly reason: ProblemCode | undefined;
  /** How many of its emissions another reading turns. */
  readonly turnedEmissions: number;
}

/** The problems of one code and field: how many there are, and the first few. */
export interface ProblemCause {
  count: number;
  readonly examples: Problem[];
}

/** The warnings of one code that can turn the findings of `grp_ids`, and the first few of them. */
export interface RecordWarning {
  readonly code: ProblemCode;
  readonly why: string;
  readonly grp_ids: readonly string[];
  readonly examples: readonly Problem[];
}

/** What is known of a record that has been examined. */
export interface RecordResults {
  readonly counts: Counts;
  /** In the order of the record's result.json. */
  readonly groups: readonly GroupSummary[];
  /** A hash of the groups, to tell a copy of a record from a re-issue. Empty for a draft. */
  readonly groupsKey: string;
  readonly causes: readonly ProblemCause[];
  readonly warnings: readonly RecordWarning[];
}

/** A notice as one source has it. */
export interface NamedRecord {
  readonly source: string;
  readonly network: Network;
  /** A hash of the source's content, to tell whether it has changed since the last run. */
  readonly inputKey?: string | undefined;
}

export type RecordStatus = Pick<NetworkEntry, "status" | "superseded_groups">;

export interface RegisterRecord extends Omit<NoticeRecord, "network">, NamedRecord, RecordStatus {
  /** Null if the record has nothing in scope, and undefined if its examination failed. */
  results: RecordResults | null | undefined;
  /** Whether it is the latest record of its notice. A modification may still supersede it. */
  isLatest: boolean;
  /** For a latest record, the other records of its notice, the latest first. */
  earlier: RegisterRecord[];
  /** For a modification, the notice at the end of its chain of targets, as far as that was read. */
  original?: RegisterRecord | undefined;
}

/** A group with the record that has it. */
export interface RegisterGroup<Record = NamedRecord, Group = GroupBrief> {
  readonly record: Record;
  readonly group: Group;
  /** The `groupKey` of each group whose place it has taken, starting with the one that it names. */
  readonly replaces?: readonly string[] | undefined;
}

export type GoneReason = "suppressed" | "withdrawn" | "absent" | "out-of-scope";

/** How a group differs between two states of the register. */
export interface GroupChange<Group = RegisterGroup> {
  readonly change: ChangedGroup["change"];
  /** The group as it is now or, if it is gone, as it was. */
  readonly subject: Group;
  /** The groups that it is set against, all with one finding: none if new, several if merged. */
  readonly before: readonly Group[];
  readonly after: Group | undefined;
}

/** What a circular did to a group. `by` is the record that brought the change. */
export interface CircularChange extends GroupChange<RegisterGroup<RegisterRecord>> {
  readonly by: RegisterRecord;
  readonly reason?: GoneReason;
}

/** The register as it stands, and how its circulars led there. */
export interface Register {
  readonly records: readonly RegisterRecord[];
  readonly current: readonly RegisterGroup<RegisterRecord, GroupSummary>[];
  /** The changes of every circular, in the order of the records that brought them. */
  readonly changes: readonly CircularChange[];
  /** For each group that is unfavourable, the circular since which it has been so. */
  readonly unfavourableSince: ReadonlyMap<GroupBrief, number>;
  /** The groups that were suppressed or withdrawn. Their status is `superseded`, but words say why. */
  readonly ended: ReadonlyMap<GroupBrief, "suppressed" | "withdrawn">;
}
