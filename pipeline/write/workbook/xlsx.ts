import { element, escaped } from "../markup.js";
import { unpacked, type RowBatch } from "./packed-rows.js";
import { LEAST_SCALE, PAPER_PT, widthPtOf } from "./paper.js";
import { columnLetters, numbered } from "./rows.js";
import { listOf, STYLE_INDEX, stylesXml, type Style } from "./styles.js";
import { zipped } from "./zip.js";

// The parts of an .xlsx, by ECMA-376 Part 1. Excel refuses a file whose elements are out of the
// schema's order. No library writes this: those for workbooks hold every row in memory or render
// each again on every run, and here rows are rendered once, in a worker, and then only numbered.

export const EXCEL_ROWS = 1_048_576;
const EXCEL_COLUMNS = 16_384;
/** exceljs makes an object for each cell that offers a list, and takes seconds over a whole column. */
const LAST_ROW_WITH_CHOICES = 10_000;

/** A list that a cell offers. */
export interface Choices {
  /** None has a comma, and together they have under 256 characters. */
  readonly values: readonly string[];
  readonly allowsOthers: boolean;
}

export interface SheetColumn {
  readonly width: number;
  /** The style of the cells that are yet to be typed. */
  readonly style?: Style;
  readonly choices?: Choices;
}

export interface Sheet {
  /** Up to 31 characters, with none of ' : \ / ? * [ ] */
  readonly name: string;
  readonly columns: readonly SheetColumn[];
  readonly batches: readonly RowBatch[];
  /** Makes the first row a header, which can be filtered, and is frozen with this many columns. */
  readonly frozenColumns?: number;
  /** Ranges such as "B2:G2". */
  readonly merges?: readonly string[];
  readonly print?: Print;
}

/** By default a sheet prints in landscape, with what is frozen on each page. */
export interface Print {
  readonly isPortrait: boolean;
  readonly isOnePage?: boolean;
  /** The row that is printed again at the top of each later page. */
  readonly repeatedRow?: number | undefined;
  /** The rows after which a page ends. */
  readonly pageEnds?: readonly number[];
}

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** The range that a sheet fills. `fix` is "$" for an absolute one. */
function rangeOf({ columns, batches }: Sheet, fix = ""): string {
  const rows = batches.reduce((sum, { shown }) => sum + shown.length, 0);
  return `${fix}A${fix}1:${fix}${columnLetters(columns.length - 1)}${fix}${rows}`;
}

function paneXml(frozenColumns: number): string {
  const activePane = frozenColumns > 0 ? "bottomRight" : "bottomLeft";
  const topLeftCell = `${columnLetters(frozenColumns)}2`;
  const xSplit = frozenColumns > 0 ? frozenColumns : undefined;
  return (
    element("pane", { xSplit, ySplit: 1, topLeftCell, activePane, state: "frozen" }) +
    element("selection", { pane: activePane, activeCell: topLeftCell, sqref: topLeftCell })
  );
}

function beforeRows(sheet: Sheet, isFirst: boolean): string {
  const { frozenColumns } = sheet;
  const view = element(
    "sheetView",
    {
      showGridLines: frozenColumns === undefined ? 0 : undefined,
      tabSelected: isFirst ? 1 : undefined,
      workbookViewId: 0,
    },
    frozenColumns === undefined ? "" : paneXml(frozenColumns),
  );
  const columns = sheet.columns.map(({ width, style }, i) =>
    element("col", {
      min: i + 1,
      max: i + 1,
      width,
      style: style && STYLE_INDEX[style],
      customWidth: 1,
    }),
  );
  return (
    `${DECLARATION}<worksheet xmlns="${MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>` +
    `<dimension ref="${rangeOf(sheet)}"/><sheetViews>${view}</sheetViews>` +
    `<sheetFormatPr defaultRowHeight="15"/><cols>${columns.join("")}</cols><sheetData>`
  );
}

function validationXml({ choices }: SheetColumn, index: number): string[] {
  if (choices === undefined) return [];
  const letters = columnLetters(index);
  const rule = {
    type: "list",
    allowBlank: 1,
    showErrorMessage: choices.allowsOthers ? 0 : 1,
    sqref: `${letters}2:${letters}${LAST_ROW_WITH_CHOICES}`,
  };
  const values = escaped(`"${choices.values.join()}"`);
  return [element("dataValidation", rule, element("formula1", {}, values))];
}

function rowBreaksXml(pageEnds: readonly number[]): string {
  const breaks = pageEnds.map((id) => element("brk", { id, max: EXCEL_COLUMNS - 1, man: 1 }));
  const counts = { count: breaks.length, manualBreakCount: breaks.length };
  return breaks.length === 0 ? "" : element("rowBreaks", counts, breaks.join(""));
}

