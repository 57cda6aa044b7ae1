import type { Network } from "../../schemas/filing.js";
import type { GroupResult } from "../../schemas/result.js";
import type { NetworkEntry } from "../../schemas/run.js";
import type { FinishedResults } from "../store/finished-results.js";
import {
  circularOf,
  folded,
  identityOf,
  isModification,
  namesTarget,
  targetKey,
} from "../support/identity.js";
import { quoted } from "../support/text.js";
import { isWholeId, type ExportedRecord, type ExportIds } from "./ids.js";

// A modification names its targets by their ids, which an export may replace.

/** The record that a modification names, if the run read it. A draft may name another draft. */
function targetEntryOf(
  modification: NetworkEntry,
  entries: readonly NetworkEntry[],
): NetworkEntry | undefined {
  if (!isModification(modification)) return undefined;
  const isDraft = circularOf(modification) === null;
  const named = (wic_no: string): Network => ({
    ...modification,
    ntc_id: modification.tgt_ntc_id ?? "",
    wic_no,
  });
  const isBeside = ({ source }: NetworkEntry): number =>
    Number(isDraft && source === modification.source);
  return entries
    .filter(
      (one) => one.ntc_id === modification.tgt_ntc_id && (isDraft || circularOf(one) !== null),
    )
    .filter((one) => isBeside(one) || identityOf(one) === identityOf(named(one.wic_no)))
    .sort((a, b) => isBeside(b) - isBeside(a) || (circularOf(b) ?? -1) - (circularOf(a) ?? -1))[0];
}

interface Target {
  /** Its groups in scope, current or not, and those that earlier modifications have added. */
  readonly groupIds: ReadonlySet<string>;
  /** Undefined if none of it is exported. */
  readonly exported: ExportedRecord | undefined;
}

export async function targetOf(
  folder: FinishedResults,
  { entry: modification }: ExportedRecord,
  records: readonly ExportedRecord[],
): Promise<Target | undefined> {
  const target = targetEntryOf(modification, folder.run.networks);
  if (target === undefined) return undefined;
  const earlier = folder.run.networks.filter(
    (one) =>
      targetKey(one) === identityOf(target) &&
      one.ntc_id !== modification.ntc_id &&
      (circularOf(one) ?? Infinity) < (circularOf(modification) ?? Infinity),
  );
  const groupIds = new Set<string>();
  for (const one of [target, ...earlier])
    for (const { grp_id } of (await folder.result(one)).groups) groupIds.add(grp_id);
  return { groupIds, exported: records.find((one) => one.entry === target) };
}

/** What a record names as its targets in the export. */
export class Targets {
  readonly #exportedGroups: ReadonlyMap<string, GroupResult>;

  constructor(
    private readonly record: ExportedRecord,
    private readonly target: Target | undefined,
    private readonly ids: ExportIds,
  ) {
    this.#exportedGroups = new Map(target?.exported?.groups.map((one) => [one.grp_id, one]));
  }

  /** The tgt_ntc_id to write. Undefined if the target is not exported, and so keeps its id. */
  get notice(): string | undefined {
    const { ntc_id, tgt_ntc_id } = this.record.network;
    const named = tgt_ntc_id === ntc_id ? this.record : this.target?.exported;
    return named && this.ids.of(named);
  }

  /** Why a target, as it is written, would lead the database astray. Undefined if it would not. */
  faultIn(kind: "ntc_id" | "grp_id", id: string): string | undefined {
    if (!isWholeId(id))
      return `Its target ${quoted(id)} is no whole number, and is not exported. Give it the id that the database has.`;
    const holder = this.ids.holders[kind].get(id);
    if (holder === undefined || holder === this.target?.exported) return undefined;
    const { sat_name } = holder.network;
    if (folded(sat_name) === folded(this.record.network.sat_name)) return undefined;
    return `Its target ${id} is not exported, and in these tables that id belongs to ${sat_name}. Export each network alone, with --network.`;
  }

  /** The group that this one replaces, if that is exported too, as the target of a draft is. */
  exportedTargetOf({ grp_id, tgt_grp_id }: GroupResult): GroupResult | undefined {
    return this.#exportedGroups.get(namesTarget(tgt_grp_id) ? tgt_grp_id : grp_id);
  }

  /**
   * The tgt_grp_id of a group under this id, where that is not as it was filed. A group that
   * replaced another by having its id must name it once its own id is another.
   */
  ofGroup(group: GroupResult, id: string): string | undefined {
    const exported = this.exportedTargetOf(group);
    if (exported !== undefined) return this.ids.of(exported);
    if (!isModification(this.record.network) || namesTarget(group.tgt_grp_id)) return undefined;
    // If the run did not read the target, its groups are unknown: name one only if this id is replaced.
    const isNamed = this.target?.groupIds.has(group.grp_id) ?? this.ids.of(group) !== group.grp_id;
    return isNamed && id !== group.grp_id ? group.grp_id : undefined;
  }
}
