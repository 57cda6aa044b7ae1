import type { Parameters } from "./parameters.js";
import type { Remark } from "./problem.js";

/** The most that may be sent at one altitude and elevation. Powers are rounded down to 0.001 dB. */
export interface ScheduleRow {
  bandwidth_mhz: number;
  elevation_deg: number;
  altitude_km: number;
  altitude_ft: number;
  /** At the antenna's input. */
  density_dbw_hz: number;
  eirp_density_dbw_hz: number;
  /** Of the whole carrier. */
  eirp_dbw: number;
}

/** The highest maximum that a group files for a carrier of one bandwidth. */
export interface FiledMaximum {
  seq_no: string;
  /** At each elevation of the power table, rounded down as its rows are. */
  powers: Pick<ScheduleRow, "density_dbw_hz" | "eirp_density_dbw_hz" | "eirp_dbw">[];
}

/** The power table for one antenna and one carrier. It holds in every azimuth. */
export interface Schedule {
  gain_dbi: number;
  pattern: string;
  /** The library pattern or the gain table that was applied. */
  examined_as: string;
  frequency_ghz: number;
  bandwidth_mhz: number;
  /** Note 2: the carrier must be the only one in this reference bandwidth. Null if it fills it. */
  alone_in_mhz: number | null;
  /** Ascending, each with the peak gain that turns a density into an e.i.r.p. density there. */
  elevations: { elevation_deg: number; peak_gain_dbi: number }[];
  /** For each elevation in turn, the altitudes in ascending order. */
  rows: ScheduleRow[];
  /** The warnings and infos on the antenna or the parameters. */
  remarks: Remark[];
  /** In a group's schedules: the station's place in the group, from 1, and its name. */
  station?: { number: number; stn_name: string };
  /** In a group's schedules, if a maximum could be read. */
  filed_maximum?: FiledMaximum;
}

/** Schedules that were worked out together. */
export interface ScheduleSet {
  /** Whose they are, as "group 1 of EXAMPLE-13E". Empty for an antenna alone. */
  subject: string;
  parameters: Parameters;
  non_default_parameters: string[];
  schedules: Schedule[];
  /** The warnings that can turn a group's finding, and what has no power table. */
  remarks: Remark[];
}
