import { hasPassword } from "../../files/refusal.js";
import { DATE_PREFIX } from "../cells.js";
import { OdsStyles } from "./ods-styles.js";
import { attribute, isTrue, type Attributes, type PartListener, type Parts } from "./parts.js";
import {
  checkSpan,
  errorShown,
  namesSpreadsheetProgram,
  storedNumber,
  type SheetCheck,
  type StoredBook,
  type StoredCell,
  type StoredSheet,
} from "./stored.js";

// Reads the sheets of an .ods. See OpenDocument 1.3, part 3, §9.

const MANIFEST = "META-INF/manifest.xml";
/** The elements around a sheet: document-content, body and spreadsheet. */
const SHEET_DEPTH = 4;
/** The most characters that a cell of Excel holds. */
const MOST_SPACES = 32_767;

function countIn(attributes: Attributes, name: string): number {
  const count = Number(attribute(attributes, name) ?? 1);
  if (Number.isInteger(count) && count >= 0) return Math.max(count, 1);
  throw new Error(`its ${name} is no count`);
}

/** @param shown The text of its paragraphs, or undefined if it has none. */
function contentOf(attributes: Attributes, shown: string | undefined, format?: string): StoredCell {
  const of = (name: string): string | undefined => attribute(attributes, name);
  const isError =
    attributes["calcext:value-type"] === "error" ||
    (of("formula") !== undefined && /^(#[A-Z/0]+[!?]|#N\/A|Err:\d+)$/.test(shown ?? ""));
  if (isError) return { value: errorShown(shown ?? "") };
  switch (of("value-type")) {
    case "float":
    case "percentage":
    case "currency":
      return storedNumber(of("value") ?? shown ?? "", format);
    case "date":
    case "time":
      return { value: DATE_PREFIX + (of("date-value")?.slice(0, 10) ?? shown ?? "") };
    case "boolean":
      return { value: String(isTrue(of("boolean-value") ?? shown)) };
    default:
      return { value: of("string-value") || (shown ?? of("string-value")) };
  }
}

/** Gathers the sheets from content.xml, where one element may stand for many rows or cells. */
class Content implements PartListener {
  readonly sheets: StoredSheet[] = [];
  #sheet: StoredSheet | undefined;
  /** The style of the cells that name none, for the columns before `end`. */
  #columns: { end: number; style: string | undefined }[] = [];
  #row: { index: number; count: number; attributes?: Attributes } = { index: 0, count: 0 };
  #column = 0;
  #cell: { attributes: Attributes; depth: number; paragraphs: string[] } | undefined;

  constructor(private readonly styles: OdsStyles) {}

  /** Adds to the cell's own text. Its comments and drawings have paragraphs too, but deeper. */
  #write(text: string, path: readonly string[]): void {
    const cell = this.#cell;
    if (cell === undefined || path[cell.depth] !== "p" || path.includes("annotation")) return;
    cell.paragraphs.push((cell.paragraphs.pop() ?? "") + text);
  }

  open(name: string, attributes: Attributes, path: readonly string[]): void {
    const of = (key: string): string | undefined => attribute(attributes, key);
    if (path[1] !== "body") {
      this.styles.open(name, attributes);
    } else if (this.#cell !== undefined) {
      if (name === "p" && path.length === this.#cell.depth + 1) this.#cell.paragraphs.push("");
      if (name === "line-break" || name === "tab") this.#write(name === "tab" ? "\t" : "\n", path);
      if (name === "s")
        this.#write(" ".repeat(Math.min(countIn(attributes, "c"), MOST_SPACES)), path);
    } else if (name === "table" && path.length === SHEET_DEPTH) {
      const isHidden = this.styles.hidesSheet(of("style-name"));
      this.#sheet = {
        name: of("name") ?? "",
        isHidden,
        grid: [],
        merges: [],
        hiddenRows: new Set(),
      };
      this.sheets.push(this.#sheet);
      [this.#columns, this.#row] = [[], { index: 0, count: 0 }];
    } else if (this.#sheet === undefined || path.includes("shapes")) {
      return;
    } else if (name === "table-column") {
      const end = (this.#columns.at(-1)?.end ?? 0) + countIn(attributes, "number-columns-repeated");
      this.#columns.push({ end, style: of("default-cell-style-name") });
    } else if (name === "table-row") {
      const count = countIn(attributes, "number-rows-repeated");
      [this.#row, this.#column] = [
        { index: this.#row.index + this.#row.count, count, attributes },
        0,
      ];
    } else if (name === "table-cell" || name === "covered-table-cell") {
      this.#cell = { attributes, depth: path.length, paragraphs: [] };
    }
  }

  text(text: string, path: readonly string[]): void {
    if (path[1] !== "body") this.styles.text(text, path);
    else this.#write(text.replace(/[ \t\n]+/g, " "), path);
  }

  close(name: string, path: readonly string[]): void {
    const [sheet, cell] = [this.#sheet, this.#cell];
    if (path[1] !== "body") this.styles.close(name);
    if (path.length === SHEET_DEPTH) this.#sheet = undefined;
    if (sheet === undefined || cell?.depth !== path.length) return;
    const end = this.#column + countIn(cell.attributes, "number-columns-repeated");
    const shown = cell.paragraphs.length === 0 ? undefined : cell.paragraphs.join("\n");
    // A covered cell lies under a merged one, and shows nothing.
    if (name === "table-cell") this.#add(sheet, cell.attributes, shown, end);
    [this.#column, this.#cell] = [end, undefined];
  }

  #add(sheet: StoredSheet, attributes: Attributes, shown: string | undefined, end: number): void {
    const isFormula = attribute(attributes, "formula") !== undefined;
    if (!isFormula && (contentOf(attributes, shown).value ?? "") === "") return;
    const { index, count, attributes: row = {} } = this.#row;
    checkSpan(index + count, end);
    const ownStyle =
      attribute(attributes, "style-name") ?? attribute(row, "default-cell-style-name");
    if ((attribute(row, "visibility") ?? "visible") !== "visible")
      for (let r = index; r < index + count; r++) sheet.hiddenRows.add(r);
    const rowsMerged = countIn(attributes, "number-rows-spanned");
    for (let c = this.#column; c < end; c++) {
      const style = ownStyle ?? this.#columns.find((one) => c < one.end)?.style;
      const cell = { ...contentOf(attributes, shown, this.styles.formatOf(style)), isFormula };
      for (let r = index; r < index + count; r++) (sheet.grid[r] ??= [])[c] = cell;
      if (rowsMerged > 1)
        sheet.merges.push({ s: { r: index, c }, e: { r: index + rowsMerged - 1, c } });
    }
  }
}

/** One with a password may have all its content in a part of another name. */
export const isOds = (parts: Parts): boolean =>
  parts.has("content.xml") || parts.has("encrypted-package");

export async function readOds(parts: Parts, check?: SheetCheck): Promise<StoredBook> {
  if (parts.has(MANIFEST)) {
    await parts.read(MANIFEST, {
      open(name) {
        if (name === "encryption-data") throw hasPassword("workbook");
      },
    });
  }
  const styles = new OdsStyles();
  if (parts.has("styles.xml")) await parts.read("styles.xml", styles);
  const content = new Content(styles);
  await parts.read("content.xml", content);
  const { sheets } = content;
  check?.(sheets.map(({ name }) => name));
  const generator = await parts.property("meta.xml", "generator");
  return { sheets, isCalculated: namesSpreadsheetProgram(generator), isFrom1904: false };
}
