import type { Network } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import { EIRP_FIELD_OF, POWER_FIELDS } from "../itu/eirp.js";
import { append } from "../support/lists.js";
import type { ExportedRecord } from "./ids.js";
import type { SourceRows } from "./kept-rows.js";
import { ituPatternOf, patternCells } from "./patterns.js";
import { isConverted } from "./recorded-groups.js";
import { rowOf, type Rows, type Values } from "./tables.js";

// A flat or nested filing as rows of the ITU's tables, from what its results hold.

/** The columns that such a filing always has. Any other is added where a row has a value for it. */
export const FILED_COLUMNS = {
  notice: ["ntc_id", "ntc_type", "adm", "wic_no"],
  geo: ["ntc_id", "sat_name", "long_nom"],
  grp: ["grp_id", "ntc_id", "emi_rcp", "beam_name", "bdwdth"],
  assgn: ["grp_id", "seq_no", "freq_sym", "freq_assgn", "freq_mhz"],
  e_as_stn: ["grp_id", "seq_no", "stn_name", "gain", "pattern_id"],
  e_srvcls: ["grp_id", "seq_e_as", "seq_no", "stn_cls"],
  ant_type: ["pattern_id", "pattern", "apl_name"],
  emiss: ["grp_id", "seq_no", "design_emi", "pwr_ds_min", "pwr_ds_max"],
} as const;

function noticeRows(network: Network, { rules }: Parameters): Rows {
  const { ntc_id, adm, wic_no, wic_part, ntf_rsn, tgt_ntc_id, sat_name, long_nom } = network;
  // If only other orbits are in scope, a notice with no type had an unreadable one, and G would hide it.
  const ntc_type = network.ntc_type ?? (rules.orbit === "non-geostationary" ? null : "G");
  return new Map([
    ["notice", [rowOf({ ntc_id, ntc_type, adm, wic_no, wic_part, ntf_rsn, tgt_ntc_id })]],
    [ntc_type === "N" ? "non_geo" : "geo", [rowOf({ ntc_id, sat_name, long_nom })]],
  ]);
}

function groupRows(group: GroupResult, ntc_id: string, patterns: Map<string, Rows>): Rows {
  const { grp_id, beam_name, bdwdth, fdg_reg, tgt_grp_id, aesim_elev_min } = group;
  const single_emission =
    group.single_emission === null ? null : group.single_emission ? "yes" : "no";
  const rows: Rows = new Map();
  const add = (table: string, values: Values): void => {
    append(rows, table, rowOf({ grp_id, ...values }));
  };
  add("grp", {
    ntc_id,
    emi_rcp: "R",
    beam_name,
    bdwdth,
    fdg_reg,
    tgt_grp_id,
    single_emission,
    aesim_elev_min,
    ...group.service_area,
  });
  group.freq_mhz.forEach((freq_mhz, i) => {
    add("assgn", { seq_no: i + 1, freq_sym: "M", freq_assgn: freq_mhz, freq_mhz });
  });
  group.stations.forEach((station, i) => {
    const { stn_name, gain, attch_e } = station;
    const known = ituPatternOf(station);
    const pattern_id = known?.get("pattern_id");
    if (known !== undefined) patterns.set(pattern_id ?? "", new Map([["ant_type", [known]]]));
    add("e_as_stn", {
      seq_no: i + 1,
      stn_name,
      gain,
      attch_e,
      ...(known ? { pattern_id } : patternCells(station)),
    });
    station.stn_cls.forEach((stn_cls, k) => {
      add("e_srvcls", { seq_e_as: i + 1, seq_no: k + 1, stn_cls });
    });
  });
  for (const emission of group.emissions) {
    const densities = POWER_FIELDS.map((power) => {
      const eirp = EIRP_FIELD_OF[power];
      const field = emission[eirp] === undefined || isConverted(group) ? power : eirp;
      return [field, emission[field]] as const;
    });
    const { seq_no, design_emi } = emission;
    add("emiss", { seq_no, design_emi, ...Object.fromEntries(densities) });
  }
  return rows;
}

export function filedRows({ network, groups }: ExportedRecord, parameters: Parameters): SourceRows {
  const patterns = new Map<string, Rows>();
  return {
    ntc_id: new Map([[network.ntc_id, noticeRows(network, parameters)]]),
    grp_id: new Map(groups.map((one) => [one.grp_id, groupRows(one, network.ntc_id, patterns)])),
    pattern_id: patterns,
  };
}
