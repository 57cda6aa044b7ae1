import type { ScheduleRow, ScheduleSet } from "../../schemas/schedule.js";
import { csvRow, type CsvValue } from "./csv-cells.js";

type ScheduleRecord = ScheduleRow & {
  station?: number;
  stn_name?: string;
  filed_max_eirp_dbw?: number | null;
};

/** The rows of all the schedules, for programs. Those of a group add its station and its filed maximum. */
export const scheduleRecords = ({ schedules }: ScheduleSet): ScheduleRecord[] =>
  schedules.flatMap(({ rows, station, elevations, filed_maximum }) =>
    rows.map((row) => {
      if (station === undefined) return row;
      const column = elevations.findIndex((one) => one.elevation_deg === row.elevation_deg);
      const filed_max_eirp_dbw = filed_maximum?.powers[column]?.eirp_dbw ?? null;
      return { ...row, station: station.number, stn_name: station.stn_name, filed_max_eirp_dbw };
    }),
  );

export function scheduleCsv(set: ScheduleSet): string {
  const records = scheduleRecords(set);
  const rows = records.map((record) => Object.values<CsvValue>({ ...record }));
  return [Object.keys(records[0] ?? {}), ...rows].map((row) => csvRow(...row)).join("");
}
