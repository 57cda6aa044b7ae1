import type { ScheduleRow } from "../../../schemas/schedule.js";
import { inUnit } from "../../support/altitudes.js";
import { CannotRunError } from "../../support/errors.js";
import {
  factsOf,
  FILED_MAXIMUM,
  gridOf,
  holdsBetweenRows,
  scheduleTitle,
  sharedFacts,
  warningFacts,
  type ShownSchedules,
} from "../schedule-grid.js";
import { MOST_PANELS, sweepSvg } from "./sweep-plot.js";

const MOST_LINES = 19;

/**
 * The e.i.r.p. against altitude: a panel for each schedule, and a line for each elevation.
 * @throws CannotRunError if it would have too much on it to read.
 */
export function schedulePlot(shown: ShownSchedules): string {
  const { schedules, typed } = shown;
  if (schedules.some(({ elevations }) => elevations.length > MOST_LINES))
    throw new CannotRunError(
      `A plot shows up to ${MOST_LINES} elevations. Ask for fewer, as with --elevation 10:90:5.`,
    );
  if (schedules.length > MOST_PANELS)
    throw new CannotRunError(
      `The plot would have ${schedules.length} panels. Plot one carrier, with --gain, --pattern and --bandwidth.`,
    );
  const unit = typed[0]?.unit ?? "km";
  const pointOf = (row: ScheduleRow) =>
    [inUnit({ value: row.altitude_km, unit: "km" }, unit), row.eirp_dbw] as const;
  const panels = schedules.map((schedule) => {
    const grid = gridOf(schedule, typed);
    return {
      title: `${schedule.station ? `Station ${schedule.station.number}, ` : ""}${schedule.bandwidth_mhz} MHz at ${schedule.frequency_ghz} GHz`,
      yTitle: "Highest e.i.r.p. of the carrier (dBW)",
      // From the highest, so that the names of lines that coincide stand in order.
      series: schedule.elevations
        .map(({ elevation_deg }, i) => ({
          name: `${elevation_deg}°`,
          points: grid.flatMap(({ rows }) => rows[i] ?? []).map(pointOf),
        }))
        .reverse(),
    };
  });
  // A plot has no row of the filed maximum, and no marks. The note on each carrier gives it.
  const facts = [
    ...schedules.flatMap(factsOf),
    ...sharedFacts(shown),
    ...warningFacts(shown),
  ].filter(([label]) => label !== FILED_MAXIMUM.label);
  const holds = holdsBetweenRows(shown);
  const key = holds
    ? "Each dot is a value of the table, and its step shows that it holds up to the next altitude."
    : "Only the dots are values. The grey steps link the dots of one elevation, and say nothing of the power between them.";
  return sweepSvg({
    title: `${scheduleTitle(shown)}: a line for each elevation`,
    xTitle: `Height above the ground (${unit === "FL" ? "FL, hundreds of feet" : unit})`,
    panels,
    steps: holds ? "black" : "grey",
    notes: [`Plot: ${key}`, ...new Set(facts.map(([label, text]) => `${label}: ${text}`))],
  });
}
