import type { StationResult } from "../../schemas/result.js";
import { COEFFICIENTS } from "../../schemas/vocabulary.js";
import type { LibraryName } from "../itu/antenna-library.js";
import { BUILT_IN_IDS, OTHER_PATTERNS } from "../itu/pattern-ids.js";
import {
  otherPatternNamed,
  patternKey,
  patternNamed,
  reservedPattern,
} from "../itu/pattern-names.js";
import { PATTERN_FIELDS } from "../load/layouts/sns-tables.js";
import { quoted } from "../support/text.js";
import { changed, idIn, rowOf, type Cells, type Rows, type Values, type Warn } from "./tables.js";

// The table ant_type of an export.

/** The `pattern` of the usual rows of the ITU's ant_type, SNS version 9. Others have the library name. */
const CODES: Partial<Record<LibraryName, string>> = {
  APEREC015V01: "REC-580-6",
  APEREC004V01: "REC-580",
  APENST806V01: "A-25*LOG(FI)",
  APEREC013V01: "REC-465-5",
  APEREC025V01: "REC-465-6-E",
  APEREC003V01: "REC-465",
  APERR_001V01: "AP8",
  APERR_012V01: "AP7",
  APERR_002V01: "AP30B",
  APENST807V01: "ABCDphi1",
  APEREC023V01: "REC-1855-E",
  APEND_099V01: "ND-EARTH",
};
const UNUSUAL_CODES = new Map([
  [86, "ND"],
  [394, "APEREC015V01"],
  [520, "AP29"],
]);

export const patternCells = (station: StationResult): Values =>
  Object.fromEntries(PATTERN_FIELDS.map((field) => [field, station[field]]));

function builtInRow(station: StationResult, name: string): Cells | undefined {
  const named = patternNamed(name);
  // If a vendor's table was applied under a built-in name, the pattern is not the ITU's.
  if (named === undefined || (station.examined_as ?? named.libraryName) !== named.libraryName)
    return undefined;
  const { libraryName, coefficients = {} } = named;
  const rows = BUILT_IN_IDS[libraryName]
    .map(([pattern_id, ...values]) => ({
      pattern_id,
      own: COEFFICIENTS.slice(0, values.length).map((one, i) => [one, values[i]] as const),
    }))
    .filter(({ own }) =>
      own.every(
        ([one, value]) =>
          (station[one] ?? coefficients[one]) === value && (coefficients[one] ?? value) === value,
      ),
    )
    .map(({ pattern_id, own }) => ({
      pattern_id,
      pattern: UNUSUAL_CODES.get(pattern_id) ?? CODES[libraryName] ?? libraryName,
      apl_name: libraryName,
      ...Object.fromEntries(own),
    }));
  const filed = patternKey(station.pattern);
  const row =
    rows.find(({ pattern_id }) => String(pattern_id) === filed) ??
    rows.find(({ pattern }) => pattern !== libraryName && patternKey(pattern) === filed) ??
    rows.find(({ pattern_id }) => !UNUSUAL_CODES.has(pattern_id));
  return row && rowOf(row);
}

/** The row of the ITU's ant_type that a station's pattern is, if it is known to be one. */
export function ituPatternOf(station: StationResult): Cells | undefined {
  const name = station.apl_name ?? station.pattern;
  const other = otherPatternNamed(name);
  if (other === undefined) return builtInRow(station, name);
  // Where a pattern has several ids, aesim lacks the coefficients that tell them apart.
  const ids = OTHER_PATTERNS[other]?.filter((one) => typeof one === "number") ?? [];
  const pattern_id = ids.length === 1 ? ids[0] : ids.find((id) => String(id) === station.pattern);
  if (pattern_id === undefined) return undefined;
  // A filing may give the id in place of a name, and the column pattern is for names.
  const pattern = station.pattern === String(pattern_id) ? null : station.pattern;
  return rowOf({ pattern_id, ...patternCells(station), pattern });
}

function filedIn(rows: readonly Cells[]): Record<string, string | undefined> {
  const stated = (field: string): string | undefined =>
    rows.map((row) => row.get(field)?.trim()).find(Boolean);
  return Object.fromEntries(PATTERN_FIELDS.map((field) => [field, stated(field)]));
}

/** A text that is equal for two rows of ant_type if the examination takes them for one pattern. */
function meaningOf(id: string, rows: readonly Cells[]): string {
  const filed = filedIn(rows);
  const name = filed.apl_name ?? filed.pattern ?? id;
  const { coefficients = {} } = patternNamed(name) ?? {};
  return JSON.stringify([
    reservedPattern(name) ?? [name, filed.pattern],
    COEFFICIENTS.map((one) => Number(filed[one] ?? coefficients[one])),
  ]);
}

/** The patterns that the exported rows name, each once, although every source has its own table. */
export class PatternTable {
  readonly #byId = new Map<string, { meaning: string; rows: Cells[] }>();

  constructor(private readonly warn: Warn) {}

  get rows(): Cells[] {
    return [...this.#byId.values()].flatMap(({ rows }) => rows);
  }

  /** False if the id already stands for another pattern. */
  #take(id: string, rows: readonly Cells[]): boolean {
    const [meaning, earlier] = [meaningOf(id, rows), this.#byId.get(id)];
    if (earlier === undefined) this.#byId.set(id, { meaning, rows: [...rows] });
    else if (earlier.meaning !== meaning) return false;
    // Both sources have this pattern, and the later may add columns to its row.
    else if (rows.length === 1)
      earlier.rows = earlier.rows.map((row) => new Map([...(rows[0] ?? []), ...row]));
    return true;
  }

  /** Takes in the patterns that a row names. A station whose pattern can have no id describes it itself. */
  withPatterns(table: string, row: Cells, source: string, own: ReadonlyMap<string, Rows>): Cells {
    let written = row;
    for (const column of ["pattern_id", "pattern_id_x"]) {
      const id = idIn(row, column);
      const rows = id === "" ? undefined : own.get(id)?.get("ant_type");
      if (rows === undefined || this.#take(id, rows)) continue;
      this.warn(
        "ant_type.csv",
        `The pattern_id ${id} of ${source} is another pattern than that of an earlier source, whose row is written. Export the two apart, with --network.`,
      );
      if (table !== "e_as_stn" || column !== "pattern_id") continue;
      const filed = filedIn(rows);
      written = changed(row, {
        ...filed,
        pattern: filed.pattern ?? filed.apl_name ?? id,
        pattern_id: null,
      });
    }
    const name = written.get("apl_name") ?? written.get("pattern");
    if (table === "e_as_stn" && name !== undefined && idIn(written, "pattern_id") === "") {
      this.warn(
        "e_as_stn.csv",
        `No id of the ITU's is known for the pattern ${quoted(name)} as ${source} files it. Its stations have an empty pattern_id, and name it in their own rows. Fill in the id, or attach a diagram.`,
      );
    }
    return written;
  }
}
