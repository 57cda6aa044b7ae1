import type { FarLobe, FarLobeOf } from "../../../schemas/far-lobe.js";
import type { Network } from "../../../schemas/filing.js";
import type {
  EmissionResult,
  GroupResult,
  LimitRow,
  LimitTable,
  NetworkResult,
  StationResult,
} from "../../../schemas/result.js";
import { elevationDegOf, hasExaminedClass } from "../../itu/rules.js";
import { reasonsByGroup } from "../../problems/turning.js";
import { distinct } from "../../support/lists.js";
import { firstOf } from "../../support/text.js";
import { derivedGroupOf } from "../derived.js";
import { lowestPeakGainDbi } from "../peak-gain.js";
import { patternWords, reasonWords, turningWords } from "../result-words.js";

// What each row of results.xlsx speaks of, for one network.

/** The groups of a network that share their antennas, frequency and elevation, and so Table 7. */
interface Case {
  readonly source: string;
  readonly network: Network;
  readonly antennas: string;
  readonly frequencyGhz: number | null;
  readonly elevationDeg: number;
  readonly table: LimitTable | undefined;
  /** The lowest peak gain of its antennas, for the e.i.r.p. */
  readonly peakGainDbi: number;
  readonly farLobe: FarLobe | null;
  readonly members: GroupResult[];
}

export interface CaseRow {
  readonly at: Case;
}

export interface GroupRow extends CaseRow {
  readonly group: GroupResult;
  /** The warnings that can turn its finding, a line each. Empty if there is none. */
  readonly warnings: string;
}

export interface EmissionRow extends GroupRow {
  readonly emission: EmissionResult;
}

/** A row that holds for all the groups of its case. */
export interface SharedRow extends CaseRow {
  readonly groupIds: readonly string[];
  readonly names: { readonly beams: string; readonly groups: string };
}

export interface ScheduleRow extends SharedRow {
  readonly bandwidthMhz: number;
  readonly allowedDbwHz: readonly number[];
}

export interface LimitsRow extends SharedRow {
  readonly limit: LimitRow;
}

const NAMES_LISTED = 4;

/** Names the first few of a case's beams and groups. The Groups sheet has them all. */
function sharedRow(at: Case): SharedRow {
  const some = (key: "beam_name" | "grp_id"): string => {
    const all = distinct(at.members.map((group) => group[key])).filter(Boolean);
    return firstOf(all.slice(0, NAMES_LISTED), all.length);
  };
  const names = { beams: some("beam_name"), groups: some("grp_id") };
  return { at, groupIds: at.members.map(({ grp_id }) => grp_id), names };
}

function antennaWords(station: StationResult): string {
  const antenna = `${station.gain ?? "?"} dBi, ${patternWords(station) || (station.examined_as ?? "?")}`;
  return station.stn_name === "" ? antenna : `${station.stn_name}: ${antenna}`;
}

/** Each group with its case, and the cases in the order of their first groups. */
export function casesOf(
  result: NetworkResult,
  farLobeOf: FarLobeOf,
): { groups: GroupRow[]; cases: SharedRow[] } {
  const { source, network, parameters } = result;
  const tables = new Map(result.tables.map((table) => [table.table_id, table]));
  const hasLobe = result.problems.some(({ code }) => code === "far-lobe");
  const reasons = reasonsByGroup(result);
  const cases = new Map<string, Case>();
  const groups = result.groups.map((group) => {
    const antennas = group.stations
      .filter(({ stn_cls }) => hasExaminedClass(stn_cls, parameters.rules))
      .map(antennaWords)
      .join("\n");
    const [frequencyGhz, elevationDeg] = [group.frequency_ghz, elevationDegOf(group, parameters)];
    const key = `${group.table_id ?? ""} ${frequencyGhz ?? ""} ${elevationDeg} ${antennas}`;
    const at: Case = cases.get(key) ?? {
      source,
      network,
      antennas,
      frequencyGhz,
      elevationDeg,
      table: tables.get(group.table_id ?? ""),
      peakGainDbi: lowestPeakGainDbi([group], parameters),
      farLobe: hasLobe ? farLobeOf(group) : null,
      members: [],
    };
    cases.set(key, at);
    at.members.push(group);
    const warnings = (reasons.get(group) ?? []).map((why) => `${turningWords(why)}\n`).join("");
    return { at, group, warnings };
  });
  return { groups, cases: [...cases.values()].map(sharedRow) };
}

/** Why a group has its finding: for one that is not favourable, by the emission nearest to a pass. */
export function groupReason({ finding, emissions, derived_grp_id }: GroupResult): string {
  if (finding === "favourable") {
    return derived_grp_id === null
      ? "Every emission passes."
      : "Some emissions pass, and form the derived group.";
  }
  const changeDb = ({ if_confirmed, advice }: EmissionResult): number =>
    if_confirmed === "pass" ? 0 : (advice?.change_db ?? Number.MAX_VALUE);
  const [nearest] = emissions
    .filter(({ outcome }) => finding === "unfavourable" || outcome === "not-examined")
    .sort((a, b) => changeDb(a) - changeDb(b));
  return nearest === undefined
    ? "It has no emission that could be read: see Problems."
    : `No emission passes. Emission ${nearest.seq_no} ${reasonWords(nearest) ?? ""}`;
}

/** The emissions that give a group its altitude and its margin: all or, if any pass, those. */
const deciding = ({ finding, emissions }: GroupResult): EmissionResult[] =>
  emissions.filter(({ outcome }) => finding !== "favourable" || outcome === "pass");

export const lowestAltitudeKm = (group: GroupResult): number | undefined =>
  deciding(group)
    .flatMap((one) => one.lowest_altitude_km ?? [])
    .sort((a, b) => a - b)[0];

export const bestMarginDb = (group: GroupResult): number | undefined =>
  deciding(group)
    .flatMap((one) => one.margin_db ?? [])
    .sort((a, b) => b - a)[0];

export const emissionRows = (row: GroupRow): EmissionRow[] =>
  row.group.emissions.map((emission) => ({ ...row, emission }));

export const derivedRows = (row: GroupRow): EmissionRow[] =>
  derivedGroupOf(row.group)?.emissions.map((emission) => ({ ...row, emission })) ?? [];

/** A row for each bandwidth, the narrowest first. */
export function scheduleRows(shared: SharedRow): ScheduleRow[] {
  const rows = new Map<number, ScheduleRow>();
  for (const { emissions } of shared.at.members) {
    for (const { bandwidth_mhz: bandwidthMhz, allowed_density_dbw_hz: allowedDbwHz } of emissions)
      if (bandwidthMhz !== null && allowedDbwHz !== null)
        rows.set(bandwidthMhz, { ...shared, bandwidthMhz, allowedDbwHz });
  }
  return [...rows.values()].sort((a, b) => a.bandwidthMhz - b.bandwidthMhz);
}

export const limitsRows = (shared: SharedRow): LimitsRow[] =>
  shared.at.table?.rows.map((limit) => ({ ...shared, limit })) ?? [];
