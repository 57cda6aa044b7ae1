import { posix } from "node:path";
import { quoted } from "../../../support/text.js";
import { unescaped } from "../xml/stream.js";
import { attribute, isTrue, type Parts } from "./parts.js";
import {
  DATE_FORMAT,
  namesSpreadsheetProgram,
  type SheetCheck,
  type StoredBook,
  type StoredSheet,
} from "./stored.js";
import { isOwnText, readCells } from "./xlsx-cells.js";

// Finds the sheets of an .xlsx or .xlsm, and what their cells refer to. See ECMA-376, part 1, §18.

interface Relation {
  readonly id: string | undefined;
  /** The last word of its type, such as "worksheet". */
  readonly type: string;
  readonly path: string;
}

/** The parts that a part refers to, or that the whole file does if `owner` is empty. */
async function relationsOf(parts: Parts, owner: string): Promise<Relation[]> {
  const { dir, base } = posix.parse(owner);
  const listPath = posix.join(dir, "_rels", `${base}.rels`);
  const relations: Relation[] = [];
  if (!parts.has(listPath)) return relations;
  await parts.read(listPath, {
    open(name, { Id: id, Type: type = "", Target: target = "" }) {
      if (name !== "relationship") return;
      const path = posix.resolve("/", dir, target.replaceAll("\\", "/")).slice(1);
      relations.push({ id, type: posix.basename(type), path });
    },
  });
  return relations;
}

const pathOf = (relations: readonly Relation[], wanted: string): string | undefined =>
  relations.find(({ type }) => type === wanted)?.path;

async function sharedStrings(parts: Parts, partPath: string): Promise<string[]> {
  const strings: string[] = [];
  if (!parts.has(partPath)) return strings;
  let text = "";
  await parts.read(partPath, {
    text(piece, path) {
      if (isOwnText(path)) text += piece;
    },
    close(name) {
      if (name !== "si") return;
      strings.push(unescaped(text));
      text = "";
    },
  });
  return strings;
}

/** The formats that a file need not spell out are plain numbers, but for these (§18.8.30). */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const;

/** The number format of each style of cell. */
async function styleFormats(parts: Parts, partPath: string): Promise<(string | undefined)[]> {
  if (!parts.has(partPath)) return [];
  const codes = new Map<number, string>();
  const ids: number[] = [];
  await parts.read(partPath, {
    open(name, { numFmtId = "0", formatCode = "" }, path) {
      if (name === "numfmt" && path[1] === "numfmts")
        codes.set(Number(numFmtId), unescaped(formatCode));
      if (name === "xf" && path[1] === "cellxfs") ids.push(Number(numFmtId));
    },
  });
  const isDate = (id: number): boolean => BUILT_IN_DATES.some(([a, b]) => id >= a && id <= b);
  return ids.map((id) => codes.get(id) ?? (isDate(id) ? DATE_FORMAT : undefined));
}

export async function readXlsx(parts: Parts, check?: SheetCheck): Promise<StoredBook> {
  const bookPath = pathOf(await relationsOf(parts, ""), "officeDocument") ?? "xl/workbook.xml";
  const tabs: { name: string; isHidden: boolean; id: string | undefined }[] = [];
  const book = { isFrom1904: false, asksToCalculate: false, hasRevision: false };
  await parts.read(bookPath, {
    open(name, attributes, path) {
      if (path[0] !== "workbook") throw new Error("it is a document of another kind");
      if (name === "calcpr") book.asksToCalculate = isTrue(attributes["fullCalcOnLoad"]);
      if (name === "revisionptr") book.hasRevision = true;
      if (name === "workbookpr") book.isFrom1904 ||= isTrue(attributes["date1904"]);
      if (name !== "sheet" || path[1] !== "sheets") return;
      const { name: tab = "", state = "" } = attributes;
      const id = attribute(attributes, "id");
      tabs.push({ name: unescaped(tab), isHidden: /hidden/i.test(state), id });
    },
  });
  check?.(tabs.map(({ name }) => name));

  const relations = await relationsOf(parts, bookPath);
  const partOf = (type: string): string =>
    pathOf(relations, type) ?? posix.join(posix.dirname(bookPath), `${type}.xml`);
  const strings = await sharedStrings(parts, partOf("sharedStrings"));
  const formats = await styleFormats(parts, partOf("styles"));
  const sheets: StoredSheet[] = [];
  for (const { name, isHidden, id } of tabs) {
    // Excel keeps a module of Excel 95 as a hidden tab that has no part.
    if (id === "" && isHidden) continue;
    const relation = relations.find((one) => one.id === id);
    if (relation === undefined) throw new Error(`its sheet ${quoted(name)} is missing`);
    if (/(chart|dialog|macro)sheet/i.test(relation.type)) continue;
    const sheet: StoredSheet = { name, isHidden, grid: [], merges: [], hiddenRows: new Set() };
    await readCells(parts, relation.path, sheet, { strings, formats });
    sheets.push(sheet);
  }
  const application = await parts.property("docProps/app.xml", "Application");
  // Libraries call themselves "Microsoft Excel", so Excel is known by what only it writes: the
  // order in which it calculated, or a pointer to the file's revision.
  const isCalculated =
    parts.has(partOf("calcChain")) ||
    (!book.asksToCalculate && (book.hasRevision || namesSpreadsheetProgram(application)));
  return { sheets, isFrom1904: book.isFrom1904, isCalculated };
}
