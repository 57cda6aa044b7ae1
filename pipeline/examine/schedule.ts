import type { ParameterOverrides, Parameters } from "../../schemas/parameters.js";
import type { Remark } from "../../schemas/problem.js";
import type { LimitRow } from "../../schemas/result.js";
import type { FiledMaximum, Schedule, ScheduleRow } from "../../schemas/schedule.js";
import { bandwidthDbHz, roundedDownDb } from "../itu/s2158-power.js";
import { ALTITUDE_RANGE_KM, feetOf } from "../support/altitudes.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { listsBy } from "../support/lists.js";
import { valuesOf, type Swept } from "../support/swept.js";
import { quoted } from "../support/text.js";
import { remarkAt } from "./group-stations.js";
import { queriedAntenna } from "./hand-built.js";
import { settingsOf, type AntennaQuery } from "./library-calls.js";
import { antennaOf, type FiledAntenna, type KnownAntenna } from "./limits/antenna.js";
import { everyAzimuthRows } from "./limits/every-azimuth.js";
import { farLobeCheck } from "./limits/far-lobe.js";
import { DEFAULT_PARAMETERS } from "./parameters.js";
import { parameterWarnings } from "./warnings.js";

/** The rows and the columns of a schedule. */
export interface ScheduleGrid {
  /** By default the minimum elevation, and then each 10° up to 90°. */
  readonly elevationDeg?: Swept | null | undefined;
  /** The height above the ground. By default the parameter altitudesKm. */
  readonly altitudeKm?: Swept | null | undefined;
}

export interface ScheduleQuery extends AntennaQuery, ScheduleGrid {
  /** Of the carrier. */
  readonly bandwidthMhz: number;
}

const MOST_VALUES = 500;

const QUANTITIES = {
  altitudeKm: { name: "altitude", unit: "km", ...ALTITUDE_RANGE_KM },
  elevationDeg: { name: "elevation", unit: "degrees", least: 0, most: 90 },
  bandwidthMhz: { name: "bandwidth", unit: "MHz", least: 1e-6, most: 10_000 },
};

function checked(value: number, field: keyof typeof QUANTITIES): number {
  const { name, unit, least, most } = QUANTITIES[field];
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  throw new CannotRunError(
    `The ${name} is ${quoted(value)}. Give a number of ${unit}, from ${least} to ${most}.`,
    invalid(field),
  );
}

function ascending(swept: Swept, field: keyof typeof QUANTITIES): number[] {
  const { name } = QUANTITIES[field];
  const values = new Set(valuesOf(swept, field, `the ${name}`).map((one) => checked(one, field)));
  if (values.size <= MOST_VALUES) return [...values].sort((a, b) => a - b);
  throw new CannotRunError(
    `A schedule has up to ${MOST_VALUES} ${name}s, and ${values.size} are asked for. Take larger steps.`,
    invalid(field),
  );
}

/** The parameters of each column, with its elevation as ε and the rows as the altitudes. */
export function columnParameters(grid: ScheduleGrid, base: Parameters): Parameters[] {
  const tensDeg = [10, 20, 30, 40, 50, 60, 70, 80, 90].filter((deg) => deg > base.minElevationDeg);
  const elevationDeg = grid.elevationDeg ?? [base.minElevationDeg, ...tensDeg];
  const altitudesKm = ascending(grid.altitudeKm ?? base.altitudesKm, "altitudeKm");
  // A coarser step would pass over the angle that binds.
  const angleStepDeg = Math.min(base.angleStepDeg, DEFAULT_PARAMETERS.angleStepDeg);
  const elevationsDeg = ascending(elevationDeg, "elevationDeg");
  return elevationsDeg.map((minElevationDeg) => ({
    ...base,
    minElevationDeg,
    altitudesKm,
    angleStepDeg,
  }));
}

function antennaAt(filed: FiledAntenna, parameters: Parameters): KnownAntenna {
  const antenna = antennaOf(filed, parameters);
  if (!("curve" in antenna))
    throw new CannotRunError(
      `No schedule at ${parameters.minElevationDeg}° of elevation: ${antenna.message}`,
      antenna,
    );
  const toDeg = antenna.curve.at(-1)?.endDeg ?? NaN;
  if (toDeg >= 180) return antenna;
  throw new CannotRunError(
    `No schedule: the gain table ${quoted(antenna.name)} ends at ${toDeg}°, and behind the beam the ground is up to 180° off the axis. Add rows up to 180°, with the highest gain that the antenna has there.`,
    { code: "invalid-antenna", field: "pattern" },
  );
}

