/** A row of Table 4: L_f = baseDb + dbPerDeg · γ, up to and including `upToDeg`. */
export interface FuselageRow {
  readonly upToDeg: number;
  readonly baseDb: number;
  readonly dbPerDeg: number;
}

/** pfd = baseDbwM2 + dbPerDecade · log δ + dbPerDeg · δ, up to and including `upToDeg`. */
export interface MaskRow {
  readonly upToDeg: number;
  readonly baseDbwM2: number;
  readonly dbPerDecade: number;
  /** Left out where it is 0. */
  readonly dbPerDeg?: number;
}

export interface Mask {
  readonly refBandwidthMhz: number;
  readonly rows: readonly MaskRow[];
}

export interface Masks {
  /** Table 5 holds up to and including this altitude, Table 6 above it. */
  readonly boundaryKm: number;
  readonly table5: Mask;
  readonly table6: Mask;
}

/** A point of a gain table. The gain between two points is interpolated linearly in dB. */
export interface GainPoint {
  readonly offAxisDeg: number;
  readonly gainDbi: number;
}

/** A point of a gain table that is relative to the filed gain, so 0 dB at its peak. */
export interface RelativeGainPoint {
  readonly offAxisDeg: number;
  readonly gainDb: number;
}

/** The pattern of an antenna whose beam is at this elevation, in dBi from the axis of the beam. */
export interface ScanCut {
  readonly elevationDeg: number;
  readonly points: readonly GainPoint[];
}

export type BandMhz = readonly [from: number, to: number];

/** Which groups are examined, and what the limits are called. */
export interface Rules {
  readonly name: string;
  /** What orders the examination. Empty if nothing is named. */
  readonly provision: string;
  /** What every reader of the findings must be told about these rules, if anything. */
  readonly note: string;
  readonly bandsMhz: readonly BandMhz[];
  readonly orbit: "geostationary" | "non-geostationary" | "any";
  /** The first is that of a station in a file that gives no classes. */
  readonly classes: readonly string[];
  /** Which of a group's assignments it is examined at. */
  readonly frequency: "highest" | "lowest";
}

/** The warnings of the vendors' files that the tables came from. Each is absent if there is none. */
export interface TableWarnings {
  /** By the name of the gain table. */
  readonly patternWarnings?: Readonly<Record<string, string>>;
  readonly fuselageWarning?: string;
}

/** Everything besides the filing that a result depends on. See docs/parameters.md. */
export interface Parameters extends TableWarnings {
  readonly minElevationDeg: number;
  readonly earthRadiusKm: number;
  readonly angleStepDeg: number;
  readonly altitudesKm: readonly number[];
  /** Null: each group's own. */
  readonly frequencyGhz: number | null;
  readonly gasPath: "straight" | "refracted";
  readonly s580: "bureau" | "envelope";
  readonly antennaEfficiency: number;
  readonly passRule: "literal" | "minimum-power";
  readonly singleEmission: "as-filed" | "assume";
  readonly fuselage: readonly FuselageRow[];
  readonly masks: Masks;
  readonly patterns: Readonly<Record<string, readonly GainPoint[]>>;
  readonly relativePatterns: Readonly<Record<string, readonly RelativeGainPoint[]>>;
  readonly scanPatterns: Readonly<Record<string, readonly ScanCut[]>>;
  readonly gasLoss: boolean;
  readonly elevation: "fixed" | "filed";
  readonly rules: Rules;
}

export type ParameterKey = Exclude<keyof Parameters, keyof TableWarnings>;

type AddedKey = "relativePatterns" | "scanPatterns" | "gasLoss" | "elevation" | "rules";
/** Whole parameters as any release has known them. What is left out has its default. */
export type StoredParameters = Omit<Parameters, AddedKey> & Partial<Pick<Parameters, AddedKey>>;

/** The part of the parameters that the loader depends on. */
export type Scope = Pick<Rules, "bandsMhz" | "orbit" | "classes"> & Pick<Parameters, "elevation">;

/** What a parameter file holds: the values that replace the defaults. */
export type ParameterOverrides = Partial<Omit<Parameters, "masks" | "rules">> & {
  readonly rules?: Partial<Rules>;
  readonly masks?: Partial<Masks>;
};

/** The loss at both ends of each row, between which it is linear. */
export function fuselageEndsDb(
  rows: readonly FuselageRow[],
): { gammaDeg: number; lossDb: number }[] {
  return rows.flatMap(({ upToDeg, baseDb, dbPerDeg }, i) =>
    [rows[i - 1]?.upToDeg ?? 0, upToDeg].map((gammaDeg) => ({
      gammaDeg,
      lossDb: baseDb + dbPerDeg * gammaDeg,
    })),
  );
}
