import type { GroundPfd } from "../../../schemas/curves.js";
import type { Parameters } from "../../../schemas/parameters.js";
import type { GroupResult } from "../../../schemas/result.js";
import { elevationDegOf } from "../../itu/rules.js";
import { counted } from "../../support/text.js";
import { angle, fixed, typeset } from "../numbers.js";
import { limitsPlot } from "../plots/limits-plot.js";
import type { RuleWords } from "../rule-words.js";
import type { Limits } from "./cases.js";
import { distinct, listed, note, prose, strong, type Block, type Column } from "./document.js";
import { antennaWords } from "./items.js";

const COLUMNS: readonly Column[] = [
  { title: prose("H_j\nAltitude\n(km)"), weight: 35, align: "right" },
  { title: prose("P_j\nMax. power\n(dB(W/BW))"), weight: 49, align: "right" },
  { title: "BW\n(MHz)", weight: 29, align: "right" },
  { title: "Binds\nat δ (°)", weight: 32, align: "right" },
];

const ANTENNAS_IN_HEADING = 2;

/** Where each group has its own elevation, tables differ by that too. */
function elevationWords(groups: readonly GroupResult[], parameters: Parameters): string {
  if (parameters.elevation !== "filed") return "";
  const elevations = distinct(groups.map((group) => `${elevationDegOf(group, parameters)}°`));
  return `, elevation ${listed(elevations, 4)}`;
}

function antennasOf({ stations, binding_stations }: GroupResult, parameters: Parameters): string[] {
  const binding = stations.filter((_, index) => binding_stations.includes(index));
  return distinct(binding.map((station) => antennaWords(station, parameters)));
}

function limitBlock(
  { name, anchor, table, cases }: Limits,
  figure: { number: number; ground: GroundPfd },
  parameters: Parameters,
  { maskNames }: RuleWords,
): Block {
  const groups = cases.flatMap(({ members }) => members.map(({ group }) => group));
  const antennas = distinct(cases.flatMap(({ group }) => antennasOf(group, parameters)));
  const heading =
    `${name}: ${listed(antennas, ANTENNAS_IN_HEADING)}, at ${table.frequency_ghz} GHz` +
    elevationWords(groups, parameters);
  const numbers = listed(
    cases.map(({ number }) => String(number)),
    12,
  );
  const about = [
    `For ${counted(groups.length, "group")}, in case${cases.length === 1 ? "" : "s"} ${numbers}.`,
    ...(antennas.length > ANTENNAS_IN_HEADING ? [`Antennas: ${listed(antennas, 30)}.`] : []),
    `In limits.csv: ${table.table_id}.`,
  ];

  const { group: plotted, panels } = figure.ground;
  const caption = [
    strong(`Figure ${figure.number}`),
    ...prose("  P_j, and the pfd at the ground at P_j, for "),
    {
      text:
        listed(antennasOf(plotted, parameters), ANTENNAS_IN_HEADING) +
        elevationWords([plotted], parameters),
    },
  ];
  const rows = table.rows.map((row) => [
    String(row.altitude_km),
    [strong(typeset(fixed(row.pj_dbw, 2)))],
    String(row.ref_bandwidth_mhz),
    angle(row.delta_deg),
  ]);
  return {
    kind: "together",
    blocks: [
      { kind: "heading", level: 2, text: heading, anchor },
      note(about.join(" ")),
      {
        kind: "beside",
        table: { kind: "table", columns: COLUMNS, rows },
        figure: { plot: limitsPlot(table.rows, panels, maskNames), caption },
      },
    ],
  };
}

export function limitSection(
  all: readonly Limits[],
  groundPfd: ReadonlyMap<string, GroundPfd>,
  parameters: Parameters,
  words: RuleWords,
): Block[] {
  if (all.length === 0) return [note("None could be computed: see the problems.")];
  const opening = note(
    prose(
      "P_j is the highest power in the reference bandwidth BW that meets the limits at every " +
        "arrival angle δ, with the antenna at its minimum elevation. It binds at the angle where " +
        "the pfd touches the limit, which a dot marks. A + means just above that angle.",
    ),
  );
  const tables = all.map((limits, i) => {
    const ground = groundPfd.get(limits.table.table_id);
    if (ground === undefined) throw new RangeError(`No group has ${limits.name}`);
    return limitBlock(limits, { number: i + 1, ground }, parameters, words);
  });
  return [opening, ...tables];
}
