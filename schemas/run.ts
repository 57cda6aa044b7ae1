import { z } from "zod";
import { networkSchema, problemCodeSchema } from "./filing.js";
import { SEVERITIES } from "./problem.js";
import { problemSchema, provenanceShape, type WithParameters } from "./result.js";
import {
  FINDINGS,
  FORMATS,
  OUT_OF_SCOPE_REASONS,
  OUTCOMES,
  STATUSES,
  type Status,
} from "./vocabulary.js";

const findingCounts = z.record(z.enum(FINDINGS), z.int());

const countsSchema = z.strictObject({
  sources: z.int().describe("Sources that were read as filings or failed to be"),
  notices: z.int().describe("Notices read, with or without a group in scope"),
  networks: z.int().describe("Notices with a group in scope"),
  groups: findingCounts,
  out_of_scope: z.record(z.enum(OUT_OF_SCOPE_REASONS), z.int().default(0)),
  emissions: z.record(z.enum(OUTCOMES), z.int()),
  unconfirmed_emissions: z.int().describe("Not examined for want of the confirmation of Note 2"),
  derived_groups: z.int(),
  turned_emissions: z.int().describe("With sensitivity: outcomes that another reading turns"),
  problems: z.record(z.enum(SEVERITIES), z.int()),
  problems_by_code: z.partialRecord(problemCodeSchema, z.int()),
});

const currentCountsSchema = countsSchema
  .omit({ sources: true, problems: true, problems_by_code: true })
  .extend({
    groups_if_confirmed: findingCounts.describe("The findings once Note 2 is confirmed"),
    groups_warned: z.int().optional().describe("Groups whose finding a warning can turn"),
    latest_wic_no: z.string().describe("The highest BR IFIC number read. Empty if there is none"),
    distinct_networks: z.int().optional().describe("Names, each with its administration"),
    groups_ended: z
      .record(z.enum(["suppressed", "withdrawn"]), z.int())
      .optional()
      .describe("The superseded groups that were suppressed or withdrawn, and not replaced"),
    earlier_records: z.int().optional().describe("Records that have a superseded group"),
  })
  .describe("As counts, without the groups that are superseded");

// What the first release did not write is optional here, and is always written now.

const networkEntrySchema = networkSchema.extend({
  source: z.string(),
  folder: z.string().describe("Under networks/"),
  groups: findingCounts,
  emissions: z.record(z.enum(OUTCOMES), z.int()),
  derived_groups: z.int(),
  status: z.enum(STATUSES).optional().describe("Current while any of its groups is"),
  superseded_groups: z
    .array(z.string())
    .optional()
    .describe("Of a current record, the groups that a modification has superseded"),
});

export const runRecordSchema = z
  .strictObject({
    ...provenanceShape,
    formats: z.array(z.enum(FORMATS)),
    sensitivity: z.boolean(),
    encoding: z.string().nullable(),
    confirmed: z.array(
      z.strictObject({
        ntc_id: z.string(),
        grp_id: z.string().optional(),
        source: z.string().optional(),
        reference: z.string().optional(),
      }),
    ),
    counts: countsSchema,
    current: currentCountsSchema.optional(),
    first_errors: z.array(problemSchema).describe("The first rows of problems.csv that are errors"),
    cautions: z
      .array(problemSchema)
      .optional()
      .describe("The first warnings on a whole source, on the register or on a confirmation"),
    turning_warnings: z
      .array(problemSchema)
      .optional()
      .describe("The first that can turn a current finding"),
    networks: z.array(networkEntrySchema),
    files: z.record(z.string(), z.string()).describe("The SHA-256 of every other result file"),
  })
  .meta({ title: "aesim run.json" });

export type Counts = z.infer<typeof countsSchema>;
export type CurrentCounts = z.infer<typeof currentCountsSchema>;
export type NetworkEntry = z.infer<typeof networkEntrySchema> & { status: Status };

/** A run.json of any release, as it is written. */
export type WrittenRun = z.infer<typeof runRecordSchema>;
/** What can be known of a run of any release. */
export type StoredRun = Omit<WithParameters<WrittenRun>, "networks"> & { networks: NetworkEntry[] };
/** The content of run.json. */
export type RunRecord = StoredRun & {
  [Key in "current" | "cautions" | "turning_warnings"]: NonNullable<WrittenRun[Key]>;
};
