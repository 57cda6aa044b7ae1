import { NEEDED_TABLES, TABLE_NAMES, type TableName } from "../../../schemas/sns-tables.js";

/** A name of a file or a sheet, read as that of one of the ITU's tables. */
export interface TableMatch {
  readonly table: TableName;
  /** What the names of one export have in common, with * for the table: "ific3050_*". */
  readonly set: string;
}

function matchesIn(name: string): TableMatch[] {
  const lower = name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return TABLE_NAMES.flatMap((table) =>
    [...new Set([lower.indexOf(table), lower.lastIndexOf(table)])]
      .filter((at) => at >= 0)
      .map((at) => ({ table, set: `${lower.slice(0, at)}*${lower.slice(at + table.length)}` })),
  );
}

/**
 * For each name, without its extension, the table that it stands for, if it is one of an export.
 * A name such as "notice" may be a flat table's, so it takes three to make a database.
 * @param leastPlain How many it takes where the names are those of the tables and nothing more.
 */
export function tablesAmong(names: readonly string[], leastPlain = 2): (TableMatch | undefined)[] {
  const matches = names.map(matchesIn);
  const tablesBySet = new Map<string, Set<TableName>>();
  for (const { table, set } of matches.flat()) {
    if (NEEDED_TABLES.some((needed) => needed === table))
      tablesBySet.set(set, (tablesBySet.get(set) ?? new Set<TableName>()).add(table));
  }
  const sizeOf = ({ set }: TableMatch): number => tablesBySet.get(set)?.size ?? 0;
  return matches.map(
    (own) =>
      own
        .filter((match) => sizeOf(match) >= (match.set === "*" ? leastPlain : 3))
        .sort((a, b) => sizeOf(b) - sizeOf(a))[0],
  );
}
