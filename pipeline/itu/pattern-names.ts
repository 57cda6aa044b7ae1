import { COEFFICIENTS, type Coefficient } from "../../schemas/vocabulary.js";
import { ANTENNA_LIBRARY, type LibraryName } from "./antenna-library.js";
import { BUILT_IN_IDS, OTHER_PATTERNS } from "./pattern-ids.js";

export interface NamedPattern {
  readonly libraryName: LibraryName;
  /** The coefficients that the name itself gives. */
  readonly coefficients?: Partial<Record<Coefficient, number>>;
}

/** Ignores case, spaces and dashes. Keeps dots, which tell "Rec. 580" from the code REC-580. */
export function patternKey(name: string): string {
  return name
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\s_\p{Pd}−]/gu, "");
}

/** The `pattern` codes of the ITU database, and the Appendices in full. */
const CODES: Partial<Record<LibraryName, readonly string[]>> = {
  APEREC015V01: ["REC-580-6"],
  APEREC004V01: ["REC-580"],
  APEREC013V01: ["REC-465-5"],
  APEREC025V01: ["REC-465-6-E"],
  APEREC003V01: ["REC-465"],
  APERR_001V01: ["AP8", "Appendix 8", "AP29"],
  APERR_012V01: ["AP7", "Appendix 7"],
  APERR_002V01: ["AP30B", "Appendix 30B"],
  APENST807V01: ["ABCDphi1"],
  APEREC023V01: ["REC-1855-E"],
  APEND_099V01: ["ND-EARTH", "ND"],
};

const BY_KEY = new Map<string, NamedPattern>();
for (const libraryName of Object.keys(ANTENNA_LIBRARY) as LibraryName[]) {
  for (const name of [libraryName, ...(CODES[libraryName] ?? [])])
    BY_KEY.set(patternKey(name), { libraryName });
  for (const [id, ...values] of BUILT_IN_IDS[libraryName]) {
    const coefficients = Object.fromEntries(
      COEFFICIENTS.slice(0, values.length).map((name, i) => [name, values[i]]),
    );
    BY_KEY.set(String(id), { libraryName, coefficients });
  }
}

/** A Recommendation as people type it means its current revision, unless it names another. */
const TYPED_RECOMMENDATION =
  /^(?:(?:REC(?:OMMENDATION|\.)?|ITUR?)*S\.?|(?:REC\.?)?ITUR|REC\.(?=\d{4}))(\d+)(?:\([\d/]+\))?$/;
const BY_NUMBER_AND_REVISION = new Map<string, LibraryName>([
  ["580", "APEREC015V01"],
  ["5806", "APEREC015V01"],
  ["465", "APEREC025V01"],
  ["4656", "APEREC025V01"],
  ["4655", "APEREC013V01"],
  ["1855", "APEREC023V01"],
  ["18550", "APEREC023V01"],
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
    return {
      libraryName: "APENST806V01",
      ...(a === "A" ? {} : { coefficients: { coefa: Number(a) } }),
    };
  }
  const libraryName = BY_NUMBER_AND_REVISION.get(TYPED_RECOMMENDATION.exec(key)?.[1] ?? "");
  return libraryName === undefined ? BY_KEY.get(key) : { libraryName };
}

/** The library name of a pattern that the Bureau has and aesim does not. */
export function otherPatternNamed(name: string): string | undefined {
  return Object.entries(OTHER_PATTERNS).find((entry) =>
    entry.flat().some((one) => patternKey(String(one)) === patternKey(name)),
  )?.[0];
}

const RESERVED_IDS = /^(5\d|6\d|7[01256]|9[24]|60[26]|621)$/;

/**
 * The library pattern for which a name is kept, so that no gain table may take it. The other
 * built-in names give way to a table: stored parameter files have tables under them.
 */
export function reservedPattern(name: string): LibraryName | undefined {
  const [key, libraryName] = [patternKey(name), patternNamed(name)?.libraryName];
  if (libraryName === "APEREC023V01" || libraryName === "APEND_099V01" || key === "AP29")
    return undefined;
  return /^\d+$/.test(key) && !RESERVED_IDS.test(key) ? undefined : libraryName;
}
