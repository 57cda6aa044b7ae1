import type { WorkBook } from "@e965/xlsx";
import { headOf, type InputFile } from "../files/input-file.js";
import { textOf } from "./encoding.js";
import { strictXmlParser } from "./xml-stream.js";

/**
 * Adds what SheetJS does not tell of an .ods: the hidden sheets, and whether a formula that shows
 * nothing was never calculated or gave empty text.
 */
export async function addOdsFacts(book: WorkBook, content: InputFile): Promise<void> {
  const hiddenStyles = new Set<string | undefined>();
  const sheets: { Hidden: 0 | 1 }[] = [];
  let style: string | undefined;
  let [row, rowsRepeated, column] = [0, 0, 0];
  let cell: { f: string | undefined; column: number; hasText: boolean } | undefined;

  const parser = strictXmlParser({
    open(name, _, attributes) {
      if (name === "p" && cell !== undefined) cell.hasText = true;
      if (name === "style") style = attributes["style:name"];
      else if (name === "table-properties" && attributes["table:display"] === "false")
        hiddenStyles.add(style);
      else if (name === "table") {
        sheets.push({ Hidden: hiddenStyles.has(attributes["table:style-name"]) ? 1 : 0 });
        [row, rowsRepeated] = [0, 0];
      } else if (name === "table-row") {
        row += rowsRepeated;
        [rowsRepeated, column] = [Number(attributes["table:number-rows-repeated"] ?? 1), 0];
      } else if (name.endsWith("table-cell")) {
        cell = { f: attributes["table:formula"], column, hasText: false };
        column += Number(attributes["table:number-columns-repeated"] ?? 1);
      }
    },
    close(name) {
      if (!name.endsWith("table-cell") || cell?.f === undefined) return;
      const rows = book.Sheets[book.SheetNames[sheets.length - 1] ?? ""]?.["!data"] ?? [];
      const cells = (rows[row] ??= []);
      if ((cells[cell.column]?.t ?? "z") !== "z") return;
      cells[cell.column] = cell.hasText ? { t: "s", v: "" } : { t: "z", f: cell.f };
    },
  });
  await parser.readAll(textOf(content, await headOf(content), undefined, []));
  book.Workbook = { ...book.Workbook, Sheets: sheets };
}
