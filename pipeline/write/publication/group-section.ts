import type { EmissionResult, GroupResult, NetworkResult } from "../../../schemas/result.js";
import type { Finding } from "../../../schemas/vocabulary.js";
import { derivedGroupOf } from "../derived.js";
import { filed, fixed, latitude, longitude, typeset } from "../numbers.js";
import { patternWords, reasonWords, sensitivityWords, table8Words } from "../wording.js";
import {
  NONE,
  note,
  prose,
  strong,
  type Block,
  type Box,
  type Span,
  type Table,
  type Text,
} from "./document.js";

/** Items 13A and 13B1. X/RS169 is formed by analogy with the Bureau's codes, such as X/21.16. */
export const FINDING_ITEMS: Record<Finding, { code: string; words: string; reference: string }> = {
  favourable: { code: "A-", words: "favourable", reference: "" },
  unfavourable: { code: "N-", words: "unfavourable", reference: "X/RS169" },
  "not-examined": { code: "", words: "not examined", reference: "" },
};

export const findingText = (finding: Finding): Span[] => {
  const { code, words } = FINDING_ITEMS[finding];
  return code === "" ? [{ text: words }] : [strong(code), { text: ` ${words}` }];
};

/** Marks an outcome that another reading turns. */
export const TURNS = "†";

const NOTE_2_WORDS: Record<GroupResult["note_2"], string> = {
  filed: "confirmed in the filing",
  confirmed: "confirmed separately",
  assumed: "assumed, not confirmed",
  unconfirmed: "not confirmed",
};

const number = (value: number | null): string => (value === null ? NONE : typeset(filed(value)));
const altitude = (km: number | null): string => (km === null ? NONE : String(km));

