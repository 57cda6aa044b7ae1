import type { Problem } from "../../schemas/problem.js";
import type { GroupChange } from "../../schemas/register.js";
import type {
  GroupResult,
  LimitTable,
  NetworkResult,
  StationResult,
} from "../../schemas/result.js";
import { AREA_FIELDS, COEFFICIENTS, type Status } from "../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { derivedOrigin } from "../support/identity.js";
import { Memo } from "../support/memo.js";
import type { Write } from "./bytes.js";
import { cells, textCell } from "./csv-cells.js";
import { derivedGroupOf, type DerivedGroup } from "./derived.js";
import { fixed } from "./numbers.js";

const GROUP_KEY = "source,ntc_id,sat_name,grp_id";

export const CSV_HEADERS = {
  findings: `${GROUP_KEY},frequency_ghz,table_id,finding,derived_grp_id,wic_no,status,beam_name,filed_finding,finding_if_confirmed`,
  changes: `${GROUP_KEY},wic_no,previous_wic_no,change,finding,previous_finding`,
  limits: "table_id,altitude_km,ref_bandwidth_mhz,pj_dbw,delta_deg",
  emissions:
    `${GROUP_KEY},seq_no,design_emi,bandwidth_mhz,pwr_ds_min,pwr_ds_max,outcome,` +
    "lowest_altitude_km,reason,if_confirmed,min_power_from_km,full_power_from_km," +
    "margin_db,advice_pwr_ds_min,advice_pwr_ds_max,advice_altitude_km",
  derived:
    `origin,ntc_id,sat_name,adm,long_nom,ntc_type,wic_no,${AREA_FIELDS.join(",")},` +
    "grp_id,beam_name,emi_rcp,bdwdth,single_emission,freq_mhz," +
    `stn_name,stn_cls,gain,pattern,apl_name,${COEFFICIENTS.join(",")},` +
    "seq_no,design_emi,pwr_ds_min,pwr_ds_max,aesim_elev_min",
  problems: "severity,code,source,location,field,message",
  sensitivity:
    `${GROUP_KEY},seq_no,outcome,lowest_altitude_km,parameter,value,` +
    "other_outcome,other_lowest_altitude_km,other_if_confirmed,turns",
} as const;

export type CsvName = keyof typeof CSV_HEADERS;

export function limitRows({ table_id, rows }: LimitTable): string {
  return rows
    .map(
      (row) =>
        `${table_id},${row.altitude_km},${row.ref_bandwidth_mhz},${fixed(row.pj_dbw, 3)},${row.delta_deg}\n`,
    )
    .join("");
}

export function problemRows(problems: readonly Problem[]): string {
  return problems
    .map(
      (one) =>
        `${cells(one.severity, one.code, one.source, one.location, one.field, one.message)}\n`,
    )
    .join("");
}

function stationCells(station: StationResult): string {
  const { stn_name, stn_cls, gain, pattern, apl_name } = station;
  return cells(
    stn_name,
    stn_cls.join(" "),
    gain,
    pattern,
    apl_name,
    ...COEFFICIENTS.map((name) => station[name]),
  );
}

/** A flat table: each emission, for each frequency and station. */
function derivedRows(
  notice: string,
  derived: DerivedGroup,
  stationCellsOf: (station: StationResult) => string,
): string {
  const { id, parent, singleEmission, emissions } = derived;
  const area =
    parent.service_area === null
      ? ",,,"
      : cells(...AREA_FIELDS.map((field) => parent.service_area?.[field]));
  const group = `${notice},${area},${textCell(id)},${textCell(parent.beam_name)},R,${parent.bdwdth ?? ""},${singleEmission ?? ""}`;
  let rows = "";
  for (const frequencyMhz of parent.freq_mhz.length > 0 ? parent.freq_mhz : [""]) {
    for (const station of parent.stations) {
      const key = `${group},${frequencyMhz},${stationCellsOf(station)}`;
      for (const one of emissions) {
        rows += `${key},${textCell(one.seq_no)},${textCell(one.design_emi)},${one.pwr_ds_min ?? ""},${one.pwr_ds_max ?? ""},${parent.aesim_elev_min ?? ""}\n`;
      }
    }
  }
  return rows;
}

