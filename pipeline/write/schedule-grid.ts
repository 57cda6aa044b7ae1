import type { Remark } from "../../schemas/problem.js";
import type { Schedule, ScheduleRow, ScheduleSet } from "../../schemas/schedule.js";
import { kmOf, type Altitude } from "../support/altitudes.js";
import { listsBy } from "../support/lists.js";
import { downTo, fixed } from "./numbers.js";
import { changedWords, ruleWords } from "./rule-words.js";

// The power table as people read it: altitudes down, elevations across, and what it rests on. The
// terminal, the workbook and the plot all show it from here.

export type Fact = readonly [label: string, text: string];

/** Schedules, with the altitudes as their user wrote them. Any other is shown in km. */
export interface ShownSchedules extends ScheduleSet {
  readonly typed: readonly Altitude[];
}

export interface GridLine {
  readonly altitude: Altitude;
  /** For each elevation. */
  readonly rows: readonly ScheduleRow[];
}

export function gridOf({ rows }: Schedule, typed: readonly Altitude[]): GridLine[] {
  return [...listsBy(rows, (row) => row.altitude_km)].map(([km, across]) => ({
    altitude: typed.find((one) => kmOf(one) === km) ?? { value: km, unit: "km" },
    rows: across,
  }));
}

/** The label of the row that gives a group's filed maximum, and the mark of a value above it. */
export const FILED_MAXIMUM = { label: "Filed max", mark: "*" } as const;

/** @param column The index of the row's elevation. */
export const isAboveFiled = (
  { filed_maximum }: Schedule,
  row: ScheduleRow,
  column: number,
): boolean => row.density_dbw_hz > (filed_maximum?.powers[column]?.density_dbw_hz ?? Infinity);

export const scheduleTitle = ({ subject }: ScheduleSet): string =>
  `Power table${subject === "" ? "" : ` of ${subject}`}`;

function antennaWords({ station, gain_dbi, pattern, examined_as }: Schedule): string {
  const applied = ["", examined_as].includes(pattern) ? examined_as : `${pattern} (${examined_as})`;
  const name = station && `station ${`${station.number} ${station.stn_name}`.trim()}: `;
  return `${name ?? ""}${gain_dbi} dBi, ${applied}`;
}

function note2Words({ schedules }: ScheduleSet): string | null {
  const [mhz] = schedules.flatMap(({ alone_in_mhz }) => alone_in_mhz ?? []);
  return mhz === undefined
    ? null
    : `A carrier narrower than ${mhz} MHz must be the only one that is sent in that bandwidth.`;
}

function carrierWords({ bandwidth_mhz, frequency_ghz, filed_maximum }: Schedule): string {
  const carrier = `${bandwidth_mhz} MHz wide, at ${frequency_ghz} GHz`;
  if (filed_maximum === undefined) return carrier;
  const highestDbw = Math.max(...filed_maximum.powers.map(({ eirp_dbw }) => eirp_dbw));
  return `${carrier}. Emission ${filed_maximum.seq_no} is filed with up to ${fixed(downTo(highestDbw, 1), 1)} dBW`;
}

function peakWords({ elevations, gain_dbi }: Schedule): string | null {
  if (elevations.every(({ peak_gain_dbi }) => peak_gain_dbi === gain_dbi)) return null;
  const peaks = [...listsBy(elevations, (one) => one.peak_gain_dbi)].map(
    ([dbi, alike], _, all) =>
      `${dbi} dBi${all.length === 1 ? "" : ` at ${alike.map((one) => `${one.elevation_deg}°`).join(", ")}`}`,
  );
  return `The e.i.r.p. is for the peak of the pattern: ${peaks.join("; ")}.`;
}

const stated = (facts: readonly (readonly [string, string | null])[]): Fact[] =>
  facts.filter((fact): fact is Fact => Boolean(fact[1]));

/** What holds for one schedule alone. */
export const factsOf = (schedule: Schedule): Fact[] =>
  stated([
    ["Antenna", antennaWords(schedule)],
    ["Peak gain", peakWords(schedule)],
    ["Carrier", carrierWords(schedule)],
  ]);

/** Under the printed tables and one pattern, the power never falls with altitude or elevation. */
export const holdsBetweenRows = ({ non_default_parameters: changed }: ScheduleSet): boolean =>
  !changed.some((key) => ["fuselage", "masks", "scanPatterns"].includes(key));

/** What holds for them all. */
export function sharedFacts(shown: ShownSchedules): Fact[] {
  const { parameters, non_default_parameters: changed, typed } = shown;
  const { subtitle, caveats } = ruleWords(parameters);
  const between = holdsBetweenRows(shown)
    ? "Between rows or columns, use the lower altitude and the lower elevation."
    : "It holds at its own altitude and elevation only: do not interpolate, but ask for a finer grid.";
  const hasFlightLevels = typed.some(({ unit }) => unit === "FL");
  return stated([
    ["Rules", [`${subtitle}.`, ...caveats].join(" ")],
    [
      "Fuselage",
      `${changed.includes("fuselage") ? "The user's own table of loss" : "The loss of Table 4 of Rec. ITU-R S.2158-0"}, the same in every azimuth.`,
    ],
    ["Not default", changedWords(parameters, changed).join(", ")],
    ["Note 2", note2Words(shown)],
    ["Flight", "Level flight is assumed. The elevation is that of the beam, in any azimuth."],
    [
      "Altitude",
      "It is the height above the ground, not above the sea." +
        (hasFlightLevels ? " FL100 stands for 10000 ft above the ground." : ""),
    ],
    [
      "Values",
      `Each is rounded down. ${between} ` +
        "The filed maximum power and any other limit apply as well.",
    ],
    [
      FILED_MAXIMUM.label,
      shown.schedules.some((one) => one.filed_maximum)
        ? `A value marked ${FILED_MAXIMUM.mark} is more than the filing allows. Keep to the last row in its place.`
        : null,
    ],
  ]);
}

/** Each once, although the schedules of one antenna share theirs. */
export const remarksOf = ({ schedules, remarks }: ScheduleSet): Remark[] => [
  ...new Map(
    [...schedules.flatMap((one) => one.remarks), ...remarks].map((one) => [one.message, one]),
  ).values(),
];

/** The remarks, for a file that is read without their codes. */
export const warningFacts = (set: ScheduleSet): Fact[] =>
  remarksOf(set).map(({ message }) => ["Warning", message.replace(/^./, (c) => c.toUpperCase())]);
