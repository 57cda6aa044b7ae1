import { Command } from "commander";
import type { SweepPoint, Swept } from "../../index.js";
import { CannotRunError } from "../../support/errors.js";
import { listsBy } from "../../support/lists.js";
import { fixed } from "../../write/numbers.js";
import { answer, csvOption, outOption, type AnswerFlags } from "../answer.js";
import { addExamples, asSwept } from "../options.js";
import { writeOutFile } from "../out-file.js";
import {
  addAntennaFlags,
  coefficientsFrom,
  parametersFrom,
  type AntennaFlags,
} from "../parameter-flags.js";
import { basisLines, columns, harmless, remarkLine } from "../terminal.js";

interface Flags extends AntennaFlags, AnswerFlags<"csv" | "json"> {
  readonly gain: Swept;
  readonly pattern: string;
  readonly elevation?: Swept;
  readonly frequency?: Swept;
  readonly plot?: string;
}

function csvLines(points: readonly SweepPoint[]): string[] {
  const lines = points.flatMap(({ gain_dbi, elevation_deg, frequency_ghz, rows }) =>
    rows.map(({ altitude_km, pj_dbw }) =>
      [gain_dbi, elevation_deg, frequency_ghz, altitude_km, fixed(pj_dbw, 3)].join(),
    ),
  );
  return ["gain_dbi,elevation_deg,frequency_ghz,altitude_km,pj_dbw", ...lines];
}

function tableLines(points: readonly SweepPoint[]): string[] {
  const rows = points[0]?.rows ?? [];
  return columns([
    ["Gain", "Elev.", "Freq.", ...rows.map((row) => `${row.altitude_km} km`)],
    ["dBi", "°", "GHz", ...rows.map((row) => `${row.ref_bandwidth_mhz} MHz`)],
    ...points.map((point) => [
      ...[point.gain_dbi, point.elevation_deg, point.frequency_ghz].map(String),
      ...point.rows.map((row) => fixed(row.pj_dbw, 2)),
    ]),
  ]);
}

async function run(flags: Flags): Promise<void> {
  const { gain, pattern, elevation, frequency, plot } = flags;
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new CannotRunError(`--plot ${plot} must end in .svg.`);
  const parameters = await parametersFrom(flags);
  const swept = { gainDbi: gain, elevationDeg: elevation, frequencyGhz: frequency };
  const query = { ...swept, pattern, ...coefficientsFrom(flags) };
  const points = (await import("../../index.js")).sweep(query, parameters);
  const title = `P_j for ${pattern} (${points[0]?.examined_as ?? ""})`;
  if (plot !== undefined) {
    const { sweepPlot } = await import("../../write/plots/sweep-panels.js");
    await writeOutFile({ path: plot, format: "svg" }, { svg: () => sweepPlot(title, points) });
  }

  // The points repeat their warnings with other figures, so one of each kind is shown.
  const kinds = listsBy(
    points.flatMap(({ remarks }) => remarks),
    ({ code, field }) => `${code} ${field}`,
  );
  const warnings = [...kinds.values()].flatMap((same) => same.slice(0, 1).map(remarkLine));
  if (flags.csv) for (const line of warnings) process.stderr.write(`${harmless(line)}\n`);
  const { differingKeys } = await import("../../examine/parameters.js");
  await answer(flags, {
    json: points,
    csv: () => csvLines(points),
    words: () => [
      `${title}, in dBW in the reference bandwidth, at each altitude`,
      ...basisLines(parameters, differingKeys(parameters)),
      ...tableLines(points),
      ...warnings,
      ...(plot === undefined ? [] : [`The plot is in ${plot}`]),
    ],
  });
}

export const sweepCommand = new Command("sweep")
  .description("print P_j over ranges of gain, elevation and frequency")
  .requiredOption("--gain <dbi>", "a value, a list such as 33,36,39, or FROM:TO:STEP", asSwept)
  .requiredOption("--pattern <name>", "a code, a library name or a typed name")
  .option("--elevation <deg>", "likewise, the minimum elevation (default: 10)", asSwept)
  .option("--frequency <ghz>", "likewise (default: the top of the band, 29.5)", asSwept)
  .addOption(csvOption("altitude"))
  .addOption(outOption("csv", "json"))
  .option("--plot <file.svg>", "also draw P_j against the swept value")
  .action(run);
addAntennaFlags(sweepCommand);
addExamples(sweepCommand, [
  "aesim sweep --gain 30:45:0.5 --pattern S.580 --plot gain.svg",
  "aesim sweep --gain 30:45:0.5 --elevation 5:40:5 --frequency 29.5 --pattern S.580 --out sweep.csv",
]);
