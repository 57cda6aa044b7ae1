export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

export function listsBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const lists = new Map<Key, Item[]>();
  for (const item of items) append(lists, keyOf(item), item);
  return lists;
}

export const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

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

/** Passes a stream on, each item as `change` gives it. */
export async function* eachThrough<Item>(
  items: AsyncIterable<Item>,
  change: (item: Item, index: number) => Item,
): AsyncGenerator<Item> {
  let index = 0;
  for await (const item of items) yield change(item, index++);
}

/** The items in lists of `size`, of which the last may be shorter. */
export const chunks = <Item>(items: readonly Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
