/** The tables of the ITU's database (SNS) that the examination needs. */
export const NEEDED_TABLES = [
  "notice",
  "geo",
  "grp",
  "e_srvcls",
  "e_as_stn",
  "ant_type",
  "assgn",
  "emiss",
] as const;

/** With those that it reads where they are there. */
export const TABLE_NAMES = [...NEEDED_TABLES, "non_geo", "s_beam", "aesim_param"] as const;
export type TableName = (typeof TABLE_NAMES)[number];

export const isTableName = (name: string): name is TableName =>
  TABLE_NAMES.includes(name as TableName);
