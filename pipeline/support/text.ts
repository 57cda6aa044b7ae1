/** Orders by code unit, which unlike a locale's order is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export const inOrderOfKeys = <Value>(record: Record<string, Value>): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).sort(([a], [b]) => compareText(a, b)));

/** Shorter first, so that 2 comes before 10. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || compareText(a, b);
}

const QUOTED_CHARACTERS = 60;

/** A value from the input, fit to stand in a one-line message. */
export function quoted(value: string | number): string {
  const text = String(value);
  return JSON.stringify(
    text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text,
  );
}

/** A text in quotes or, of a long one, the words around the first place that `mentions` finds. */
export function excerpt(text: string, mentions: (part: string) => boolean): string {
  const words = text.match(/\S{1,40}\s*/g) ?? [];
  const at = words.findIndex((_, i) => mentions(words.slice(Math.max(0, i - 5), i + 1).join("")));
  const shown = words.slice(Math.max(0, at - 15), at + 15).join("");
  return JSON.stringify((at > 15 ? "…" : "") + shown + (at + 15 < words.length ? "…" : ""));
}

/** "1 group", "2 groups". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b" or, where these are only the first of `count`, "a, b and 5 more". */
export function firstOf(named: readonly string[], count: number): string {
  return named.join(", ") + (count > named.length ? ` and ${count - named.length} more` : "");
}

/** "a, b and c" or, with more than `most` of them, "a, b and 5 more". */
export function listed(items: readonly string[], most = Infinity): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1) ?? ""}`;
}

/** "group 7", "groups 7 and 8" or, with more than `most` of them, "groups 7, 8 and 5 more". */
export const idWords = (noun: string, ids: readonly string[], most = Infinity): string =>
  `${noun}${ids.length === 1 ? "" : "s"} ${listed(ids, most)}`;

// A spreadsheet runs a cell that starts with one of = + - @. An apostrophe in front keeps it text.
// Text that has such an apostrophe already gets a second one, so that the guard can be undone.
const FORMULA = /^'*[=+\-@\t\r]/;

export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