function afterRows(sheet: Sheet): string {
  const { frozenColumns, merges = [], columns } = sheet;
  const { isPortrait, isOnePage, pageEnds = [] } = sheet.print ?? {};
  const widthPt = widthPtOf(columns.map(({ width }) => width));
  const pagesWide = sheet.print ? 1 : Math.ceil((widthPt * LEAST_SCALE) / PAPER_PT.long);
  const merged = merges.map((ref) => element("mergeCell", { ref }));
  const whole = `A1:${columnLetters(columns.length - 1)}${EXCEL_ROWS}`;
  return [
    "</sheetData>",
    frozenColumns === undefined ? "" : element("autoFilter", { ref: rangeOf(sheet) }),
    listOf("mergeCells", merged),
    listOf("dataValidations", columns.flatMap(validationXml)),
    frozenColumns === undefined ? "" : '<printOptions gridLines="1"/>',
    '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>',
    `<pageSetup paperSize="9" fitToWidth="${pagesWide}" fitToHeight="${isOnePage ? 1 : 0}" orientation="${isPortrait ? "portrait" : "landscape"}"/>`,
    rowBreaksXml(pageEnds),
    // Ids are text on purpose, and Excel would flag each that looks like a number.
    `<ignoredErrors><ignoredError sqref="${whole}" numberStoredAsText="1"/></ignoredErrors>`,
    "</worksheet>",
  ].join("");
}

function* sheetXml(sheet: Sheet, isFirst: boolean): Generator<string> {
  yield beforeRows(sheet, isFirst);
  let number = 0;
  for (const batch of sheet.batches)
    yield unpacked(batch)
      .map((row) => numbered(row, ++number))
      .join("");
  yield afterRows(sheet);
}

function workbookXml(sheets: readonly Sheet[]): string {
  const entries = sheets.map(({ name }, i) =>
    element("sheet", { name, sheetId: i + 1, "r:id": `rId${i + 1}` }),
  );
  const names = sheets.flatMap((sheet, localSheetId) => {
    const named = (name: string, ranges: string[], hidden?: 1): string => {
      const inSheet = ranges.map((range) => `'${sheet.name}'!${range}`).join();
      return element("definedName", { name, localSheetId, hidden }, escaped(inSheet));
    };
    const frozen = sheet.frozenColumns ? [`$A:$${columnLetters(sheet.frozenColumns - 1)}`] : [];
    const isTable = sheet.frozenColumns !== undefined;
    const row = isTable ? 1 : sheet.print?.repeatedRow;
    return [
      ...(isTable ? [named("_xlnm._FilterDatabase", [rangeOf(sheet, "$")], 1)] : []),
      ...(row === undefined ? [] : [named("_xlnm.Print_Titles", [...frozen, `$${row}:$${row}`])]),
    ];
  });
  return element(
    "workbook",
    { xmlns: MAIN, "xmlns:r": RELATIONS },
    `<bookViews><workbookView activeTab="0"/></bookViews><sheets>${entries.join("")}</sheets>` +
      (names.length === 0 ? "" : element("definedNames", {}, names.join(""))),
  );
}

function relationsXml(targets: readonly (readonly [type: string, path: string])[]): string {
  const relations = targets.map(([type, Target], i) =>
    element("Relationship", { Id: `rId${i + 1}`, Type: `${RELATIONS}/${type}`, Target }),
  );
  const xmlns = `${SCHEMAS}/package/2006/relationships`;
  return element("Relationships", { xmlns }, relations.join(""));
}

function contentTypesXml(parts: readonly (readonly [type: string, path: string])[]): string {
  const overrides = parts.map(([type, path]) =>
    element("Override", {
      PartName: `/xl/${path}`,
      ContentType: `application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml`,
    }),
  );
  return element(
    "Types",
    { xmlns: `${SCHEMAS}/package/2006/content-types` },
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}`,
  );
}

/** The bytes of a workbook that opens on the first of these sheets, as a stream. */
export function xlsxStream(sheets: readonly Sheet[]): AsyncIterable<Uint8Array> {
  const pathOf = (index: number): string => `worksheets/sheet${index + 1}.xml`;
  const parts = [
    ...sheets.map((_, i) => ["worksheet", pathOf(i)] as const),
    ["styles", "styles.xml"] as const,
  ];
  const file = (path: string, xml: string) => [path, [DECLARATION + xml]] as const;
  return zipped([
    file("[Content_Types].xml", contentTypesXml([["sheet.main", "workbook.xml"], ...parts])),
    file("_rels/.rels", relationsXml([["officeDocument", "xl/workbook.xml"]])),
    file("xl/workbook.xml", workbookXml(sheets)),
    file("xl/_rels/workbook.xml.rels", relationsXml(parts)),
    file("xl/styles.xml", element("styleSheet", { xmlns: MAIN }, stylesXml())),
    ...sheets.map((sheet, i) => [`xl/${pathOf(i)}`, sheetXml(sheet, i === 0)] as const),
  ]);
}
