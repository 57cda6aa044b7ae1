import { createRequire } from "node:module";
import type { z as Zod } from "zod";

/** A row of Table 4: L_f = baseDb + dbPerDeg · γ, up to and including `upToDeg`. */
export interface FuselageRow {
  readonly upToDeg: number;
  readonly baseDb: number;
  readonly dbPerDeg: number;
}

/** A row of Table 5 or 6: pfd = baseDbwM2 + dbPerDecade · log δ, up to and including `upToDeg`. */
export interface MaskRow {
  readonly upToDeg: number;
  readonly baseDbwM2: number;
  readonly dbPerDecade: number;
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
}

/** What a parameter file holds: the values that replace the defaults. */
export type ParameterOverrides = Partial<Omit<Parameters, "masks">> & {
  readonly masks?: Partial<Masks>;
};

export interface ParameterSchemas {
  readonly complete: Zod.ZodType<Parameters>;
  readonly overrides: Zod.ZodType<ParameterOverrides & { $schema?: string }>;
}

const ascendsTo = (endDeg: number, anglesDeg: readonly number[]): boolean =>
  anglesDeg.at(-1) === endDeg && anglesDeg.every((deg, i) => deg > (anglesDeg[i - 1] ?? -1));

function buildSchemas(z: typeof Zod): ParameterSchemas {
  const between = (min: number, max: number): Zod.ZodNumber => {
    const error = `must be a number from ${min} to ${max}`;
    return z.number({ error }).min(min, { error }).max(max, { error });
  };
  const upToDeg = z.number().positive().max(90);
  const coversAllAngles = (rows: readonly { upToDeg: number }[]): boolean =>
    ascendsTo(
      90,
      rows.map((row) => row.upToDeg),
    );
  const unordered = "the rows must ascend by upToDeg and end at 90";

  const mask = z.strictObject({
    refBandwidthMhz: between(0.001, 2000),
    rows: z
      .array(
        z.strictObject({ upToDeg, baseDbwM2: between(-300, 0), dbPerDecade: between(-100, 100) }),
      )
      .refine(coversAllAngles, unordered)
      .refine(
        (rows) => rows[0]?.dbPerDecade === 0,
        "the first row includes 0°, which has no logarithm, so its dbPerDecade must be 0",
      ),
  });
  const masks = z.strictObject({ boundaryKm: between(0, 20), table5: mask, table6: mask });

  const gainTable = z
    .array(z.strictObject({ offAxisDeg: between(0, 180), gainDbi: between(-100, 100) }))
    .refine((points) => {
      const anglesDeg = points.map((point) => point.offAxisDeg);
      return anglesDeg[0] === 0 && ascendsTo(180, anglesDeg);
    }, "the points must ascend by offAxisDeg from 0 to 180");

  const complete = z.strictObject({
    minElevationDeg: between(0, 90),
    earthRadiusKm: between(6000, 10_000),
    angleStepDeg: between(0.001, 10),
    altitudesKm: z.array(between(0.001, 20)).min(1).max(500),
    frequencyGhz: between(27.5, 29.5).nullable(),
    gasPath: z.enum(["straight", "refracted"]),
    s580: z.enum(["bureau", "envelope"]),
    antennaEfficiency: between(0.1, 1),
    passRule: z.enum(["literal", "minimum-power"]),
    singleEmission: z.enum(["as-filed", "assume"]),
    fuselage: z
      .array(z.strictObject({ upToDeg, baseDb: between(-200, 200), dbPerDeg: between(-20, 20) }))
      .refine(coversAllAngles, unordered),
    masks,
    patterns: z.record(z.string().min(1), gainTable),
  });
  const overrides = complete.extend({ $schema: z.string(), masks: masks.partial() }).partial();
  return { complete, overrides };
}

let schemas: ParameterSchemas | undefined;

/** Built on first use, so that a run with the default parameters does not wait for zod to load. */
export function parameterSchemas(): ParameterSchemas {
  schemas ??= buildSchemas((createRequire(import.meta.url)("zod") as { z: typeof Zod }).z);
  return schemas;
}
