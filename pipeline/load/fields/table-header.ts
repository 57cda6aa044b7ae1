import { emissionBandwidthMhz } from "../../itu/designator.js";
import { cleanText, type Cell } from "../formats/cells.js";
import { HEADER_ROWS, type HeaderSearch } from "../formats/table.js";
import { quantityUnder } from "./banners.js";
import { eirpFieldOf, gives, POWER_FIELDS, SIDE_FIELDS, type Field } from "./fields.js";
import { AIRCRAFT_FIELDS, headingOf, isQualified, kindOf, type Heading } from "./headers.js";
import { isQuantity, unitNamed } from "./units.js";

/** The row of a table that names its columns. */
export interface Header {
  readonly index: number;
  readonly cells: readonly string[];
  readonly headings: readonly (Heading | undefined)[];
  /** How many different fields it names. */
  readonly known: number;
  /** The number of columns up to the last that has a name. */
  readonly width: number;
  /** How surely it heads a flat filing. */
  readonly fit: Fit;
  /** The cells of each row above it. */
  readonly titles?: readonly (readonly string[])[];
  /** The densities have the unit of a cell above the header that stands over neither of them. */
  readonly hasUnitFromTitle?: true;
}

/**
 * "whole": it names an antenna, a designator and both densities. "most": it names emissions and
 * much else, or lists suppressions.
 * "some": it may be a filing with columns missing, or an unrelated table.
 */
type Fit = "whole" | "most" | "some" | "none";

/** Whether a row stops short of the header's last name, or has a value past its last cell. */
export const isRagged = (cells: readonly (Cell | undefined)[], header: Header): boolean =>
  cells.length < header.width ||
  (cells.length > header.cells.length && textsOf(cells.slice(header.cells.length)).some(Boolean));

const WIDEST_HEADER = 1000;
const LONGEST_BANNER_WORDS = 3;

/** A suppression has no emissions, so a table of nothing else needs no columns for them. */
export const listsSuppressions = (fields: Pick<ReadonlySet<Field>, "has">): boolean =>
  (["ntc_id", "tgt_ntc_id", "act_code"] as const).every((field) => fields.has(field)) &&
  !(["gain", "design_emi", ...POWER_FIELDS] as const).some((field) => fields.has(field));

function fitOf(fields: ReadonlySet<Field>): Fit {
  const emission = (["design_emi", ...POWER_FIELDS] as const).filter((field) =>
    gives(fields, field),
  );
  const hasAntenna = fields.has("gain") || fields.has("pattern");
  if (emission.length === 3 && hasAntenna) return "whole";
  if (emission.length > 0 && fields.size >= 5) return "most";
  const isNear =
    emission.length > 0 ? fields.size >= 3 : hasAntenna && fields.has("grp_id") && fields.size >= 4;
  return isNear ? "some" : "none";
}

export const textsOf = (row: readonly (Cell | undefined)[] = []): string[] =>
  row.slice(0, WIDEST_HEADER).map((cell) => cleanText(cell ?? ""));

function headerOf(cells: readonly string[], headings: Header["headings"], index: number): Header {
  const fields = new Set(headings.flatMap((heading) => heading?.field ?? []));
  const suppresses = listsSuppressions(fields);
  for (const field of SIDE_FIELDS) fields.delete(field);
  const width = cells.findLastIndex((cell) => cell !== "") + 1;
  const fit = suppresses ? "most" : fitOf(fields);
  return { index, cells, headings, known: fields.size, width, fit };
}

/**
 * Beside "Frequency", "Tx frequency" is left unread, and is reported. Two gains are refused, as
 * the one that has the plain name may be the satellite's.
 */
function withoutQualifiedTwins(cells: readonly string[]): Header["headings"] {
  const headings = cells.map(headingOf);
  const hasPlain = (field: Field): boolean =>
    headings.some((one, i) => one?.field === field && !isQualified(cells[i] ?? ""));
  return headings.map((one, i) =>
    one && one.field !== "gain" && isQualified(cells[i] ?? "") && hasPlain(one.field)
      ? undefined
      : one,
  );
}

export function headerIn(row: readonly (Cell | undefined)[], index = 0): Header {
  const cells = textsOf(row);
  return headerOf(cells, withoutQualifiedTwins(cells), index);
}

