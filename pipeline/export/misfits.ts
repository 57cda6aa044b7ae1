import { counted, quoted } from "../support/text.js";
import { primaryKeyOf, widthOf } from "./sns-schema.js";
import type { Cells, Warn } from "./tables.js";

/** Names each cell of a table that the ITU's database would reject. */
export function warnOfMisfits(table: string, rows: readonly Cells[], warn: Warn): void {
  const key = primaryKeyOf(table);
  const firstRows = new Map<string, number>();
  rows.forEach((row, i) => {
    const say = (place: string, fault: string): void => {
      warn(`${table}.csv, row ${i + 2}, ${place}`, `${fault}, or the database rejects the row.`);
    };
    for (const [name, text] of row) {
      const width = widthOf(table, name);
      if (text.length > width)
        say(`column ${name}`, `Shorten ${quoted(text)} to ${counted(width, "character")}`);
    }
    if (key.length === 0 || !key.every((name) => row.has(name))) return;
    // Access tells no capital from a small letter in a key.
    const own = key.map((name) => row.get(name)?.toLowerCase()).join("\0");
    const first = firstRows.get(own);
    if (first === undefined) firstRows.set(own, i + 2);
    else say(`key ${key.join(", ")}`, `Row ${first} has the same key. Change or remove one`);
  });
}
