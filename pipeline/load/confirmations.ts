import { basename } from "node:path";
import type { Confirmation } from "../../schemas/filing.js";
import type { Columns } from "./fields/row.js";
import { FILING_HEADERS } from "./fields/table-header.js";
import { diskFile } from "./files/input-file.js";
import { formOf } from "./files/plan.js";
import { orCannotRun, Refusal } from "./files/refusal.js";
import { cleanText } from "./formats/cells.js";
import { openCsv } from "./formats/csv.js";
import { scanStrictly } from "./layouts/strict-table.js";

/** With its group column unread, each row would confirm a whole notice. */
function refuseMisspeltGroup(header: string, location: string, columns: Columns): void {
  // Beside grp_id, a column such as "id" is the user's own.
  const mayStandIn = !columns.has("grp_id") && /grup|^\W*(g\W*_?)?ids?\W*$/i.test(header);
  if (!mayStandIn && !/gr(ou)?p/i.test(header)) return;
  const message = `If the column "${header}" holds group ids, call it grp_id. If not, remove it.`;
  throw new Refusal("missing-column", message, location);
}

/**
 * Reads the CSV of notices and groups for which Note 2 is confirmed.
 * @throws CannotRunError if any of it is unusable: a confirmation that is lost changes findings.
 */
export async function readConfirmations(path: string, encoding?: string): Promise<Confirmation[]> {
  const confirmations: Confirmation[] = [];
  await orCannotRun("--confirmed", path, async () => {
    const file = await diskFile(basename(path), path);
    if (formOf(file.name) === "workbook")
      throw new Refusal("unrecognised-file", "It is a workbook. Save it as CSV, and give that.");
    const scan = {
      required: ["ntc_id"],
      wanted: ["ntc_id", "grp_id", "source", "single_emission", "beam_name"],
      onUnknown: refuseMisspeltGroup,
    } as const;
    const table = await openCsv(file, FILING_HEADERS, encoding);
    const referenceColumn = table.header?.cells.findIndex((cell) => /^reference$/i.test(cell));
    await scanStrictly(table, scan, (row) => {
      if (!row.has("ntc_id"))
        throw new Refusal("missing-value", "ntc_id is empty. Fill it in.", row.location());
      const denies = row.cells.some((cell) => /^(no?|false)$/i.test(cleanText(cell ?? "")));
      if (denies || (row.has("single_emission") && row.read("single_emission") !== true)) {
        const message =
          "The row does not say yes, but every row of this file is a confirmation. Remove it.";
        throw new Refusal("invalid-value", message, row.location());
      }
      if (row.has("beam_name") && !row.has("grp_id")) {
        const message = "A beam cannot be confirmed. Give the grp_id of each of its groups.";
        throw new Refusal("missing-value", message, row.location());
      }
      const reference = cleanText(row.cells[referenceColumn ?? -1] ?? "");
      confirmations.push({
        ntc_id: row.text("ntc_id"),
        ...(row.has("grp_id") ? { grp_id: row.text("grp_id") } : {}),
        ...(row.has("source") ? { source: row.text("source") } : {}),
        ...(reference === "" ? {} : { reference }),
      });
    });
  });
  return confirmations;
}
