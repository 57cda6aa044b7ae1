import { inUnit, type AltitudeUnit } from "../../support/altitudes.js";
import { CannotRunError } from "../../support/errors.js";
import {
  cautionsOf,
  factsOf,
  gridOf,
  scheduleTitle,
  sharedFacts,
  type GridLine,
  type ShownSchedules,
} from "../schedule-grid.js";
import { MOST_PANELS, sweepSvg } from "./sweep-plot.js";

const MOST_LINES = 19;

const X_TITLES: Readonly<Record<AltitudeUnit, string>> = {
  km: "Height above the ground (km)",
  m: "Height above the ground (m)",
  ft: "Height above the ground (ft)",
  FL: "Height above the ground (FL, hundreds of feet)",
};

/** The limit steps up just above the boundary, so the line does not rise to it any sooner. */
function lineOf(
  grid: readonly GridLine[],
  column: number,
  boundaryKm: number,
): [km: number, dbw: number][] {
  const rows = grid.flatMap((line) => line.rows[column] ?? []);
  return rows.flatMap(({ altitude_km: km, eirp_dbw: dbw }, j): [number, number][] =>
    km < boundaryKm && (rows[j + 1]?.altitude_km ?? 0) > boundaryKm
      ? [
          [km, dbw],
          [boundaryKm, dbw],
        ]
      : [[km, dbw]],
  );
}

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
  const panels = schedules.map((schedule) => {
    const grid = gridOf(schedule, typed);
    return {
      title: `${schedule.station ? `Station ${schedule.station.number}, ` : ""}${schedule.bandwidth_mhz} MHz at ${schedule.frequency_ghz} GHz`,
      yTitle: "Highest e.i.r.p. of the carrier (dBW)",
      // From the highest, so that the names of lines that coincide stand in order.
      series: schedule.elevations
        .map(({ elevation_deg }, i) => ({
          name: `${elevation_deg}°`,
          points: lineOf(grid, i, shown.parameters.masks.boundaryKm).map(
            ([value, dbw]) => [inUnit({ value, unit: "km" }, unit), dbw] as const,
          ),
        }))
        .reverse(),
    };
  });
  // The title of a panel names its carrier.
  const facts = [...schedules.flatMap(factsOf), ...sharedFacts(shown), ...cautionsOf(shown)].filter(
    ([label]) => label !== "Carrier",
  );
  return sweepSvg({
    title: `${scheduleTitle(shown)}: a line for each elevation`,
    xTitle: X_TITLES[unit],
    panels,
    notes: [...new Set(facts.map(([label, text]) => `${label}: ${text}`))],
  });
}
