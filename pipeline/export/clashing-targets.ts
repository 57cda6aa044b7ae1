import { listedGroupsOf, type WrittenRecord } from "../register/modifications.js";
import type { Warn } from "./tables.js";

// An export leaves out the superseded groups, so an id that named one of those may now name another.

/** Applies the written modifications as a run would. Every written group is current, so none may end. */
export function warnOfClashingTargets(notices: readonly WrittenRecord[], warn: Warn): void {
  for (const { id, successor } of listedGroupsOf(notices)) {
    if (successor === undefined) continue;
    warn(
      `grp.csv, group ${id}`,
      `It is current, but in these tables notice ${successor.record.network.ntc_id} seems to replace it, because a superseded group had the same id. Check the tgt_grp_id of both.`,
    );
  }
}
