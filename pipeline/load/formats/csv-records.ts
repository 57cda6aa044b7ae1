import { pipeline } from "node:stream/promises";
import { CsvError, Parser, type Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import { damaged, type Refusal } from "../files/refusal.js";
import { pastLimit, SIZE_LIMITS } from "../files/size-limits.js";
import { unguarded } from "./cells.js";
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
const bare = (cells: readonly string[]): string[] =>
  cells.map((cell) =>
    unguarded(cell.startsWith('"') ? (/^"([^]*)"\s+$/.exec(cell)?.[1] ?? cell) : cell),
  );

export const linesIn = (cells: readonly string[]): number =>
  cells.reduce((lines, cell) => lines + lineEndsIn(cell), 1);

/** The first records of a text that may stop anywhere. */
export function firstRecords(text: string, delimiter: string, count: number): string[][] {
  const records: string[][] = [];
  try {
    parse(text, {
      ...optionsFor(delimiter),
      to: count,
      on_record: (cells) => (records.push(bare(cells)), null),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The text ends inside a quoted cell. The records before it are all that is wanted here.
  }
  return records;
}

function refusalFor(error: CsvError, line: number): Refusal {
  const tooLong = "A row runs on for more than 1 MiB, perhaps from a quote left open";
  if (error.code === "CSV_MAX_RECORD_SIZE") return pastLimit(tooLong, `line ${line}`);
  const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : error.message;
  return damaged("The table", cause, `line ${line}`);
}

/** Splits text whose line ends are all line feeds into records, from line `firstLine` on. */
export async function readRecords(
  pieces: AsyncIterable<string>,
  { delimiter, firstLine }: { delimiter: string; firstLine: number },
  visit: RecordVisitor,
): Promise<void> {
  let line = firstLine;
  const parser = new Parser({ ...optionsFor(delimiter), from_line: firstLine });
  parser.on("data", (cells: string[]) => {
    const lines = linesIn(cells);
    try {
      visit(bare(cells), line, lines);
    } catch (error) {
      parser.destroy(error as Error);
    }
    line += lines;
  });
  await pipeline(pieces, parser).catch((error: unknown) => {
    throw error instanceof CsvError ? refusalFor(error, line) : error;
  });
}
