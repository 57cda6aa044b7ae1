import { quoted } from "../../support/text.js";
import { Refusal } from "../files/refusal.js";
import { factsOf, FIELDS, type Field, type Kind } from "./fields.js";
import { Column, type Columns } from "./row.js";
import { AS_FILED, isQuantity, unitNamed, unitsOf, type Unit } from "./units.js";

/** The field that a header names, and whatever else it says, which for a number is its unit. */
export interface Heading {
  readonly field: Field;
  readonly unit: string;
}

export const kindOf = (heading: Heading | undefined): Kind | undefined =>
  heading && factsOf(heading.field).kind;

const SHORT_WORDS = {
  minimum: "min",
  maximum: "max",
  longitude: "lon",
  latitude: "lat",
  number: "no",
};

function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(
      /minimum|maximum|longitude|latitude|number/g,
      (word) => SHORT_WORDS[word as "minimum"],
    );
}

const BY_NAME = new Map<string, Field>();
const BY_ITEM = new Map<string, Field>();
for (const field of Object.keys(FIELDS) as Field[]) {
  const { names = [], items = [] } = factsOf(field);
  for (const name of [field, ...names]) BY_NAME.set(nameKey(name), field);
  for (const item of items) BY_ITEM.set(nameKey(item), field);
}

const LONGEST_HEADER = 120;
/** An Appendix 4 item, with or without its dots: C8c3, C.8.c.3, C 8 c 3. */
const ITEM =
  /\b(?:br|[abc])[. ]?\d{1,2}(?:[. ]?[a-f](?![a-z])(?:[. ]?\d{1,2}(?:[. ]?[a-f](?![a-z])(?:[. ]?\d)?)?)?)?\b/gi;
/** A unit that follows a name with no brackets, as in "frequency_ghz" or "Gain in dBi". */
const BARE_UNIT = /(?:[\s_,/]+in)?[\s_,/]+((?:(?:per |\d ?)*[kmgt]?hz|db|deg|°|rad|watt).*)$/i;

/** Reads a header such as "freq_mhz", "C.2.a.1", "Frequency (GHz)" or "C2a1 Frequency [MHz]". */
export function headingOf(header: string): Heading | undefined {
  if (header.length > LONGEST_HEADER) return undefined;
  const whole = BY_NAME.get(nameKey(header));
  if (whole !== undefined) return { field: whole, unit: "" };

  const byItem: (Field | undefined)[] = [];
  const text = header
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .replace(ITEM, (item) => (byItem.push(BY_ITEM.get(nameKey(item))), ""))
    .replace(/[([][\s/.,]*(or)?[\s/.,]*[)\]]/g, "")
    .replace(/[([]\s*(min|max)(?:imum|\.)?\s*[)\]]/i, " $1")
    .trimEnd();
  if (new Set(byItem).size > 1) return undefined;

  // The unit in the name freq_mhz must not be taken for the start of the one that follows it.
  const splits = [
    BARE_UNIT.exec(text.replace(/(?<=freq)[ _](?=mhz)/i, "x")),
    /[([](.*)$/.exec(text),
  ].filter((found) => found !== null);
  const split = splits.sort((a, b) => a.index - b.index)[0];
  const byName = BY_NAME.get(nameKey(text.slice(0, split?.index)));
  const field = byItem.length > 0 ? byItem[0] : byName;
  // An item and a name that disagree leave the column unread, and so reported.
  if (field === undefined || (byName ?? field) !== field) return undefined;
  // What stands beside an item and names nothing may be a wording of its own, but not a unit.
  const stray =
    byName === undefined && /hz|db|watt/i.test(text.slice(0, split?.index)) ? text : undefined;
  const unit = (
    stray ??
    split?.[0].trim().match(/^[([](.*)[)\]]$/)?.[1] ??
    split?.[1] ??
    ""
  ).trim();
  return {
    field,
    unit: BY_NAME.get(nameKey(unit)) === field && !/^[kmg]?hz$/i.test(unit) ? "" : unit,
  };
}

export function unitOf({ field, unit }: Heading, location: string): Unit {
  const { kind } = factsOf(field);
  if (unit === "" || !isQuantity(kind)) return AS_FILED;
  const known = unitNamed(kind, unit);
  if (known !== undefined) return known;
  const message = `The unit ${quoted(unit)} cannot be converted. Give ${field} in ${unitsOf(kind)}, and say which in its own header.`;
  throw new Refusal("unknown-unit", message, location, field);
}

/** Finds the wanted fields among the headings of a table. */
export function columnsOf(
  headings: readonly (Heading | undefined)[],
  wanted: readonly Field[],
  location: string,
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
    columns.set(field, new Column(field, index, unitOf(heading, location)));
  });
  return columns;
}

export function requireColumns(
  columns: Columns,
  required: readonly Field[],
  location: string,
): void {
  const missing = required.filter((field) => !columns.has(field));
  if (missing.length === 0) return;
  const message = `There is no column for ${missing.join(", ")}. Add it, or correct its header.`;
  throw new Refusal("missing-column", message, location, missing.join(" "));
}
