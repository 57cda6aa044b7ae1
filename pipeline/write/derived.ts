import type { EmissionResult, GroupResult } from "../../schemas/result.js";

/** The passing emissions of a group, with all its other data. */
export interface DerivedGroup {
  readonly id: string;
  readonly parent: GroupResult;
  readonly singleEmission: "yes" | "no" | null;
  readonly emissions: readonly EmissionResult[];
  /** What the parent keeps when the split is recorded. It is unfavourable only if they all fail. */
  readonly rest: readonly EmissionResult[];
}

/** Whether the Bureau's `fdg_reg` is an N. It covers other examinations too, so such a one stays. */
export const isRecordedN = (fdg_reg = ""): boolean => /^\s*N/i.test(fdg_reg);

export function derivedGroupOf(parent: GroupResult): DerivedGroup | undefined {
  if (parent.derived_grp_id === null) return undefined;
  // An assumption is not a confirmation, and must not come out of a run looking like one.
  const isConfirmed = parent.note_2 === "filed" || parent.note_2 === "confirmed";
  return {
    id: parent.derived_grp_id,
    parent,
    singleEmission: isConfirmed ? "yes" : parent.single_emission === false ? "no" : null,
    emissions: parent.emissions.filter(({ outcome }) => outcome === "pass"),
    rest: parent.emissions.filter(({ outcome }) => outcome !== "pass"),
  };
}
