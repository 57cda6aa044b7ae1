import type { ScheduleRow, ScheduleSet } from "../../schemas/schedule.js";
import { csvRow, type CsvValue } from "./csv-cells.js";

type ScheduleRecord = ScheduleRow & { station?: number; stn_name?: string };

/** The rows of all the schedules, for programs. Those of a group say whose station they are for. */
export const scheduleRecords = ({ schedules }: ScheduleSet): ScheduleRecord[] =>
  schedules.flatMap(({ rows, station }) =>
    rows.map((row) => ({
      ...row,
      ...(station && { station: station.number, stn_name: station.stn_name }),
    })),
  );

export function scheduleCsv(set: ScheduleSet): string {
  const records = scheduleRecords(set);
  const rows = records.map((record) => Object.values<CsvValue>({ ...record }));
  return [Object.keys(records[0] ?? {}), ...rows].map((row) => csvRow(...row)).join("");
}
