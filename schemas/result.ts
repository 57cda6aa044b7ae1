import { z } from "zod";
import {
  emissionSchema,
  groupSchema,
  networkSchema,
  problemCodeSchema,
  stationSchema,
} from "./filing.js";
import { storedParametersSchema } from "./parameter-checks.js";
import type { Parameters } from "./parameters.js";
import { SEVERITIES } from "./problem.js";
import { FINDINGS, FORMAT_VERSION, OUTCOMES } from "./vocabulary.js";

const altitudeOrNone = (description: string): z.ZodNullable<z.ZodNumber> =>
  z.number().nullable().describe(description);

const limitRowSchema = z
  .strictObject({
    altitude_km: z.number(),
    ref_bandwidth_mhz: z.number(),
    pj_dbw: z.number().describe("pfd + spreading + fuselage + gas − gain"),
    delta_deg: z.number().describe("δ: the arrival angle that binds"),
    gamma_deg: z.number().describe("γ: the same path, below the aircraft's horizontal"),
    distance_km: z.number(),
    pfd_dbw_m2: z.number(),
    spreading_db: z.number(),
    fuselage_db: z.number(),
    gas_db: z.number(),
    gain_dbi: z.number(),
  })
  .describe("A row of Table 7, with every term of P_j at the angle that binds");

const limitTableSchema = z.strictObject({
  table_id: z.string().describe("Equal for equal tables, in any network and any run"),
  frequency_ghz: z.number(),
  rows: z.array(limitRowSchema),
});

const adviceSchema = z
  .strictObject({
    pwr_ds_min: z.number(),
    pwr_ds_max: z.number(),
    change_db: z.number(),
    altitude_km: z.number().describe("The lowest altitude at which that range passes"),
  })
  .describe("The range nearest to the filed one, in steps of 0.1 dB, that would pass");

const alternativeSchema = z
  .strictObject({
    parameter: z.string(),
    value: z.union([z.string(), z.number()]),
    outcome: z.enum(OUTCOMES),
    lowest_altitude_km: z.number().nullable(),
    if_confirmed: z.enum(["pass", "fail"]).nullable(),
    turns: z.boolean().describe("Whether outcome or if_confirmed differs from the run's"),
  })
  .describe("The outcome under one other reading");

const emissionResultSchema = emissionSchema.omit({ location: true, fault: true }).extend({
  bandwidth_mhz: z.number().nullable(),
  outcome: z.enum(OUTCOMES),
  lowest_altitude_km: altitudeOrNone("Table 8: the lowest altitude that passes"),
  reason: z
    .union([z.enum(["power-too-high", "range-misses-limit"]), problemCodeSchema])
    .nullable()
    .describe("Why it failed, or the problem for which it was not examined"),
  if_confirmed: z.enum(["pass", "fail"]).nullable().describe("The outcome once Note 2 is met"),
  min_power_from_km: altitudeOrNone("The lowest altitude with P_j > P_min"),
  full_power_from_km: altitudeOrNone("The lowest altitude with P_j ≥ P_max"),
  margin_db: z
    .number()
    .nullable()
    .default(null)
    .describe("The highest P_j − P_min over the altitudes, to two decimals"),
  allowed_density_dbw_hz: z
    .array(z.number())
    .nullable()
    .describe("The highest density allowed at each of altitudesKm, rounded down to 0.001 dB"),
  advice: adviceSchema.nullable(),
  eirp_gain_dbi: z
    .number()
    .optional()
    .describe("The gain that was subtracted, if it is filed as e.i.r.p."),
  sensitivity: z.array(alternativeSchema).optional(),
});

const groupResultSchema = groupSchema
  .omit({ location: true, fault: true, eirp_gain_dbi: true })
  .extend({
    stations: z.array(
      stationSchema.omit({ location: true }).extend({
        examined_as: z.string().nullable().describe("The library pattern or gain table applied"),
      }),
    ),
    frequency_ghz: z.number().nullable(),
    frequency_from: z.enum(["filing", "parameter", "assumed"]).nullable(),
    lowest_elevation_deg: z.number().nullable().describe("Of the satellite, over the service area"),
    note_2: z.enum(["filed", "confirmed", "assumed", "unconfirmed"]),
    note_2_reference: z.string().optional().describe("The letter that confirms Note 2"),
    table_id: z.string().nullable(),
    binding_stations: z
      .array(z.int())
      .describe("For each row of Table 7, the index in stations of the one with the lowest P_j"),
    finding: z.enum(FINDINGS),
    derived_grp_id: z.string().nullable(),
    emissions: z.array(emissionResultSchema),
  });

export const problemSchema = z.strictObject({
  severity: z.enum(SEVERITIES),
  code: problemCodeSchema,
  source: z.string(),
  location: z.string(),
  field: z.string(),
  message: z.string(),
  ntc_id: z.string().optional().describe("Absent if the problem is about more than one notice"),
  grp_id: z.string().optional().describe("Absent if it is about more than one group"),
  seq_no: z.string().optional().describe("Absent if it is about more than one emission"),
  grp_ids: z.array(z.string()).optional().describe("The groups, if it stands for several"),
});

const inputFileSchema = z.strictObject({
  file: z.string(),
  size_bytes: z.int(),
  sha256: z.string(),
});

/** What run.json and result.json both start with. */
export const provenanceShape = {
  format_version: z.literal(FORMAT_VERSION),
  product: z.literal("aesim"),
  product_version: z.string(),
  parameters: storedParametersSchema,
  non_default_parameters: z.array(z.string()),
  inputs: z.array(inputFileSchema),
};

export const networkResultSchema = z
  .strictObject({
    ...provenanceShape,
    source: z.string(),
    network: networkSchema,
    groups: z.array(groupResultSchema),
    derived_groups: z.array(
      z.strictObject({
        grp_id: z.string().describe("Provisional: only the Bureau allocates ids"),
        split_from: z.string().describe("The parent, whose other data it shares"),
        finding: z.literal("favourable"),
        seq_nos: z.array(z.string()),
      }),
    ),
    tables: z.array(limitTableSchema),
    problems: z.array(problemSchema),
  })
  .meta({ title: "aesim result.json" });

export type LimitRow = z.infer<typeof limitRowSchema>;
export type LimitTable = z.infer<typeof limitTableSchema>;
export type Advice = z.infer<typeof adviceSchema>;
export type Alternative = z.infer<typeof alternativeSchema>;
export type EmissionResult = z.infer<typeof emissionResultSchema>;
export type GroupResult = z.infer<typeof groupResultSchema>;
export type StationResult = GroupResult["stations"][number];
export type InputFileRecord = z.infer<typeof inputFileSchema>;
/** A stored record once the parameters that its release did not know are filled in. */
export type WithParameters<Stored> = Omit<Stored, "parameters"> & { parameters: Parameters };
/** The examination of one notice: the content of result.json. */
export type NetworkResult = WithParameters<z.infer<typeof networkResultSchema>>;
