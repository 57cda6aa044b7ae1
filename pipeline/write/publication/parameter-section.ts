import type {
  FuselageRow,
  GainPoint,
  Mask,
  ParameterKey,
  RelativeGainPoint,
  ScanCut,
} from "../../../schemas/parameters.js";
import type { NetworkResult } from "../../../schemas/result.js";
import { fuselageLossDb } from "../../itu/s2158-tables.js";
import { distinct, listsBy } from "../../support/lists.js";
import { counted, listed } from "../../support/text.js";
import { typeset } from "../numbers.js";
import { ruleWords } from "../rule-words.js";
import { note, prose, strong, type Block, type Text } from "./document.js";
import { gainTableOf, testWords } from "./items.js";

/** A longer table is described, and left to result.json. */
const ROWS_SPELT_OUT = 12;
const FUSELAGE_SHOWN_DEG = [0, 5, 10, 20, 30, 45, 60, 90];

const short = (value: number): string => typeset(String(Number(value.toPrecision(6))));

const term = (factor: number, of: string): string =>
  factor === 0 ? "" : ` ${factor < 0 ? "−" : "+"} ${short(Math.abs(factor))} ${of}`;

function maskWords({ refBandwidthMhz, rows }: Mask): string {
  const steps = rows
    .slice(0, ROWS_SPELT_OUT)
    .map(
      ({ baseDbwM2, dbPerDecade, dbPerDeg = 0, upToDeg }) =>
        `${short(baseDbwM2)}${term(dbPerDecade, "log δ")}${term(dbPerDeg, "δ")} up to ${upToDeg}°`,
    );
  if (rows.length > steps.length)
    steps.push(`and ${counted(rows.length - steps.length, "more row")}, in result.json`);
  return `in dB(W/m²) in ${refBandwidthMhz} MHz: ${steps.join("; ")}`;
}

function fuselageWords(rows: readonly FuselageRow[]): string {
  if (rows.length <= ROWS_SPELT_OUT) {
    const steps = rows.map(
      (row) => `${short(row.baseDb)}${term(row.dbPerDeg, "γ")} up to ${row.upToDeg}°`,
    );
    return `the user's table, in dB: ${steps.join("; ")}`;
  }
  const losses = FUSELAGE_SHOWN_DEG.map(
    (deg) => `${short(Number(fuselageLossDb(rows, deg).toFixed(2)))} at ${deg}°`,
  );
  return `the user's table of ${rows.length} rows, in result.json. In dB: ${losses.join(", ")}`;
}

function pointsWords(points: readonly (GainPoint | RelativeGainPoint)[]): string {
  const peakDb = points.reduce(
    (db, one) => Math.max(db, "gainDbi" in one ? one.gainDbi : one.gainDb),
    -Infinity,
  );
  const unit = points.some((one) => "gainDbi" in one) ? "dBi" : "dB";
  return `${points.length} points from ${points[0]?.offAxisDeg ?? ""}° to ${points.at(-1)?.offAxisDeg ?? ""}°, peak ${short(peakDb)} ${unit}`;
}

function cutsWords(cuts: readonly ScanCut[]): string {
  const elevations = cuts.map((cut) => `${cut.elevationDeg}°`);
  return `cuts at ${listed(elevations, 12)} of elevation`;
}

/** Each gain table that was used, in brief, and the names of the others. */
function gainTableWords<Table>(
  byName: Readonly<Record<string, Table>>,
  wordsOf: (table: Table) => string,
  { groups, parameters }: NetworkResult,
): string {
  const tables = Object.entries(byName);
  if (tables.length === 0) return "none";
  const uses = listsBy(
    groups.flatMap(({ stations }) => distinct(stations.map((one) => gainTableOf(one, parameters)))),
    (name) => name,
  );
  const used = tables.flatMap(([name, table]) => {
    const count = uses.get(name)?.length;
    if (count === undefined) return [];
    return `${name}, used for ${counted(count, "group")}: ${wordsOf(table)}, in result.json.`;
  });
  const unused = tables.flatMap(([name]) => (uses.has(name) ? [] : name));
  return [...used, ...(unused.length === 0 ? [] : [`Not used: ${listed(unused, 10)}.`])].join("\n");
}

