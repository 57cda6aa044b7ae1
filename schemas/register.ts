import type { Network, NoticeRecord } from "./filing.js";
import type { Problem, ProblemCode } from "./problem.js";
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
  /** A list of EmissionBrief as JSON. A register holds very many, and few are ever looked into. */
  readonly emissions: string;
}

/** With what the counts and the index need besides. */
export interface GroupSummary extends GroupBrief {
  readonly fdg_reg: string | undefined;
  readonly ifConfirmed: Finding;
  /** Why it is not examined, if it is not. */
  readonly reason: ProblemCode | undefined;
  /** How many of its emissions another reading turns. */
  readonly turnedEmissions: number;
}

/** The problems of one code and field. */
export interface ProblemCause {
  count: number;
  /** Never empty. */
  readonly examples: Problem[];
}

/** The warnings of one code that can turn findings of a record. */
export interface RecordWarning {
  readonly code: ProblemCode;
  readonly why: string;
  /** The groups whose findings they can turn. */
  readonly grp_ids: readonly string[];
  /** The first few of them. */
  readonly examples: readonly Problem[];
}

/** What is known of a record that has been examined. */
export interface RecordResults {
  readonly counts: Counts;
  /** In the order of its result.json. */
  readonly groups: readonly GroupSummary[];
  /** Equal for records with equal groups. Empty for a draft, which is never compared. */
  readonly groupsKey: string;
  readonly causes: readonly ProblemCause[];
  readonly warnings: readonly RecordWarning[];
}

/** A notice as one source has it. */
export interface NamedRecord {
  readonly source: string;
  readonly network: Network;
  /** Equal for sources with equal content. */
  readonly inputKey?: string | undefined;
}

export type RecordStatus = Pick<NetworkEntry, "status" | "superseded_groups">;

export interface RegisterRecord extends Omit<NoticeRecord, "network">, NamedRecord, RecordStatus {
  /** Null if it has nothing in scope, and undefined if its examination failed. */
  results: RecordResults | null | undefined;
  /** No other record of its own notice replaces it, though a modification may. */
  isLatest: boolean;
  /** For a latest record, those of its notice that it replaces, the latest first. */
  earlier: RegisterRecord[];
}

/** A group in one state of the register. */
export interface HeldGroup<Record = NamedRecord, Group = GroupBrief> {
  readonly record: Record;
  readonly group: Group;
  /** The keys of the group that it names as its target, and of all others whose place it has taken. */
  readonly forebears?: readonly string[] | undefined;
}

export type Change = "new" | "turned" | "gone";
export type GoneReason = "suppressed" | "withdrawn" | "absent" | "out-of-scope";

/** What a circular did to a group. */
export interface GroupChange {
  /** The record that brought the change. */
  readonly by: RegisterRecord;
  readonly change: Change;
  readonly before: HeldGroup<RegisterRecord> | undefined;
  readonly after: HeldGroup<RegisterRecord> | undefined;
  readonly reason: GoneReason | undefined;
}

/** The register as it stands, and how its circulars led there. */
export interface Register {
  readonly records: readonly RegisterRecord[];
  readonly current: readonly HeldGroup<RegisterRecord, GroupSummary>[];
  /** Those of every circular, in the order of the records that brought them. */
  readonly changes: readonly GroupChange[];
  /** For each group that is unfavourable, the circular since which it has been so. */
  readonly unfavourableSince: ReadonlyMap<GroupBrief, number>;
}
