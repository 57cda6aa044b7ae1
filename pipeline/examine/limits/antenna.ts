import type { Station } from "../../../schemas/filing.js";
import type { Parameters } from "../../../schemas/parameters.js";
import type { Remark } from "../../../schemas/problem.js";
import {
  ANTENNA_LIBRARY,
  AntennaError,
  coefficientSymbol,
  stepGainsDbi,
} from "../../itu/antenna-library.js";
import { gainDbi, type GainCurve } from "../../itu/gain-curve.js";
import {
  otherPatternNamed,
  patternNamed,
  reservedPattern,
  type NamedPattern,
} from "../../itu/pattern-names.js";
import { quoted } from "../../support/text.js";
import { tabulatedAntenna } from "./gain-table.js";

/** What a filing says of an antenna. Its station's name counts only where no pattern is filed. */
export type FiledAntenna = Omit<Station, "stn_name" | "stn_cls" | "location"> & {
  stn_name?: string;
};

/** A problem of an antenna, before it is tied to a group. */
export type AntennaRemark = Omit<Remark, "location">;

export interface KnownAntenna {
  /** The library pattern or the gain table. */
  readonly name: string;
  readonly curve: GainCurve;
  /** What turns a power at its input into an e.i.r.p. Of two that are plausible, the lower. */
  readonly peakDbi: number;
  /** What its user should know. These bar nothing. */
  readonly warnings: readonly AntennaRemark[];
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
  const name = pattern || `\0${filed.stn_name ?? ""}\0${filed.attch_e ?? ""}`;
  return `${gain ?? ""} ${coefa} ${coefb} ${coefc} ${coefd} ${phi1} ${apl_name}\0${name}`;
}

const NEAR_STEP_DB = 0.5;

function libraryCurve(filed: FiledAntenna, named: NamedPattern, parameters: Parameters): GainCurve {
  if (filed.gain === null) throw new AntennaError("gain", "needs a gain, and none is filed");
  const { antennaEfficiency, s580, minElevationDeg } = parameters;
  return ANTENNA_LIBRARY[named.libraryName]({
    gmaxDbi: filed.gain,
    antennaEfficiency,
    s580,
    minElevationDeg,
    coefficient: (name) => {
      const [own, meant] = [filed[name], named.coefficients?.[name]];
      const value = own ?? meant;
      if (value === undefined) throw new AntennaError(name, `needs ${name}, and none is filed`);
      if (value === (meant ?? value)) return value;
      throw new AntennaError(
        name,
        `means ${coefficientSymbol(name)} = ${meant ?? ""}, but ${name} is ${value}`,
      );
    },
  });
}

/** Says so if a slightly different gain would give other side lobes at the angles that are used. */
function nearStep(
  filed: FiledAntenna,
  named: NamedPattern,
  parameters: Parameters,
): AntennaRemark[] {
  const stepDbi = stepGainsDbi(named.libraryName, parameters.antennaEfficiency).find(
    (dbi) => Math.abs(dbi - (filed.gain ?? NaN)) <= NEAR_STEP_DB,
  );
  if (stepDbi === undefined) return [];
  // The minimum elevation is left out of it, as the gain on the other side may not be valid there.
  const side = (byDb: number): GainCurve =>
    libraryCurve({ ...filed, gain: stepDbi + byDb }, named, { ...parameters, minElevationDeg: 90 });
  const [under, above] = [side(-1e-6), side(1e-6)];
  const anglesDeg = Array.from({ length: 91 }, (_, deg) => deg + parameters.minElevationDeg);
  const stepDb = Math.max(
    ...anglesDeg.map((deg) => Math.abs(gainDbi(above, deg) - gainDbi(under, deg))),
  );
  if (stepDb < NEAR_STEP_DB) return [];
  const message =
    `gain is ${filed.gain ?? ""} dBi, and at ${stepDbi.toFixed(2)} dBi the side lobes of ${named.libraryName} ` +
    `step by up to ${stepDb.toFixed(1)} dB, which P_j follows. Check that the gain is exact.`;
  return [{ code: "near-pattern-step", field: "gain", message }];
}

function unknown(name: string, field: string): AntennaRemark {
  const libraryName = otherPatternNamed(name);
  const message =
    libraryName === undefined
      ? `the antenna pattern ${quoted(name)} is unknown. Name a pattern of the Bureau's library, such as REC-580-6, or give its gain table ${howToGiveTable("NAME")}.`
      : `the antenna pattern ${quoted(name)} is ${libraryName} of the Bureau's library, which is not built in. Give its gain table ${howToGiveTable(libraryName)}.`;
  return { code: "unknown-pattern", field, message };
}

const howToGiveTable = (name: string): string =>
  `with --pattern-file ${name}=FILE, or in the parameter "patterns"`;

function withoutPattern({ stn_name = "", attch_e }: FiledAntenna): AntennaRemark {
  const table = `a gain table under the station's name, ${howToGiveTable(quoted(stn_name || "NAME"))}`;
  return attch_e === undefined
    ? {
        code: "missing-value",
        field: "pattern",
        message: `pattern is empty. Name the antenna pattern, such as REC-580-6, or give ${table}.`,
      }
    : {
        code: "pattern-in-attachment",
        field: "attch_e",
        message: `the pattern is filed as a diagram, in attachment ${quoted(attch_e)}, so the group is not examined. Read it off into ${table}.`,
      };
}

/** The filed pattern, by `apl_name` where there is one. An unknown name never becomes another. */
export function antennaOf(
  filed: FiledAntenna,
  parameters: Parameters,
): KnownAntenna | AntennaRemark {
  const name = filed.apl_name ?? filed.pattern;
  const named = patternNamed(name);
  try {
    if (reservedPattern(name) === undefined) {
      const names =
        name === ""
          ? [filed.stn_name]
          : [name, filed.pattern, named?.libraryName ?? otherPatternNamed(name)];
      const table = tabulatedAntenna(names, filed.gain, parameters);
      if (table !== undefined) return table;
    }
    if (name === "") return withoutPattern(filed);
    if (named === undefined)
      return unknown(name, filed.apl_name === undefined ? "pattern" : "apl_name");
    const curve = libraryCurve(filed, named, parameters);
    const warnings = nearStep(filed, named, parameters);
    return { name: named.libraryName, curve, peakDbi: filed.gain ?? NaN, warnings };
  } catch (error) {
    if (!(error instanceof AntennaError)) throw error;
    const message = `the pattern ${quoted(name || (filed.stn_name ?? ""))} ${error.message}. ${error.remedy}.`;
    return { code: "invalid-antenna", field: error.field, message };
  }
}
