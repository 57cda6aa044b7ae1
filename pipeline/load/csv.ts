import { pipeline } from "node:stream/promises";
import { CsvError, Parser, type Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import { remark, type Remark } from "../../schemas/problem.js";
import { glimpse, lineEndsIn, textOf } from "./encoding.js";
import { headOf, type InputFile } from "./input-file.js";
import { damaged, Refusal } from "./refusal.js";
import { pastLimit, SIZE_LIMITS } from "./size-limits.js";
import { findHeader, HEADER_ROWS, isBlank, type Header } from "./table-header.js";

/** A text table whose header has been looked for, but whose rows have not been read. */
export interface CsvTable {
  /** The start of the file. */
  readonly text: string;
  readonly header: Header | undefined;
  readonly headerLine: number;
  /** Gives each record under the header, with its line. Blank lines are passed over. */
  read(visit: (cells: string[], line: number) => void, remarks: Remark[]): Promise<void>;
}

const DELIMITERS = [",", ";", "\t", "|"];

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: "\n",
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: SIZE_LIMITS.recordBytes,
});

function firstRecords(text: string, delimiter: string, count: number): string[][] {
  const records: string[][] = [];
  try {
    parse(text, {
      ...optionsFor(delimiter),
      to: count,
      on_record: (cells) => (records.push(cells), null),
    });
  } catch {
    // The text may end inside a quoted cell. The records before it are all that is wanted here.
  }
  return records;
}

const linesIn = (cells: readonly string[]): number =>
  cells.reduce((lines, cell) => lines + lineEndsIn(cell), 1);

/** The delimiter is the one under which some row reads best as a header. */
function sniff(text: string): { delimiter: string; header: Header; line: number } | undefined {
  const stated = /^"?sep=(.)"?[^\n]*\n/i.exec(text)?.[1];
  let best: ReturnType<typeof sniff>;
  for (const count of [1, HEADER_ROWS]) {
    for (const delimiter of stated === undefined ? DELIMITERS : [stated]) {
      const records = firstRecords(text, delimiter, count);
      const header = findHeader(records);
      if (header === undefined || header.known <= (best?.header.known ?? 0)) continue;
      const line = records.slice(0, header.index).reduce((sum, cells) => sum + linesIn(cells), 1);
      best = { delimiter, header, line };
      if (header.isFiling) return best;
    }
  }
  return best;
}

function refusalFor(error: CsvError, line: number): Refusal {
  const location = `line ${line}`;
  if (error.code === "CSV_MAX_RECORD_SIZE") {
    return pastLimit("A row runs on for more than 1 MiB, perhaps from a quote left open", location);
  }
  const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : error.message;
  return damaged("The table", cause, location);
}

export async function openCsv(file: InputFile, encoding: string | undefined): Promise<CsvTable> {
  const head = await headOf(file);
  const text = glimpse(head, encoding);
  const layout = sniff(text);

  async function read(visit: Parameters<CsvTable["read"]>[0], remarks: Remark[]): Promise<void> {
    if (layout === undefined) return;
    const { delimiter, header } = layout;
    const seen = { quote: false, lastCharacter: "\n", lastCells: [] as string[], lastLine: 0 };
    let line = layout.line;

    // Parsing starts at the header: csv-parse builds an error object for each record whose length
    // is not that of the first, which a title would make of every one.
    async function* body(): AsyncGenerator<string> {
      let linesAbove = line - 1;
      for await (let piece of textOf(file, head, encoding, remarks)) {
        for (; linesAbove > 0 && piece.includes("\n"); linesAbove--) {
          piece = piece.slice(piece.indexOf("\n") + 1);
        }
        if (linesAbove > 0 || piece === "") continue;
        seen.quote ||= piece.includes('"');
        seen.lastCharacter = piece.slice(-1);
        yield piece;
      }
    }

    const parser = new Parser(optionsFor(delimiter));
    parser.on("data", (cells: string[]) => {
      const start = line;
      line += seen.quote ? linesIn(cells) : 1;
      if (start === layout.line || isBlank(cells)) return;
      [seen.lastCells, seen.lastLine] = [cells, start];
      const swallowsRows = (cell: string): boolean =>
        cell.includes("\n") && cell.split(delimiter).length >= header.width;
      try {
        if (line > start + 1 && cells.some(swallowsRows)) {
          throw damaged("The table", "a stray quote joins several rows into one", `line ${start}`);
        }
        visit(cells, start);
      } catch (error) {
        parser.destroy(error as Error);
      }
    });
    await pipeline(body, parser).catch((error: unknown) => {
      throw error instanceof CsvError ? refusalFor(error, line) : error;
    });

    const isLastLineOpen =
      seen.lastCharacter !== "\n" && seen.lastLine + linesIn(seen.lastCells) === line;
    if (!isLastLineOpen || seen.lastLine === 0) return;
    const location = `line ${seen.lastLine}`;
    if (seen.lastCells.length < header.width) {
      throw damaged(
        "The table",
        `it ends after ${seen.lastCells.length} of ${header.width} cells`,
        location,
      );
    }
    const field = header.headings[seen.lastCells.length - 1]?.field;
    if (field !== undefined && seen.lastCharacter !== '"') {
      const message =
        `The file has no final line end, so its last value, "${seen.lastCells.at(-1) ?? ""}", ` +
        `may be cut short. Check it, and end the line.`;
      remarks.push(remark("possibly-cut", message, location, field));
    }
  }
  return { text, header: layout?.header, headerLine: layout?.line ?? 1, read };
}
