import { EMISSION_FIELDS, type Field } from "./fields.js";
import { headingOf, type Heading } from "./headers.js";
import { cleanText, type Cell } from "./values.js";

/** How far down a sheet or a CSV the header is looked for. */
export const HEADER_ROWS = 50;

/** The row of a table that names its columns. */
export interface Header {
  readonly index: number;
  readonly cells: readonly string[];
  readonly headings: readonly (Heading | undefined)[];
  /** How many different fields it names. */
  readonly known: number;
  /** The number of columns up to the last that has a name. */
  readonly width: number;
  /** Whether it names both emissions and antennas, as only a flat filing does. */
  readonly isFiling: boolean;
  /** Whether it comes near enough that it was surely meant as one. */
  readonly resemblesFiling: boolean;
}

export const isBlank = (cells: readonly Cell[]): boolean =>
  cells.every((cell) => cleanText(cell) === "");

const WIDEST_HEADER = 1000;

function headerFrom(row: readonly Cell[], index: number): Header {
  const cells = row.slice(0, WIDEST_HEADER).map(cleanText);
  const headings = cells.map(headingOf);
  const fields = new Set(headings.flatMap((heading) => heading?.field ?? []));
  const names = (...wanted: Field[]): boolean => wanted.some((field) => fields.has(field));
  const hasEmission = names(...EMISSION_FIELDS.filter((field) => field !== "seq_no"));
  const hasAntenna = names("gain", "pattern");
  return {
    index,
    cells,
    headings,
    known: fields.size,
    width: cells.findLastIndex((cell) => cell !== "") + 1,
    isFiling: hasEmission && hasAntenna && fields.size >= 6,
    resemblesFiling:
      (hasEmission && fields.size >= 3) || (hasAntenna && names("grp_id") && fields.size >= 4),
  };
}

/** The first row that heads a flat filing, or else the row that names the most fields. */
export function findHeader(rows: readonly (readonly Cell[])[]): Header | undefined {
  let best: Header | undefined;
  for (const [index, row] of rows.slice(0, HEADER_ROWS).entries()) {
    const header = headerFrom(row, index);
    if (header.isFiling) return header;
    if (header.known > (best?.known ?? 0)) best = header;
  }
  return best;
}

/** Whether a text holds a row with a designator and a number, as a filing without its header would. */
export function holdsEmissions(text: string): boolean {
  return /(?:^|[,;\t])[ "]*(?:\d[HKMG]\d\d|\d\d[HKMG]\d|\d{3}[HKMG])[A-Z][\dX][A-Z][A-Z-]{0,2}[ "]*(?:[,;\t]|$)/im.test(
    text,
  );
}
