import { remark, type Remark } from "../../../schemas/problem.js";
import { excerpt, listed } from "../../support/text.js";
import { isBanner } from "../fields/banners.js";
import { EIRP_FIELD_OF, eirpFieldOf, POWER_FIELDS } from "../fields/fields.js";
import { kindOf } from "../fields/headers.js";
import { mentionsEirp, radiatedQuantityIn } from "../fields/other-quantities.js";
import type { Layout } from "../fields/row.js";
import type { Header } from "../fields/table-header.js";
import { unitNamed } from "../fields/units.js";
import { UNCALCULATED } from "../formats/cells.js";
import type { Table } from "../formats/table.js";

// A title, a note or a sheet's name never changes how a table is read. If it mentions e.i.r.p. or
// another unit, whatever it says of them, the table gets one warning.

export interface Prose {
  readonly cells: readonly string[];
  readonly location: string;
  /** Where it stands, if that is not "at" its location. */
  readonly place?: string;
}

/** A unit of power or of its density: dBm, dB(W/4 kHz), W/Hz, per MHz. */
const UNIT =
  /(?<![a-z])(?:dB ?\(?(?:mW|[Wm])\)?(?:[ /_-]*(?:per|in)?[ _\d.]*[kM]?Hz)?|(?:m?W ?\/|per(?![ _]*Hz))[ _\d.]*[kM]?Hz)(?![a-z])/gi;
const OVER_DENSITIES = "over the densities";
/** A figure's own unit, as in a cell of 18.5 dBW/40 kHz. It says nothing of the densities. */
const OWN_UNIT = new RegExp(String.raw`\d\s*${UNIT.source}`, "gi");

/** Whether a cell of a column that is not read is worth keeping as a note. */
export const mayWarnOf = (text: string): boolean =>
  mentionsEirp(text) || (/^\W*\d/.test(text) ? text.replace(OWN_UNIT, "") : text).search(UNIT) >= 0;

/** The name of a sheet, and all that stands above the header and is no part of it. */
export function proseAbove(
  table: Table<Header>,
  { titles = [], cells, headings }: Header,
): Prose[] {
  const location = `${table.place} ${table.headerNumber}`;
  const isPastFirst = (i: number): boolean => cells.slice(0, i).some(Boolean);
  const isDensity = (i: number): boolean => kindOf(headings[i]) === "density";
  const hasPower = headings.some((one) => eirpFieldOf(one?.field));
  const isOtherColumn = (i: number): boolean =>
    headings[i] ? isDensity(i) && !eirpFieldOf(headings[i].field) : !!cells[i] && isPastFirst(i);
  // The banner of a column that is not read, or is read as e.i.r.p., says nothing of the powers.
  const isHeader = (text: string, i: number): boolean =>
    hasPower && isOtherColumn(i) && isBanner(text);
  const upper = (titles.at(-1) ?? []).map((text, i) => (isHeader(text, i) ? "" : text));
  const isOver = upper.some((text, i) => text !== "" && isDensity(i) && isPastFirst(i));
  return [
    { cells: table.location ? [table.name] : [], location: table.location, place: "as its name" },
    ...titles.slice(0, -1).map((row) => ({ cells: row, location, place: "above the header" })),
    { cells: upper, location, place: isOver ? OVER_DENSITIES : "above the header" },
  ];
}

/** @param layouts Those of the table's rows of data. */
export function proseWarnings(
  prose: readonly Prose[],
  layouts: Layout[],
  header: Header,
): Remark[] {
  const densities = layouts.flatMap(({ columns }) =>
    POWER_FIELDS.flatMap((one) => columns.get(one) ?? columns.get(EIRP_FIELD_OF[one]) ?? []),
  );
  const power = densities.findLast(({ field }) => eirpFieldOf(field));
  const isOtherUnit = (name: string): boolean => {
    const named = header.hasUnitFromTitle
      ? undefined
      : unitNamed("density", name.replace(/per|in|-/i, ""));
    return densities.some(({ unit }) => unit.offset !== named?.offset);
  };
  const found = prose.flatMap(({ cells, location, place = `at ${location}` }) => {
    const [text, isOver] = [cells.filter(Boolean).join(" "), place === OVER_DENSITIES];
    const isOfQuantity = (part: string): boolean =>
      mentionsEirp(part) ? power !== undefined : isOver && !!radiatedQuantityIn(part);
    const isOfUnit = (part: string): boolean =>
      (part.match(UNIT) ?? []).some(isOtherUnit) || (isOver && part.includes(UNCALCULATED));
    const mentions = [isOfQuantity, isOfUnit].find((one) => one(text));
    if (mentions === undefined) return [];
    return {
      cited: `${excerpt(text, mentions)} ${place}`,
      location,
      isUnit: mentions === isOfUnit,
    };
  });
  const [first] = found.sort((a, b) => Number(a.isUnit) - Number(b.isUnit));
  const column = power ?? densities.at(-1);
  if (first === undefined || column === undefined) return [];
  const texts = found.map(({ cited }) => cited);
  const message =
    `${listed(texts, 3)} may mean that the densities are ${first.isUnit ? "in another unit" : "e.i.r.p. or another quantity"}. ` +
    `They were read as ${power ? "power at the antenna's input" : "e.i.r.p."}, in ${column.unit.offset === 0 ? "dB(W/Hz)" : "dBm/Hz"} unless a cell has its own unit. ` +
    `If that is wrong, ${first.isUnit ? "give the unit in their headers" : "head the columns eirp_ds_min and eirp_ds_max for e.i.r.p., or convert them"}. To silence this warning, reword or remove that text.`;
  const code = first.isUnit ? "implausible-value" : "suspect-eirp";
  return [remark(code, message, first.location, column.field)];
}
