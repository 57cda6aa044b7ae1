import type { Problem } from "../../schemas/problem.js";
import type { CircularChange } from "../../schemas/register.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../schemas/result.js";
import { AREA_FIELDS, COEFFICIENTS, type Status } from "../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { circular } from "../register/records.js";
import { derivedOrigin } from "../support/identity.js";
import { cells, csvRow } from "./csv-cells.js";
import { derivedGroupOf } from "./derived.js";
import { fixed } from "./numbers.js";

const GROUP_KEY = "source,ntc_id,sat_name,grp_id";
const EMISSION_FIELDS = [
  "seq_no",
  "design_emi",
  "bandwidth_mhz",
  "pwr_ds_min",
  "pwr_ds_max",
  "outcome",
  "lowest_altitude_km",
  "reason",
  "if_confirmed",
  "min_power_from_km",
  "full_power_from_km",
  "margin_db",
] as const;

export const CSV_HEADERS = {
  findings: `${GROUP_KEY},frequency_ghz,table_id,finding,derived_grp_id,wic_no,status,beam_name,filed_finding,finding_if_confirmed,tgt_ntc_id,tgt_grp_id`,
  changes: `${GROUP_KEY},wic_no,previous_wic_no,change,finding,previous_finding,reason`,
  limits: "table_id,altitude_km,ref_bandwidth_mhz,pj_dbw,delta_deg",
  emissions: `${GROUP_KEY},${EMISSION_FIELDS.join(",")},advice_pwr_ds_min,advice_pwr_ds_max,advice_altitude_km,status`,
  derived:
    `origin,ntc_id,sat_name,adm,long_nom,ntc_type,wic_no,${AREA_FIELDS.join(",")},` +
    "grp_id,beam_name,emi_rcp,bdwdth,single_emission,freq_mhz," +
    `stn_name,stn_cls,gain,pattern,apl_name,${COEFFICIENTS.join(",")},` +
    "seq_no,design_emi,pwr_ds_min,pwr_ds_max,aesim_elev_min,status",
  problems: "severity,code,source,location,field,message,ntc_id,grp_id,seq_no",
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
    .map(({ severity, code, source, location, field, message, ntc_id, grp_id, seq_no }) =>
      csvRow(severity, code, source, location, field, message, ntc_id, grp_id, seq_no),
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
function derivedRows({ source, network }: NetworkResult, parent: GroupResult): string[] {
  const derived = derivedGroupOf(parent);
  if (derived === undefined) return [];
  const { ntc_id, sat_name, adm, long_nom, ntc_type = "G", wic_no } = network;
  const ofGroup = [
    ...[derivedOrigin(source, network), ntc_id, sat_name, adm, long_nom, ntc_type, wic_no],
    ...AREA_FIELDS.map((field) => parent.service_area?.[field]),
    ...[derived.id, parent.beam_name, "R", parent.bdwdth, derived.singleEmission],
  ];
  const rows: string[] = [];
  for (const frequencyMhz of parent.freq_mhz.length > 0 ? parent.freq_mhz : [null]) {
    for (const station of parent.stations) {
      const { stn_name, stn_cls, gain, pattern, apl_name } = station;
      const antenna = [gain, pattern, apl_name, ...COEFFICIENTS.map((name) => station[name])];
      for (const { seq_no, design_emi, pwr_ds_min, pwr_ds_max } of derived.emissions) {
        rows.push(
          cells(
            ...ofGroup,
            ...[frequencyMhz, stn_name, stn_cls.join(" "), ...antenna],
            ...[seq_no, design_emi, pwr_ds_min, pwr_ds_max, parent.aesim_elev_min],
          ),
        );
      }
    }
  }
  return rows;
}

function emissionRows(result: NetworkResult, group: GroupResult): string[] {
  const key = keyCells(result, group);
  return group.emissions.map((one) => {
    const advice = [one.advice?.pwr_ds_min, one.advice?.pwr_ds_max, one.advice?.altitude_km];
    return cells(...key, ...EMISSION_FIELDS.map((field) => one[field]), ...advice);
  });
}

export function sensitivityRows(result: NetworkResult): string {
  return result.groups
    .flatMap((group) => group.emissions.map((emission) => ({ group, emission })))
    .flatMap(({ group, emission: { seq_no, outcome, lowest_altitude_km, sensitivity = [] } }) =>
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

/** A group's rows of the files that give its status, which only the whole run can tell. */
export interface GroupCsvRows {
  readonly grp_id: string;
  /** Its row of findings.csv: the cells before the status, and those after. */
  readonly finding: readonly [string, string];
  /** These rows, and those of `derived`, lack their last cell, which is the status. */
  readonly emissions: readonly string[];
  readonly derived: readonly string[];
}

export function groupCsvRows(result: NetworkResult, group: GroupResult): GroupCsvRows {
  const { wic_no, tgt_ntc_id } = result.network;
  const { grp_id, frequency_ghz, table_id, finding, derived_grp_id } = group;
  const ifConfirmed = finding === "not-examined" ? findingIfConfirmed(group.emissions) : finding;
  return {
    grp_id,
    finding: [
      cells(...keyCells(result, group), frequency_ghz, table_id, finding, derived_grp_id, wic_no),
      cells(
        group.beam_name,
        group.fdg_reg,
        ifConfirmed === finding ? null : ifConfirmed,
        tgt_ntc_id,
        group.tgt_grp_id,
      ),
    ],
    emissions: emissionRows(result, group),
    derived: derivedRows(result, group),
  };
}

export function rowsWithStatus(
  groups: readonly GroupCsvRows[],
  statusOf: (grp_id: string) => Status,
): Record<"findings" | "emissions" | "derived", string> {
  const text = { findings: "", emissions: "", derived: "" };
  for (const { grp_id, finding, emissions, derived } of groups) {
    const status = statusOf(grp_id);
    text.findings += `${finding[0]},${status},${finding[1]}\n`;
    for (const row of emissions) text.emissions += `${row},${status}\n`;
    for (const row of derived) text.derived += `${row},${status}\n`;
  }
  return text;
}

/** A row names the group by its own notice, and the source and circular that brought the change. */
export function changeRows(changes: readonly CircularChange[]): string {
  return changes
    .map(({ by, change, subject, before: [before], after, reason }) => {
      const own = subject.record.network;
      const { ntc_id, sat_name } =
        own.ntc_id === by.network.ntc_id && by.network.sat_name !== "" ? by.network : own;
      return csvRow(
        by.source,
        ntc_id,
        sat_name,
        subject.group.grp_id,
        by.network.wic_no,
        (before?.record ?? by.earlier.find((one) => circular(one) < circular(by)))?.network.wic_no,
        change,
        after?.group.finding,
        before?.group.finding,
        reason,
      );
    })
    .join("");
}
