import { z } from "zod";
import { fuselageEndsDb, type ParameterOverrides, type StoredParameters } from "./parameters.js";
import { STATION_CLASS } from "./vocabulary.js";

const ascend = (values: readonly number[]): boolean =>
  values.every((value, i) => value > (values[i - 1] ?? -1));

const between = (min: number, max: number): z.ZodNumber => {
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
const gainTable = <Point extends { offAxisDeg: number }>(point: z.ZodType<Point>) =>
  z.array(point).refine((points) => {
    const anglesDeg = points.map(({ offAxisDeg }) => offAxisDeg);
    return ascend(anglesDeg) && (anglesDeg.at(-1) ?? 0) > 90 && anglesDeg.length > 1;
  }, "the points must ascend by offAxisDeg, to beyond 90");
const byName = <Table>(table: z.ZodType<Table>) => z.record(z.string().min(1), table);
const offAxisDeg = between(0, 180);
const tableInDbi = gainTable(z.strictObject({ offAxisDeg, gainDbi: between(-100, 100) }));
const scanCuts = z
  .array(
    z.strictObject({
      elevationDeg: between(0, 90),
      points: tableInDbi.refine(
        (points) => (points[0]?.offAxisDeg ?? 0) <= 1,
        "a cut must start within 1° of the axis, to show its peak",
      ),
    }),
  )
  .min(1)
  .refine(
    (cuts) => ascend(cuts.map((cut) => cut.elevationDeg)),
    "the cuts must ascend by elevationDeg",
  );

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
  minElevationDeg: between(0, 90),
  earthRadiusKm: between(6000, 10_000),
  angleStepDeg: between(0.001, 10),
  altitudesKm: z.array(between(0.001, 20)).min(1).max(500),
  frequencyGhz: between(1, 100).nullable(),
  gasPath: z.enum(["straight", "refracted"]),
  s580: z.enum(["bureau", "envelope"]),
  antennaEfficiency: between(0.1, 1),
  passRule: z.enum(["literal", "minimum-power"]),
  singleEmission: z.enum(["as-filed", "assume"]),
  fuselage: z
    .array(z.strictObject({ upToDeg, baseDb: z.number(), dbPerDeg: z.number() }))
    .refine(coversAllAngles, unordered)
    .refine(
      (rows) => fuselageEndsDb(rows).every(({ lossDb }) => Math.abs(lossDb) <= 2000),
      "the loss must stay within 2000 dB",
    ),
  masks,
  patterns: byName(tableInDbi),
  relativePatterns: byName(
    gainTable(z.strictObject({ offAxisDeg, gainDb: between(-200, 0) })),
  ).optional(),
  scanPatterns: byName(scanCuts).optional(),
  gasLoss: z.boolean().optional(),
  elevation: z.enum(["fixed", "filed"]).optional(),
  rules: rules.optional(),
  patternWarnings: byName(z.string()).optional(),
  fuselageWarning: z.string().optional(),
});

/** Whole parameters, as any release has stored them. */
export const storedParametersSchema: z.ZodType<StoredParameters> = stored;

/** What a parameter file may hold. */
export const overridesSchema: z.ZodType<ParameterOverrides & { $schema?: string }> = stored
  .extend({ $schema: z.string(), masks: masks.partial(), rules: rules.partial() })
  .partial();