/** A column headed "Emission" numbers the emissions, unless it holds their designators. */
function withDesignators(header: Header, below: readonly (readonly Cell[])[]): Header {
  const { cells, headings, index } = header;
  const column = cells.findIndex(
    (cell, i) => headings[i]?.field === "seq_no" && /^emission\s*($|[([])/i.test(cell),
  );
  if (column < 0 || headings.some((one) => one?.field === "design_emi")) return header;
  const isDesignator = (row: readonly Cell[]): boolean =>
    emissionBandwidthMhz(cleanText(row[column] ?? "").toUpperCase()) !== null;
  if (!below.some(isDesignator)) return header;
  return headerOf(cells, headings.with(column, { field: "design_emi", unit: "" }), index);
}

/** Whether a heading's unit, if it has one, can be converted. */
function hasKnownUnit(heading: Heading | undefined): boolean {
  const kind = kindOf(heading);
  if (heading === undefined || kind === undefined) return false;
  return heading.unit === "" || !isQuantity(kind) || unitNamed(kind, heading.unit) !== undefined;
}

/** A header of two rows, as "Power density" over "Min" and "Max" is, or "Gain" over "dBi". */
function withBanners(lower: Header, upper: readonly string[]): Header {
  const secondUnits: (string | undefined)[] = [];
  const cells = Array.from({ length: Math.max(lower.cells.length, upper.length) }, (_, i) => {
    const [own = "", above = ""] = [lower.cells[i], upper[i]];
    if (lower.headings[i] !== undefined) return own;
    if (own === "") return above;
    const banner = upper.slice(0, i + 1).findLast((cell) => cell !== "") ?? "";
    const joined = [`${banner} ${own}`, `${own} ${banner}`].filter((text) => headingOf(text));
    const sound = joined.find((text) => hasKnownUnit(headingOf(text)));
    if (sound !== undefined || joined[0] === undefined) return sound ?? own;
    if (!headingOf(above)?.unit) return joined[0];
    if (/\p{L}|°/u.test(own)) secondUnits[i] = own;
    return above;
  });
  const header = headerIn(cells, lower.index);
  const headings = header.headings.map((one, i) => {
    const secondUnit = secondUnits[i];
    return one && secondUnit !== undefined ? { ...one, secondUnit } : one;
  });
  return { ...header, headings };
}

const OTHER_END_BANNER = /^(satellite|space station|rx|receive|downlink)( (antenna|beam))?$/i;

/** "Gain" under "Satellite" or "Rx" is not the aircraft's. */
function withoutOtherEnd(header: Header, upper: readonly string[]): Header {
  if (!upper.some((cell) => OTHER_END_BANNER.test(cell))) return header;
  const headings = header.headings.map((one, i) =>
    one && AIRCRAFT_FIELDS.includes(one.field) && OTHER_END_BANNER.test(upper[i] ?? "")
      ? undefined
      : one,
  );
  return { ...header, headings };
}

/** A label with its figure, as "G/T, 12" is, belongs to a data sheet and heads no column. */
function isFigureAt(upper: readonly string[], column: number): boolean {
  const next = upper.slice(column + 1).find((text) => text !== "") ?? "";
  return /\d ?dB/.test(upper[column] ?? "") || /^[-+−]?\d[\d.,]*( ?dB\S*)?$/.test(next);
}

const hasOnePower = (headings: Header["headings"]): boolean =>
  POWER_FIELDS.filter((field) => headings.some((one) => one?.field === field)).length === 1;

/**
 * "Min density" under "EIRP" is an e.i.r.p. density, and under "Off-axis EIRP" is no field. One
 * banner may stand over both densities.
 */
function withQuantitiesAbove(header: Header, upper: readonly string[]): Header {
  const cells = [...header.cells];
  const headings = header.headings.map((one, i) => {
    if (one === undefined || kindOf(one) !== "density") return one;
    const [before, eirp] = [header.headings[i - 1], eirpFieldOf(one.field)];
    const isPair = kindOf(before) === "density" && !eirpFieldOf(before?.field) === !eirp;
    const column = (upper[i] ?? "") === "" && isPair ? i - 1 : i;
    const [banner = "", own = ""] = [upper[column], cells[i]];
    const quantity = isFigureAt(upper, column) ? undefined : quantityUnder(banner, own);
    if (quantity === "eirp") return { ...one, field: eirp ?? one.field };
    // A title starts in the first column, whatever that holds.
    const isTitle = column === 0 && banner.split(" ").length > LONGEST_BANNER_WORDS;
    if (quantity === undefined || isTitle) return one;
    cells[i] = `${banner}: ${own}`;
    return undefined;
  });
  // Words that would make e.i.r.p. of one density and not of the other are too unsure to convert by.
  const isHalved = hasOnePower(headings) && !hasOnePower(header.headings);
  const isRefused = cells.some((cell, i) => cell !== header.cells[i]);
  return isHalved && !isRefused ? header : { ...header, cells, headings };
}

/** Takes a unit that stands above a column, or above the two densities together. */
function withUnitsAbove(header: Header, upper: readonly string[]): Header {
  const headings = header.headings.map((heading, i) => {
    const kind = kindOf(heading);
    if (heading?.unit !== "" || kind === undefined || !isQuantity(kind)) return heading;
    const isShared =
      kind === "density" && kindOf(header.headings[i - 1]) === kind && (upper[i] ?? "") === "";
    const unit = /(?<![\w/])(?:dB.*|(?<!\d\s)[kMG]?Hz[)\]]?)$/i.exec(
      upper[isShared ? i - 1 : i] ?? "",
    )?.[0];
    // A title may end in another column's unit, but any dB above a density is its own.
    const isOwn =
      unit !== undefined &&
      (kind === "density" ? /^dB/i.test(unit) : unitNamed(kind, unit) !== undefined);
    return isOwn ? { ...heading, unit } : heading;
  });
  return { ...header, headings };
}

