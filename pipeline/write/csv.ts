import type { Problem } from "../../schemas/problem.js";
import type { GroupChange } from "../../schemas/register.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../schemas/result.js";
import { AREA_FIELDS, COEFFICIENTS, type Status } from "../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { derivedOrigin } from "../support/identity.js";
import { csvRow } from "./csv-cells.js";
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

export function problemRows(problems: readonly Problem[]): string {
  return problems
    .map(({ severity, code, source, location, field, message }) =>
      csvRow(severity, code, source, location, field, message),
    )
    .join("");
}

/** The cells of GROUP_KEY. */
const keyCells = ({ source, network }: NetworkResult, { grp_id }: GroupResult): string[] => [
  source,
  network.ntc_id,
  network.sat_name,
  grp_id,
];

/** A flat table: each emission, for each frequency and station. */
function derivedRows({ source, network }: NetworkResult, parent: GroupResult): string {
  const derived = derivedGroupOf(parent);
  if (derived === undefined) return "";
  const { ntc_id, sat_name, adm, long_nom, ntc_type = "G", wic_no } = network;
  const ofGroup = [
    ...[derivedOrigin(source, network), ntc_id, sat_name, adm, long_nom, ntc_type, wic_no],
    ...AREA_FIELDS.map((field) => parent.service_area?.[field]),
    ...[derived.id, parent.beam_name, "R", parent.bdwdth, derived.singleEmission],
  ];
  let rows = "";
  for (const frequencyMhz of parent.freq_mhz.length > 0 ? parent.freq_mhz : [null]) {
    for (const station of parent.stations) {
      const { stn_name, stn_cls, gain, pattern, apl_name } = station;
      const antenna = [gain, pattern, apl_name, ...COEFFICIENTS.map((name) => station[name])];
      for (const { seq_no, design_emi, pwr_ds_min, pwr_ds_max } of derived.emissions) {
        rows += csvRow(
          ...ofGroup,
          ...[frequencyMhz, stn_name, stn_cls.join(" "), ...antenna],
          ...[seq_no, design_emi, pwr_ds_min, pwr_ds_max, parent.aesim_elev_min],
        );
      }
    }
  }
  return rows;
}

function emissionRows(result: NetworkResult, group: GroupResult): string {
  const key = keyCells(result, group);
  return group.emissions
    .map((one) =>
      csvRow(
        ...key,
        one.seq_no,
        one.design_emi,
        one.bandwidth_mhz,
        one.pwr_ds_min,
        one.pwr_ds_max,
        one.outcome,
        one.lowest_altitude_km,
        one.reason,
        one.if_confirmed,
        one.min_power_from_km,
        one.full_power_from_km,
        one.margin_db,
        one.advice?.pwr_ds_min,
        one.advice?.pwr_ds_max,
        one.advice?.altitude_km,
      ),
    )
    .join("");
}

function sensitivityRows(result: NetworkResult, group: GroupResult): string {
  return group.emissions
    .flatMap(({ seq_no, outcome, lowest_altitude_km, sensitivity = [] }) =>
      sensitivity.map((other) =>
        csvRow(
          ...keyCells(result, group),
          seq_no,
          outcome,
          lowest_altitude_km,
          other.parameter,
          other.value,
          other.outcome,
          other.lowest_altitude_km,
          other.if_confirmed,
          other.turns ? "yes" : "no",
        ),
      ),
    )
    .join("");
}

export function findingRows(result: NetworkResult, status: Status): string {
  return result.groups
    .map((group) => {
      const { finding } = group;
      const ifConfirmed =
        finding === "not-examined" ? findingIfConfirmed(group.emissions) : finding;
      return csvRow(
        ...keyCells(result, group),
        group.frequency_ghz,
        group.table_id,
        finding,
        group.derived_grp_id,
        result.network.wic_no,
        status,
        group.beam_name,
        group.fdg_reg,
        ifConfirmed === finding ? null : ifConfirmed,
      );
    })
    .join("");
}

export function changeRows(changes: readonly GroupChange[]): string {
  return changes
    .map(({ record: { source, network }, previous, grp_id, change, finding, previous_finding }) =>
      csvRow(
        source,
        network.ntc_id,
        network.sat_name,
        grp_id,
        network.wic_no,
        previous?.network.wic_no,
        change,
        finding,
        previous_finding,
      ),
    )
    .join("");
}

/** The CSV files whose rows follow from one network alone, whatever else is in the run. */
export type NetworkCsvName = Exclude<CsvName, "findings" | "changes" | "limits">;

export function networkRows(result: NetworkResult): Record<NetworkCsvName, string> {
  const ofGroups = (rowsOf: typeof emissionRows): string =>
    result.groups.map((group) => rowsOf(result, group)).join("");
  return {
    emissions: ofGroups(emissionRows),
    derived: ofGroups(derivedRows),
    problems: problemRows(result.problems),
    sensitivity: ofGroups(sensitivityRows),
  };
}
