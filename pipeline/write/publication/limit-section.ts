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

function headingOf(
  { name, table, cases }: Limits,
  antennas: string[],
  parameters: Parameters,
): string {
  const elevations = distinct(
    cases.flatMap(({ members }) =>
      members.map(({ group }) => `${elevationDegOf(group, parameters)}°`),
    ),
  );
  const elevation = parameters.elevation === "filed" ? `, elevation ${listed(elevations, 4)}` : "";
  return `${name}: ${listed(antennas, ANTENNAS_IN_HEADING)}, at ${table.frequency_ghz} GHz${elevation}`;
}

export function limitSection(
  all: readonly Limits[],
  panelsById: ReadonlyMap<string, GroundPfd>,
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
  const tables = all.map((limits, i): Block => {
    const { table, cases, anchor } = limits;
    const ground = panelsById.get(table.table_id);
    if (ground === undefined) throw new RangeError(`No group has the table ${table.table_id}`);
    const antennasOf = (group: GroupResult): string[] =>
      group.stations
        .filter((_, index) => group.binding_stations.includes(index))
        .map((station) => antennaWords(station, parameters));
    const antennas = distinct(cases.flatMap(({ group }) => antennasOf(group)));
    const groups = counted(
      cases.reduce((sum, { members }) => sum + members.length, 0),
      "group",
    );
    const numbers = cases.map(({ number }) => String(number));
    const users = `For ${groups}, in case${cases.length === 1 ? "" : "s"} ${listed(numbers, 12)}.`;
    const others =
      antennas.length > ANTENNAS_IN_HEADING ? ` Antennas: ${listed(antennas, 30)}.` : "";
    const caption = [
      strong(`Figure ${i + 1}`),
      ...prose("  P_j, and the pfd at the ground at P_j, for "),
      { text: listed(distinct(antennasOf(ground.group))) },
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
        { kind: "heading", level: 2, text: headingOf(limits, antennas, parameters), anchor },
        note(`${users}${others} In limits.csv: ${table.table_id}.`),
        {
          kind: "beside",
          table: { kind: "table", columns: COLUMNS, rows },
          figure: { plot: limitsPlot(table.rows, ground.panels, words.maskNames), caption },
        },
      ],
    };
  });
  return [opening, ...tables];
}