function emissionRows(key: string, { emissions }: GroupResult): string {
  let rows = "";
  for (const one of emissions) {
    const { advice } = one;
    rows +=
      `${key},${textCell(one.seq_no)},${textCell(one.design_emi)},${one.bandwidth_mhz ?? ""},` +
      `${one.pwr_ds_min ?? ""},${one.pwr_ds_max ?? ""},${one.outcome},${one.lowest_altitude_km ?? ""},` +
      `${one.reason ?? ""},${one.if_confirmed ?? ""},${one.min_power_from_km ?? ""},${one.full_power_from_km ?? ""},` +
      `${one.margin_db ?? ""},${advice === null ? ",," : `${advice.pwr_ds_min},${advice.pwr_ds_max},${advice.altitude_km}`}\n`;
  }
  return rows;
}

function sensitivityRows(key: string, { emissions }: GroupResult): string {
  let rows = "";
  for (const { seq_no, outcome, lowest_altitude_km, sensitivity = [] } of emissions) {
    for (const other of sensitivity) {
      const reading = cells(seq_no, outcome, lowest_altitude_km, other.parameter, other.value);
      const under = cells(other.outcome, other.lowest_altitude_km, other.if_confirmed);
      rows += `${key},${reading},${under},${other.turns ? "yes" : "no"}\n`;
    }
  }
  return rows;
}

export function findingRows({ source, network, groups }: NetworkResult, status: Status): string {
  const [notice, record] = [
    cells(source, network.ntc_id, network.sat_name),
    cells(network.wic_no, status),
  ];
  let rows = "";
  for (const group of groups) {
    const ifConfirmed =
      group.finding === "not-examined" ? findingIfConfirmed(group.emissions) : group.finding;
    rows +=
      `${notice},${textCell(group.grp_id)},${group.frequency_ghz ?? ""},${group.table_id ?? ""},${group.finding},` +
      `${textCell(group.derived_grp_id ?? "")},${record},${textCell(group.beam_name)},${textCell(group.fdg_reg ?? "")},` +
      `${ifConfirmed === group.finding ? "" : ifConfirmed}\n`;
  }
  return rows;
}

export function changeRows(changes: readonly GroupChange[]): string {
  return changes
    .map(
      ({ record: { source, network }, previous, grp_id, change, finding, previous_finding }) =>
        `${cells(source, network.ntc_id, network.sat_name, grp_id, network.wic_no, previous?.network.wic_no, change, finding, previous_finding)}\n`,
    )
    .join("");
}

/** The CSV files whose rows follow from one network alone, whatever else is in the run. */
export type NetworkCsvName = Exclude<CsvName, "findings" | "changes" | "limits">;

export function writeNetworkRows(
  result: NetworkResult,
  to: Readonly<Record<NetworkCsvName, { write: Write }>>,
): void {
  const { ntc_id, sat_name, adm, long_nom, wic_no } = result.network;
  const notice = cells(result.source, ntc_id, sat_name);
  const derivedNotice = cells(
    derivedOrigin(result.source, result.network),
    ntc_id,
    sat_name,
    adm,
    long_nom,
    result.network.ntc_type ?? "G",
    wic_no,
  );
  const stations = new Memo<StationResult, string>();
  const stationCellsOf = (station: StationResult): string => stations.get(station, stationCells);

  for (const group of result.groups) {
    const key = `${notice},${textCell(group.grp_id)}`;
    const derived = derivedGroupOf(group);
    to.emissions.write(emissionRows(key, group));
    if (derived !== undefined)
      to.derived.write(derivedRows(derivedNotice, derived, stationCellsOf));
    if (group.emissions[0]?.sensitivity !== undefined)
      to.sensitivity.write(sensitivityRows(key, group));
  }
  to.problems.write(problemRows(result.problems));
}
