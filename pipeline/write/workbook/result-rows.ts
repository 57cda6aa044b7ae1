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
  /** The lowest of its antennas, for the e.i.r.p. */
  readonly peakGainDbi: number;
  readonly farLobe: FarLobe | null;
  readonly members: GroupResult[];
  readonly groupIds: string[];
  beams: string;
  groups: string;
}

export interface CaseRow {
  readonly at: Case;
}

export interface GroupRow extends CaseRow {
  readonly group: GroupResult;
  /** The warnings that can turn its finding, a line each. Empty if there is none. */
  readonly warnings: string;
}

export interface FindingRow extends GroupRow {
  readonly lowestAltitudeKm: number | null;
  /** The best of its emissions or, if any pass, of those. */
  readonly marginDb: number | null;
  readonly reason: string;
}

export interface EmissionRow extends GroupRow {
  readonly emission: EmissionResult;
}

export interface ScheduleRow extends CaseRow {
  readonly bandwidthMhz: number;
  readonly allowedDbwHz: readonly number[];
}

export interface LimitsRow extends CaseRow {
  readonly limit: LimitRow;
}

const NAMES_LISTED = 4;

/** The Groups sheet has them all, under the id of the case's Table 7. */
function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)].filter((name) => name !== "");
  return firstOf(distinct.slice(0, NAMES_LISTED), distinct.length);
}

function antennaWords(station: StationResult): string {
  const antenna = `${station.gain ?? "?"} dBi, ${patternWords(station) || (station.examined_as ?? "?")}`;
  return station.stn_name === "" ? antenna : `${station.stn_name}: ${antenna}`;
}

/** Each group with its case, and the cases in the order of their first groups. */
export function casesOf(
  result: NetworkResult,
  farLobeOf: FarLobeOf,
): { groups: GroupRow[]; cases: Case[] } {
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
      groupIds: [],
      beams: "",
      groups: "",
    };
    cases.set(key, at);
    at.members.push(group);
    at.groupIds.push(group.grp_id);
    const warnings = (reasons.get(group) ?? []).map((why) => `${turningWords(why)}\n`).join("");
    return { at, group, warnings };
  });
  for (const at of cases.values()) {
    at.beams = listed(at.members.map(({ beam_name }) => beam_name));
    at.groups = listed(at.groupIds);
  }
  return { groups, cases: [...cases.values()] };
}

/** Why a group has its finding: for one that is not favourable, by the emission nearest to a pass. */
function groupReason({ finding, emissions, derived_grp_id }: GroupResult): string {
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

export function* findingRows(groups: readonly GroupRow[]): Generator<FindingRow> {
  for (const { at, group, warnings } of groups) {
    let [lowestKm, marginDb] = [Infinity, -Infinity];
    for (const emission of group.emissions) {
      if (group.finding === "favourable" && emission.outcome !== "pass") continue;
      lowestKm = Math.min(lowestKm, emission.lowest_altitude_km ?? Infinity);
      marginDb = Math.max(marginDb, emission.margin_db ?? -Infinity);
    }
    yield {
      at,
      group,
      warnings,
      lowestAltitudeKm: lowestKm === Infinity ? null : lowestKm,
      marginDb: marginDb === -Infinity ? null : marginDb,
      reason: warnings + groupReason(group),
    };
  }
}

export function* emissionRows(groups: readonly GroupRow[]): Generator<EmissionRow> {
  for (const row of groups) for (const emission of row.group.emissions) yield { ...row, emission };
}

export function* derivedRows(groups: readonly GroupRow[]): Generator<EmissionRow> {
  for (const row of groups)
    for (const emission of derivedGroupOf(row.group)?.emissions ?? []) yield { ...row, emission };
}

export function* scheduleRows(cases: readonly Case[]): Generator<ScheduleRow> {
  for (const at of cases) {
    const schedules = new Map<number, readonly number[]>();
    for (const { emissions } of at.members) {
      for (const { bandwidth_mhz, allowed_density_dbw_hz } of emissions)
        if (bandwidth_mhz !== null && allowed_density_dbw_hz !== null)
          schedules.set(bandwidth_mhz, allowed_density_dbw_hz);
    }
    for (const [bandwidthMhz, allowedDbwHz] of [...schedules].sort(([a], [b]) => a - b))
      yield { at, bandwidthMhz, allowedDbwHz };
  }
}

export function* limitsRows(cases: readonly Case[]): Generator<LimitsRow> {
  for (const at of cases) for (const limit of at.table?.rows ?? []) yield { at, limit };
}
