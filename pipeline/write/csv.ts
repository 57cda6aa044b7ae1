import type { Problem } from "../../schemas/problem.js";
import type { GroupChange } from "../../schemas/register.js";
import type { LimitTable, NetworkResult } from "../../schemas/result.js";
import { AREA_FIELDS, COEFFICIENTS, type Status } from "../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { derivedOrigin } from "../support/identity.js";
import { cells, type CsvRows } from "./csv-cells.js";
import { derivedGroupOf } from "./derived.js";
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

export function writeProblemRows(problems: readonly Problem[], to: CsvRows): void {
  for (const { severity, code, source, location, field, message } of problems)
    to.start(severity).cell(code).cell(source).cell(location).cell(field).cell(message).end();
}

const noticeCells = ({ source, network }: NetworkResult): string =>
  cells(source, network.ntc_id, network.sat_name);

/** A flat table: each emission, for each frequency and station. */
function writeDerivedRows({ source, network, groups }: NetworkResult, to: CsvRows): void {
  const { ntc_id, sat_name, adm, long_nom, ntc_type = "G", wic_no } = network;
  const notice = cells(
    derivedOrigin(source, network),
    ntc_id,
    sat_name,
    adm,
    long_nom,
    ntc_type,
    wic_no,
  );
  for (const parent of groups) {
    const derived = derivedGroupOf(parent);
    if (derived === undefined) continue;
    for (const frequencyMhz of parent.freq_mhz.length > 0 ? parent.freq_mhz : [null]) {
      for (const station of parent.stations) {
        for (const one of derived.emissions) {
          to.start(notice);
          for (const field of AREA_FIELDS) to.cell(parent.service_area?.[field]);
          to.cell(derived.id).cell(parent.beam_name).cell("R").cell(parent.bdwdth);
          to.cell(derived.singleEmission).cell(frequencyMhz);
          to.cell(station.stn_name).cell(station.stn_cls.join(" ")).cell(station.gain);
          to.cell(station.pattern).cell(station.apl_name);
          for (const name of COEFFICIENTS) to.cell(station[name]);
          to.cell(one.seq_no).cell(one.design_emi).cell(one.pwr_ds_min).cell(one.pwr_ds_max);
          to.cell(parent.aesim_elev_min).end();
        }
      }
    }
  }
}

function writeEmissionRows(result: NetworkResult, to: CsvRows): void {
  const notice = noticeCells(result);
  for (const { grp_id, emissions } of result.groups) {
    for (const one of emissions) {
      const { advice } = one;
      to.start(notice).cell(grp_id).cell(one.seq_no).cell(one.design_emi).cell(one.bandwidth_mhz);
      to.cell(one.pwr_ds_min).cell(one.pwr_ds_max).cell(one.outcome).cell(one.lowest_altitude_km);
      to.cell(one.reason).cell(one.if_confirmed);
      to.cell(one.min_power_from_km).cell(one.full_power_from_km).cell(one.margin_db);
      to.cell(advice?.pwr_ds_min).cell(advice?.pwr_ds_max).cell(advice?.altitude_km).end();
    }
  }
}

function writeSensitivityRows(result: NetworkResult, to: CsvRows): void {
  const notice = noticeCells(result);
  for (const { grp_id, emissions } of result.groups) {
    for (const { seq_no, outcome, lowest_altitude_km, sensitivity } of emissions) {
      for (const other of sensitivity ?? []) {
        to.start(notice).cell(grp_id).cell(seq_no).cell(outcome).cell(lowest_altitude_km);
        to.cell(other.parameter)
          .cell(other.value)
          .cell(other.outcome)
          .cell(other.lowest_altitude_km);
        to.cell(other.if_confirmed)
          .cell(other.turns ? "yes" : "no")
          .end();
      }
    }
  }
}

export function writeFindingRows(result: NetworkResult, status: Status, to: CsvRows): void {
  const notice = noticeCells(result);
  for (const group of result.groups) {
    const { finding } = group;
    const ifConfirmed = finding === "not-examined" ? findingIfConfirmed(group.emissions) : finding;
    to.start(notice)
      .cell(group.grp_id)
      .cell(group.frequency_ghz)
      .cell(group.table_id)
      .cell(finding);
    to.cell(group.derived_grp_id).cell(result.network.wic_no).cell(status).cell(group.beam_name);
    to.cell(group.fdg_reg)
      .cell(ifConfirmed === finding ? null : ifConfirmed)
      .end();
  }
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
  to: Readonly<Record<NetworkCsvName, CsvRows>>,
): void {
  writeEmissionRows(result, to.emissions);
  writeDerivedRows(result, to.derived);
  writeSensitivityRows(result, to.sensitivity);
  writeProblemRows(result.problems, to.problems);
}
