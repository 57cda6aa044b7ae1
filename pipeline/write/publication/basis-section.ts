import type { Mask, Parameters } from "../../../schemas/parameters.js";
import type { ProblemCode } from "../../../schemas/problem.js";
import type { NetworkResult } from "../../../schemas/result.js";
import { NONE, note, prose, strong, type Block, type Text } from "./document.js";

const signed = (value: number): string => `${value < 0 ? "−" : "+"} ${Math.abs(value)}`;

function maskWords({ refBandwidthMhz, rows }: Mask): string {
  const steps = rows.map(
    (row) =>
      `${row.baseDbwM2}${row.dbPerDecade === 0 ? "" : ` ${signed(row.dbPerDecade)} log δ`} up to ${row.upToDeg}°`,
  );
  return `dB(W/m²) in ${refBandwidthMhz} MHz: ${steps.join("; ")}`;
}

/** What each parameter means, and its value in words. A table that was replaced is spelt out. */
function parameterWords(
  p: Parameters,
  changed: readonly string[],
): Partial<Record<keyof Parameters, [string, Text]>> {
  const fuselage = p.fuselage.map(
    (row) => `${row.baseDb} ${signed(row.dbPerDeg)} γ up to ${row.upToDeg}°`,
  );
  const masks = `Up to ${p.masks.boundaryKm} km, ${maskWords(p.masks.table5)}.\nAbove, ${maskWords(p.masks.table6)}.`;
  const tables = Object.entries(p.patterns).map(
    ([name, points]) => `${name} (${points.length} points, in result.json)`,
  );
  return {
    minElevationDeg: ["Minimum elevation ε", `${p.minElevationDeg}°`],
    earthRadiusKm: ["Earth radius", `${p.earthRadiusKm} km`],
    angleStepDeg: [
      "Arrival angles",
      `every ${p.angleStepDeg}°, and both sides of each breakpoint of the limits`,
    ],
    altitudesKm: ["Altitudes", `${p.altitudesKm.join(", ")} km`],
    frequencyGhz: [
      "Frequency",
      p.frequencyGhz === null
        ? "each group's highest assignment in the band"
        : `${p.frequencyGhz} GHz for every group`,
    ],
    gasPath: ["Absorption (P.676-13, P.835)", `line by line, on the ${p.gasPath} path`],
    s580: [
      "S.580 below D/λ = 50",
      p.s580 === "bureau"
        ? "bureau: the extension in the Bureau's pattern library"
        : "envelope: the side lobes of a large antenna",
    ],
    antennaEfficiency: ["Antenna efficiency", String(p.antennaEfficiency)],
    passRule: [
      "Test",
      prose(
        p.passRule === "literal" ? "literal: P_max > P_j > P_min" : "minimum-power: P_j > P_min",
      ),
    ],
    singleEmission: [
      "Note 2",
      p.singleEmission === "assume"
        ? "assume: taken as confirmed for every group"
        : "as-filed: only where confirmed",
    ],
    fuselage: [
      "Fuselage loss",
      changed.includes("fuselage") ? prose(`dB: ${fuselage.join("; ")}`) : "Table 4",
    ],
    masks: [
      "pfd limits",
      changed.includes("masks") ? prose(masks) : "Table 5 up to and at 3 km, Table 6 above",
    ],
    patterns: ["Gain tables", tables.join("; ") || "none"],
  };
}

export function parameterSection(result: NetworkResult, heading: Block): Block[] {
  const changed = result.non_default_parameters;
  const rows = Object.entries(parameterWords(result.parameters, changed)).map(
    ([key, [meaning, value]]) => [
      meaning,
      key,
      value,
      changed.includes(key) ? [strong("changed")] : "default",
    ],
  );
  const columns = [
    { title: "Subject", weight: 23 },
    { title: "Parameter", weight: 17 },
    { title: "Value", weight: 50 },
    { title: "Setting", weight: 10 },
  ];
  const readings = note(
    prose(
      "Where a group has several UO stations, the lowest P_j counts at each altitude. An emission " +
        "that is not examined is left out of a derived group, like one that fails. The code X/RS169 " +
        "is formed by analogy with the Bureau's codes, and is not one of them.",
    ),
  );
  return [
    { kind: "together", blocks: [heading, { kind: "table", columns, rows }, readings] },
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

/** Each group already says these, emission by emission. */
const SAID_WITH_THE_GROUP: readonly ProblemCode[] = [
  "could-meet-limits",
  "single-emission-unconfirmed",
];

export function problemSection({ problems }: NetworkResult, heading: Block): Block[] {
  const rows = problems
    .filter(({ code }) => !SAID_WITH_THE_GROUP.includes(code))
    .map((one) => [
      [strong(one.severity), { text: `\n${one.code}` }],
      one.location || NONE,
      one.message,
    ]);
  const columns = [
    { title: "Problem", weight: 20 },
    { title: "Place", weight: 17 },
    { title: "Cause and remedy", weight: 63 },
  ];
  return rows.length === 0
    ? []
    : [{ kind: "together", blocks: [heading, { kind: "table", columns, rows }] }];
}