interface Column {
  readonly parameters: Parameters;
  readonly antenna: KnownAntenna;
  readonly limits: readonly LimitRow[];
}

/** A density at the antenna's input, in each quantity of the power table. */
export function powersOf(
  densityDbwHz: number,
  peakDbi: number,
  bandwidthMhz: number,
): FiledMaximum["powers"][number] {
  const eirpDbwHz = densityDbwHz + peakDbi;
  return {
    density_dbw_hz: roundedDownDb(densityDbwHz),
    eirp_density_dbw_hz: roundedDownDb(eirpDbwHz),
    eirp_dbw: roundedDownDb(eirpDbwHz + 10 * Math.log10(bandwidthMhz * 1e6)),
  };
}

function rowsOf({ parameters, antenna, limits }: Column, bandwidthMhz: number): ScheduleRow[] {
  return limits.map(({ altitude_km, pj_dbw }) => {
    const densityDbwHz = pj_dbw - bandwidthDbHz(parameters.masks, altitude_km, bandwidthMhz);
    return {
      bandwidth_mhz: bandwidthMhz,
      elevation_deg: parameters.minElevationDeg,
      altitude_km,
      altitude_ft: feetOf(altitude_km),
      ...powersOf(densityDbwHz, antenna.peakDbi, bandwidthMhz),
    };
  });
}

/** One remark for each code: the worst far lobe of any column, and the first of any other. */
function remarksOn(columns: readonly Column[], frequencyGhz: number): Remark[] {
  const farLobes = columns
    .flatMap(({ antenna, parameters }) => farLobeCheck(antenna, parameters)(frequencyGhz) ?? [])
    .sort((a, b) => b.excessDb - a.excessDb);
  const warnings = columns.flatMap(({ antenna }) => antenna.warnings);
  return [...listsBy([...warnings, ...farLobes], ({ code }) => code).values()]
    .flatMap((alike) => alike.slice(0, 1))
    .map((one) => remarkAt("", one))
    .concat(
      columns.slice(0, 1).flatMap((one) => parameterWarnings(one.parameters, one.antenna.name)),
    );
}

/**
 * Works out an antenna's limits, and gives a function from a carrier's bandwidth to its schedule.
 * @param byColumn From `columnParameters`.
 * @throws CannotRunError if the antenna is not known at one of the elevations.
 */
export function schedulesFor(
  filed: FiledAntenna,
  frequencyGhz: number,
  byColumn: readonly Parameters[],
): (bandwidthMhz: number) => Schedule {
  const columns = byColumn
    .map((parameters) => ({ parameters, antenna: antennaAt(filed, parameters) }))
    .map((one) => ({
      ...one,
      limits: everyAzimuthRows(frequencyGhz, one.antenna, one.parameters),
    }));
  const remarks = remarksOn(columns, frequencyGhz);
  const referenceMhz = Math.max(...(columns[0]?.limits ?? []).map((row) => row.ref_bandwidth_mhz));
  return (bandwidthMhz) => ({
    gain_dbi: filed.gain ?? NaN,
    pattern: filed.pattern,
    examined_as: columns[0]?.antenna.name ?? "",
    frequency_ghz: frequencyGhz,
    bandwidth_mhz: bandwidthMhz,
    alone_in_mhz: bandwidthMhz < referenceMhz ? referenceMhz : null,
    elevations: columns.map(({ parameters, antenna }) => ({
      elevation_deg: parameters.minElevationDeg,
      peak_gain_dbi: antenna.peakDbi,
    })),
    rows: columns.flatMap((column) => rowsOf(column, bandwidthMhz)),
    remarks,
  });
}

/**
 * The highest power of a carrier at each altitude and elevation, in every azimuth.
 * @throws CannotRunError if the antenna, the carrier, the grid or a parameter is wrong.
 */
export function schedule(query: ScheduleQuery, overrides?: ParameterOverrides): Schedule {
  const keys = ["bandwidthMhz", "frequencyGhz", "elevationDeg", "altitudeKm"];
  const filed = queriedAntenna(query, "the schedule", keys);
  const bandwidthMhz = checked(query.bandwidthMhz, "bandwidthMhz");
  const { parameters, frequencyGhz } = settingsOf(query, overrides);
  return schedulesFor(filed, frequencyGhz, columnParameters(query, parameters))(bandwidthMhz);
}