function areaWords({ service_area: area, lowest_elevation_deg: lowestDeg }: GroupResult): string {
  if (area === null) return "not filed";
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

function itemBoxes(group: GroupResult, id: string, limits: Text): Block {
  const { reference } = FINDING_ITEMS[group.finding];
  const frequencies = group.freq_mhz.join(", ");
  const isMany = group.freq_mhz.length > 6;
  const rows: Box[][] = [
    [
      { item: "B1a", label: "Beam", value: group.beam_name || NONE },
      { item: "BR7a", label: "Group id.", value: id || NONE },
      { item: "13A", label: "Finding", value: findingText(group.finding) },
      { item: "13B1", label: "Provision", value: reference || NONE },
    ],
    [
      {
        item: "C2a1",
        label: "Assigned frequency (MHz)",
        value: isMany ? "see below" : frequencies || "not filed",
      },
      { item: "C3a", label: "Assigned band (kHz)", value: String(group.bdwdth ?? NONE) },
      { label: "Examined at", value: frequencyWords(group) },
      { label: "Limits", value: limits },
    ],
    [
      { label: "Service area", value: areaWords(group), span: 3 },
      { label: "Single emission (Note 2)", value: NOTE_2_WORDS[group.note_2] },
    ],
  ];
  if (isMany)
    rows.push([{ item: "C2a1", label: "Assigned frequencies (MHz)", value: frequencies, span: 4 }]);
  return { kind: "boxes", columns: 4, rows };
}

/** The altitudes at which this station has the group's lowest P_j, with runs joined: "0.01–2, 5". */
function bindingWords(group: GroupResult, station: number, altitudesKm: readonly number[]): string {
  const binds = (j: number): boolean => group.binding_stations[j] === station;
  const runs = altitudesKm.map((km, j) => {
    if (!binds(j) || (binds(j - 1) && binds(j + 1))) return "";
    return binds(j - 1) ? `–${km}` : `, ${km}`;
  });
  return runs.join("").slice(2) || NONE;
}

function stationTable(group: GroupResult, altitudesKm: readonly number[]): Table {
  return {
    kind: "table",
    columns: [
      { title: "Earth station", weight: 20 },
      { title: "C10d1 Class", weight: 12 },
      { title: "C10d3 Gain (dBi)", weight: 17, align: "center" },
      { title: "C10d5a Pattern", weight: 24 },
      { title: "Examined as", weight: 15 },
      { title: prose("Sets P_j at (km)"), weight: 15 },
    ],
    rows: group.stations.map((station, i) => [
      station.stn_name || NONE,
      station.stn_cls.join(" ") || NONE,
      number(station.gain),
      patternWords(station) || NONE,
      station.examined_as ?? NONE,
      bindingWords(group, i, altitudesKm),
    ]),
  };
}

/** The Annex's six columns, and set off from them the two altitudes that help to read them. */
function table8(emissions: readonly EmissionResult[], { parameters }: NetworkResult): Table {
  const test = parameters.passRule === "literal" ? "P_max > P_j > P_min" : "P_j > P_min";
  return {
    kind: "table",
    caption: [strong("Table 8"), ...prose("  Comparison of P_j with the power of each emission")],
    columns: [
      { title: "Emission\nNo.", weight: 9.5, align: "center" },
      { title: "C7a\nDesignation\nof emission", weight: 13 },
      { title: "Bandwidth\n(MHz)", weight: 11, align: "right" },
      { title: "C8c3\nMin. density\n(dB(W/Hz))", weight: 12.5, align: "right" },
      { title: "C8a2/C8b2\nMax. density\n(dB(W/Hz))", weight: 12.5, align: "right" },
      { title: prose(`Lowest altitude\nH_j (km) for which\n${test}`), weight: 19, align: "center" },
      { title: prose("P_j > P_min\nfrom (km)"), weight: 10.5, align: "center", isAside: true },
      { title: prose("P_j ≥ P_max\nfrom (km)"), weight: 10.5, align: "center" },
    ],
    rows: emissions.map((one) => [
      one.seq_no || NONE,
      one.design_emi || NONE,
      number(one.bandwidth_mhz),
      number(one.pwr_ds_min),
      number(one.pwr_ds_max),
      [strong(table8Words(one) + (sensitivityWords(one) === null ? "" : ` ${TURNS}`))],
      altitude(one.min_power_from_km),
      altitude(one.full_power_from_km),
    ]),
  };
}

function emissionNotes(emissions: readonly EmissionResult[]): Block[] {
  const about = (name: string, words: string | null): Block[] =>
    words === null ? [] : [note([strong(name), ...prose(` ${words}`)])];
  return emissions.flatMap((one) => [
    ...about(`Emission ${one.seq_no}`, reasonWords(one)),
    ...about(`${TURNS} Emission ${one.seq_no}`, sensitivityWords(one)),
  ]);
}

export interface GroupPlace {
  readonly anchor: string;
  /** The reference to its Table 7. */
  readonly limits: Text;
  /** Its plots, or a reference to those of an equal group. */
  readonly plots: readonly Block[];
  /** The headings that must not end the page before it. */
  readonly headings: readonly Block[];
}

function groupBlocks(
  group: GroupResult,
  shown: {
    id: string;
    headings: readonly Block[];
    emissions: readonly EmissionResult[];
    remark: string | null;
  },
  limits: Text,
  result: NetworkResult,
): Block[] {
  const { emissions, remark } = shown;
  const head = [...shown.headings, itemBoxes(group, shown.id, limits)];
  const body = [
    ...(group.stations.length === 0 ? [] : [stationTable(group, result.parameters.altitudesKm)]),
    emissions.length === 0 ? note("The group has no emission.") : table8(emissions, result),
    ...emissionNotes(emissions),
    ...(remark === null ? [] : [note(remark)]),
  ];
  return [{ kind: "together", blocks: [{ kind: "together", blocks: head }, ...body] }];
}

/** A filed group, followed by the group derived from it if there is one. */
export function groupSection(
  group: GroupResult,
  place: GroupPlace,
  result: NetworkResult,
): Block[] {
  const heading = (text: string, anchor: string): Block => ({
    kind: "heading",
    level: 3,
    text,
    anchor,
  });
  const derived = derivedGroupOf(group);
  const own = {
    id: group.grp_id,
    headings: [...place.headings, heading(`Group ${group.grp_id}`, place.anchor)],
    emissions: group.emissions,
    remark: derived
      ? `The finding is favourable for the passing emissions alone, which form group ${derived.id}.`
      : null,
  };
  const blocks = [...groupBlocks(group, own, place.limits, result), ...place.plots];
  if (derived === undefined) return blocks;

  const split = {
    id: derived.id,
    headings: [
      heading(`Group ${derived.id}, split from group ${group.grp_id}`, `${place.anchor}-p`),
    ],
    emissions: derived.emissions,
    remark: "Its id is provisional: only the Bureau allocates group ids.",
  };
  return [...blocks, ...groupBlocks(group, split, place.limits, result)];
}
