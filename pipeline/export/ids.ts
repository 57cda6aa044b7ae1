import type { Network, NoticeRecord } from "../../schemas/filing.js";
import type { GroupResult } from "../../schemas/result.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { circularOf, isModification } from "../support/identity.js";
import { HIGHEST_LONG, isLong } from "./column-types.js";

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
export interface ExportedRecord {
  readonly source: string;
  /** What messages call the source. */
  readonly sourceName: string;
  readonly network: Network;
  readonly groups: readonly GroupResult[];
}

/** Whether the ITU's database can hold it as an id. */
export const isWholeId = (id: string): boolean => isLong(id) && Number(id) > 0;

/** The ids that the sources have or name as targets, whether or not they are exported. */
export class IdsInUse {
  readonly ntc_id = new Set<string>();
  readonly grp_id = new Set<string>();

  add(network: Network, groupIds: readonly (string | undefined)[]): void {
    this.ntc_id.add(network.ntc_id).add(network.tgt_ntc_id ?? "");
    for (const id of groupIds) this.grp_id.add(id ?? "");
  }

  /** The releases did not list a record's groups. */
  addRecords(
    records: readonly (Pick<NoticeRecord, "network"> & Partial<NoticeRecord>)[] = [],
  ): void {
    for (const { network, listed } of records)
      this.add(network, [...Object.values(listed?.ids ?? {}), ...(listed?.targets ?? [])].flat());
  }
}

function highestOf(ids: ReadonlySet<string>): number {
  let highest = 0;
  for (const id of ids) if (isWholeId(id)) highest = Math.max(highest, Number(id));
  return highest;
}

/** Gives out the ids of one kind: a filed one the first time that it is asked for, and else a new one. */
class Counter {
  readonly #given = new Set<string>();

  constructor(
    private readonly inUse: ReadonlySet<string>,
    private next: number,
    private readonly refuse: (id: number, why: string) => Error,
  ) {}

  checkNext(): void {
    if (this.inUse.has(String(this.next))) throw this.refuse(this.next, "is in use");
    if (this.next > HIGHEST_LONG)
      throw this.refuse(this.next, "is more than the database can hold");
  }

  idFor(filed: string): string {
    if (isWholeId(filed) && !this.#given.has(filed)) {
      this.#given.add(filed);
      return filed;
    }
    this.checkNext();
    return String(this.next++);
  }
}

/** The id that each notice and group has in the export. */
export class ExportIds {
  readonly made: MadeId[] = [];
  readonly #notices = new Map<ExportedRecord, string>();
  readonly #groups = new Map<GroupResult, string>();
  readonly #derived = new Map<GroupResult, string>();
  /** The record that has each id in the export. */
  readonly holders = {
    ntc_id: new Map<string, ExportedRecord>(),
    grp_id: new Map<string, ExportedRecord>(),
  };

  /** @throws CannotRunError if a new id would be one that is in use. */
  constructor(records: readonly ExportedRecord[], inUse: IdsInUse, firstGroupId?: number) {
    const highest = highestOf(inUse.grp_id);
    const groups = new Counter(inUse.grp_id, firstGroupId ?? highest + 1, (id, why) => {
      const message = `The group id ${id} ${why}. The highest in the sources is ${highest}: give a --first-group-id from which enough ids are free.`;
      return new CannotRunError(message, invalid("firstGroupId"));
    });
    if (firstGroupId !== undefined) groups.checkNext();
    const notices = new Counter(inUse.ntc_id, highestOf(inUse.ntc_id) + 1, (id, why) => {
      return new CannotRunError(
        `The new notice id ${id} ${why}. Export each network alone, with --network.`,
      );
    });

    // Where ids collide, what is published keeps its own before a draft, and a target before its modification.
    const rank = ({ network }: ExportedRecord): number =>
      (circularOf(network) === null ? 2 : 0) + Number(isModification(network));
    for (const record of records.toSorted((a, b) => rank(a) - rank(b))) {
      const [{ source }, { ntc_id }] = [record, record.network];
      const new_ntc_id = notices.idFor(ntc_id);
      this.#notices.set(record, new_ntc_id);
      this.holders.ntc_id.set(new_ntc_id, record);
      if (new_ntc_id !== ntc_id)
        this.made.push({ source, ntc_id, grp_id: "", new_ntc_id, new_grp_id: "" });
      const idFor = (grp_id: string): string => {
        const new_grp_id = groups.idFor(grp_id);
        this.holders.grp_id.set(new_grp_id, record);
        if (new_grp_id !== grp_id)
          this.made.push({ source, ntc_id, grp_id, new_ntc_id, new_grp_id });
        return new_grp_id;
      };
      for (const group of record.groups) {
        this.#groups.set(group, idFor(group.grp_id));
        if (group.derived_grp_id !== null) this.#derived.set(group, idFor(group.derived_grp_id));
      }
    }
  }

  ofNotice(record: ExportedRecord): string {
    return this.#notices.get(record) ?? "";
  }

  ofGroup(group: GroupResult): string {
    return this.#groups.get(group) ?? "";
  }

  /** That of the new group with its passing emissions, if it splits. */
  ofDerived(parent: GroupResult): string | undefined {
    return this.#derived.get(parent);
  }
}
