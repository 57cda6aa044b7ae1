import type { Network } from "./filing.js";
import type { Problem } from "./problem.js";
import type { EmissionResult } from "./result.js";
import type { Counts, CurrentCounts, RunRecord } from "./run.js";
import type { Finding, Outcome } from "./vocabulary.js";

// What a run and a check return. These types are public, so they stand without those of Node.

export interface GroupName {
  source: string;
  ntc_id: string;
  sat_name: string;
  grp_id: string;
}

export type Cause = "input" | "parameters" | "confirmations" | "version";

/** How a group differs from the groups that it is set against. */
export interface Amendment {
  /** Those that had another id, or were in another notice. */
  replaces: GroupName[];
  /** Those that fail now, or that differ. An outcome is null where there was or is no such emission. */
  emissions: { seq_no: string; previous_outcome: Outcome | null; outcome: Outcome | null }[];
}

/** A current group that is new, has turned or is amended since the last run, or one that is gone. */
export interface ChangedGroup extends GroupName {
  change: "new" | "turned" | "amended" | "gone";
  previous_finding: Finding | null;
  finding: Finding | null;
  /** What differed between the two runs. */
  cause: Cause[];
  /** Of a group that is amended, or that has turned favourable for only some of its emissions. */
  amendment?: Amendment;
  /** Note 2 was confirmed for the group that this one replaces, and is not for this one. */
  needs_confirmation?: boolean;
}

/** In brief, how a run differs from the one that it replaces, in what is current. `diff` gives the detail. */
export interface Changes {
  /** Always true: a run that cannot compare does not go on. */
  isComparable: boolean;
  parameters: readonly string[];
  findingsTurned: number;
  /** Emissions whose outcome or lowest altitude moved. */
  emissionsMoved: number;
  /** Groups that have another Table 7. */
  limitsMoved: number;
  groupsAdded: number;
  groupsAmended?: number;
  groupsGone: number;
  /** How many more errors the input has. Negative: fewer. */
  errorsAdded: number;
  /** Result files that are new, different or gone, run.json among them. */
  filesChanged: number;
  /** Files that are as the last run wrote them, but were missing or edited. */
  filesRestored: number;
  /** Edited results that were written again, of which .aesim/replaced has copies. */
  editsSetAside: number;
}

/** How much was done, and how much was spared. */
export interface Work {
  sourcesParsed: number;
  sourcesFromCache: number;
  networksExamined: number;
  networksReused: number;
}

export interface RunReport {
  /** The content of run.json. */
  readonly run: RunRecord;
  /** What differs from the last run that finished in the folder. Null if there was none. */
  readonly changes: Changes | null;
  /** The current groups that are unfavourable, and were not so in the last run. */
  readonly newlyUnfavourable: GroupName[];
  /** What the journal gets a row for. In a new folder, every group is new. */
  readonly groupChanges: ChangedGroup[];
  /** What an upgrade alone has changed. It raises no alarm, and the journal gets no row for it. */
  readonly corrected?: ChangedGroup[] | undefined;
  readonly work: Work;
}

/** An emission that fails, or that would once Note 2 is confirmed. */
export interface FailingEmission {
  readonly source: string;
  readonly network: Network;
  readonly grp_id: string;
  /** That of its group, once Note 2 is confirmed. */
  readonly finding_if_confirmed: Finding;
  readonly emission: EmissionResult;
}

export interface CheckReport {
  readonly counts: Counts;
  /** The same, of the groups that are current. */
  readonly current: CurrentCounts;
  /** The first emissions of those that fail, each distinct one once. */
  readonly failing: FailingEmission[];
  /** Every problem, errors first. */
  readonly problems: Problem[];
}
