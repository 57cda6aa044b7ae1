import readXlsxFile from "read-excel-file/node";
import { quoted } from "../../support/text.js";
import { headOf, type InputFile } from "../files/input-file.js";
import { orDamaged, Refusal } from "../files/refusal.js";
import { isBlank, type Cell } from "./cells.js";
import { HEADER_ROWS, type HeaderRow, type HeaderSearch, type Table } from "./table.js";
import { checkedWorkbook, type SheetFacts } from "./xlsx-parts.js";

/** The start of an old .xls, which is also how Excel wraps a workbook that has a password. */
const COMPOUND_FILE = "d0cf11e0";

function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value;
  // Excel shows 15 digits, and a formula's result may differ from what it shows in the 17th.
  if (typeof value === "number") return Number(value.toPrecision(15));
  if (typeof value === "boolean") return String(value);
  return value instanceof Date ? `the date ${value.toUTCString()}` : "";
}

/** The rows under the header that are not blank, with their merged cells filled in. */
function filledRows(
  rows: Cell[][],
  { merges }: SheetFacts,
  header: HeaderRow,
  record: readonly number[],
): [Cell[], number][] {
  const isEmpty = rows.map(isBlank);
  const hasNoRecord = rows.map((row) => isBlank(record.map((i) => row[i] ?? "")));
  // Only its first cell holds the value of a merged range, which applies to each of its rows.
  for (const [[top, column], [bottom]] of merges.filter(([[top]]) => top > header.index)) {
    rows.slice(top + 1, bottom + 1).forEach((row, i) => {
      const isRepeat = hasNoRecord[top + 1 + i] && record.includes(column);
      if (column < row.length && !isRepeat) row[column] = rows[top]?.[column] ?? "";
    });
  }
  return rows.flatMap((cells, i) => (i > header.index && !isEmpty[i] ? [[cells, i + 1]] : []));
}

/** Each sheet of a workbook as a table. */
export async function openWorkbook<Header extends HeaderRow>(
  file: InputFile,
  search: HeaderSearch<Header>,
): Promise<Table<Header>[]> {
  if ((await headOf(file)).toString("hex", 0, 4) === COMPOUND_FILE) {
    throw new Refusal(
      "unrecognised-file",
      "The workbook has a password, or is an old .xls. Save it as a plain .xlsx.",
    );
  }
  const { bytes, sheets } = await checkedWorkbook(file);
  return (await orDamaged("The workbook", () => readXlsxFile(bytes))).flatMap(
    ({ sheet, data }): Table<Header>[] => {
      const facts = sheets.get(sheet);
      if (facts === undefined) return [];
      const rows = data.map((row) => row.map(cellOf));
      const [header, location] = [search.find(rows), `sheet ${quoted(sheet)}`];
      return [
        {
          name: sheet,
          location,
          place: `${location}, row`,
          isHidden: facts.isHidden,
          start: rows
            .filter((row) => !isBlank(row))
            .slice(0, HEADER_ROWS)
            .join("\n"),
          header,
          headerNumber: (header?.index ?? 0) + 1,
          read(visit, _, record = []) {
            if (header !== undefined)
              for (const [cells, number] of filledRows(rows, facts, header, record))
                visit(cells, number);
            return Promise.resolve();
          },
        },
      ];
    },
  );
}
