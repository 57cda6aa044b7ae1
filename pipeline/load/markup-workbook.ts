import { FILING_HEADERS, holdsEmissions } from "./fields/table-header.js";
import type { InputFile } from "./files/input-file.js";
import { notAFiling, Refusal } from "./files/refusal.js";

// Excel also opens web pages and XML Spreadsheet 2003. They are not read, and are only looked into
// far enough to tell whether a filing would be lost.

/** Whether a text starts as HTML, XML or a web page in a single file does. */
export const isMarkup = (start: string): boolean => /^\s*(<|MIME-Version:)/i.test(start);

/** A line for each row, with a tab after each cell. */
const asTabbed = (markup: string): string =>
  markup
    .replace(/(\s|&nbsp;)+/g, " ")
    .replace(/<\/(\w+:)?(td|th|cell)>/gi, "\t")
    .replace(/<\/(\w+:)?(tr|row)>/gi, "\n")
    .replace(/<[^<>]*>/g, "");

async function holdsFiling(file: InputFile, start: string): Promise<boolean> {
  const rows = asTabbed(start)
    .split("\n")
    .map((line) => line.split("\t"));
  const fit = FILING_HEADERS.find(rows)?.fit;
  if (fit === "whole" || fit === "most") return true;
  // The filing may be on a later sheet. A designator is ASCII in every encoding, but for zero bytes.
  for await (const chunk of file.chunks())
    if (holdsEmissions(asTabbed(chunk.toString("latin1").replaceAll("\0", "")))) return true;
  return false;
}

/** An error if the file holds a filing. Otherwise it is skipped, as any other file is. */
export async function markupRefusal(file: InputFile, start: string): Promise<Refusal> {
  if (!(await holdsFiling(file, start)))
    return notAFiling("it is a web page or XML. To have it read, save it from Excel as .xlsx");
  const message =
    "It holds a filing, but as a web page or as XML Spreadsheet 2003, which are not read. " +
    "Open it in Excel, and save it as an Excel Workbook (.xlsx).";
  return new Refusal("unrecognised-file", message);
}
