import { createRequire } from "node:module";
import type { z as Zod } from "zod";
import { STATION_CLASS } from "./vocabulary.js";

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

/** Everything besides the filing that a result depends on. See docs/parameters.md. */
export interface Parameters {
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
  readonly gasLoss: boolean;
  readonly elevation: "fixed" | "filed";
  readonly rules: Rules;
}

type AddedKey = "relativePatterns" | "gasLoss" | "elevation" | "rules";
/** Whole parameters as any release has known them. What is left out has its default. */
export type StoredParameters = Omit<Parameters, AddedKey> & Partial<Pick<Parameters, AddedKey>>;

/** The part of the parameters that the loader depends on. */
export type Scope = Pick<Rules, "bandsMhz" | "orbit" | "classes"> & Pick<Parameters, "elevation">;

/** What a parameter file holds: the values that replace the defaults. */
export type ParameterOverrides = Partial<Omit<Parameters, "masks" | "rules">> & {
  readonly rules?: Partial<Rules>;
  readonly masks?: Partial<Masks>;
};

export interface ParameterSchemas {
  readonly stored: Zod.ZodType<StoredParameters>;
  readonly overrides: Zod.ZodType<ParameterOverrides & { $schema?: string }>;
}

const ascend = (values: readonly number[]): boolean =>
  values.every((value, i) => value > (values[i - 1] ?? -1));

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

/** The least and the greatest value of each parameter that is one number. */
const RANGES = {
  minElevationDeg: [0, 90],
  earthRadiusKm: [6000, 10_000],
  angleStepDeg: [0.001, 10],
  frequencyGhz: [1, 100],
  antennaEfficiency: [0.1, 1],
} as const;

const CHOICES = {
  gasPath: ["straight", "refracted"],
  s580: ["bureau", "envelope"],
  passRule: ["literal", "minimum-power"],
  singleEmission: ["as-filed", "assume"],
  elevation: ["fixed", "filed"],
} as const;

const hasKey = <Table extends object>(table: Table, key: string): key is keyof Table & string =>
  Object.hasOwn(table, key);

/** True only of what the schema would take as it is, so that a plain setting does not wait for zod. */
export function isPlainlyValid(key: string, value: unknown): boolean {
  if (hasKey(RANGES, key))
    return typeof value === "number" && value >= RANGES[key][0] && value <= RANGES[key][1];
  if (hasKey(CHOICES, key)) return CHOICES[key].some((choice) => choice === value);
  return key === "gasLoss" && typeof value === "boolean";
}

function buildSchemas(z: typeof Zod): ParameterSchemas {
  const between = (min: number, max: number): Zod.ZodNumber => {
    const error = `must be a number from ${min} to ${max}`;
    return z.number({ error }).min(min, { error }).max(max, { error });
  };
  const upToDeg = z.number().positive().max(90);
  const coversAllAngles = (rows: readonly { upToDeg: number }[]): boolean =>
    rows.at(-1)?.upToDeg === 90 && ascend(rows.map((row) => row.upToDeg));
  const unordered = "the rows must ascend by upToDeg and end at 90";

  const mask = z.strictObject({
    refBandwidthMhz: between(0.001, 2000),
    rows: z
      .array(
        z.strictObject({
          upToDeg,
          baseDbwM2: between(-300, 0),
          dbPerDecade: between(-100, 100).default(0),
          dbPerDeg: between(-100, 100).optional(),
        }),
      )
      .refine(coversAllAngles, unordered)
      .refine(
        (rows) => rows[0]?.dbPerDecade === 0,
        "the first row includes 0°, which has no logarithm, so its dbPerDecade must be 0",
      ),
  });
  const masks = z.strictObject({ boundaryKm: between(0, 20), table5: mask, table6: mask });

  // The angles that are used span 90°, from the minimum elevation.
  const gainTables = <Point extends { offAxisDeg: number }>(point: Zod.ZodType<Point>) =>
    z.record(
      z.string().min(1),
      z.array(point).refine((points) => {
        const anglesDeg = points.map(({ offAxisDeg }) => offAxisDeg);
        return ascend(anglesDeg) && (anglesDeg.at(-1) ?? 0) > 90 && anglesDeg.length > 1;
      }, "the points must ascend by offAxisDeg, to beyond 90"),
    );
  const offAxisDeg = between(0, 180);

  const frequencyMhz = between(1000, 100_000);
  const rules = z.strictObject({
    name: z.string().trim().min(1),
    provision: z.string().trim(),
    note: z.string().trim(),
    bandsMhz: z
      .array(
        z
          .tuple([frequencyMhz, frequencyMhz])
          .refine(ascend, "a band is [from, to] in MHz, the lower first"),
      )
      .min(1),
    orbit: z.enum(["geostationary", "non-geostationary", "any"]),
    classes: z.array(z.string().regex(STATION_CLASS, "a class is two capitals, such as UO")).min(1),
    frequency: z.enum(["highest", "lowest"]),
  });

  const stored = z.strictObject({
    minElevationDeg: between(...RANGES.minElevationDeg),
    earthRadiusKm: between(...RANGES.earthRadiusKm),
    angleStepDeg: between(...RANGES.angleStepDeg),
    altitudesKm: z.array(between(0.001, 20)).min(1).max(500),
    frequencyGhz: between(...RANGES.frequencyGhz).nullable(),
    gasPath: z.enum(CHOICES.gasPath),
    s580: z.enum(CHOICES.s580),
    antennaEfficiency: between(...RANGES.antennaEfficiency),
    passRule: z.enum(CHOICES.passRule),
    singleEmission: z.enum(CHOICES.singleEmission),
    fuselage: z
      .array(z.strictObject({ upToDeg, baseDb: z.number(), dbPerDeg: z.number() }))
      .refine(coversAllAngles, unordered)
      .refine(
        (rows) => fuselageEndsDb(rows).every(({ lossDb }) => Math.abs(lossDb) <= 2000),
        "the loss must stay within 2000 dB",
      ),
    masks,
    patterns: gainTables(z.strictObject({ offAxisDeg, gainDbi: between(-100, 100) })),
    relativePatterns: gainTables(
      z.strictObject({ offAxisDeg, gainDb: between(-200, 0) }),
    ).optional(),
    gasLoss: z.boolean().optional(),
    elevation: z.enum(CHOICES.elevation).optional(),
    rules: rules.optional(),
  });
  const overrides = stored
    .extend({ $schema: z.string(), masks: masks.partial(), rules: rules.partial() })
    .partial();
  return { stored, overrides };
}

let schemas: ParameterSchemas | undefined;

/** Built on first use, so that a run with the default parameters does not wait for zod to load. */
export function parameterSchemas(): ParameterSchemas {
  schemas ??= buildSchemas((createRequire(import.meta.url)("zod") as { z: typeof Zod }).z);
  return schemas;
}
