import { element, escaped } from "../markup.js";
import { deflated, writeZip, type Deflated } from "./deflated.js";
import type { RowsPiece } from "./rows.js";
import { listOf, STYLE_INDEX, stylesXml, type Style } from "./styles.js";

// The parts of an .xlsx, by ECMA-376 Part 1. Excel refuses a file whose elements are out of the
// schema's order. No library writes this: those for workbooks hold every row in memory or render
// each again on every run, and here rows are rendered once, in a worker, and then only joined.

export const EXCEL_ROWS = 1_048_576;

/** A list that a cell offers. */
export interface Choices {
  /** None has a comma, and together they have under 256 characters. */
  readonly values: readonly string[];
  readonly allowsOthers: boolean;
}

export interface SheetColumn {
  readonly width: number;
  /** Of the cells that are yet to be typed. */
  readonly style?: Style;
  readonly choices?: Choices;
}

export interface Sheet {
  /** Up to 31 characters, with none of ' : \ / ? * [ ] */
  readonly name: string;
  readonly columns: readonly SheetColumn[];
  readonly pieces: readonly RowsPiece[];
  /** Its first row is a header, which is frozen with this many columns, and can be filtered. */
  readonly frozenColumns?: number;
  /** Ranges such as "B2:G2". */
  readonly merges?: readonly string[];
}

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** A for 0, and AA for 26. */
export function columnLetters(index: number): string {
  const before = index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1);
  return before + String.fromCharCode(65 + (index % 26));
}

/** The range that a sheet fills. `fix` is "$" for an absolute one. */
function rangeOf({ columns, pieces }: Sheet, fix = ""): string {
  const rows = pieces.reduce((sum, piece) => sum + piece.rows, 0);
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
    sqref: `${letters}2:${letters}${EXCEL_ROWS}`,
  };
  const values = escaped(`"${choices.values.join()}"`);
  return [element("dataValidation", rule, element("formula1", {}, values))];
}

function afterRows(sheet: Sheet): string {
  const { frozenColumns, merges = [], columns } = sheet;
  const whole = `A1:${columnLetters(columns.length - 1)}${EXCEL_ROWS}`;
  return [
    "</sheetData>",
    frozenColumns === undefined ? "" : element("autoFilter", { ref: rangeOf(sheet) }),
    listOf(
      "mergeCells",
      merges.map((ref) => element("mergeCell", { ref })),
    ),
    listOf("dataValidations", columns.flatMap(validationXml)),
    frozenColumns === undefined ? "" : '<printOptions gridLines="1"/>',
    '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>',
    '<pageSetup paperSize="9" fitToHeight="0" orientation="landscape"/>',
    // Ids are text on purpose, and Excel would flag each that looks like a number.
    `<ignoredErrors><ignoredError sqref="${whole}" numberStoredAsText="1"/></ignoredErrors>`,
    "</worksheet>",
  ].join("");
}

function workbookXml(sheets: readonly Sheet[]): string {
  const entries = sheets.map(({ name }, i) =>
    element("sheet", { name, sheetId: i + 1, "r:id": `rId${i + 1}` }),
  );
  const names = sheets.flatMap((sheet, localSheetId) => {
    const named = (name: string, range: string, hidden?: 1): string =>
      element("definedName", { name, localSheetId, hidden }, escaped(`'${sheet.name}'!${range}`));
    return sheet.frozenColumns === undefined
      ? []
      : [
          named("_xlnm._FilterDatabase", rangeOf(sheet, "$"), 1),
          named("_xlnm.Print_Titles", "$1:$1"),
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

/** Writes a workbook that opens on the first of these sheets. */
export function writeXlsx(sheets: readonly Sheet[], write: (bytes: Uint8Array) => void): void {
  const pathOf = (index: number): string => `worksheets/sheet${index + 1}.xml`;
  const parts = [
    ...sheets.map((_, i) => ["worksheet", pathOf(i)] as const),
    ["styles", "styles.xml"] as const,
  ];
  const file = (path: string, xml: string): [string, Deflated[]] => [
    path,
    [deflated(DECLARATION + xml)],
  ];
  writeZip(
    [
      file("[Content_Types].xml", contentTypesXml([["sheet.main", "workbook.xml"], ...parts])),
      file("_rels/.rels", relationsXml([["officeDocument", "xl/workbook.xml"]])),
      file("xl/workbook.xml", workbookXml(sheets)),
      file("xl/_rels/workbook.xml.rels", relationsXml(parts)),
      file("xl/styles.xml", element("styleSheet", { xmlns: MAIN }, stylesXml())),
      ...sheets.map((sheet, i): [string, Deflated[]] => [
        `xl/${pathOf(i)}`,
        [deflated(beforeRows(sheet, i === 0)), ...sheet.pieces, deflated(afterRows(sheet))],
      ]),
    ],
    write,
  );
}
