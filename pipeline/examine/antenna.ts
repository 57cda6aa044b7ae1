import type { Station } from "../../schemas/filing.js";
import type { GainPoint, Parameters } from "../../schemas/parameters.js";
import { ANTENNA_LIBRARY, AntennaError } from "../itu/antenna-library.js";
import { tabulatedCurve, type GainCurve } from "../itu/gain-curve.js";
import { patternKey, patternNamed, type NamedPattern } from "../itu/pattern-names.js";
import { quoted } from "../support/text.js";

/** What a filing says of an antenna. */
export type FiledAntenna = Omit<Station, "stn_name" | "stn_cls" | "location">;

export interface KnownAntenna {
  /** The library pattern or the gain table. */
  readonly name: string;
  readonly curve: GainCurve;
}

export interface AntennaFault {
  readonly code: "unknown-pattern" | "invalid-antenna";
  readonly field: string;
  readonly message: string;
}

/** Equal for antennas that are filed alike. */
export function antennaKey(filed: FiledAntenna): string {
  const {
    gain,
    pattern,
    apl_name = "",
    coefa = "",
    coefb = "",
    coefc = "",
    coefd = "",
    phi1 = "",
  } = filed;
  return `${gain ?? ""} ${coefa} ${coefb} ${coefc} ${coefd} ${phi1} ${apl_name}\0${pattern}`;
}

function gainTableNamed(
  name: string,
  { patterns }: Parameters,
): [string, readonly GainPoint[]] | undefined {
  return Object.entries(patterns).find(([own]) => patternKey(own) === patternKey(name));
}

function libraryCurve(filed: FiledAntenna, named: NamedPattern, parameters: Parameters): GainCurve {
  if (filed.gain === null) throw new AntennaError("gain", "needs a gain, and none is filed");
  if (named.coefa !== undefined && (filed.coefa ?? named.coefa) !== named.coefa) {
    throw new AntennaError("coefa", `means A = ${named.coefa}, but coefa is ${filed.coefa ?? ""}`);
  }
  return ANTENNA_LIBRARY[named.libraryName]({
    gmaxDbi: filed.gain,
    antennaEfficiency: parameters.antennaEfficiency,
    s580: parameters.s580,
    coefficient: (name) => {
      const value = filed[name] ?? (name === "coefa" ? named.coefa : undefined);
      if (value === undefined) throw new AntennaError(name, `needs ${name}, and none is filed`);
      return value;
    },
  });
}

/** The filed pattern, by `apl_name` where there is one. An unknown name never becomes another. */
export function antennaOf(
  filed: FiledAntenna,
  parameters: Parameters,
): KnownAntenna | AntennaFault {
  const name = filed.apl_name ?? filed.pattern;
  const named = patternNamed(name);
  if (named === undefined) {
    const table = gainTableNamed(name, parameters) ?? gainTableNamed(filed.pattern, parameters);
    if (table !== undefined) return { name: table[0], curve: tabulatedCurve(table[1]) };
    return {
      code: "unknown-pattern",
      field: filed.apl_name === undefined ? "pattern" : "apl_name",
      message:
        `the antenna pattern ${quoted(name)} is unknown. Name a pattern of the Bureau's library, ` +
        `such as REC-580-6, or give its gain table in the parameter "patterns".`,
    };
  }
  try {
    return { name: named.libraryName, curve: libraryCurve(filed, named, parameters) };
  } catch (error) {
    if (!(error instanceof AntennaError)) throw error;
    const message = `the pattern ${quoted(name)} ${error.message}. Correct ${error.field} or the pattern.`;
    return { code: "invalid-antenna", field: error.field, message };
  }
}
