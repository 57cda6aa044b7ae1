import { pipeline } from "node:stream/promises";
import { CsvError, Parser, type Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import { damaged, type Refusal } from "../files/refusal.js";
import { pastLimit, SIZE_LIMITS } from "../files/size-limits.js";
import { lineEndsIn } from "./encoding.js";

/** Takes a record, with its first line and the number of lines that it spans. */
export type RecordVisitor = (cells: string[], line: number, lines: number) => void;

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  // With rtrim too, csv-parse would refuse a cell that goes on after its quotes.
  ltrim: true,
  max_record_size: SIZE_LIMITS.recordBytes,
});

/** csv-parse keeps the quotes of a cell that goes on after them, even if only with spaces. */
function withoutPaddedQuotes(cells: string[]): string[] {
  cells.forEach((cell, i) => {
    if (cell.startsWith('"')) cells[i] = /^"([^]*)"\s+$/.exec(cell)?.[1] ?? cell;
  });
  return cells;
}

export const linesIn = (cells: readonly string[]): number =>
  cells.reduce((lines, cell) => lines + lineEndsIn(cell), 1);

/** The first records of a text that may stop anywhere. */
export function firstRecords(text: string, delimiter: string, count: number): string[][] {
  const records: string[][] = [];
  try {
    parse(text, {
      ...optionsFor(delimiter),
      to: count,
      on_record: (cells) => (records.push(withoutPaddedQuotes(cells)), null),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The text ends inside a quoted cell. The records before it are all that is wanted here.
  }
  return records;
}

const tooLong = (line: number): Refusal =>
  pastLimit("A row runs on for more than 1 MiB, perhaps from a quote left open", `line ${line}`);

function refusalFor(error: CsvError, line: number): Refusal {
  if (error.code === "CSV_MAX_RECORD_SIZE") return tooLong(line);
  const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : error.message;
  return damaged("The table", cause, `line ${line}`);
}

/** Splits a line with no quotes. A cell that repeats the one above is that very string, not a copy. */
function splitUnder(above: readonly string[], text: string, delimiter: string): string[] {
  const cells = above.slice();
  let count = 0;
  for (let start = 0, end = -1; end < text.length; start = end + 1) {
    end = text.indexOf(delimiter, start);
    if (end < 0) end = text.length;
    const cell = text.slice(start, end);
    if (cell !== cells[count]) cells[count] = cell;
    count++;
  }
  if (count < cells.length) cells.length = count;
  return cells;
}

function visitPlain(
  lines: readonly string[],
  firstLine: number,
  delimiter: string,
  visit: RecordVisitor,
): void {
  let above: string[] = [];
  for (let i = 0; i < lines.length; i++)
    visit((above = splitUnder(above, lines[i] ?? "", delimiter)), firstLine + i, 1);
}

interface Start {
  readonly delimiter: string;
  readonly firstLine: number;
}

/**
 * Until a quote turns up, a line is a record, and splitting it takes a quarter of the time that
 * parsing does. This visits those lines, and yields the rest. The lines above the header are passed
 * over too, as csv-parse builds an error for each record whose length is not that of its first.
 */
async function* fromFirstQuote(
  pieces: AsyncIterable<string>,
  { delimiter, firstLine }: Start,
  at: { line: number },
  visit: RecordVisitor,
): AsyncGenerator<string> {
  let open: string | undefined = "";
  for await (const piece of pieces) {
    if (open === undefined) {
      yield piece;
      continue;
    }
    const { line } = at;
    const lines: string[] = (open + piece).split("\n");
    const quoted = lines.findIndex((text, i) => line + i >= firstLine && text.includes('"'));
    const rest = lines.splice(quoted).join("\n");
    const skipped = Math.max(0, firstLine - line);
    visitPlain(lines.slice(skipped), line + skipped, delimiter, visit);
    at.line += lines.length;
    open = quoted < 0 ? rest : undefined;
    if (quoted >= 0) yield rest;
    else if (rest.length > SIZE_LIMITS.recordBytes) throw tooLong(at.line);
  }
  if (open !== undefined && open !== "") visit(open.split(delimiter), at.line, 1);
}

/** Splits text whose line ends are all line feeds into records, from line `firstLine` on. */
export async function readRecords(
  pieces: AsyncIterable<string>,
  start: Start,
  visit: RecordVisitor,
): Promise<void> {
  const at = { line: 1 };
  const parser = new Parser(optionsFor(start.delimiter));
  parser.on("data", (cells: string[]) => {
    const lines = linesIn(cells);
    try {
      visit(withoutPaddedQuotes(cells), at.line, lines);
    } catch (error) {
      parser.destroy(error as Error);
    }
    at.line += lines;
  });
  await pipeline(fromFirstQuote(pieces, start, at, visit), parser).catch((error: unknown) => {
    throw error instanceof CsvError ? refusalFor(error, at.line) : error;
  });
}
