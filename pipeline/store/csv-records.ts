import { unguardFormula } from "../support/text.js";

/** A row of one of our own CSV files, by column. */
export type CsvRecord = Readonly<Partial<Record<string, string>>>;

export async function csvRecords(bytes: Buffer | string): Promise<CsvRecord[]> {
  const { parse } = await import("csv-parse/sync");
  const [header = [], ...rows] = parse(bytes);
  return rows.map((cells) => {
    const record: Record<string, string> = {};
    header.forEach((name, i) => (record[name] = unguardFormula(cells[i] ?? "")));
    return record;
  });
}
