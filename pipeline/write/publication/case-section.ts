import type { Parameters } from "../../../schemas/parameters.js";
import type { GroupResult } from "../../../schemas/result.js";
import { findingIfConfirmed } from "../../itu/s2158-power.js";
import { namesTarget } from "../../support/identity.js";
import { derivedGroupOf, isRecordedN, type DerivedGroup } from "../derived.js";
import { fixed, latitude, longitude, typeset } from "../numbers.js";
import { ruleWords } from "../rule-words.js";
import { patternWords } from "../result-words.js";
import type { Case } from "./cases.js";
import {
  NONE,
  note,
  prose,
  reference,
  type Block,
  type Box,
  type Card,
  type Column,
  type Table,
  type Text,
} from "./document.js";
import { emissionBlocks, filedNumber } from "./emission-table.js";
import { emissionNumbers, FINDING_TEXT, SUPERSEDED, VERDICTS } from "./items.js";

const NOTE_2_WORDS: Record<GroupResult["note_2"], string> = {
  filed: "confirmed in the filing",
  confirmed: "confirmed separately",
  assumed: "assumed, not confirmed",
  unconfirmed: "not confirmed",
};

function areaWords({ service_area: area, lowest_elevation_deg: lowestDeg }: GroupResult): string {
  if (area === null) return "not read";
  const bounds =
    `${latitude(area.srv_lat_min)} to ${latitude(area.srv_lat_max)}, ` +
    `${longitude(area.srv_lon_min)} eastward to ${longitude(area.srv_lon_max)}`;
  return lowestDeg === null
    ? bounds
    : `${bounds}; lowest elevation ${typeset(fixed(lowestDeg, 1))}°`;
}

function frequencyWords({ frequency_ghz, frequency_from }: GroupResult): string {
  if (frequency_ghz === null) return NONE;
  const why = { filing: "", parameter: " (by parameter)", assumed: " (assumed)" };
  return `${frequency_ghz} GHz${why[frequency_from ?? "filing"]}`;
}

/** What the groups of a case may differ in: a box where they agree, and else a column. */
interface Fact extends Omit<Box, "value"> {
  readonly of: (group: GroupResult) => string;
  readonly column: Column;
  /** Whether its box is left out where the value is empty. */
  readonly isOptional?: boolean;
}

const FACTS: readonly Fact[] = [
  { label: "Examined at", of: frequencyWords, column: { title: "Examined at", weight: 60 } },
  {
    item: "C3a",
    label: "Assigned band (kHz)",
    of: ({ bdwdth }) => String(bdwdth ?? NONE),
    column: { title: "C3a Band (kHz)", weight: 60 },
  },
  {
    label: "Single emission (Note 2)",
    of: ({ note_2, note_2_reference: letter }) =>
      NOTE_2_WORDS[note_2] + (letter === undefined ? "" : `, reference ${letter}`),
    column: { title: "Note 2", weight: 95 },
  },
  {
    label: "Replaces group, as filed",
    of: ({ tgt_grp_id }) => (namesTarget(tgt_grp_id) ? tgt_grp_id : NONE),
    column: { title: "Replaces", weight: 65 },
    isOptional: true,
  },
  {
    label: "Minimum elevation, as filed",
    of: ({ aesim_elev_min: deg }) => (deg === undefined ? NONE : `${deg}°`),
    column: { title: "Filed min. elevation", weight: 45 },
    isOptional: true,
  },
  {
    label: "Gain subtracted from e.i.r.p.",
    of({ emissions }) {
      const [dbi] = emissions.flatMap((one) => one.eirp_gain_dbi ?? []);
      return dbi === undefined ? NONE : `${Number(dbi.toFixed(3))} dBi`;
    },
    column: { title: "Gain taken from e.i.r.p.", weight: 50 },
    isOptional: true,
  },
  { label: "Service area", of: areaWords, column: { title: "Service area", weight: 190 } },
];

const STATION_COLUMNS: readonly Column[] = [
  { title: "Earth station", weight: 20 },
  { title: "C10d1 Class", weight: 12 },
  { title: "C10d3 Gain (dBi)", weight: 17, align: "center" },
  { title: "C10d5a Pattern", weight: 24 },
  { title: "Examined as", weight: 15 },
  { title: prose("Sets P_j at (km)"), weight: 15 },
];

/** The altitudes at which this station has the group's lowest P_j, with runs joined: "0.01–2, 5". */
function bindingWords(group: GroupResult, station: number, altitudesKm: readonly number[]): string {
  const binds = (j: number): boolean => group.binding_stations[j] === station;
  const runs = altitudesKm.map((km, j) => {
    if (!binds(j) || (binds(j - 1) && binds(j + 1))) return "";
    return binds(j - 1) ? `–${km}` : `, ${km}`;
  });
  return runs.join("").slice(2) || NONE;
}

function stationTable(group: GroupResult, { altitudesKm }: Parameters): Block {
  if (group.stations.length === 0) return note("No earth station is filed.");
  return {
    kind: "table",
    columns: STATION_COLUMNS,
    rows: group.stations.map((station, i) => [
      station.stn_name || NONE,
      station.stn_cls.join(" ") || NONE,
      filedNumber(station.gain),
      patternWords(station) || NONE,
      station.examined_as ?? NONE,
      bindingWords(group, i, altitudesKm),
    ]),
  };
}

