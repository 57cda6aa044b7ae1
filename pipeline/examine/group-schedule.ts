import type { Parameters } from "../../schemas/parameters.js";
import { remark } from "../../schemas/problem.js";
import type { GroupResult } from "../../schemas/result.js";
import type { ScheduleSet } from "../../schemas/schedule.js";
import { elevationDegOf } from "../itu/rules.js";
import { CannotRunError } from "../support/errors.js";
import { quoted } from "../support/text.js";
import { columnParameters, schedulesFor, type ScheduleGrid } from "./schedule.js";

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
      `Group ${quoted(grp_id)} has no schedule, because its filing has a fault that aesim explain shows. Mend it, and examine again.`,
    );
  const minElevationDeg = elevationDegOf(group, parameters);
  const byColumn = columnParameters(grid, { ...parameters, minElevationDeg });
  const schedules = stations.flatMap((filed, i) => {
    if (filed.examined_as === null) return [];
    const scheduleAt = schedulesFor(filed, frequency_ghz, byColumn);
    const station = { number: i + 1, stn_name: filed.stn_name };
    return bandwidthsMhz.toSorted((a, b) => a - b).map((mhz) => ({ ...scheduleAt(mhz), station }));
  });
  const remarks = emissions
    .filter(({ bandwidth_mhz }) => bandwidth_mhz === null)
    .map(({ seq_no, design_emi }) => {
      const message = `Emission ${seq_no} has no schedule, because its designator ${quoted(design_emi)} gives no bandwidth.`;
      return remark("invalid-value", message, "", "design_emi");
    });
  return { schedules, remarks };
}
