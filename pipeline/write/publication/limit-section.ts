import type { GroundPfd } from "../../../schemas/curves.js";
import { worstLobe } from "../../../schemas/far-lobe.js";
import type { Parameters } from "../../../schemas/parameters.js";
import type { GroupResult, LimitRow, NetworkResult } from "../../../schemas/result.js";
import { elevationDegOf } from "../../itu/rules.js";
import { bandwidthDbHz, roundedDownDb } from "../../itu/s2158-power.js";
import { fuselageLossDb } from "../../itu/s2158-tables.js";
import { counted, idWords, listed } from "../../support/text.js";
import { distinct } from "../../support/lists.js";
import { angle, downTo, fixed, typeset } from "../numbers.js";
import { lowestPeakGainDbi } from "../peak-gain.js";
import { limitsPlot } from "../plots/limits-plot.js";
import { farLobeWords } from "../result-words.js";
import { changedWords, ruleWords } from "../rule-words.js";
import type { Limits } from "./cases.js";
import { note, prose, strong, type Block, type Column } from "./document.js";
import { antennaWords } from "./items.js";

const COLUMNS: readonly Column[] = [
  { title: prose("H_j\nAltitude\n(km)"), weight: 35, align: "right" },
  { title: prose("P_j\nMax. power\n(dB(W/BW))"), weight: 49, align: "right" },
  { title: "BW\n(MHz)", weight: 29, align: "right" },
  { title: "Binds\nat δ (°)", weight: 32, align: "right" },
  { title: "Highest\ndensity\ndB(W/Hz)", weight: 41, align: "right" },
  { title: "e.i.r.p.\ndensity\ndB(W/Hz)", weight: 41, align: "right" },
];

const ANTENNAS_IN_HEADING = 2;

const elevationsOf = (groups: readonly GroupResult[], parameters: Parameters): string[] =>
  distinct(groups.map((group) => `${elevationDegOf(group, parameters)}°`));

/** Where each group has its own elevation, tables differ by that too. */
function elevationWords(groups: readonly GroupResult[], parameters: Parameters): string {
  if (parameters.elevation !== "filed") return "";
  return `, elevation ${listed(elevationsOf(groups, parameters), 4)}`;
}

function antennasOf({ stations, binding_stations }: GroupResult, parameters: Parameters): string[] {
  const binding = stations.filter((_, index) => binding_stations.includes(index));
  return distinct(binding.map((station) => antennaWords(station, parameters)));
}

/** The carrier and the peak gain whose densities hold for every emission and station of a table. */
function densitiesOf(
  { table, cases }: Limits,
  parameters: Parameters,
): { words: string; cellsAt: (row: LimitRow) => string[] } {
  const groups = cases.flatMap((one) => one.groups);
  const peakDbi = lowestPeakGainDbi(groups, parameters);
  const referenceMhz = Math.max(...table.rows.map((row) => row.ref_bandwidth_mhz));
  const widestMhz = cases
    .flatMap(({ group }) => group.emissions)
    .reduce((mhz, one) => Math.max(mhz, one.bandwidth_mhz ?? Infinity), 0);
  const isNarrow = widestMhz > 0 && widestMhz < referenceMhz;
  const elevations = elevationsOf(groups, parameters);
  const carrier = isNarrow
    ? `${widestMhz} MHz alone in ${referenceMhz} MHz (Note 2)`
    : `${referenceMhz} MHz or more`;
  return {
    words: `Densities for ${carrier}, ${peakDbi} dBi and ${listed(elevations, 4)} of elevation.`,
    cellsAt: ({ altitude_km, pj_dbw }) => {
      const dbwHz =
        pj_dbw - bandwidthDbHz(parameters.masks, altitude_km, isNarrow ? widestMhz : referenceMhz);
      return [dbwHz, dbwHz + peakDbi].map((db) => typeset(fixed(downTo(roundedDownDb(db), 2), 2)));
    },
  };
}

/** The parameters that move P_j, and that no other words at a Table 7 name. */
const READINGS = [
  "gasLoss",
  "gasPath",
  "s580",
  "antennaEfficiency",
  "earthRadiusKm",
  "angleStepDeg",
];

