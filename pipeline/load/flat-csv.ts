import { openCsv } from "./csv.js";
import { Draft } from "./draft.js";
import { endFlatSource, FlatTable } from "./flat-table.js";
import type { InputFile } from "./input-file.js";
import { damaged, notAFiling, Refusal } from "./refusal.js";
import { holdsEmissions } from "./table-header.js";

export function noHeader(location: string): Refusal {
  const message =
    "It lists emissions, but no row names its columns. Add a header row with at least sat_name, " +
    "grp_id, gain, pattern, design_emi, pwr_ds_min and pwr_ds_max.";
  return new Refusal("missing-column", message, location);
}

export interface FlatCsvOptions {
  readonly encoding: string | undefined;
  /** Read it only if it plainly is a filing: it is a .txt, or lies among the tables of a database. */
  readonly isDoubtful: boolean;
}

export async function readFlatCsv(file: InputFile, options: FlatCsvOptions): Promise<Draft> {
  const csv = await openCsv(file, options.encoding);
  const { header, text } = csv;
  if (header?.fit !== "whole" && header?.fit !== "most") {
    const unrelated = notAFiling("no row names the columns of a filing");
    if (options.isDoubtful) throw unrelated;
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

  const draft = new Draft();
  const table = new FlatTable(draft, header, "line", `line ${csv.headerLine}`);
  await csv.read((cells, line) => {
    table.add(cells, line);
  }, draft.remarks);
  table.end();
  endFlatSource(draft);
  return draft;
}
