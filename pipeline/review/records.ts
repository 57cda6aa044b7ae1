import { unguardFormula } from "../../schemas/text.js";

/** A row of one of our own CSV files, by column. */
export type CsvRecord = Readonly<Partial<Record<string, string>>>;

export async function csvRecords(bytes: Buffer | string): Promise<CsvRecord[]> {
  const { parse } = await import("csv-parse/sync");
  const [header = [], ...rows] = parse(bytes);
  return rows.map((cells) => {
    const record: Record<string, string> = {};
    header.forEach((name, i) => (record[name] = unguardFormula(cells[i] ?? "")));
    return record;
  });
}

export function listsBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const lists = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const list = lists.get(key);
    if (list === undefined) lists.set(key, [item]);
    else list.push(item);
  }
  return lists;
}

/** Pairs the items of two runs by key. A side is undefined where only the other run has the item. */
export function paired<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): [Item | undefined, Item | undefined][] {
  const waiting = listsBy(before, keyOf);
  const pairs = after.map((item): [Item | undefined, Item | undefined] => [
    waiting.get(keyOf(item))?.shift(),
    item,
  ]);
  for (const item of [...waiting.values()].flat()) pairs.push([item, undefined]);
  return pairs;
}
