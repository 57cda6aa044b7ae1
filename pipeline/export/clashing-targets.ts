import type { Network } from "../../schemas/filing.js";
import { Modifications } from "../register/modifications.js";
import { circularOf, namesTarget } from "../support/identity.js";
import type { Warn } from "./tables.js";

// An export leaves out the superseded groups, so an id that named one of those may now name another.

/** A notice under the ids of the export. */
export interface WrittenNotice {
  readonly network: Network;
  readonly groups: (readonly [grp_id: string, tgt_grp_id: string])[];
}

/** Applies the written modifications as a run would. Every written group is current, so none may end. */
export function warnOfClashingTargets(notices: readonly WrittenNotice[], warn: Warn): void {
  const records = notices
    .filter(({ network }) => circularOf(network) !== null)
    .map(({ network, groups }) => ({
      source: "",
      network,
      listed: {
        ids: { "in-scope": groups.map(([id]) => id) },
        targets: groups.flatMap(([id, target]): [string, string][] =>
          namesTarget(target) ? [[id, target]] : [],
        ),
      },
    }));
  for (const { id, successor } of new Modifications(records).groups) {
    if (successor === undefined) continue;
    warn(
      `grp.csv, group ${id}`,
      `It is current, but in these tables notice ${successor.record.network.ntc_id} seems to replace it, because a superseded group had the same id. Check the tgt_grp_id of both.`,
    );
  }
}
