import type { Parameters } from "../../schemas/parameters.js";
import { remark } from "../../schemas/problem.js";
import type { EmissionResult, GroupResult } from "../../schemas/result.js";
import type { Schedule, ScheduleSet } from "../../schemas/schedule.js";
import { elevationDegOf } from "../itu/rules.js";
import { CannotRunError } from "../support/errors.js";
import { quoted } from "../support/text.js";
import { columnParameters, powersOf, schedulesFor, type ScheduleGrid } from "./schedule.js";

/** So that a filed −58.3, which a double holds as a hair less, is not rounded down to −58.301. */
const HAIR_DB = 1e-9;

/** An e.i.r.p. that is filed holds at every elevation, as does the power that it was examined as. */
function withFiledMaximum(schedule: Schedule, emissions: readonly EmissionResult[]): Schedule {
  const { bandwidth_mhz, elevations } = schedule;
  const [highest] = emissions
    .filter((one) => one.bandwidth_mhz === bandwidth_mhz && (one.pwr_ds_max ?? 0) < 0)
    .sort((a, b) => (b.pwr_ds_max ?? 0) - (a.pwr_ds_max ?? 0));
  if (highest === undefined) return schedule;
  const { seq_no, pwr_ds_max, eirp_ds_max = Infinity } = highest;
  const powers = elevations.map(({ peak_gain_dbi: dbi }) =>
    powersOf(Math.min(pwr_ds_max ?? 0, eirp_ds_max - dbi) + HAIR_DB, dbi, bandwidth_mhz),
  );
  return { ...schedule, filed_maximum: { seq_no, powers } };
}

/**
 * A schedule for each station that was examined and each bandwidth, at the group's frequency.
 * @throws CannotRunError if a fault in the filing leaves the group none.
 */
export function groupSchedules(
  group: GroupResult,
  parameters: Parameters,
  grid: ScheduleGrid,
): Pick<ScheduleSet, "schedules" | "remarks"> {
  const { grp_id, frequency_ghz, stations, emissions } = group;
  const bandwidthsMhz = [...new Set(emissions.flatMap((one) => one.bandwidth_mhz ?? []))];
  if (group.table_id === null || frequency_ghz === null || bandwidthsMhz.length === 0)
    throw new CannotRunError(
      `Group ${quoted(grp_id)} has no power table, because its filing has a fault that aesim explain shows. Mend it, and examine again.`,
    );
  const minElevationDeg = elevationDegOf(group, parameters);
  const byColumn = columnParameters(grid, { ...parameters, minElevationDeg });
  const schedules = stations.flatMap((filed, i) => {
    if (filed.examined_as === null) return [];
    const scheduleAt = schedulesFor(filed, frequency_ghz, byColumn);
    const station = { number: i + 1, stn_name: filed.stn_name };
    return bandwidthsMhz
      .toSorted((a, b) => a - b)
      .map((mhz) => withFiledMaximum({ ...scheduleAt(mhz), station }, emissions));
  });
  const remarks = emissions
    .filter(({ bandwidth_mhz }) => bandwidth_mhz === null)
    .map(({ seq_no, design_emi }) => {
      const message = `Emission ${seq_no} has no power table, because its designator ${quoted(design_emi)} gives no bandwidth.`;
      return { ...remark("invalid-value", message, "", "design_emi"), grp_id, seq_no };
    });
  return { schedules, remarks };
}
