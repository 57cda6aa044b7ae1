import type { Parameters } from "../../schemas/parameters.js";
import type { Coefficient } from "../../schemas/vocabulary.js";
import {
  below,
  constant,
  formula,
  rest,
  upTo,
  type Formula,
  type GainCurve,
} from "./gain-curve.js";

// Earth-station patterns of the Bureau's Antenna Pattern Library (reference manual APL-UM-001
// v1.1.7), in its symbols: x is D/λ, φ the off-axis angle in degrees, G1 the first side lobe.

/** The filed values lie outside what the pattern defines. */
export class AntennaError extends Error {
  constructor(
    readonly field: string,
    message: string,
    readonly remedy = field === "pattern"
      ? "Correct its gain table"
      : `Correct ${field} or the pattern`,
  ) {
    super(message);
  }
}

export interface Antenna extends Pick<
  Parameters,
  "antennaEfficiency" | "s580" | "minElevationDeg"
> {
  readonly gmaxDbi: number;
  /** A filed coefficient. Throws an AntennaError if it is absent. */
  readonly coefficient: (name: Coefficient) => number;
}

/** A coefficient as the formulas write it: A to D, and φ1. */
export const coefficientSymbol = (name: Coefficient): string =>
  name === "phi1" ? "φ1" : name.slice(-1).toUpperCase();

const log = Math.log10;
const FLOOR_DBI = -10;

/** A − B log φ, held between two gains. */
const logLine = (a: number, b: number, lowDbi = -Infinity, highDbi = Infinity): Formula =>
  formula(a, -b, "log φ", [lowDbi, highDbi]);

const sizeFromEfficiency = ({ gmaxDbi, antennaEfficiency }: Antenna): number =>
  Math.sqrt(10 ** (gmaxDbi / 10) / antennaEfficiency) / Math.PI;
/** Appendices 7 and 8 fix the efficiency: 20 log x = Gmax − 7.7. */
const sizeFromGain = ({ gmaxDbi }: Antenna): number => 10 ** ((gmaxDbi - 7.7) / 20);

/** Gmax − 0.0025 (x φ)². */
const mainLobe = (gmaxDbi: number, x: number): Formula => formula(gmaxDbi, -0.0025 * x ** 2, "φ²");

/** The main lobe below φm, G1 below φr, then the side lobes. */
function lobes(
  { gmaxDbi }: Antenna,
  x: number,
  g1Dbi: number,
  sideLobes: GainCurve,
  phiRDeg = x < 100 ? 100 / x : 15.85 * x ** -0.6,
): GainCurve {
  if (gmaxDbi < g1Dbi) {
    const sideLobe = `its first side lobe, ${g1Dbi.toFixed(1)} dBi`;
    throw new AntennaError("gain", `would put ${sideLobe}, above the gain of ${gmaxDbi} dBi`);
  }
  const phiMDeg = (20 / x) * Math.sqrt(gmaxDbi - g1Dbi);
  return [below(phiMDeg, mainLobe(gmaxDbi, x)), below(phiRDeg, constant(g1Dbi)), ...sideLobes];
}

const large = (a: number, phiBDeg: number): GainCurve => [
  below(phiBDeg, logLine(a, 25)),
  rest(constant(FLOOR_DBI)),
];

function small(x: number, a: number, phiBDeg: number): GainCurve {
  const sizeDb = 10 * log(x);
  return [below(phiBDeg, logLine(a + 20 - sizeDb, 25)), rest(constant(10 - sizeDb))];
}

const largeOrSmall = (x: number, a: number, phiBDeg: number): GainCurve =>
  x >= 100 ? large(a, phiBDeg) : small(x, a, phiBDeg);

/** The envelope of Rec. ITU-R S.580, joined to that of S.465. */
const s580Envelope = (upToDeg: number): GainCurve => [
  upTo(upToDeg, logLine(29, 25)),
  rest(logLine(32, 25, FLOOR_DBI, -3.5)),
];

function rec580v6(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  const g1Dbi = x < 50 ? 2 + 15 * log(x) : x < 100 ? -21 + 25 * log(x) : -1 + 15 * log(x);
  const isExtended = x < 50 && antenna.s580 === "bureau";
  return lobes(antenna, x, g1Dbi, isExtended ? small(x, 32, 10 ** (42 / 25)) : s580Envelope(19.95));
}

function rec580(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  if (x > 150) return lobes(antenna, x, -1 + 15 * log(x), s580Envelope(20));
  const nearLobes = x >= 50 && x < 100 ? [below(20, logLine(32, 25))] : [];
  return lobes(antenna, x, 2 + 15 * log(x), [...nearLobes, ...largeOrSmall(x, 32, 48)]);
}

function aMinus25Log(antenna: Antenna, a: number): GainCurve {
  const x = sizeFromEfficiency(antenna);
  const sideLobes = [rest(logLine(a, 25, FLOOR_DBI))];
  return x > 100
    ? lobes(antenna, x, a, sideLobes, 1)
    : lobes(antenna, x, a - 50 + 25 * log(x), sideLobes);
}

