import type { NoticeRecord } from "./filing.js";
import type { Problem, ProblemCode } from "./problem.js";
import type { Counts } from "./run.js";
import type { Finding, Status } from "./vocabulary.js";

// All the sources of a run, seen as one register in which a notice may have several records.

/** A network's groups, in the order of its result.json. */
export interface GroupBriefs {
  readonly ids: readonly string[];
  readonly findings: readonly Finding[];
  readonly unexamined: readonly {
    readonly index: number;
    readonly reason: ProblemCode;
    readonly ifConfirmed: Finding;
  }[];
}

/** The problems of one code and field. */
export interface ProblemCause {
  count: number;
  /** Never empty. */
  readonly examples: Problem[];
}

/** What is known of a record that has been examined. */
export interface RecordResults {
  readonly counts: Counts;
  readonly groups: GroupBriefs;
  /** Equal for records with equal groups. Empty for a draft, which is never compared. */
  readonly groupsKey: string;
  readonly causes: readonly ProblemCause[];
}

export interface RegisterRecord extends NoticeRecord {
  readonly source: string;
  /** Null if it has nothing in scope, and undefined if its examination failed. */
  results: RecordResults | null | undefined;
  status: Status;
  /** For a current record, those that it supersedes, the latest first. */
  earlier: RegisterRecord[];
}

/** A row of changes.csv. */
export interface GroupChange {
  readonly record: RegisterRecord;
  readonly previous: RegisterRecord | undefined;
  readonly grp_id: string;
  readonly change: "new" | "turned" | "gone";
  readonly finding: Finding | undefined;
  readonly previous_finding: Finding | undefined;
}
