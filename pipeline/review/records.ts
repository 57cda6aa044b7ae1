import { unguardFormula } from "../../schemas/text.js";

/** A row of one of our own CSV files, by column. */
export type CsvRecord = Readonly<Partial<Record<string, string>>>;

export async function csvRecords(bytes: Buffer): Promise<CsvRecord[]> {
  const { parse } = await import("csv-parse/sync");
  const [header = [], ...rows] = parse(bytes);
  return rows.map((cells) => {
    const record: Record<string, string> = {};
    header.forEach((name, i) => (record[name] = unguardFormula(cells[i] ?? "")));
    return record;
  });
}

/** What names a group in findings.csv and emissions.csv. */
export const GROUP_COLUMNS = ["source", "ntc_id", "grp_id"] as const;

/**
 * Pairs the records of two runs that agree in these columns. A side is undefined where only the
 * other run has the record. Equal keys, which only `origin` can tell apart, pair up in order.
 */
export function paired(
  before: readonly CsvRecord[],
  after: readonly CsvRecord[],
  columns: readonly string[],
): [CsvRecord | undefined, CsvRecord | undefined][] {
  const keyOf = (record: CsvRecord): string => columns.map((name) => record[name]).join("\0");
  const waiting = new Map<string, CsvRecord[]>();
  for (const record of before)
    waiting.set(keyOf(record), [...(waiting.get(keyOf(record)) ?? []), record]);

  const pairs = after.map((record): [CsvRecord | undefined, CsvRecord | undefined] => [
    waiting.get(keyOf(record))?.shift(),
    record,
  ]);
  for (const record of [...waiting.values()].flat()) pairs.push([record, undefined]);
  return pairs;
}
