import { Command } from "commander";
import type {
  EmissionResult,
  Explanation,
  GroupChoice,
  LimitTable,
  PowerRange,
  Problem,
} from "../../index.js";
import { angle, fixed } from "../../write/numbers.js";
import {
  patternWords,
  sensitivityWords,
  sourceWords,
  turningWords,
} from "../../write/result-words.js";
import { answer, outOption, type AnswerFlags } from "../answer.js";
import { asAltitudeKm } from "../altitude-option.js";
import { addExamples, asNumber } from "../options.js";
import { basisLines, columns, problemLine } from "../terminal.js";
import { answerLines, targetLines } from "../what-to-file.js";

const db = (value: number): string => fixed(value, 3);

/** The terms of P_j in the order of their columns, each with its symbol and its unit. */
const TERMS = [
  ["gamma_deg", "γ", "°"],
  ["distance_km", "D", "km"],
  ["pfd_dbw_m2", "pfd limit", "dB(W/m²)"],
  ["spreading_db", "spreading", "dB(m²)"],
  ["fuselage_db", "fuselage", "dB"],
  ["gas_db", "absorption", "dB"],
  ["gain_dbi", "gain", "dBi"],
  ["pj_dbw", "P_j", "dBW"],
] as const;

function budgetLines(
  { group, parameters, elevation_deg }: Explanation,
  table: LimitTable,
): string[] {
  const path = parameters.gasLoss
    ? `on the ${parameters.gasPath} path`
    : "in free space, with no absorption";
  const rows = table.rows.map((row, j) => [
    String(row.altitude_km),
    angle(row.delta_deg),
    ...TERMS.map(([key]) => db(row[key])),
    String(row.ref_bandwidth_mhz),
    String((group.binding_stations[j] ?? 0) + 1),
  ]);
  return [
    "",
    `Table 7 (${table.table_id}) at ${table.frequency_ghz} GHz, ${path}. At the binding angle δ:`,
    `P_j = pfd limit + spreading + fuselage + absorption - gain, with the gain at γ + ${elevation_deg}° off axis.`,
    ...columns([
      ["H", "δ", ...TERMS.map(([, symbol]) => symbol), "in", "station"],
      ["km", "°", ...TERMS.map(([, , unit]) => unit), "MHz", ""],
      ...rows,
    ]),
    ...(rows.some((row) => row[1]?.endsWith("+"))
      ? ["A δ marked + is 1e-9° above that breakpoint of the limits."]
      : []),
  ];
}

function emissionLines(
  emission: EmissionResult,
  verdict: string,
  ranges: readonly PowerRange[],
): string[] {
  const { seq_no, design_emi, pwr_ds_min, pwr_ds_max } = emission;
  const turns = sensitivityWords(emission);
  const rows = ranges.map(({ altitude_km, pj_dbw, min_dbw, max_dbw, passes }, j) => [
    String(altitude_km),
    ...[min_dbw, pj_dbw, max_dbw, pj_dbw - min_dbw, max_dbw - pj_dbw].map(db),
    db(emission.allowed_density_dbw_hz?.[j] ?? NaN),
    passes ? (emission.outcome === "pass" ? "passes" : "would pass") : "",
  ]);
  const head = [
    ["H", "P_min", "P_j", "P_max", "P_j - P_min", "P_max - P_j", "allowed"],
    ["km", "dBW", "dBW", "dBW", "dB", "dB", "dB(W/Hz)"],
  ];
  return [
    "",
    `Emission ${seq_no}: ${design_emi}, ${emission.bandwidth_mhz ?? "?"} MHz, from ${pwr_ds_min ?? "?"} to ${pwr_ds_max ?? "?"} dB(W/Hz) at the antenna's input`,
    `It ${verdict}`,
    ...(turns === null ? [] : [`It ${turns}`]),
    ...(rows.length === 0 ? [] : columns([...head, ...rows], [7])),
  ];
}

function headingLines(explanation: Explanation): string[] {
  const { source, network, status, group, finding_if_confirmed: ifConfirmed } = explanation;
  return [
    `Group ${group.grp_id} of ${network.sat_name} (notice ${network.ntc_id} in ${sourceWords(source, network)}): ${group.finding}`,
    status === "superseded" &&
      "This group is superseded: another record has replaced, dropped or suppressed it.",
    ifConfirmed !== group.finding && `If Note 2 were confirmed, it would be ${ifConfirmed}.`,
    group.fdg_reg !== undefined && `The Bureau's recorded finding is ${group.fdg_reg}.`,
  ].filter((line) => line !== false);
}

function stationLines({ group, elevation_deg }: Explanation): string[] {
  const stations = group.stations.map((one, i) => {
    const antenna = `${one.gain ?? "?"} dBi, ${patternWords(one)}${one.examined_as === null ? "" : ` (${one.examined_as})`}`;
    return `Station ${[i + 1, one.stn_name].join(" ").trim()}: class ${one.stn_cls.join(" ")}, ${antenna}`;
  });
  const lowestDeg = group.lowest_elevation_deg;
  if (lowestDeg === null) return ["", ...stations];
  const area = `Over the service area the satellite is as low as ${fixed(lowestDeg, 2)}°; P_j holds from ${elevation_deg}°.`;
  return ["", ...stations, area];
}

