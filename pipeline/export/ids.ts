import type { Network, NoticeRecord } from "../../schemas/filing.js";
import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import type { NetworkEntry } from "../../schemas/run.js";
import type { TurningWarning } from "../problems/turning.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { circularOf, isModification } from "../support/identity.js";
import { isLong } from "./column-types.js";
import { HIGHEST_ID } from "./sns-schema.js";

export const IDS_TABLE = "ids";

/** A row of ids.csv. For the id of a notice, both ids of a group are empty. */
export interface MadeId {
  readonly source: string;
  readonly ntc_id: string;
  readonly grp_id: string;
  readonly new_ntc_id: string;
  readonly new_grp_id: string;
}

/** One record of a notice, with its groups that are exported. */
export interface ExportedRecord extends Pick<
  NetworkResult,
  "source" | "network" | "groups" | "inputs" | "tables"
> {
  readonly entry: NetworkEntry;
  /** What messages call the source. */
  readonly sourceName: string;
  readonly warnings: readonly TurningWarning[];
}

/** Whether the ITU's database can hold it as an id. */
export const isWholeId = (id: string): boolean => isLong(id) && Number(id) > 0;

/** The ids that the sources have or name as targets, whether or not they are exported. */
export class IdsInUse {
  readonly ntc_id = new Set<string>();
  readonly grp_id = new Set<string>();

  add(network: Network, groups: readonly Pick<GroupResult, "grp_id" | "tgt_grp_id">[]): void {
    this.ntc_id.add(network.ntc_id).add(network.tgt_ntc_id ?? "");
    for (const { grp_id, tgt_grp_id } of groups) this.grp_id.add(grp_id).add(tgt_grp_id ?? "");
  }

  /** A record that an early release stored has no list of its groups. */
  addRecords(
    records: readonly (Pick<NoticeRecord, "network"> & Partial<NoticeRecord>)[] = [],
  ): void {
    for (const { network, listed } of records) {
      const ids = [...Object.values(listed?.ids ?? {}), ...(listed?.targets ?? [])].flat();
      this.add(
        network,
        ids.map((grp_id) => ({ grp_id })),
      );
    }
  }
}

/** New ids have nine digits at most, so a longer id is in the way of none. */
function highestOf(ids: ReadonlySet<string>): number {
  let highest = 0;
  for (const id of ids)
    if (isWholeId(id) && Number(id) <= HIGHEST_ID) highest = Math.max(highest, Number(id));
  return highest;
}

/** Gives out the ids of one kind: a filed one the first time that it is asked for, and else a new one. */
function allocator(
  inUse: ReadonlySet<string>,
  next: number,
  refuse: (fault: string) => Error,
): (filed: string) => string {
  const given = new Set<string>();
  return (filed) => {
    const isKept = isWholeId(filed) && !given.has(filed);
    given.add(filed);
    if (isKept) return filed;
    if (inUse.has(String(next))) throw refuse(`${next} is in use`);
    if (next > HIGHEST_ID) throw refuse(`${next} has more than nine digits`);
    return String(next++);
  };
}

/** The id that each notice and group has in the export. */
export class ExportIds {
  readonly made: MadeId[] = [];
  readonly #own = new Map<ExportedRecord | GroupResult, string>();
  readonly #derived = new Map<GroupResult, string>();
  /** The record that has each id in the export. */
  readonly holders = {
    ntc_id: new Map<string, ExportedRecord>(),
    grp_id: new Map<string, ExportedRecord>(),
  };

  /** @throws CannotRunError if a new id would be one that is in use. */
  constructor(records: readonly ExportedRecord[], inUse: IdsInUse, firstGroupId?: number) {
    const highest = highestOf(inUse.grp_id);
    const refuseGroup = (fault: string): Error => {
      const message = `The group id ${fault}. The highest in the sources is ${highest}: give a --first-group-id from which enough ids are free.`;
      return new CannotRunError(message, invalid("firstGroupId"));
    };
    const refuseNotice = (fault: string): Error =>
      new CannotRunError(`The new notice id ${fault}. Export each network alone, with --network.`);
    if (firstGroupId && inUse.grp_id.has(String(firstGroupId)))
      throw refuseGroup(`${firstGroupId} is in use`);
    const groupId = allocator(inUse.grp_id, firstGroupId ?? highest + 1, refuseGroup);
    const noticeId = allocator(inUse.ntc_id, highestOf(inUse.ntc_id) + 1, refuseNotice);

    // Where ids collide, what is published keeps its own before a draft, and a target before its modification.
    const rank = ({ network }: ExportedRecord): number =>
      (circularOf(network) === null ? 2 : 0) + Number(isModification(network));
    for (const record of records.toSorted((a, b) => rank(a) - rank(b))) {
      const [{ source }, { ntc_id }] = [record, record.network];
      const new_ntc_id = noticeId(ntc_id);
      this.#own.set(record, new_ntc_id);
      this.holders.ntc_id.set(new_ntc_id, record);
      if (new_ntc_id !== ntc_id)
        this.made.push({ source, ntc_id, grp_id: "", new_ntc_id, new_grp_id: "" });
      const idFor = (grp_id: string): string => {
        const new_grp_id = groupId(grp_id);
        this.holders.grp_id.set(new_grp_id, record);
        if (new_grp_id !== grp_id)
          this.made.push({ source, ntc_id, grp_id, new_ntc_id, new_grp_id });
        return new_grp_id;
      };
      for (const group of record.groups) {
        this.#own.set(group, idFor(group.grp_id));
        if (group.derived_grp_id !== null) this.#derived.set(group, idFor(group.derived_grp_id));
      }
    }
  }

  of(one: ExportedRecord | GroupResult): string {
    return this.#own.get(one) ?? "";
  }

  /** The id of the new group that takes the passing emissions. Undefined if the parent does not split. */
  ofDerived(parent: GroupResult): string | undefined {
    return this.#derived.get(parent);
  }
}
