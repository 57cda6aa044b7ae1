import { parse } from "csv-parse/sync";
import type { NetworkEntry } from "../../schemas/run.js";
import { total } from "../support/counts.js";
import { unguardFormula } from "../support/text.js";

/** A row of one of our own CSV files, by column. */
export type CsvRecord = Readonly<Partial<Record<string, string>>>;

export function ownCsvRecords(bytes: Buffer): CsvRecord[] {
  const [columns = [], ...rows] = parse(bytes);
  return rows.map((cells) =>
    Object.fromEntries(columns.map((name, i) => [name, unguardFormula(cells[i] ?? "")])),
  );
}

/** The rows do not give a notice's origin, but they come network by network, as run.json lists them. */
export function byNetwork(
  records: readonly CsvRecord[],
  networks: readonly NetworkEntry[],
  rowFor: "groups" | "emissions",
): Map<NetworkEntry, CsvRecord[]> {
  let at = 0;
  return new Map(networks.map((entry) => [entry, records.slice(at, (at += total(entry[rowFor])))]));
}
