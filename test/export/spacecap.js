// A synthetic filing in some of the tables and columns of a SpaceCap database, SNS version 9.
// test/reference checks these types, widths and keys against the whole schema.
import { FAILS, PASSES } from "./emissions.js";

/** A star marks the primary key. A number is the width of a text. */
const COLUMNS = {
  notice: "*ntc_id:long adm:3 ntc_type:1 prov:12",
  geo: "*ntc_id:long sat_name:30 long_nom:float",
  s_beam: "*ntc_id:long *emi_rcp:1 *beam_name:8 gain:float",
  ant_type: "*pattern_id:long f_ant_type:1 emi_rcp:1 pattern:12 apl_name:12",
  grp: `*grp_id:long ntc_id:long emi_rcp:1 beam_name:8 d_rcv:short_date_time fdg_reg:2 fdg_plan:2
    fdg_tex:2 bdwdth:long spl_grp_id:long elev_min:float`,
  assgn: "*grp_id:long *seq_no:int freq_mhz:double",
  freq: "ntc_id:long *grp_id:long *seq_no:int freq_mhz:double fdg_reg:2",
  e_as_stn: "*grp_id:long *seq_no:int e_as_id:long gain:float pattern_id:int",
  e_srvcls: "*grp_id:long *seq_e_as:int *seq_no:int stn_cls:2",
  emiss: "*grp_id:long *seq_no:int design_emi:9 pwr_ds_min:float pwr_ds_max:float",
  carrier_fr: "*grp_id:long *seq_emiss:int *seq_no:int freq_carr:double",
  fdg_ref: "*grp_id:long *seq_no:int d_fdg_rev:short_date_time d_type:1 fdg_prov:12",
  provn: "*grp_id:long *coord_prov:20 *agree_st:1 *seq_no:int adm:3",
  vr_rep_det: "*ntc_id:long *val_no:long *rul_id:6 *seq_no:int grp_id:long",
  vr_rep_det_archive: "*ntc_id:long *run_id:long *val_no:long *rul_id:6 *seq_no:int grp_id:long",
};

export const SCHEMA = Object.entries(COLUMNS).flatMap(([table, columns]) =>
  Array.from(columns.matchAll(/(\*?)(\w+):(\d*)(\w*)/g), ([, star, column, characters, type]) => ({
    table,
    column,
    type: type || "text",
    characters,
    primary_key: star && "yes",
  })),
);

const NARROW = { ...PASSES, design_emi: "6M00G7W--" };

/** Three groups, each recorded as A-: one that splits, one that fails, and one that needs Note 2. */
export function spaceCapTables() {
  const ntc_id = 126500001;
  const emissions = [[FAILS, PASSES], [FAILS], [NARROW]];
  const ofGroups = (rowsOf) =>
    emissions.flatMap((own, i) =>
      [rowsOf(own, i)].flat().map((row, k) => ({ grp_id: 126600001 + i, seq_no: k + 1, ...row })),
    );
  const report = { val_no: 1, rul_id: "V1", seq_no: 1, grp_id: 126600001, run_id: 1 };
  const rows = {
    notice: [{ adm: "XYZ", ntc_type: "G", prov: "11.2" }],
    geo: [{ sat_name: "SYNTH", long_nom: 13 }],
    s_beam: [{ emi_rcp: "R", beam_name: "KA", gain: 50 }],
    ant_type: [{ pattern_id: 606, f_ant_type: "E", emi_rcp: "R", pattern: "REC-580-6" }],
    grp: ofGroups((_, i) => ({
      emi_rcp: "R",
      beam_name: "KA",
      d_rcv: "2026-01-31 00:00:00",
      fdg_reg: "A-",
      fdg_plan: i === 1 ? "-A" : "--",
      fdg_tex: "--",
      bdwdth: 250000,
    })),
    assgn: ofGroups(() => [{ freq_mhz: 29000 }, { freq_mhz: 29250 }]),
    freq: ofGroups(() => [29000, 29250].map((freq_mhz) => ({ freq_mhz, fdg_reg: "A-" }))),
    e_as_stn: ofGroups((_, i) => ({ e_as_id: i + 1, gain: 37.5, pattern_id: 606 })),
    e_srvcls: ofGroups(() => ({ seq_e_as: 1, stn_cls: "UO" })),
    emiss: ofGroups((own) => own),
    carrier_fr: ofGroups((own) => own.map((_, k) => ({ seq_emiss: k + 1, freq_carr: 29000 }))),
    fdg_ref: ofGroups(() => ({ fdg_prov: "5.516B" })),
    provn: ofGroups(() => ({ coord_prov: "9.7", agree_st: "O", adm: "XAA" })),
    vr_rep_det: [report],
    vr_rep_det_archive: [report],
  };
  const inColumns = (table, row) =>
    Object.fromEntries(
      SCHEMA.filter((one) => one.table === table).map(({ column }) => [column, row[column] ?? ""]),
    );
  return Object.fromEntries(
    Object.entries(rows).map(([table, own]) => [
      table,
      own.map((row) => inColumns(table, { ntc_id, ...row })),
    ]),
  );
}
