import { isTableName, NEEDED_TABLES, type TableName } from "../../../schemas/sns-tables.js";
import { AREA_FIELDS, COEFFICIENTS } from "../../../schemas/vocabulary.js";
import { distinct } from "../../support/lists.js";
import { EIRP_FIELDS, GROUP_FIELDS, type Field } from "../fields/fields.js";
import type { Row } from "../fields/row.js";
import { notAFiling, Refusal } from "../files/refusal.js";

interface TableColumns {
  /** The first is the key by which rows are picked. */
  readonly required: readonly [Field, ...Field[]];
  readonly optional: readonly Field[];
}

/** What ant_type says of a pattern. A station with no pattern_id may say it in its own row. */
export const PATTERN_FIELDS = ["pattern", "apl_name", ...COEFFICIENTS] as const;

/** The tables and columns of the ITU's database (SNS) that the examination reads. */
export const SNS_TABLES = {
  notice: {
    required: ["ntc_id", "ntc_type"],
    optional: [
      "adm",
      "wic_no",
      "wic_part",
      "ntf_rsn",
      "act_code",
      "f_int_ext",
      "tgt_ntc_id",
      "f_partial_sup",
      ...AREA_FIELDS,
    ],
  },
  geo: { required: ["ntc_id", "sat_name"], optional: ["long_nom"] },
  non_geo: { required: ["ntc_id"], optional: ["sat_name"] },
  s_beam: { required: ["ntc_id"], optional: ["emi_rcp", "beam_name", "act_code"] },
  grp: {
    required: ["grp_id", "ntc_id", "emi_rcp"],
    optional: [...GROUP_FIELDS, "aesim_fault", ...AREA_FIELDS],
  },
  aesim_param: { required: ["grp_id"], optional: ["aesim_elev_min"] },
  e_srvcls: { required: ["grp_id", "seq_e_as", "stn_cls"], optional: [] },
  e_as_stn: {
    required: ["grp_id", "seq_no", "gain", "pattern_id"],
    optional: ["stn_name", "act_code", "attch_e", ...PATTERN_FIELDS],
  },
  ant_type: { required: ["pattern_id"], optional: PATTERN_FIELDS },
  assgn: { required: ["grp_id", "freq_mhz"], optional: ["freq_assgn", "freq_sym"] },
  emiss: {
    required: ["grp_id", "seq_no", "design_emi", "pwr_ds_min", "pwr_ds_max"],
    optional: EIRP_FIELDS,
  },
} as const satisfies Record<TableName, TableColumns>;

/** In a database these are numbers, so 1.0 and 1 are the same. In a flat table they are any text. */
export const KEY_KINDS = {
  ntc_id: "key",
  grp_id: "key",
  tgt_ntc_id: "key",
  tgt_grp_id: "key",
} as const;

export const fieldsOf = (table: TableName): Field[] =>
  distinct([...SNS_TABLES[table].required, ...SNS_TABLES[table].optional]);

/**
 * Gives each row of a table to `visit`. It first asks `wants` about the row's key, the first
 * required column, and may spare itself the reading of a row that is not wanted.
 */
export type TableScan = (
  table: TableName,
  visit: (row: Row) => void,
  wants?: (key: string) => boolean,
) => Promise<void>;

/** Refuses a database that lacks a table, and skips one that was never a filing. */
export function requireTables(
  present: readonly string[],
  needed: readonly TableName[] = NEEDED_TABLES,
): void {
  const missing = needed.filter((table) => !present.includes(table));
  if (missing.length === 0) return;
  if (present.includes("diagram") && !present.includes("grp"))
    throw notAFiling("it is a GIMS database, which holds diagrams and no groups");
  if (!present.some(isTableName)) throw notAFiling("it has none of the tables of an ITU database");
  const message = `The database has no table ${missing.join(", ")}. Export or copy it whole, with ${NEEDED_TABLES.join(", ")}.`;
  throw new Refusal("missing-table", message, `table ${missing.join(", ")}`);
}
