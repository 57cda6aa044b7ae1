import { factsOf } from "./fields.js";
import type { Row } from "./row.js";
import { headerIn, textsOf, type Header } from "./table-header.js";
import { isQuantity } from "./units.js";

// Rows of a flat table that are no data. Only rows with no sound designator are asked about.

/**
 * The header that holds from this row on, if the row is one: the header of a file that was joined
 * to the end of another or, before any data, a second row of names or a row of units.
 */
export function furtherHeader(row: Row, header: Header, isBeforeData: boolean): Header | undefined {
  const own = headerIn(row.cells);
  if (!isBeforeData) return own.fit === "whole" ? own : undefined;

  const texts = textsOf(row.cells).map((text) => text.replace(/^[([](.*)[)\]]$/, "$1"));
  const speaksOfNumbers = header.headings.some(
    (one, i) => one && isQuantity(factsOf(one.field).kind) && texts[i],
  );
  if (!speaksOfNumbers || texts.some((text) => /^\W*\d/.test(text))) return undefined;
  const headings = header.headings.map((heading, i) => {
    const [named, text = ""] = [own.headings[i], texts[i]];
    if (heading === undefined) return named;
    const unit = named?.field === heading.field ? named.unit : /[^-]/.test(text) ? text : "";
    return { ...heading, unit: unit || heading.unit };
  });
  return { ...header, headings };
}

export function isTotals(row: Row): boolean {
  return /^(grand )?(totals?|sum):?$/i.test(textsOf(row.cells).find((text) => text !== "") ?? "");
}

/** A footnote or a heading: words in the first cell, and nothing else. */
export function isNote(row: Row): boolean {
  const [first = "", ...others] = textsOf(row.cells);
  return /^[^\w\s]{3}|\p{L}{2}.*\s.*\p{L}{2}/u.test(first) && others.every((text) => text === "");
}