/** What a Table 7 rests on. Each repeats it, because one may be attached to a licence alone. */
function basisWords({ parameters, non_default_parameters: changed }: NetworkResult): string {
  const lossDb = (gammaDeg: number): string =>
    typeset(fixed(fuselageLossDb(parameters.fuselage, gammaDeg), 1));
  const fuselage = changed.includes("fuselage")
    ? `the user's fuselage loss (${lossDb(0)} dB at the horizon, ${lossDb(90)} dB straight down)`
    : "the fuselage loss of its Table 4";
  const moved = changed.filter((key) => READINGS.includes(key));
  return `Under ${ruleWords(parameters).limits}, by Rec. ITU-R S.2158-0 with ${listed([fuselage, ...changedWords(parameters, moved)])}, in level flight and the beam's azimuth.`;
}

/** The warning on a far lobe. It names the groups only if others have that table and no lobe. */
function farLobeNote({ cases }: Limits): Block[] {
  const lobed = cases.filter(({ farLobe }) => farLobe !== null);
  const worst = worstLobe(lobed.map(({ farLobe }) => farLobe));
  if (worst === null) return [];
  const ids = lobed.flatMap(({ groups }) => groups.map(({ grp_id }) => grp_id));
  const whose = ` This concerns ${idWords("group", ids, 12)}.`;
  return [note([strong(farLobeWords(worst)), { text: lobed.length < cases.length ? whose : "" }])];
}

function limitBlock(
  limits: Limits,
  number: number,
  ground: GroundPfd,
  result: NetworkResult,
): Block {
  const { parameters } = result;
  const { name, anchor, table, cases } = limits;
  const groups = cases.flatMap((one) => one.groups);
  const antennas = distinct(cases.flatMap(({ group }) => antennasOf(group, parameters)));
  const heading =
    `${name}: ${listed(antennas, ANTENNAS_IN_HEADING)}, at ${table.frequency_ghz} GHz` +
    elevationWords(groups, parameters);
  const numbers = cases.map((one) => String(one.number));
  const densities = densitiesOf(limits, parameters);
  const about = [
    `For ${counted(groups.length, "group")}, in ${idWords("case", numbers, 12)}.`,
    ...(antennas.length > ANTENNAS_IN_HEADING ? [`Antennas: ${listed(antennas, 30)}.`] : []),
    densities.words,
    basisWords(result),
    `In limits.csv: ${table.table_id}.`,
  ];

  const { group: plotted, panels } = ground;
  const caption = [
    strong(`Figure ${number}`),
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
    ...densities.cellsAt(row),
  ]);
  return {
    kind: "together",
    blocks: [
      { kind: "heading", level: 2, text: heading, anchor },
      note(about.join(" ")),
      ...farLobeNote(limits),
      {
        kind: "beside",
        table: { kind: "table", columns: COLUMNS, rows },
        figure: { plot: limitsPlot(table.rows, panels, ruleWords(parameters).maskNames), caption },
      },
    ],
  };
}

export function limitSection(
  all: readonly Limits[],
  groundPfd: ReadonlyMap<string, GroundPfd>,
  result: NetworkResult,
): Block[] {
  if (all.length === 0) return [note("None could be computed: see the problems.")];
  const opening = note(
    prose(
      "P_j is the highest power in the reference bandwidth BW that meets the limits at every " +
        "arrival angle δ, with the antenna at its minimum elevation. It binds at the angle where " +
        "the pfd touches the limit, which a dot marks. A + means just above that angle. The highest " +
        "density at the antenna's input, and the e.i.r.p. density, are rounded down, and are for the widest carrier and the " +
        `lowest peak gain. Above ${result.parameters.masks.boundaryKm} km, a narrower carrier that is alone in BW may have the whole of P_j. ` +
        "All hold in the azimuth of the beam, in level flight at that height above the ground.",
    ),
  );
  const tables = all.map((limits, i) => {
    const ground = groundPfd.get(limits.table.table_id);
    if (ground === undefined) throw new RangeError(`No group has ${limits.name}`);
    return limitBlock(limits, i + 1, ground, result);
  });
  return [opening, ...tables];
}