/** A density's unit other than dB(W/Hz). */
const OTHER_DENSITY_UNIT = /dB\(?m\b|dB\(?W ?(?:\/|per) ?\d* ?[kM]Hz/i;

/** A cell above the header that holds only "dBm/Hz" is the unit of densities that have none. */
function withUnitInTitle(header: Header, titles: readonly (readonly string[])[]): Header {
  const isDensity = (heading?: Heading): heading is Heading => kindOf(heading) === "density";
  const unit = titles.flat().find((text) => OTHER_DENSITY_UNIT.test(text)) ?? "";
  if (
    !unitNamed("density", unit) ||
    header.headings.some((one) => isDensity(one) && one.unit !== "")
  )
    return header;
  const headings = header.headings.map((one) => (isDensity(one) ? { ...one, unit } : one));
  return { ...header, headings, hasUnitFromTitle: true };
}

/** A header with all that the rows above it say of its columns. */
function withRowsAbove(header: Header, rows: readonly (readonly Cell[])[]): Header {
  const titles = rows.slice(0, header.index).map((row) => textsOf(row));
  const upper = titles.at(-1) ?? [];
  const named = withQuantitiesAbove(withoutOtherEnd(header, upper), upper);
  return { ...withUnitInTitle(withUnitsAbove(named, upper), titles), titles };
}

/** The first row that heads a whole flat filing, or else the row that names the most fields. */
function findHeader(rows: readonly (readonly Cell[])[]): Header | undefined {
  let best: Header | undefined;
  for (const [index, row] of rows.slice(0, HEADER_ROWS).entries()) {
    const [upper, below] = [textsOf(rows[index - 1]), rows.slice(index + 1)];
    const own = withDesignators(headerIn(row, index), below);
    const whole = own.fit === "whole" ? own : withDesignators(withBanners(own, upper), below);
    if (whole.fit === "whole") return withRowsAbove(whole, rows);
    if (own.known > (best?.known ?? 0)) best = own;
  }
  return best && withRowsAbove(best, rows);
}

/** Whether a text holds a row with a designator and a number, as a filing without its header would. */
export function holdsEmissions(text: string): boolean {
  return /(?:^|[,;\t])[ "]*(?:\d[HKMG]\d\d|\d\d[HKMG]\d|\d{3}[HKMG])[A-Z][\dX][A-Z][A-Z-]{0,2}[ "]*(?:[,;\t]|$)/im.test(
    text,
  );
}

/** How a format finds the header of a filing's table. */
export const FILING_HEADERS: HeaderSearch<Header> = {
  find: findHeader,
  isSure: (header) => header.fit === "whole",
};
