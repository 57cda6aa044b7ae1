import type { Remark } from "../../schemas/problem.js";
import type { Schedule, ScheduleRow, ScheduleSet } from "../../schemas/schedule.js";
import { kmOf, type Altitude } from "../support/altitudes.js";
import { listsBy } from "../support/lists.js";
import { changedWords, ruleWords } from "./rule-words.js";

// A schedule as people read it: altitudes down, elevations across, and what it rests on. The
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

export const scheduleTitle = ({ subject }: ScheduleSet): string =>
  `Power schedule${subject === "" ? "" : ` of ${subject}`}`;

function antennaWords({ station, gain_dbi, pattern, examined_as }: Schedule): string {
  const applied = ["", examined_as].includes(pattern) ? examined_as : `${pattern} (${examined_as})`;
  const name = station && `station ${`${station.number} ${station.stn_name}`.trim()}: `;
  return `${name ?? ""}${gain_dbi} dBi, ${applied}`;
}

const note2Words = ({ alone_in_mhz: mhz }: Schedule): string | null =>
  mhz === null
    ? null
    : `A carrier narrower than ${mhz} MHz must be the only one that is sent in that bandwidth.`;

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
    ["Carrier", `${schedule.bandwidth_mhz} MHz wide, at ${schedule.frequency_ghz} GHz`],
    ["Note 2", note2Words(schedule)],
  ]);

/** Under the printed tables and one pattern, the power never falls with altitude or elevation. */
export const holdsBetweenRows = ({ non_default_parameters: changed }: ScheduleSet): boolean =>
  !changed.some((key) => ["fuselage", "masks", "scanPatterns"].includes(key));

/** What holds for them all. */
export function sharedFacts(shown: ShownSchedules): Fact[] {
  const { parameters, non_default_parameters: changed, typed } = shown;
  const { subtitle, cautions } = ruleWords(parameters);
  const between = holdsBetweenRows(shown)
    ? "Between rows or columns, use the lower altitude and the lower elevation."
    : "It holds at its own altitude and elevation only: do not interpolate.";
  const hasFlightLevels = typed.some(({ unit }) => unit === "FL");
  return stated([
    ["Rules", [`${subtitle}.`, ...cautions].join(" ")],
    [
      "Fuselage",
      `${changed.includes("fuselage") ? "The user's own table of loss" : "The loss of Table 4 of Rec. ITU-R S.2158-0"}, the same in every azimuth.`,
    ],
    ["Not default", changedWords(parameters, changed).join(", ")],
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
  ]);
}

/** Each once, although the schedules of one antenna share theirs. */
export const remarksOf = ({ schedules, remarks }: ScheduleSet): Remark[] => [
  ...new Map(
    [...schedules.flatMap((one) => one.remarks), ...remarks].map((one) => [one.message, one]),
  ).values(),
];

/** The remarks, for a file that is read without their codes. */
export const cautionsOf = (set: ScheduleSet): Fact[] =>
  remarksOf(set).map(({ message }) => ["Caution", message.replace(/^./, (c) => c.toUpperCase())]);