const restFails = ({ rest }: DerivedGroup): boolean => rest.every((one) => one.outcome === "fail");

/** The derived group's id, and then item 13A of both parts, as `aesim export` writes it. */
function splitText(group: GroupResult, derived: DerivedGroup, anchor: string): Text {
  const { grp_id, derived_grp_id, fdg_reg = "" } = group;
  const text = isRecordedN(fdg_reg)
    ? ` and ${grp_id}: the Bureau's ${fdg_reg} stays`
    : `: A-; ${grp_id}: ${restFails(derived) ? "N-" : "no finding"}`;
  return [{ text: derived_grp_id ?? "", anchor: `${anchor}-p` }, { text }];
}

function splitBox(derived: DerivedGroup, { groups }: Case, unfavourableCode: string): Box {
  const rest = restFails(derived)
    ? `and is unfavourable${unfavourableCode && ` (13B1: ${unfavourableCode})`}`
    : "and has no finding until all are examined";
  const hasN = groups.some(({ fdg_reg }) => isRecordedN(fdg_reg));
  const but = hasN ? " An N that the Bureau has recorded stays in both." : "";
  return {
    label: "How it is recorded",
    weight: 3,
    value: `The derived group takes ${emissionNumbers(derived.emissions)}, and the favourable finding. The filed id keeps ${emissionNumbers(derived.rest)}, ${rest}.${but}`,
  };
}

function groupTable({ group: first, members }: Case, varying: readonly Fact[]): Table {
  const derived = derivedGroupOf(first);
  const hasRecorded = members.some(({ group }) => group.fdg_reg !== undefined);
  const columns: Column[] = [
    { title: "B1a Beam", weight: 50 },
    { title: "BR7a Group id.", weight: 65 },
    {
      title: "C2a1 Frequencies (MHz)",
      weight: derived || hasRecorded || varying.length > 0 ? 100 : 320,
    },
    ...varying.map(({ column }) => column),
    { title: "13A Finding", weight: 80 },
    ...(hasRecorded ? [{ title: "Bureau's finding, as filed", weight: 80 }] : []),
    ...(derived ? [{ title: "Recorded as two groups", weight: 220 }] : []),
  ];
  const rows = members.map(({ group, anchor, isSuperseded }): Text[] => [
    group.beam_name || NONE,
    [
      { text: group.grp_id || NONE, style: "strong", anchor },
      ...(isSuperseded ? [{ text: "\n" }, SUPERSEDED] : []),
    ],
    group.freq_mhz.join(", ") || NONE,
    ...varying.map(({ of }) => of(group)),
    FINDING_TEXT[group.finding],
    ...(hasRecorded ? [group.fdg_reg || NONE] : []),
    ...(derived ? [splitText(group, derived, anchor)] : []),
  ]);
  return { kind: "table", listsGroups: true, columns, rows };
}

function itemBoxes(one: Case, shared: readonly Fact[], unfavourableCode: string): Block {
  const { group, limits } = one;
  const { finding, emissions } = group;
  const derived = derivedGroupOf(group);
  const findings: Box[] =
    finding === "unfavourable"
      ? [{ item: "13B1", label: "Provision", value: unfavourableCode || NONE }]
      : [];
  if (emissions.some(({ if_confirmed }) => if_confirmed !== null)) {
    const value = FINDING_TEXT[findingIfConfirmed(emissions)];
    findings.push({ label: "Finding if Note 2 were confirmed", value });
  }
  if (derived) findings.unshift(splitBox(derived, one, unfavourableCode));
  const table7 = { label: "Limits", value: limits ? reference(limits.name, limits.anchor) : NONE };

  const facts = shared
    .map(({ of, ...fact }) => ({ ...fact, value: of(group) }))
    .filter(({ isOptional, value }) => !isOptional || value !== NONE);
  const isLong = ({ value }: { value: string }): boolean => value.length > 30;
  const rows = [findings, [table7, ...facts.filter((fact) => !isLong(fact))], facts.filter(isLong)];
  return { kind: "boxes", rows: rows.filter((row) => row.length > 0) };
}

const READING_NOTE = note(
  "Groups with the same stations, Table 7 and emissions are one case, and unfavourable cases " +
    "come first. Where only some emissions pass, the favourable finding holds for those alone, so " +
    "the group is recorded as two. The derived group has all the other data of its parent. Its id " +
    "is provisional: only the Bureau allocates group ids.",
);

export function caseSection(cases: readonly Case[], parameters: Parameters): Block[] {
  const { unfavourableCode } = ruleWords(parameters);
  const cards = cases.map((one): Card => {
    const { group, groups } = one;
    const varying = FACTS.filter(({ of }) => groups.some((other) => of(other) !== of(group)));
    const shared = FACTS.filter((fact) => !varying.includes(fact));
    return {
      kind: "card",
      name: `Case ${one.number}`,
      subject: groups.length === 1 ? `group ${group.grp_id || NONE}` : `${groups.length} groups`,
      anchor: one.anchor,
      finding: group.finding,
      verdict: VERDICTS[group.finding],
      blocks: [
        groupTable(one, varying),
        itemBoxes(one, shared, unfavourableCode),
        stationTable(group, parameters),
        ...emissionBlocks(one, parameters),
      ],
    };
  });
  return [READING_NOTE, { kind: "filter" }, ...cards];
}
