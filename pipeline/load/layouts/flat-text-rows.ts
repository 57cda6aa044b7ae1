import { patternNamed } from "../../itu/pattern-names.js";
import { headingOf, kindOf, type Heading } from "../fields/headers.js";
import type { Row } from "../fields/row.js";
import { headerIn, textsOf, type Header } from "../fields/table-header.js";
import { isQuantity, unitNamed } from "../fields/units.js";

// Rows of a flat table that are no data. Only rows with no sound designator are asked about.

/** The header with the units, or the second names, that a row gives its columns. */
function withUnitsIn(own: Header, header: Header): Header | undefined {
  const texts = own.cells.map((text) => text.replace(/^[([](.*)[)\]]$|^-+$/, "$1"));
  // A rule of dashes, as SQL tools draw under a header.
  if (own.cells.every((text) => /^-*$/.test(text))) return header;
  const isUnitOrName = (heading: Heading | undefined, i: number): boolean => {
    const [kind, text = ""] = [kindOf(heading), texts[i]];
    if (kind === undefined || !isQuantity(kind)) return false;
    return (
      unitNamed(kind, text) !== undefined ||
      /^dB/i.test(text) ||
      own.headings[i]?.field === heading?.field
    );
  };
  if (texts.some((text) => /^\W*\d/.test(text)) || !header.headings.some(isUnitOrName))
    return undefined;

  const headings = header.headings.map((heading, i) => {
    const named = own.headings[i];
    if (heading === undefined) return named;
    // One cell may be merged over both densities.
    const isShared =
      kindOf(heading) === "density" &&
      kindOf(header.headings[i - 1]) === "density" &&
      /^dB/i.test(texts[i - 1] ?? "");
    const stated = named?.field === heading.field ? named.unit : (texts[i] ?? "");
    const inHeader = headingOf(header.cells[i] ?? "")?.unit ?? "";
    if (stated !== "" && inHeader !== "") return { ...heading, unit: inHeader, secondUnit: stated };
    return { ...heading, unit: stated || heading.unit || (isShared ? (texts[i - 1] ?? "") : "") };
  });
  return { ...header, headings };
}

/**
 * The header that holds from this row on, if the row is one: the same again after a page break,
 * that of a file which was joined to the end of another, or a row of units or second names.
 */
export function furtherHeader(row: Row, header: Header, isAfterData: boolean): Header | undefined {
  const own = headerIn(row.cells);
  if (own.cells.join("\0") === header.cells.join("\0")) return header;
  return isAfterData && own.fit === "whole" ? own : withUnitsIn(own, header);
}

/** A row of totals, or a footnote or heading: words that start in the first column, and little else. */
export function isNote(row: Row, header: Header): boolean {
  const texts = textsOf(row.cells);
  const [first = "", ...others] = texts.filter((text) => text !== "");
  if (/^(grand )?(totals?|sum)( [a-z ]+)?:?$/i.test(first)) return true;
  if (texts.indexOf(first) > header.cells.findIndex((cell) => cell !== "")) return false;
  if (/^(\*|(notes?|sources?|remarks?) ?:|prepared by|\p{L}+ by:?$|[^:]+:$)/iu.test(first))
    return others.length <= 2;
  return others.length === 0 && /^[^\w\s]{3}|\p{L}{2}.*\s.*\p{L}{2}/u.test(first);
}

/**
 * Whether a row may be a short footer or heading, such as "Confidential" or a date. It may also be
 * an id for the rows under it, so only what follows can tell.
 * @param isAfterGap An empty row is above it.
 */
export function mayBeFooter(row: Row, header: Header, isAfterGap: boolean): boolean {
  const texts = textsOf(row.cells);
  const filled = texts.filter((text) => text !== "");
  const isAlone =
    filled.length === 1 && texts[header.cells.findIndex((cell) => cell !== "")] !== "";
  const hasValue = [...row.layout.columns.values()].some(({ field, kind }) => {
    if (isQuantity(kind)) return /^\W*\d/.test(String(row.cell(field)));
    if (field === "pattern") return patternNamed(row.text(field)) !== undefined;
    // A number may be an id, S, W and Z are codes, and # starts a spreadsheet's error.
    return typeof row.read(field) === "boolean" || /^(\d+|[SWZ]|#.*)$/i.test(row.text(field));
  });
  return !hasValue && (isAlone || (isAfterGap && filled.length <= 3 && !hasOwnIds(row)));
}

/** Whether a row names both its notice and its group, and so takes neither from the row above. */
export const hasOwnIds = (row: Row): boolean =>
  row.has("grp_id") && (row.has("ntc_id") || row.has("sat_name"));
