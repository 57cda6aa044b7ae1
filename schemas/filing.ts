import { z } from "zod";
import { PROBLEM_CODES, type ProblemCode, type Remark } from "./problem.js";
import type { OutOfScopeCounts, OutOfScopeReason } from "./vocabulary.js";

export const problemCodeSchema = z.enum(Object.keys(PROBLEM_CODES) as ProblemCode[]);

const location = z.string().describe("Where the record stands in its source");
const fault = problemCodeSchema.optional().describe("The problem that bars its examination");

export const emissionSchema = z.strictObject({
  seq_no: z.string(),
  design_emi: z.string().describe("C.7.a, designation of emission"),
  pwr_ds_min: z.number().nullable().describe("C.8.c.3, dB(W/Hz)"),
  pwr_ds_max: z.number().nullable().describe("C.8.a.2 or C.8.b.2, dB(W/Hz)"),
  eirp_ds_min: z.number().optional().describe("The minimum as filed, if that is as e.i.r.p."),
  eirp_ds_max: z.number().optional().describe("The maximum as filed, if that is as e.i.r.p."),
  location,
  fault,
});

export const stationSchema = z.strictObject({
  stn_name: z.string(),
  stn_cls: z.array(z.string()).describe("C.10.d.1, classes of station"),
  gain: z.number().nullable().describe("C.10.d.3, dBi"),
  pattern: z.string().describe("C.10.d.5.a, as filed"),
  apl_name: z.string().optional().describe("Name in the Antenna Pattern Library"),
  coefa: z.number().optional(),
  coefb: z.number().optional(),
  coefc: z.number().optional(),
  coefd: z.number().optional(),
  phi1: z.number().optional().describe("Degrees"),
  attch_e: z.string().optional().describe("The attachment that holds the pattern as a diagram"),
  location,
});

const serviceAreaSchema = z
  .strictObject({
    srv_lat_min: z.number(),
    srv_lat_max: z.number(),
    srv_lon_min: z.number(),
    srv_lon_max: z.number(),
  })
  .describe("Degrees. The area runs eastward from srv_lon_min, and may cross 180°");

export const groupSchema = z.strictObject({
  grp_id: z.string(),
  beam_name: z.string().describe("B.1.a"),
  bdwdth: z.number().positive().nullable().describe("C.3.a, kHz"),
  freq_mhz: z.array(z.number()).describe("C.2.a.1, every assigned frequency, ascending"),
  single_emission: z.boolean().nullable().describe("The confirmation of Note 2, as filed"),
  service_area: serviceAreaSchema.nullable(),
  aesim_elev_min: z
    .number()
    .optional()
    .describe("A.36.a or C.10.d.10, minimum elevation in degrees"),
  fdg_reg: z.string().optional().describe("The Bureau's recorded finding, as filed"),
  tgt_grp_id: z.string().optional().describe("The group that it modifies, as filed"),
  eirp_gain_dbi: z
    .number()
    .optional()
    .describe(
      "The filed gain that was subtracted from e.i.r.p. The examination may find a lower one",
    ),
  stations: z.array(stationSchema),
  emissions: z.array(emissionSchema),
  location,
  fault,
});

export const networkSchema = z.strictObject({
  ntc_id: z.string(),
  origin: z.string().describe("For a derived group, the source of its parent; else empty"),
  sat_name: z.string().describe("A.1.a"),
  adm: z.string().describe("A.1.f.1"),
  long_nom: z.number().nullable().describe("A.4.a.1, degrees east"),
  wic_no: z.string().describe("BR IFIC number"),
  ntc_type: z.literal("N").optional().describe("Given only if the network is not geostationary"),
  ntf_rsn: z.string().optional().describe("The reason for the notice, as filed"),
  wic_part: z.string().optional().describe("The part of the BR IFIC, as filed"),
  tgt_ntc_id: z.string().optional().describe("The notice that it modifies, as filed"),
});

export type Emission = z.infer<typeof emissionSchema>;
export type Station = z.infer<typeof stationSchema>;
export type ServiceArea = z.infer<typeof serviceAreaSchema>;
/** An uplink group that is in scope or, with a `fault`, may be. */
export type Group = z.infer<typeof groupSchema>;
/** What identifies a notice and its satellite. */
export type Network = z.infer<typeof networkSchema>;

/** One filing for one satellite network, with the groups to examine. */
export interface Notice extends Network {
  groups: Group[];
  /** What the loader found wrong in this notice. */
  remarks: Remark[];
  /** Those of the filing's own remarks that may bear on these groups. They have no `ntc_id`. */
  sourceRemarks?: Remark[];
}

/** Whether a group is in scope, or else why not. */
export type Standing = "in-scope" | OutOfScopeReason;

/** Every group that a notice lists. One that is out of scope may still replace one that is in. */
export interface ListedGroups {
  ids: Partial<Record<Standing, string[]>>;
  targets: [grp_id: string, tgt_grp_id: string][];
}

/** A notice as one source has it, whether or not a group of it is in scope. */
export interface NoticeRecord {
  network: Network;
  outOfScope: OutOfScopeCounts;
  listed: ListedGroups;
  /** What is filed of the notice as a whole. */
  action?: "withdrawn" | "suppressed" | "partly-suppressed";
}

/** What one source holds, whatever its form. */
export interface Filing {
  source: string;
  /** The notices that have a group to examine. */
  notices: Notice[];
  noticesRead: number;
  /** Every notice read. A later record with nothing in scope still supersedes an earlier one. */
  records?: NoticeRecord[];
  outOfScope: OutOfScopeCounts;
  /** What the loader has to say about the source, apart from those notices. */
  remarks: Remark[];
}

/** The administration's confirmation of Note 2, for a notice or one of its groups. */
export interface Confirmation {
  ntc_id: string;
  grp_id?: string;
  /** Limits the confirmation to one source, where ids collide. */
  source?: string;
  /** The letter that confirms it, for the publication to print. */
  reference?: string;
}
