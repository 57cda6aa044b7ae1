import { expect, test } from "vitest";
import { asCsvFiles, gridOf, snsTables, xlsx } from "../forms.js";
import { examined, flat } from "../helpers.js";

const FIELDS = [
  "ntc_id",
  "sat_name",
  "wic_no",
  "tgt_ntc_id",
  "grp_id",
  "tgt_grp_id",
  "beam_name",
  "stn_name",
  "seq_no",
];

const warning = (field, words) => ({
  code: "implausible-value",
  field,
  message: expect.stringContaining(words),
});
const said = async (files) =>
  (await examined(files)).problems.filter(({ severity }) => severity !== "info");

/** A workbook of one row, in which this field's cell has this markup. */
function workbookWith(field, attributes, inner) {
  const rows = flat({ [field]: "?" })
    .trim()
    .split("\n");
  const xml = (at) => `<c r="${at}" ${attributes}>${inner}</c>`;
  const cells = rows.map((row) => row.split(",").map((cell) => (cell === "?" ? { xml } : cell)));
  return { "a.xlsx": xlsx({ A: cells }, { formats: ["d-mmm"] }) };
}

test.each(FIELDS)(
  "a date in the place of %s gets a warning, in a workbook and in its CSV",
  async (field) => {
    // Day 46024 is 2 January 2026.
    expect(await said(workbookWith(field, 's="1"', "<v>46024</v>"))).toMatchObject([
      warning(field, "2026-01-02"),
    ]);
    expect(await said(flat({ [field]: "2-Jan" }))).toMatchObject([warning(field, "for a date")]);
  },
);

test.each([
  ...[
    "02-Jan",
    "Jan-26",
    "2-Jan-26",
    "02. Jan",
    "Mrz 26",
    "02-janv",
    "févr-26",
    "02-ene",
    "02.янв",
    "02/fev",
  ],
  ...[
    "1/2/2026",
    "1/2/26",
    "02.01.2026",
    "02.01.26",
    "2026-01-02",
    "2026/1/2",
    "1月2日",
    "01월 02일",
  ],
  ...["2026-01-02 00:00:00", "1/2/2026 0:00", "1:02:00 AM"],
])("%s is a date", async (grp_id) => {
  expect(await said(flat({ grp_id }))).toMatchObject([warning("grp_id", "for a date")]);
});

test.each([
  "1-2",
  "1/2",
  "1.2.10",
  "1-2-10",
  "2026-01",
  "MAR-01",
  "Gen-01",
  "Sat-12",
  "Mar-1",
  "7-P",
  "0",
])("%s is an id", async (grp_id) => expect(await said(flat({ grp_id }))).toEqual([]));

test("a suppression that is not examined still has its ids checked", async () => {
  const ids = { ntc_id: "1-Jan", tgt_ntc_id: "2-Jan", grp_id: "3-Jan", tgt_grp_id: "4-Jan" };
  const { ntc_id, tgt_ntc_id, grp_id, tgt_grp_id } = ids;
  const tables = snsTables({
    notice: { ntc_id, tgt_ntc_id },
    geo: { ntc_id },
    grp: { ntc_id, grp_id, tgt_grp_id, act_code: "S" },
    ...Object.fromEntries(
      ["assgn", "e_as_stn", "e_srvcls", "emiss"].map((name) => [name, { grp_id }]),
    ),
  });
  const sheets = Object.entries(tables).map(([name, records]) => [name, gridOf(records)]);
  for (const files of [
    flat({ ...ids, act_code: "S" }),
    asCsvFiles(tables),
    { "a.xlsx": xlsx(Object.fromEntries(sheets)) },
  ])
    expect((await said(files)).map(({ field }) => field).sort()).toEqual(Object.keys(ids).sort());
  expect(await said(flat({ act_code: "S", tgt_grp_id: "#REF!" }))).toMatchObject([
    { code: "invalid-value", field: "tgt_grp_id" },
  ]);
});

test.each([...FIELDS, "coefa", "long_nom"])("a formula that gave 0 for %s", async (field) => {
  const mayBeZero = ["tgt_ntc_id", "tgt_grp_id", "long_nom"].includes(field);
  expect(await said(workbookWith(field, "", "<f>Z9</f><v>0</v>"))).toMatchObject([
    { code: "possibly-uncalculated" },
    ...(mayBeZero ? [] : [warning(field, '"0", from a formula')]),
  ]);
  expect(await said(workbookWith(field, "", "<v>0</v>"))).toEqual([]);
});