/** What each parameter means, and its value in words. A table that was replaced is spelt out. */
function parameterWords(result: NetworkResult): Record<ParameterKey, [string, Text]> {
  const { parameters: p, non_default_parameters: changed } = result;
  const { masks, rules } = p;
  const { subtitle, maskNames } = ruleWords(p);
  const orbit = rules.orbit === "any" ? "any orbit" : `${rules.orbit} networks`;
  return {
    rules: ["Rules", `${subtitle}; ${orbit}; class ${rules.classes.join(" or ")}`],
    masks: [
      "pfd limits",
      changed.includes("masks")
        ? `${maskNames.table5}, ${maskWords(masks.table5)}.\n${maskNames.table6}, ${maskWords(masks.table6)}.`
        : `${maskNames.table5} up to and at ${masks.boundaryKm} km, ${maskNames.table6} above`,
    ],
    minElevationDeg: ["Minimum elevation ε", `${p.minElevationDeg}°`],
    elevation: [
      "Elevation of a group",
      p.elevation === "filed"
        ? "filed: its own, and ε where none is filed"
        : "fixed: ε for every group",
    ],
    earthRadiusKm: ["Earth radius", `${p.earthRadiusKm} km`],
    angleStepDeg: [
      "Arrival angles",
      `every ${p.angleStepDeg}°, and both sides of each breakpoint of the limits`,
    ],
    altitudesKm: ["Altitudes", `${p.altitudesKm.join(", ")} km`],
    frequencyGhz: [
      "Frequency",
      p.frequencyGhz === null
        ? `each group's ${rules.frequency} assignment in the band`
        : `${p.frequencyGhz} GHz for every group`,
    ],
    gasLoss: [
      "Absorption",
      p.gasLoss ? "P.676-13, line by line, in the air of P.835" : "none: free space",
    ],
    gasPath: [
      "Path of absorption",
      p.gasLoss ? p.gasPath : `${p.gasPath}, of no effect in free space`,
    ],
    s580: [
      "S.580 below D/λ = 50",
      p.s580 === "bureau"
        ? "bureau: the extension in the Bureau's pattern library"
        : "envelope: the side lobes of a large antenna",
    ],
    antennaEfficiency: ["Antenna efficiency", String(p.antennaEfficiency)],
    passRule: ["Test", prose(`${p.passRule}: ${testWords(p)}`)],
    singleEmission: [
      "Note 2",
      p.singleEmission === "assume"
        ? "assume: taken as confirmed for every group"
        : "as-filed: only where confirmed",
    ],
    fuselage: [
      "Fuselage loss",
      changed.includes("fuselage") ? fuselageWords(p.fuselage) : "Table 4 of the Recommendation",
    ],
    patterns: ["Gain tables", gainTableWords(p.patterns, pointsWords, result)],
    relativePatterns: [
      "Tables relative to the gain",
      gainTableWords(p.relativePatterns, pointsWords, result),
    ],
    scanPatterns: ["Tables by scan angle", gainTableWords(p.scanPatterns, cutsWords, result)],
  };
}

export function parameterSection(result: NetworkResult): Block[] {
  const changed = result.non_default_parameters;
  const rows = Object.entries(parameterWords(result)).map(([key, [meaning, value]]) => [
    meaning,
    key,
    value,
    changed.includes(key) ? [strong("changed")] : "default",
  ]);
  const columns = [
    { title: "Subject", weight: 21 },
    { title: "Parameter", weight: 15 },
    { title: "Value", weight: 55 },
    { title: "Setting", weight: 9 },
  ];
  const code = ruleWords(result.parameters).unfavourableCode;
  const readings = prose(
    "Where a group has several stations to examine, the lowest P_j counts at each altitude. An " +
      "emission that is not examined is left out of a derived group, like one that fails." +
      (code &&
        ` The code ${code} is formed by analogy with the Bureau's codes, and is not one of them.`),
  );
  return [
    { kind: "together", blocks: [{ kind: "table", columns, rows }, note(readings)] },
    {
      kind: "table",
      columns: [
        { title: "Input", weight: 28 },
        { title: "Bytes", weight: 11 },
        { title: "SHA-256", weight: 61 },
      ],
      rows: result.inputs.map((input) => [input.file, String(input.size_bytes), input.sha256]),
    },
  ];
}
