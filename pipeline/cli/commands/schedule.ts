import { Command } from "commander";
import type { ScheduleSet } from "../../../schemas/schedule.js";
import { COEFFICIENTS } from "../../../schemas/vocabulary.js";
import type { ScheduleGrid } from "../../examine/schedule.js";
import type { RecordChoice } from "../../review/choice.js";
import { kmOf, type Altitude } from "../../support/altitudes.js";
import { CannotRunError } from "../../support/errors.js";
import { valuesOf, type Swept } from "../../support/swept.js";
import { remarksOf } from "../../write/schedule-grid.js";
import { scheduleCsv, scheduleRecords } from "../../write/schedule-records.js";
import { asAltitudes } from "../altitude-option.js";
import { csvOption } from "../answer.js";
import { addExamples, asNumber, asSwept } from "../options.js";
import { asOutFile, writeOutFile, type OutFile } from "../out-file.js";
import {
  addAntennaFlags,
  coefficientsFrom,
  parametersFrom,
  type AntennaFlags,
} from "../parameter-flags.js";
import { scheduleLines } from "../schedule-lines.js";
import { harmless, jsonText, print, remarkLine } from "../terminal.js";

interface Flags extends AntennaFlags, RecordChoice {
  readonly gain?: number;
  readonly pattern?: string;
  readonly bandwidth?: number;
  readonly frequency?: number;
  readonly group?: string;
  readonly elevation?: Swept;
  readonly altitude?: Altitude[];
  readonly csv?: boolean;
  readonly out?: OutFile<"xlsx" | "csv" | "json">;
  readonly plot?: OutFile<"svg">;
}

const OF_A_GROUP = ["group", "source", "notice", "origin"] as const;
const OF_AN_ANTENNA = [
  ...(["gain", "pattern", "bandwidth", "frequency"] as const),
  ...COEFFICIENTS,
  ...(["preset", "params", "patternFile", "fuselageFile", "set"] as const),
];

const TWO_FORMS =
  "Write aesim schedule --gain 37.5 --pattern S.580 --bandwidth 6 for an antenna, " +
  "or aesim schedule results --group 1 for a group that was examined.";

function refuseAny(flags: Flags, names: readonly (keyof Flags)[], why: string): void {
  const name = names.find((one) => flags[one] !== undefined);
  if (name !== undefined)
    throw new CannotRunError(`--${name.replace("File", "-file")} ${why}. ${TWO_FORMS}`);
}

async function ofAntenna(flags: Flags, grid: ScheduleGrid): Promise<ScheduleSet> {
  refuseAny(flags, OF_A_GROUP, "needs a result folder");
  const { gain, pattern, bandwidth, frequency } = flags;
  if (gain === undefined || pattern === undefined || bandwidth === undefined)
    throw new CannotRunError(`--gain, --pattern and --bandwidth are all needed. ${TWO_FORMS}`);
  const elevationsDeg = valuesOf(flags.elevation ?? 90, "elevationDeg", "the elevation");
  const lowestElevationDeg = Math.max(0, Math.min(...elevationsDeg));
  const parameters = await parametersFrom(flags, { lowestElevationDeg });
  const { schedule } = await import("../../examine/schedule.js");
  const { differingKeys } = await import("../../examine/parameters.js");
  const carrier = { bandwidthMhz: bandwidth, frequencyGhz: frequency };
  const query = { gainDbi: gain, pattern, ...coefficientsFrom(flags), ...carrier, ...grid };
  return {
    subject: "",
    parameters,
    non_default_parameters: differingKeys(parameters),
    schedules: [schedule(query, parameters)],
    remarks: [],
  };
}

async function ofGroup(folder: string, flags: Flags, grid: ScheduleGrid): Promise<ScheduleSet> {
  refuseAny(flags, OF_AN_ANTENNA, "cannot go with a result folder, whose own values are used");
  const { group, source, notice, origin } = flags;
  if (group === undefined) throw new CannotRunError(`A result folder needs --group. ${TWO_FORMS}`);
  const { scheduleGroup } = await import("../../review/schedule-group.js");
  return scheduleGroup(folder, { group, source, notice, origin, ...grid });
}

async function run(folder: string | undefined, flags: Flags): Promise<void> {
  const { elevation, altitude, out, plot } = flags;
  const grid = { elevationDeg: elevation, altitudeKm: altitude?.map(kmOf) };
  const set = await (folder === undefined ? ofAntenna(flags, grid) : ofGroup(folder, flags, grid));
  const shown = { ...set, typed: altitude ?? [] };
  if (plot !== undefined)
    await writeOutFile(plot, {
      svg: async () => (await import("../../write/plots/schedule-plot.js")).schedulePlot(shown),
    });
  if (out !== undefined)
    await writeOutFile(out, {
      xlsx: async () => (await import("../../write/workbook/schedule.js")).scheduleWorkbook(shown),
      csv: () => scheduleCsv(set),
      json: () => jsonText(scheduleRecords(set)),
    });

  if (!flags.json && !flags.csv) {
    const files = [out, plot].flatMap((file) => (file ? `Wrote ${file.path}` : []));
    print([...scheduleLines(shown), ...(files.length === 0 ? [] : ["", ...files])]);
    return;
  }
  for (const one of remarksOf(set)) process.stderr.write(`${harmless(remarkLine(one))}\n`);
  if (flags.json) process.stdout.write(jsonText(scheduleRecords(set)));
  else print([scheduleCsv(set).trimEnd()]);
}

export const scheduleCommand = new Command("schedule")
  .description("print the power table to fly by: the highest power at each altitude and elevation")
  .argument("[dir]", "a result folder, in place of an antenna and a carrier")
  .option("--gain <dbi>", "the peak gain", asNumber)
  .option("--pattern <name>", "a code, a library name, a typed name, or that of --pattern-file")
  .option("--bandwidth <mhz>", "the carrier's", asNumber)
  .option("--frequency <ghz>", "one in the band (default: its top, 29.5)", asNumber)
  .option("--group <id>", "the grp_id, in a result folder")
  .option("--source <name>", "its source, if several have that id")
  .option("--notice <id>", "its ntc_id, likewise")
  .option("--origin <name>", "its origin, likewise, for derived groups examined again")
  .option(
    "--elevation <deg>",
    "a list such as 10,20,30, or FROM:TO:STEP (default: the minimum, then each 10 up to 90)",
    asSwept,
  )
  .option(
    "--altitude <list>",
    "likewise, in km or with a unit, as in 3000ft,FL350,12 (default: those of Table 7)",
    asAltitudes,
  )
  .addOption(csvOption("value"))
  .option("--out <file>", "also write an .xlsx, .csv or .json", asOutFile("xlsx", "csv", "json"))
  .option("--plot <file.svg>", "also draw a line for each elevation", asOutFile("svg"))
  .action(run);
addAntennaFlags(scheduleCommand);
addExamples(scheduleCommand, [
  "aesim schedule --gain 37.5 --pattern S.580 --bandwidth 6 --altitude 3000ft,FL100,FL350",
  "aesim schedule --gain 36 --pattern PANEL --pattern-file PANEL=antenna.csv --bandwidth 20",
  "aesim schedule results --group 1 --altitude 1000ft:45000ft:1000ft --out schedule.xlsx",
]);
