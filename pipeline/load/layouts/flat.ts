import { remark, type Remark } from "../../../schemas/problem.js";
import { EMISSION_FIELDS, gives, type Field } from "../fields/fields.js";
import { holdsEmissions, type Header } from "../fields/table-header.js";
import { damaged, notAFiling, Refusal } from "../files/refusal.js";
import { UNCALCULATED } from "../formats/cells.js";
import type { Table } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { endFlatSource, FlatTable } from "./flat-table.js";

function noHeader(location: string): Refusal {
  const message =
    "It lists emissions, but no row names its columns. Add a header row with at least sat_name, " +
    "grp_id, gain, pattern, design_emi, pwr_ds_min and pwr_ds_max.";
  return new Refusal("missing-column", message, location);
}

async function addTable(table: Table<Header>, header: Header, draft: Draft): Promise<void> {
  const flat = new FlatTable(draft, table, header);
  // An emission that is merged whole over several rows is one emission.
  const emission = header.headings.flatMap((one, i) =>
    EMISSION_FIELDS.some((field) => field === one?.field) ? i : [],
  );
  const remarks = [...table.warnings];
  await table.read(flat.add.bind(flat), remarks, emission);
  flat.end(remarks);
}

/** Several of the ITU's other tables have much of a filing's header, but none has these together. */
export function isFilingBesideTables({ header }: Table<Header>): boolean {
  const has = (field: Field): boolean =>
    header?.headings.some((one) => one?.field === field) ?? false;
  return (
    header?.fit === "whole" ||
    (header?.fit === "most" && has("sat_name") && gives({ has }, "pwr_ds_max"))
  );
}

/**
 * Reads a table that is a file of its own.
 * @param mayBeUnrelated Read it only if it plainly is a filing, as when it is a .txt.
 */
export async function readFlatFile(
  table: Table<Header>,
  mayBeUnrelated: boolean,
  draft: Draft,
): Promise<void> {
  const { header, start: text } = table;
  if (header?.fit !== "whole" && header?.fit !== "most") {
    const unrelated = notAFiling("no row names the columns of a filing");
    if (mayBeUnrelated) throw unrelated;
    if (/^\s*<(!doctype html|html)/i.test(text))
      throw damaged("The file", "it is a web page, as a failed download leaves");
    if (header?.fit !== "some") {
      if (holdsEmissions(text)) throw noHeader("line 1");
      if (text.trim() === "") throw damaged("The file", "it is empty");
      if (/[^\P{Cc}\t\n\f]/u.test(text)) throw damaged("The file", "it is not text");
      // A few columns of a filing on a line that never ends: it was cut within its header.
      if ((header?.known ?? 0) > 1 && !text.includes("\n"))
        throw damaged("The table", "it ends within its header");
      throw unrelated;
    }
  }

  await addTable(table, header, draft);
  endFlatSource(draft);
}

/** The fewest columns that a flat table can have. */
const FEWEST_COLUMNS = 7;

/** What is said of a sheet with no header, if formulas that were never calculated may hide one. */
function uncalculatedHeader({ start, location, warnings }: Table<Header>): Remark | undefined {
  const [firstRow = ""] = start.split("\n");
  if (firstRow.split(UNCALCULATED).length <= FEWEST_COLUMNS) return warnings[0];
  const message =
    "Its first row has formulas that were never calculated, and may be a filing's header. Open the workbook in Excel and save it.";
  return remark("missing-column", message, location);
}

/** The sheet that explains the columns of the workbook that `init` writes. */
const isTemplateGuide = ({ name, start }: Table<Header>): boolean =>
  name === "Guide" && /^Column\W+Appendix 4\W+Unit\W+What to enter/.test(start);

/** Reads every visible sheet that is a flat table. */
export async function readFlatSheets(
  sheets: readonly Table<Header>[],
  draft: Draft,
): Promise<void> {
  // Beside a whole filing, a sheet with a few of its columns is a summary.
  const hasWhole = sheets.some(({ header, isHidden }) => header?.fit === "whole" && !isHidden);
  const fits = hasWhole ? ["whole", "most"] : ["whole", "most", "some"];
  let isFiling = false;
  let refusal = notAFiling("no visible sheet names the columns of a filing");
  for (const sheet of sheets) {
    const { location, start, header, isHidden } = sheet;
    const skip = (why: string): number => draft.remarks.push(remark("skipped", why, location));
    const hiding = header === undefined ? uncalculatedHeader(sheet) : undefined;
    if (isHidden) {
      skip("This sheet is hidden. Show it to have it read.");
    } else if (header !== undefined && fits.includes(header.fit)) {
      await addTable(sheet, header, draft);
      isFiling = true;
    } else if (header?.fit !== "some" && holdsEmissions(start)) {
      if (!hasWhole) throw noHeader(location);
      draft.remarks.push(noHeader(location).remark);
    } else if (hiding !== undefined) {
      draft.remarks.push(hiding);
      refusal = new Refusal(hiding.code, hiding.message, location);
    } else if (start !== "" && !isTemplateGuide(sheet)) {
      skip("No row of this sheet names the columns of a filing.");
    }
  }
  if (!isFiling) throw refusal;
  endFlatSource(draft);
}
