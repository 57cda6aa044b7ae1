import { parse } from "node:path";
import { remark, type Remark } from "../../../schemas/problem.js";
import { eachThrough } from "../../support/lists.js";
import { quoted } from "../../support/text.js";
import { headOf, type InputFile } from "../files/input-file.js";
import { damaged } from "../files/refusal.js";
import { isBlank } from "./cells.js";
import { firstRecords, linesIn, readRecords } from "./csv-records.js";
import { glimpse, textOf } from "./encoding.js";
import { HEADER_ROWS, type HeaderRow, type HeaderSearch, type Table } from "./table.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** What a crash or a broken copy leaves in place of data. A few zero bytes are only padding. */
const LOST_DATA = "\0".repeat(256);

/** The delimiter is the one under which some row reads best as a header. */
function sniff<Header extends HeaderRow>(
  text: string,
  search: HeaderSearch<Header>,
): { delimiter: string; header: Header; line: number } | undefined {
  const stated = /^"?sep=(.)"?[^\n]*\n/i.exec(text)?.[1];
  let best: ReturnType<typeof sniff<Header>>;
  for (const count of [1, HEADER_ROWS]) {
    for (const delimiter of stated === undefined ? DELIMITERS : [stated]) {
      const records = firstRecords(text, delimiter, count);
      const header = search.find(records);
      if (header === undefined) continue;
      // A second look with the same delimiter has seen the rows under the header too.
      const least = (best?.header.known ?? 0) + (delimiter === best?.delimiter ? 0 : 1);
      if (!search.isSure(header) && header.known < least) continue;
      const line = records.slice(0, header.index).reduce((sum, cells) => sum + linesIn(cells), 1);
      best = { delimiter, header, line };
      if (search.isSure(header)) return best;
    }
  }
  return best;
}

/** The record that was read last, and the nearest whole row above it. */
type LastRecord = Readonly<{ cells: string[]; above: string[]; line: number }>;

const isNumeric = (cell = ""): boolean => /^\W*\d[\d.,\s]*$/.test(cell);

/**
 * Refuses a file that stops within its last row, and warns of one that may stop within its last
 * cell. A short row of words that starts unlike the row above may be a footer, and so only warns.
 */
function checkOpenEnd(header: HeaderRow, { cells, above, line }: LastRecord): Remark[] {
  const [location, isShort] = [`line ${line}`, cells.length < header.width];
  if (isShort && (cells.some(isNumeric) || above[0]?.startsWith(cells[0] ?? "")))
    throw damaged("The table", `it ends after ${cells.length} of ${header.width} cells`, location);
  const field = header.headings[cells.length - 1]?.field;
  const message =
    `The file has no final line end, so its last value, ${quoted(cells.at(-1) ?? "")}, ` +
    `may be cut short. Check it, and end the line.`;
  return field === undefined && !isShort ? [] : [remark("possibly-cut", message, location, field)];
}

/**
 * Whether a quote has joined rows, and does not just hold a note of several lines. Two lines of the
 * record then have their numbers and their words in the same columns as a row has.
 */
function joinsRows({ cells, above }: LastRecord, delimiter: string, width: number): boolean {
  if (!cells.some((cell) => cell.includes("\n") && cell.split(delimiter).length >= width))
    return false;
  const model = [cells, above].find((one) => one.length >= width && one.some(isNumeric));
  const isRow = (line: readonly string[]): boolean =>
    [true, false].every((kind) => {
      const shared = line.filter(
        (cell, i) => cell && model?.[i] && !model[i].includes("\n") && isNumeric(model[i]) === kind,
      );
      return 2 * shared.filter((cell) => isNumeric(cell) === kind).length >= shared.length;
    });
  const lines = cells
    .join(delimiter)
    .split("\n")
    .map((line) => line.split(delimiter));
  return (
    model === undefined || lines.filter((line) => line.length >= width && isRow(line)).length > 1
  );
}

export async function openCsv<Header extends HeaderRow>(
  file: InputFile,
  search: HeaderSearch<Header>,
  encoding: string | undefined,
): Promise<Table<Header>> {
  const head = await headOf(file);
  const text = glimpse(head, encoding);
  const layout = sniff(text, search);

  const read: Table<Header>["read"] = async (visit, remarks) => {
    if (layout === undefined) return;
    const { delimiter, header, line: firstLine } = layout;
    const last = { character: "", cells: [] as string[], above: [] as string[], line: 0 };
    const pieces = eachThrough(textOf(file, head, encoding, remarks), (piece) => {
      if (piece.includes(LOST_DATA)) throw damaged("The table", "part of it is zero bytes");
      last.character = piece.at(-1) ?? last.character;
      return piece;
    });
    await readRecords(pieces, { delimiter, firstLine }, (cells, line, lines) => {
      if (last.cells.length >= header.width && last.cells.some(Boolean)) last.above = last.cells;
      last.cells = cells;
      last.line = line;
      if (line === firstLine || isBlank(cells)) return;
      if (lines > 1 && joinsRows(last, delimiter, header.width))
        throw damaged("The table", "a stray quote joins several rows into one", `line ${line}`);
      visit(cells, line);
    });

    const isWhole =
      last.character === "\n" || (last.character === '"' && last.cells.length >= header.width);
    if (!isWhole && last.line !== firstLine && !isBlank(last.cells))
      remarks.push(...checkOpenEnd(header, last));
  };
  return {
    name: parse(file.name).name,
    location: "",
    place: "line",
    isHidden: false,
    start: text,
    header: layout?.header,
    headerNumber: layout?.line ?? 1,
    warnings: [],
    read,
  };
}
