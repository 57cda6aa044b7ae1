/** The tables of the ITU's database (SNS) that the examination reads. */
export const TABLE_NAMES = [
  "notice",
  "geo",
  "grp",
  "e_srvcls",
  "e_as_stn",
  "ant_type",
  "assgn",
  "emiss",
] as const;
export type TableName = (typeof TABLE_NAMES)[number];

export const isTableName = (name: string): name is TableName =>
  TABLE_NAMES.includes(name as TableName);
