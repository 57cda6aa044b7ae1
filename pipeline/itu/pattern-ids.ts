import type { LibraryName } from "./antenna-library.js";

// The earth-station uplink patterns of the ITU's table ant_type, SNS version 9.

/** A `pattern_id`, then the coefa, coefb, coefc, coefd and phi1 that it stands for. */
type IdRow = readonly [id: number, ...coefficients: number[]];

// prettier-ignore
export const BUILT_IN_IDS: Record<LibraryName, readonly IdRow[]> = {
  APEREC015V01: [[394], [606]],
  APEREC004V01: [[94]],
  APENST806V01: [
    [56, 27], [57, 28], [58, 29], [59, 30], [60, 32], [61, 32.5], [62, 33], [63, 34], [64, 35],
    [65, 36], [66, 37], [67, 39], [68, 40], [69, 41], [70, 44], [71, 46], [72, 52], [803, 38],
  ],
  APEREC013V01: [[602], [604]],
  APEREC025V01: [[621], [623]],
  APEREC003V01: [[92], [400]],
  APERR_001V01: [[76], [383], [520]],
  APERR_012V01: [[75]],
  APERR_002V01: [[73, 29], [74, 32], [381, 29], [382, 32]],
  APENST803V01: [
    [385, 25], [386, 26], [387, 27], [388, 28], [389, 30], [390, 31], [391, 33], [392, 34], [393, 35],
  ],
  APENST804V01: [[671, 29, 25], [673, 32, 25]],
  APENST807V01: [
    [50, 19, 25, 32, 25, 7], [51, 25, 29, 25, 32, 7], [52, 25, 29, 32, 25, 7],
    [53, 29, 25, 32, 25, 6.9], [54, 29, 25, 32, 25, 7],
  ],
  APEREC023V01: [[618], [624]],
  APEND_099V01: [[86], [608]],
};

/** The patterns that are not built in, by library name: their ids, and any `pattern` codes. */
// prettier-ignore
export const OTHER_PATTERNS: Readonly<Record<string, readonly (number | string)[]>> = {
  APECAN253V01: [787],
  APEDNK254V01: [805],
  APEDNK255V01: [807],
  APEF__212V01: [614],
  APEG__215V01: [643],
  APEG__216V01: [645],
  APEG__217V01: [647],
  APEG__218V01: [649],
  APEG__219V01: [651],
  APEG__220V01: [653],
  APEG__221V01: [655],
  APEG__222V01: [667],
  APEG__223V01: [669],
  APEJ__246V01: [730],
  APELUX201V01: [81, 82, 293, 294, 563, "DBL-TYP1", "DBL-TYP2"],
  APELUX204V01: [83, 398, "MIX1"],
  APELUX205V01: [84, 399, "MIX2"],
  APELUX224V01: [679],
  APELUX225V01: [681],
  APELUX226V01: [683],
  APELUX227V01: [685],
  APELUX228V01: [687],
  APELUX252V01: [782],
  APEMLA240V01: [716],
  APEMLA243V01: [719],
  APEMLA245V01: [721],
  APENOR207V01: [78, 395, "BIFROST-TES1"],
  APENOR208V01: [79, 396, "BIFROST-TES2"],
  APENOR209V01: [80, 397, "BIFROST-TES3"],
  APENOR213V01: [626],
  APENST809V01: [637, 675, 677, 705],
  APENST810V01: [639, 641],
  APENST813V01: [657],
  APENST814V01: [659, 661],
  APENST815V01: [663],
  APENST816V01: [665],
  APENST818V01: [701],
  APENST819V01: [741],
  APEPNG238V01: [702],
  APEREC005V01: [95, "REC-694"],
  APEREC022V01: [616, "REC BO.1900"],
  APEREC028V01: [699],
  APEREC029V01: [784],
  APERR_007V01: [90, "REC-1213"],
  APERR_009V01: [87, 296, "R13TES"],
  APERR_010V01: [85, 91, 295, 564, "MODTES", "REC-1295"],
  APERR_011V01: [88, 297, "R2TES"],
  APERR_030V01: [793],
  APEUAE229V01: [689],
  APEUAE230V01: [691],
  APEUAE231V01: [692],
  APEUAE233V01: [694],
  APEUAE234V01: [751],
  APEUAE235V01: [697],
  APEUSA211V01: [409],
  APEUSA236V01: [703],
};