function testLines({ parameters: { masks, passRule } }: Explanation): string[] {
  const { table5, table6, boundaryKm } = masks;
  return [
    "",
    `P_min and P_max are the filed densities + 10 log BW, where BW in Hz is ${table5.refBandwidthMhz} MHz up to ${boundaryKm} km,`,
    `and above that the emission's own, up to ${table6.refBandwidthMhz} MHz. An emission passes where`,
    passRule === "literal"
      ? "both margins are above 0."
      : "P_j - P_min is above 0 (passRule=minimum-power).",
  ];
}

/** The reminder, under a finding, that aircraft fly by the power table and not by Table 7. */
function powerTableLines({ group, table, problems, elevation_deg }: Explanation): string[] {
  if (table === null) return [];
  const lobe = problems.some(({ code }) => code === "far-lobe")
    ? ", and this antenna has a far lobe"
    : "";
  return [
    "",
    `This is for ${elevation_deg}° of elevation and the azimuth of the beam${lobe}. A pass is not compliance at every altitude.`,
    `Fly by the power table, which aesim schedule gives for group ${group.grp_id}.`,
  ];
}

/** The warnings and the finding, and then either the answer to the question or every term behind it. */
function explanationLines(explanation: Explanation, changed: readonly string[]): string[] {
  const { group, table, ranges, problems, warnings, parameters, target } = explanation;
  const chosen = explanation.verdicts.flatMap((verdict) => {
    const emission = group.emissions[verdict.index];
    return emission === undefined ? [] : { ...verdict, emission };
  });
  const lineOf = (problem: Problem): string =>
    problemLine(problem) + (problem.grp_ids ? ` This holds for group ${group.grp_id}.` : "");
  const answer =
    target === null
      ? [
          ...chosen.map(({ seq_no, words }) => `  Emission ${seq_no} ${words}`),
          ...(group.derived_grp_id === null
            ? []
            : [`Its passing emissions form the derived group ${group.derived_grp_id}.`]),
        ]
      : [
          ...targetLines(target, explanation),
          ...chosen.flatMap((one) => answerLines(one.emission, one.what_to_file, explanation)),
        ];
  const terms = (): string[] => [
    ...stationLines(explanation),
    ...(table === null ? [] : [...budgetLines(explanation, table), ...testLines(explanation)]),
    ...chosen.flatMap(({ emission, words, index }) =>
      emissionLines(emission, words, ranges[index] ?? []),
    ),
  ];
  const others = problems.filter((one) => !warnings.some((said) => said.problems.includes(one)));
  return [
    ...warnings.flatMap(({ why, problems: own }) => [
      turningWords(why),
      ...own.map((one) => `  ${lineOf(one)}`),
      "",
    ]),
    ...headingLines(explanation),
    ...answer,
    ...powerTableLines(explanation),
    ...basisLines(parameters, changed),
    ...(target === null ? terms() : []),
    ...(others.length === 0 ? [] : ["", ...others.map(lineOf)]),
  ];
}

interface Flags extends Omit<GroupChoice, "altitudeKm" | "marginDb">, AnswerFlags {
  readonly altitude?: number;
  readonly margin?: number;
}

async function run(folder: string, flags: Flags): Promise<void> {
  const { altitude, margin, json, out, ...choice } = flags;
  const { explain } = await import("../../index.js");
  const explanation = await explain(folder, { ...choice, altitudeKm: altitude, marginDb: margin });
  const { differingKeys } = await import("../../examine/parameters.js");
  const words = (): string[] =>
    explanationLines(explanation, differingKeys(explanation.parameters));
  await answer({ json, out }, { json: explanation, words });
}

export const explainCommand = new Command("explain")
  .description("show why a group has its finding, and what to file in order to pass")
  .argument("<dir>", "a result folder")
  .requiredOption("--group <id>", "the grp_id")
  .option("--emission <n>", "only the emission with this seq_no")
  .option(
    "--altitude <km>",
    "say what to file in order to pass from this altitude, such as 6, 10000ft or FL200",
    asAltitudeKm,
  )
  .option("--margin <db>", "likewise, with this much to spare (default: 0)", asNumber)
  .option("--source <name>", "its source, if several have that id")
  .option("--notice <id>", "its ntc_id, likewise")
  .option("--origin <name>", "its origin, likewise, for derived groups examined again")
  .option("--json", "print JSON, for programs")
  .addOption(outOption("json"))
  .action(run);
addExamples(explainCommand, [
  "aesim explain results --group 1",
  "aesim explain results --group 1 --emission 2 --altitude 6 --margin 1",
  "aesim explain results --group 1 --source drafts/a.mdb",
]);