function rec465v6(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  const side = logLine(32, 25, FLOOR_DBI);
  if (x > 54.5) {
    const phiRDeg = 15.85 * x ** -0.6;
    return lobes(antenna, x, 32 - 25 * log(phiRDeg), [rest(side)], phiRDeg);
  }
  const main = mainLobe(antenna.gmaxDbi, x);
  const phiMinDeg = x >= 50 ? Math.max(1, 100 / x) : Math.max(2, 114 * x ** -1.09);
  return [below(102.6 * x ** -1.09, main), below(phiMinDeg, main, side), rest(side)];
}

function rec465(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  return x >= 100
    ? lobes(antenna, x, 32, large(32, 48), 1)
    : lobes(antenna, x, 2 + 15 * log(x), small(x, 32, 48));
}

function appendix8(antenna: Antenna): GainCurve {
  const x = sizeFromGain(antenna);
  return lobes(antenna, x, 2 + 15 * log(x), largeOrSmall(x, 32, 48));
}

function appendix7(antenna: Antenna): GainCurve {
  const x = sizeFromGain(antenna);
  if (x < 35) {
    const size = `${antenna.gmaxDbi} dBi is D/λ = ${x.toFixed(1)}`;
    throw new AntennaError("gain", `is defined from D/λ = 35 (38.6 dBi) up, and ${size}`);
  }
  return lobes(antenna, x, x < 100 ? -21 + 25 * log(x) : -1 + 15 * log(x), large(29, 36));
}

function appendix30B(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  const a = antenna.coefficient("coefa");
  return lobes(antenna, x, a - 30 + 15 * log(x), largeOrSmall(x, a, 10 ** ((a + 10) / 25)));
}

function aMinusBLog({ gmaxDbi, coefficient }: Antenna): GainCurve {
  const [a, b] = [coefficient("coefa"), coefficient("coefb")];
  return [upTo(1, constant(gmaxDbi)), rest(logLine(a, b, FLOOR_DBI, gmaxDbi))];
}

function abcdPhi1({ gmaxDbi, coefficient }: Antenna): GainCurve {
  const [a, b] = [coefficient("coefa"), coefficient("coefb")];
  const [c, d] = [coefficient("coefc"), coefficient("coefd")];
  const phi1Deg = coefficient("phi1");
  if (!(phi1Deg > 0)) throw new AntennaError("phi1", `needs a phi1 above 0°, not ${phi1Deg}`);
  const plateauDbi = Math.min(Math.max(a - b * log(phi1Deg), FLOOR_DBI), gmaxDbi);
  return [
    below(1, constant(gmaxDbi)),
    upTo(phi1Deg, logLine(a, b, FLOOR_DBI, gmaxDbi)),
    rest(logLine(c, d, FLOOR_DBI, plateauDbi)),
  ];
}

/** The envelope of Rec. ITU-R S.1855 in the plane of widest beam. Its main lobe is not known. */
function rec1855(antenna: Antenna): GainCurve {
  const x = sizeFromEfficiency(antenna);
  if (x < 15) {
    throw new AntennaError(
      "gain",
      `is defined from D/λ = 15 up, and ${antenna.gmaxDbi} dBi is D/λ = ${x.toFixed(1)}`,
    );
  }
  const phiMinDeg = Math.max(15.85 * x ** -0.6, 118 * x ** -1.06);
  if (antenna.minElevationDeg < phiMinDeg) {
    const from = `${phiMinDeg.toFixed(2)}° off axis at ${antenna.gmaxDbi} dBi`;
    throw new AntennaError(
      "gain",
      `is known only from ${from}, and the minimum elevation is ${antenna.minElevationDeg}°`,
    );
  }
  const side = logLine(32, 25);
  const far =
    x >= 46.8
      ? [upTo(48, side), rest(constant(FLOOR_DBI))]
      : [upTo(30.2, side), upTo(70, constant(-5)), rest(constant(0))];
  return [upTo(7, side), upTo(9.2, formula(7.9 + (3 * 9.2) / 2.2, -3 / 2.2, "φ")), ...far];
}

/** Each pattern under its name in the library. */
export const ANTENNA_LIBRARY = {
  APEREC015V01: rec580v6,
  APEREC004V01: rec580,
  APENST806V01: (antenna: Antenna): GainCurve => aMinus25Log(antenna, antenna.coefficient("coefa")),
  APEREC013V01: (antenna: Antenna): GainCurve => aMinus25Log(antenna, 32),
  APEREC025V01: rec465v6,
  APEREC003V01: rec465,
  APERR_001V01: appendix8,
  APERR_012V01: appendix7,
  APERR_002V01: appendix30B,
  APENST803V01: appendix30B,
  APENST804V01: aMinusBLog,
  APENST807V01: abcdPhi1,
  APEREC023V01: rec1855,
  APEND_099V01: ({ gmaxDbi }: Antenna): GainCurve => [rest(constant(gmaxDbi))],
} as const;

export type LibraryName = keyof typeof ANTENNA_LIBRARY;

/** The sizes D/λ at which a pattern takes other side lobes. */
const STEP_SIZES: Partial<Record<LibraryName, readonly number[]>> = {
  APEREC015V01: [50],
  APEREC004V01: [50, 100, 150],
  APEREC023V01: [46.8],
};

/** The peak gains at which a pattern's side lobes step. */
export function stepGainsDbi(name: LibraryName, antennaEfficiency: number): number[] {
  return (STEP_SIZES[name] ?? []).map((x) => 10 * log(antennaEfficiency * (Math.PI * x) ** 2));
}
