import { distance } from "fastest-levenshtein";
import { quoted } from "../../support/text.js";
import { Refusal } from "../files/refusal.js";
import { factsOf, type Field } from "./fields.js";
import { headingOf, isOfOtherEnd, nameKey, unitOf, type Heading } from "./headers.js";
import { Column, withFiledFrequency, type Columns, type Kinds } from "./row.js";

/** Finds the wanted fields among the headings of a table. */
export function columnsOf(
  headings: readonly (Heading | undefined)[],
  wanted: readonly Field[],
  location: string,
  kinds: Kinds = {},
): Columns {
  const columns = new Map<Field, Column>();
  headings.forEach((heading, index) => {
    if (heading === undefined || !wanted.includes(heading.field)) return;
    const { field } = heading;
    const earlier = columns.get(field);
    if (earlier !== undefined) {
      const message = `Columns ${earlier.index + 1} and ${index + 1} both hold ${field}. Remove or rename one.`;
      throw new Refusal("duplicate-column", message, location, field);
    }
    columns.set(field, new Column(field, index, unitOf(heading, location), kinds[field]));
  });
  return withFiledFrequency(columns);
}

/** What pandas, R, SQLite, Excel and others add to the second of two columns with one name. */
const RENAMING =
  /(?:[.:_ #]+\d{1,3}|(?<=[^\d.]|phi1)(?<!phi)\d{1,2}| ?\(\d+\)|[._](?:[xy]|right))$/i;

/** Refuses a column that a tool has renamed for having the name of another, as either may be meant. */
export function refuseRenamedTwins(
  columns: Columns,
  unread: readonly string[],
  location: string,
): void {
  for (const header of unread) {
    const field = headingOf(header.replace(RENAMING, ""))?.field;
    const column = field && columns.get(field);
    if (column === undefined || !RENAMING.test(header)) continue;
    const message =
      `Column ${column.index + 1} holds ${column.field}, and ${quoted(header)} looks like a second one, renamed. ` +
      `Keep the one that is meant, which for an antenna is the earth station's, and remove the other.`;
    throw new Refusal("duplicate-column", message, location, column.field);
  }
}

/** How unlike a header is to the nearest name of a field: from 0, the same, to 1. */
export function unlikeness(header: string, field: Field): number {
  const key = nameKey(header.replace(/[([].*/, ""));
  const ratios = [field, ...(factsOf(field).names ?? [])]
    .map(nameKey)
    .map((name) => distance(key, name) / Math.max(key.length, name.length));
  return Math.min(...ratios);
}

/** "C10d3" as Appendix 4 prints it. */
const dotted = (item: string): string =>
  item.startsWith("BR") ? item : (item.match(/\d+|\D/g) ?? []).join(".");

const MOST_UNLIKE = 0.6;

function howToHead(field: Field, unread: readonly string[]): string {
  const { names = [], items = [] } = factsOf(field);
  const usable = [field, ...names.slice(0, 2), ...items.slice(0, 1).map(dotted)].map(quoted);
  const [nearest] = unread
    .filter((header) => !isOfOtherEnd(header) || field === "sat_name")
    .map((header) => ({ header, ratio: unlikeness(header, field) }))
    .filter(({ ratio }) => ratio <= MOST_UNLIKE)
    .sort((a, b) => a.ratio - b.ratio);
  const hint =
    nearest === undefined ? "" : `; the nearest header here is ${quoted(nearest.header)}`;
  return `For ${field}, head it ${usable.join(" or ")}${hint}.`;
}

/** @param unread The headers of the table that name no field. */
export function requireColumns(
  columns: Columns,
  required: readonly Field[],
  location: string,
  unread: readonly string[],
): void {
  const missing = required.filter((field) => !columns.has(field));
  if (missing.length === 0) return;
  const advice = missing.map((field) => howToHead(field, unread)).join(" ");
  const message = `There is no column for ${missing.join(", ")}. Add it, or correct its header. ${advice}`;
  throw new Refusal("missing-column", message, location, missing.join(" "));
}
