import { ANTENNA_LIBRARY, type LibraryName } from "./antenna-library.js";

export interface NamedPattern {
  readonly libraryName: LibraryName;
  /** The coefficient A, where the name itself gives it. */
  readonly coefa?: number;
}

/** Ignores case, spaces and dashes. Keeps dots, which tell "Rec. 580" from the code REC-580. */
export function patternKey(name: string): string {
  return name
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\s_\p{Pd}−]/gu, "");
}

const idsFromTo = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** The `pattern` codes and uplink `pattern_id`s of the ITU database, and the Appendices in full. */
const DATABASE_NAMES: Partial<Record<LibraryName, readonly (string | number)[]>> = {
  APEREC015V01: ["REC-580-6", 606],
  APEREC004V01: ["REC-580", 94],
  APENST806V01: idsFromTo(56, 72),
  APEREC013V01: ["REC-465-5", 602],
  APEREC025V01: ["REC-465-6-E", 621],
  APEREC003V01: ["REC-465", 92],
  APERR_001V01: ["AP8", "Appendix 8", 76],
  APERR_012V01: ["AP7", "Appendix 7", 75],
  APERR_002V01: ["AP30B", "Appendix 30B"],
  APENST807V01: ["ABCDphi1", ...idsFromTo(50, 54)],
};

const BY_KEY = new Map<string, NamedPattern>();
for (const libraryName of Object.keys(ANTENNA_LIBRARY) as LibraryName[]) {
  for (const name of [libraryName, ...(DATABASE_NAMES[libraryName] ?? [])]) {
    BY_KEY.set(patternKey(String(name)), { libraryName });
  }
}
BY_KEY.set("58", { libraryName: "APENST806V01", coefa: 29 });

/** A Recommendation as people type it means its current revision, unless it names another. */
const TYPED_RECOMMENDATION =
  /^(?:(?:REC(?:OMMENDATION|\.)?|ITUR?)*S\.?|(?:REC\.?)?ITUR|REC\.(?=\d{4}))(\d+)(?:\([\d/]+\))?$/;
const BY_NUMBER_AND_REVISION = new Map<string, LibraryName>([
  ["580", "APEREC015V01"],
  ["5806", "APEREC015V01"],
  ["465", "APEREC025V01"],
  ["4656", "APEREC025V01"],
  ["4655", "APEREC013V01"],
]);

/** A-25*LOG(FI), or the same with a number for A, as in 29-25log(φ). */
const TYPED_FORMULA = /^(A|\d\d(?:\.\d+)?)25[*·×]?LOG(?:10)?\(?(?:Φ|Θ|FI|PHI|THETA)\)?$/;

/** The library pattern that a code, an id, a library name or a typed name stands for. */
export function patternNamed(name: string): NamedPattern | undefined {
  const key = patternKey(name);
  // Dashes are ignored in a name, but "-58" or "5-8" is not the id 58.
  if (/^\d+$/.test(key) && key !== name.trim()) return undefined;
  // "Rec 465" may be the old code REC-465, or the current Recommendation, over 5 dB apart.
  if (/^REC\s*\d{3}$/i.test(name.trim())) return undefined;

  const a = TYPED_FORMULA.exec(key)?.[1];
  if (a !== undefined) {
    return { libraryName: "APENST806V01", ...(a === "A" ? {} : { coefa: Number(a) }) };
  }
  const libraryName = BY_NUMBER_AND_REVISION.get(TYPED_RECOMMENDATION.exec(key)?.[1] ?? "");
  return libraryName === undefined ? BY_KEY.get(key) : { libraryName };
}
