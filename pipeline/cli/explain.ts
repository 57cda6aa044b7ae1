import type { Command } from "commander";
import type { EmissionResult, Explanation, GroupChoice, LimitTable, PowerRange } from "../index.js";
import { angle, fixed } from "../write/numbers.js";
import { patternWords, reasonWords, sensitivityWords } from "../write/wording.js";
import { examples } from "./options.js";
import { columns, print, printJson, problemLine } from "./terminal.js";

const db = (value: number): string => fixed(value, 3);

function budgetLines({ group, parameters }: Explanation, table: LimitTable): string[] {
  const rows = table.rows.map((row, j) => [
    String(row.altitude_km),
    angle(row.delta_deg),
    ...[
      row.gamma_deg,
      row.distance_km,
      row.pfd_dbw_m2,
      row.spreading_db,
      row.fuselage_db,
      row.gas_db,
      row.gain_dbi,
      row.pj_dbw,
    ].map(db),
    String(row.ref_bandwidth_mhz),
    String((group.binding_stations[j] ?? 0) + 1),
  ]);
  return [
    "",
    `Table 7 (${table.table_id}) at ${table.frequency_ghz} GHz, on the ${parameters.gasPath} path. At the binding angle δ:`,
    `P_j = pfd limit + spreading + fuselage + absorption - gain, with the gain at γ + ${parameters.minElevationDeg}° off axis.`,
    ...columns([
      [
        "H",
        "δ",
        "γ",
        "D",
        "pfd limit",
        "spreading",
        "fuselage",
        "absorption",
        "gain",
        "P_j",
        "in",
        "station",
      ],
      ["km", "°", "°", "km", "dB(W/m²)", "dB(m²)", "dB", "dB", "dBi", "dBW", "MHz", ""],
      ...rows,
    ]),
    ...(rows.some((row) => row[1]?.endsWith("+"))
      ? ["A δ marked + is 1e-9° above that breakpoint of the limits."]
      : []),
  ];
}

function emissionLines(emission: EmissionResult, ranges: readonly PowerRange[]): string[] {
  const { seq_no, design_emi, pwr_ds_min, pwr_ds_max } = emission;
  const turns = sensitivityWords(emission);
  const rows = ranges.map(({ altitude_km, pj_dbw, min_dbw, max_dbw, passes }, j) => [
    String(altitude_km),
    ...[
      min_dbw,
      pj_dbw,
      max_dbw,
      pj_dbw - min_dbw,
      max_dbw - pj_dbw,
      emission.allowed_density_dbw_hz?.[j] ?? NaN,
    ].map(db),
    passes ? (emission.outcome === "pass" ? "passes" : "would pass") : "",
  ]);
  const head = [
    ["H", "P_min", "P_j", "P_max", "P_j - P_min", "P_max - P_j", "allowed"],
    ["km", "dBW", "dBW", "dBW", "dB", "dB", "dB(W/Hz)"],
  ];
  return [
    "",
    `Emission ${seq_no}: ${design_emi}, ${emission.bandwidth_mhz ?? "?"} MHz, from ${pwr_ds_min ?? "?"} to ${pwr_ds_max ?? "?"} dB(W/Hz)`,
    `It ${reasonWords(emission) ?? `passes, first at ${emission.lowest_altitude_km ?? ""} km.`}`,
    ...(turns === null ? [] : [`It ${turns}`]),
    ...(rows.length === 0 ? [] : columns([...head, ...rows], [7])),
  ];
}

function explanationLines(explanation: Explanation): string[] {
  const { source, network, group, table, ranges, problems, parameters } = explanation;
  const stations = group.stations.map((one, i) => {
    const antenna = `${one.gain ?? "?"} dBi, ${patternWords(one)}${one.examined_as === null ? "" : ` (${one.examined_as})`}`;
    return `Station ${[i + 1, one.stn_name].join(" ").trim()}: class ${one.stn_cls.join(" ")}, ${antenna}`;
  });
  const lowestDeg = group.lowest_elevation_deg;
  const { table5, table6, boundaryKm } = parameters.masks;
  const test = [
    "",
    `P_min and P_max are the filed densities + 10 log BW, where BW in Hz is ${table5.refBandwidthMhz} MHz up to ${boundaryKm} km,`,
    `and above that the emission's own, up to ${table6.refBandwidthMhz} MHz. An emission passes where`,
    parameters.passRule === "literal"
      ? "both margins are above 0."
      : "P_j - P_min is above 0 (passRule=minimum-power).",
  ];
  return [
    `Group ${group.grp_id} of ${network.sat_name} (notice ${network.ntc_id} in ${source}): ${group.finding}`,
    ...(group.derived_grp_id === null
      ? []
      : [`Its passing emissions form the derived group ${group.derived_grp_id}.`]),
    ...stations,
    ...(lowestDeg === null
      ? []
      : [
          `Over the service area the satellite is as low as ${fixed(lowestDeg, 2)}°; P_j holds from ${parameters.minElevationDeg}°.`,
        ]),
    ...(table === null ? [] : [...budgetLines(explanation, table), ...test]),
    ...group.emissions.flatMap((emission, i) => emissionLines(emission, ranges[i] ?? [])),
    ...(problems.length === 0 ? [] : ["", ...problems.map(problemLine)]),
  ];
}

async function run(folder: string, flags: GroupChoice & { json?: boolean }): Promise<void> {
  const explanation = await (await import("../index.js")).explain(folder, flags);
  if (flags.json) printJson(explanation);
  else print(explanationLines(explanation));
}

export function addExplain(program: Command): void {
  program
    .command("explain")
    .description("show every term that leads to a group's finding")
    .argument("<dir>", "a result folder")
    .requiredOption("--group <id>", "the grp_id")
    .option("--source <name>", "its source, if several have that id")
    .option("--notice <id>", "its ntc_id, likewise")
    .option("--origin <name>", "its origin, likewise, for derived groups examined again")
    .option("--json", "print JSON, for programs")
    .addHelpText(
      "after",
      examples(
        "aesim explain results --group 1",
        "aesim explain results --group 1 --source drafts/a.mdb",
      ),
    )
    .action(run);
}
