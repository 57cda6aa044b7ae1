// What the tables that an export can touch will take. The source is the schema of a SpaceCap
// database, SNS version 9.

/** The ITU's ids of notices and groups have nine digits. */
export const HIGHEST_ID = 999_999_999;

/** SpaceCap's validation reports name a group but are no part of it, and their keys have no grp_id. */
export const REPORT_TABLES = ["vr_rep_det", "vr_rep_det_archive"];

const TABLES_BY_KEY = {
  "": "res49_sel",
  pattern_id: "ant_type",
  ntc_id: "notice geo non_geo",
  "ntc_id emi_rcp beam_name": "s_beam",
  grp_id: "grp ex_op_grp",
  "grp_id seq_no": "assgn e_as_stn emiss fdg_ref freq gpub mask_lnk1 srv_cls",
  "grp_id seq_e_as seq_no": "e_srvcls mask_lnk2",
  "grp_id seq_emiss": "mod_char",
  "grp_id seq_emiss seq_no": "carrier_fr",
  "grp_id seq_assgn seq_emiss": "pwr_ctrl",
  "grp_id seq_e_as seq_assgn seq_emiss": "link_epm",
  "grp_id grp_id_up seq_e_as_dn seq_asn_up seq_asn_dn seq_emi_up seq_emi_dn": "ovrl_epm",
  "grp_id ant_diam pattern_id design_emi pbeam_name": "beam_tr",
  "grp_id ntc_id seq_cmr": "cmr_grp_lnk",
  "grp_id seq_gpub": "cost_recov",
  "grp_id diag_type": "diag_grp",
  "grp_id aff_rec_id": "grp_aff_rec",
  "grp_id lnk_grp_id": "grp_lnk",
  "grp_id coord_prov agree_st seq_no": "provn",
  "grp_id sat_name beam_name": "s_as_stn",
  "grp_id ctry": "srv_area",
};

/** A column has one width in every table that has it. Each flag, f_…, has one character. */
const COLUMNS_BY_WIDTH = {
  1: `emi_rcp act_code freq_sym clim_zone long_ew lat_ns ssn_rev wic_part ntf_rsn lnk_ntf_rsn
    ampl_mod ref_body ntf_occurs agree_st coord_st stn_type rcp_type d_type ntc_type ssn_type
    sr_type ra_stn_type multi_config_type examset_type`,
  2: "stn_cls nat_srv fdg_reg fdg_plan fdg_tex polar_type adm_resp observ_cls st_cur st_prv",
  3: "ctry adm ntwk_org",
  4: "plan_status plan_categ plan_id ntwk_pack",
  5: "diag_type",
  6: "beamgrp_id srv_code",
  8: "beam_name beam_old pbeam_name cmp_beam",
  9: "design_emi",
  10: "fdg_observ",
  12: "pattern apl_name fdg_prov pub_ref prov",
  20: "adm_ref_id prov_desc coord_prov",
  30: "sat_name sat_old stn_name stn_old remark comment",
};

const namesIn = (list: string): string[] => list.match(/\w+/g) ?? [];
const byName = (lists: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(lists).flatMap(([own, list]) => namesIn(list).map((name) => [name, own])));
const [KEYS, WIDTHS] = [byName(TABLES_BY_KEY), byName(COLUMNS_BY_WIDTH)];

/** The columns of a table's primary key. None if it has no key, or is no table of the ITU's. */
export const primaryKeyOf = (table: string): string[] => namesIn(KEYS.get(table) ?? "");

/** The most characters that a column takes. Infinity if it is no text column of the ITU's. */
export const widthOf = (table: string, column: string): number =>
  KEYS.has(table)
    ? Number(WIDTHS.get(column) ?? (column.startsWith("f_") ? 1 : Infinity))
    : Infinity;
