import { quoted } from "../../support/text.js";
import { Refusal } from "../files/refusal.js";
import { isSpreadsheetError } from "../formats/cells.js";
import {
  EIRP_FIELDS,
  eirpFieldOf,
  factsOf,
  FIELDS,
  STATION_FIELDS,
  type Field,
  type Kind,
} from "./fields.js";
import { EIRP, radiatedQuantityIn, spaced } from "./other-quantities.js";
import { AS_FILED, isQuantity, perHertzAdvice, unitNamed, unitsOf, type Unit } from "./units.js";
import { spreadsheetAdvice } from "./values.js";

/** The field that a header names, and whatever else it says, which for a number is its unit. */
export interface Heading {
  readonly field: Field;
  readonly unit: string;
  /** What a row of units gives a column whose header has a unit already. The two must agree. */
  readonly secondUnit?: string;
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

export function nameKey(name: string): string {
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

/** The fields of the aircraft and of what it sends, whose headers may say so in other words. */
export const AIRCRAFT_FIELDS: readonly Field[] = [
  ...STATION_FIELDS,
  "freq_mhz",
  "bdwdth",
  "aesim_elev_min",
  "design_emi",
  "pwr_ds_min",
  "pwr_ds_max",
  ...EIRP_FIELDS,
];
const SENDING = /tx|transmit(?:ting|ter)?|transmission|uplink|earthtospace/g;
const SENDER = /^(?:a?esim|a?es|(?:earth)?station|terminal|aircraft|aero|antenna|ant|ul|filed)/;

/** The field that a name stands for once words such as "Tx" or "ES" are taken from it. */
function qualifiedField(name: string): Field | undefined {
  let key: string | undefined = nameKey(name).replace(SENDING, "");
  for (let isBare = false; key !== undefined; isBare = true) {
    const field = BY_NAME.get(key) ?? (isBare && key === "name" ? "stn_name" : undefined);
    if (field !== undefined) return AIRCRAFT_FIELDS.includes(field) ? field : undefined;
    key = SENDER.test(key) ? key.replace(SENDER, "") : undefined;
  }
  return undefined;
}

/** Whether a header speaks of the satellite, or of what the aircraft receives. */
export const isOfOtherEnd = (header: string): boolean =>
  /(?<![a-z])(?:rx|dl|sat|satellite|space ?(?:station|craft)|receiv[a-z]*|reception|down-?link)(?![a-z])/i.test(
    header,
  );

const LONGEST_HEADER = 120;
/** An Appendix 4 item, with or without its dots: C8c3, C.8.c.3, C 8 c 3. */
const ITEM =
  /\b(?:br|[abc])[. ]?\d{1,2}(?:[. ]?[a-f](?![a-z])(?:[. ]?\d{1,2}(?:[. ]?[a-f](?![a-z])(?:[. ]?\d)?)?)?)?\b/gi;
/** A unit that follows a name with no brackets, as in "frequency_ghz" or "Gain in dBi". */
const BARE_UNIT = /(?:[\s_,/]+in)?[\s_,/]+((?:(?:per |\d ?)*[kmgt]?hz|db|deg|°|rad|watt).*)$/i;

function headingBy(
  header: string,
  fieldNamed: (name: string) => Field | undefined,
): Heading | undefined {
  const whole = fieldNamed(header);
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
  const byName = fieldNamed(text.slice(0, split?.index));
  const field = byItem.length > 0 ? byItem[0] : byName;
  // An item and a name that disagree leave the column unread, and so reported.
  if (field === undefined || (byName ?? field) !== field) return undefined;
  if (AIRCRAFT_FIELDS.includes(field) && byItem.length === 0 && isOfOtherEnd(text))
    return undefined;
  const isLevel = ["density", "gain"].includes(factsOf(field).kind);
  if (byName === undefined && isLevel && radiatedQuantityIn(text)) return undefined;
  // Unknown words beside an item are ignored, unless they may be a unit, which must be understood.
  const stray =
    byName === undefined && /hz|db|watt/i.test(text.slice(0, split?.index)) ? text : undefined;
  const bracketed = split?.[0].trim().match(/^[([](.*)[)\]]$/)?.[1];
  const unit = (stray ?? bracketed ?? split?.[1] ?? "").trim();
  const isSecondName = BY_NAME.get(nameKey(unit)) === field && !/^[kmg]?hz$/i.test(unit);
  return { field, unit: isSecondName ? "" : unit };
}

const plainField = (name: string): Field | undefined => BY_NAME.get(nameKey(name));

/** "Max density (EIRP)" and "Max EIRP (dBW/Hz)" are read as a power density's header without "EIRP". */
function eirpHeading(header: string): Heading | undefined {
  const text = spaced(header);
  if (!EIRP.test(text) || text.search(ITEM) >= 0) return undefined;
  return (/hz/i.test(text) ? ["", "density"] : [""])
    .flatMap((word) => {
      const power = namedHeading(text.replace(EIRP, word));
      const field = eirpFieldOf(power?.field);
      return power && field ? { field, unit: power.unit.replace(/^[\s,]+|[\s,]+$/g, "") } : [];
    })
    .at(0);
}

const namedHeading = (header: string): Heading | undefined =>
  headingBy(header, plainField) ?? headingBy(header, qualifiedField);

/** Reads a header such as "freq_mhz", "C.2.a.1", "Tx frequency (GHz)" or "C2a1 Frequency [MHz]". */
export function headingOf(header: string): Heading | undefined {
  if (header.length > LONGEST_HEADER || !/\p{L}/u.test(header)) return undefined;
  const bare = header.replace(/[([]\s*(?:tx|transmit|uplink)\s*[)\]]/i, "");
  const heading = eirpHeading(bare) ?? namedHeading(bare);
  return eirpFieldOf(heading?.field) && EIRP.test(spaced(bare)) ? undefined : heading;
}

/** The item that keeps a header from being read as an e.i.r.p. density, if that is all it lacks. */
export function itemInEirpHeader(header: string): string | undefined {
  const field = headingOf(header.replace(ITEM, ""))?.field;
  return EIRP_FIELDS.some((one) => one === field) ? header.match(ITEM)?.[0] : undefined;
}

/** Whether a header names its field only once words such as "Tx" or "ES" are taken from it. */
export const isQualified = (header: string): boolean => headingBy(header, plainField) === undefined;

function namedUnit(field: Field, unit: string, location: string): Unit {
  const { kind } = factsOf(field);
  if (unit === "" || !isQuantity(kind)) return AS_FILED;
  const named = unitNamed(kind, unit);
  if (named !== undefined) return named;
  const message = isSpreadsheetError(unit)
    ? `The unit of ${field} is ${quoted(unit)}: ${spreadsheetAdvice(unit)}.`
    : `The unit ${quoted(unit)} cannot be converted. Give ${field} in ${unitsOf(kind)}, and say which in its own header.${kind === "density" ? perHertzAdvice(unit) : ""}`;
  throw new Refusal("unknown-unit", message, location, field);
}

export function unitOf({ field, unit, secondUnit }: Heading, location: string): Unit {
  const first = namedUnit(field, unit, location);
  if (secondUnit === undefined) return first;
  const second = namedUnit(field, secondUnit, location);
  if (first.powerOfTen === second.powerOfTen && first.offset === second.offset) return first;
  const message = `${field} is in ${quoted(unit)} in its header, but in ${quoted(secondUnit)} in the row under it. Make them agree.`;
  throw new Refusal("unknown-unit", message, location, field);
}
