import { distance } from "fastest-levenshtein";
import { quoted } from "../../support/text.js";
import { Refusal } from "../files/refusal.js";
import { eirpFieldOf, factsOf, gives, type Field } from "./fields.js";
import {
  headingOf,
  isOfOtherEnd,
  itemInEirpHeader,
  kindOf,
  nameKey,
  unitOf,
  type Heading,
} from "./headers.js";
import { otherQuantityIn } from "./other-quantities.js";
import { Column, withFiledFrequency, type Columns, type Kinds } from "./row.js";
import { isQuantity, unitNamed } from "./units.js";

/** Beside its power density, an e.i.r.p. density that could not be read is not worth a refusal. */
function isNeedless({ field, unit }: Heading, headings: readonly (Heading | undefined)[]): boolean {
  if (!headings.some((one) => eirpFieldOf(one?.field) === field)) return false;
  const isTwice = headings.filter((one) => one?.field === field).length > 1;
  return isTwice || (unit !== "" && unitNamed("density", unit) === undefined);
}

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
    if (isNeedless(heading, headings)) return;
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

/** Half the letters, which lets two of "gain" change places. */
const MOST_UNLIKE_WORD = 0.5;

const wordsIn = (name: string): string[] =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
    .toLowerCase()
    .match(/\p{L}{3,}/gu) ?? [];

/** Whether a header names no other quantity, and gives no unit of another. */
export function mayHold(header: string, field: Field): boolean {
  const { kind } = factsOf(field);
  const unit = /[([](.*)[)\]]\s*$/.exec(header)?.[1] ?? "";
  const isUnit = /^(db|[kmg]?hz$|[cmk]?m$|m?w\b|k$|deg|°|%|ppm)/i.test(unit);
  const isOtherUnit = isUnit && !(isQuantity(kind) && unitNamed(kind, unit));
  return !isOtherUnit && otherQuantityIn(header) === undefined;
}

/** Whether each word of a header is one of the field's, misspelt or cut short. "Antenna size" is no gain. */
function hasOnlyWordsOf(header: string, field: Field): boolean {
  const known = [field, ...(factsOf(field).names ?? [])].flatMap(wordsIn);
  const isLike = (word: string, own: string): boolean =>
    own.startsWith(word) ||
    word.startsWith(own) ||
    distance(word, own) <= MOST_UNLIKE_WORD * Math.max(word.length, own.length);
  return wordsIn(header.replace(/[([].*/, "")).every((word) =>
    known.some((own) => isLike(word, own)),
  );
}

function nearestTo(field: Field, unread: readonly string[]): string | undefined {
  const { kind } = factsOf(field);
  const [nearest] = unread
    .filter((header) => !isOfOtherEnd(header) || field === "sat_name")
    .filter((header) => mayHold(header, field))
    .filter((header) => !isQuantity(kind) || hasOnlyWordsOf(header, field))
    .map((header) => ({ header, ratio: unlikeness(header, field) }))
    .filter(({ ratio }) => ratio <= MOST_UNLIKE)
    .sort((a, b) => a.ratio - b.ratio);
  return nearest?.header;
}

function howToHead(field: Field, unread: readonly string[]): string {
  const { names = [], items = [] } = factsOf(field);
  const usable = [field, ...names.slice(0, 2), ...items.slice(0, 1).map(dotted)].map(quoted);
  const nearest = nearestTo(field, unread);
  const hint = nearest === undefined ? "" : `; the nearest header here is ${quoted(nearest)}`;
  // No list has every name for e.i.r.p., so a density's advice always says which quantity it means.
  const eirp = eirpFieldOf(field);
  if (eirp === undefined) return `For ${field}, head it ${usable.join(" or ")}${hint}.`;
  return `For ${field}, head it ${usable.join(" or ")} if it is at the antenna's input, and "${eirp}" if it is e.i.r.p. on the axis${hint}.`;
}

/** Where a density is missing, a column of another quantity is likely to have been meant for it. */
function densityAdvice(unread: readonly string[]): string[] {
  const withItem = unread.flatMap((header) => {
    const item = itemInEirpHeader(header);
    return item === undefined ? [] : `${item} from ${quoted(header)}`;
  });
  if (withItem.length > 0) {
    return [
      "An item number stands for a density at the antenna's input, so a header cannot have both that and e.i.r.p.",
      `If the values are e.i.r.p., delete the item number: ${withItem.slice(0, 4).join(", and ")}.`,
    ];
  }
  const others = unread.flatMap((header) => {
    const quantity = otherQuantityIn(header);
    return quantity === undefined ? [] : `${quoted(header)} is ${quantity}`;
  });
  if (others.length === 0) return [];
  // A column that its banner has made no field is named "banner: header".
  const isUnderBanner = unread.some(
    (header) => kindOf(headingOf(header.replace(/.*: /s, ""))) === "density",
  );
  return [
    `${others.slice(0, 4).join(", and ")}: no such column can stand for a density at the antenna's input.`,
    "Work out the densities in dB(W/Hz), in new columns: pwr_ds_min and pwr_ds_max or, for e.i.r.p. on the axis, eirp_ds_min and eirp_ds_max.",
    ...(isUnderBanner
      ? ["If the words above these columns are not about them, remove those words."]
      : []),
  ];
}

/** @param unread The headers of the table that name no field. */
export function requireColumns(
  columns: Columns,
  required: readonly Field[],
  location: string,
  unread: readonly string[],
): void {
  const missing = required.filter((field) => !gives(columns, field));
  if (missing.length === 0) return;
  const advice = missing.some(eirpFieldOf) ? densityAdvice(unread) : [];
  const message = [
    `There is no column for ${missing.join(", ")}.`,
    ...(advice.length > 0 ? advice : ["Add it, or correct its header."]),
    ...missing
      .filter((field) => advice.length === 0 || !eirpFieldOf(field) || nearestTo(field, unread))
      .map((field) => howToHead(field, unread)),
  ].join(" ");
  throw new Refusal("missing-column", message, location, missing.join(" "));
}
