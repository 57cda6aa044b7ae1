import { describe, expect, test } from "vitest";
import { examined, flat, NO_GROUP } from "../helpers.js";

const NO_IDS = { ntc_id: "", sat_name: "" };
const [ONE, TWO] = [{ grp_id: 1 }, { grp_id: 2 }];

async function read(files) {
  const { filings, ...result } = await examined(files);
  const [{ action, listed }] = filings[0].records;
  return { ...result, action, ids: listed.ids };
}

describe.each([0, 1, 2])("a row with no group, after %d of two groups", (index) => {
  const withRow = (row, groups = [ONE, TWO]) =>
    flat(...groups.toSpliced(index, 0, { ...NO_GROUP, ...row }));

  test.each([
    [{ act_code: "W" }, "withdrawn", []],
    [{ f_int_ext: "W" }, "withdrawn", []],
    [{ act_code: "S", f_partial_sup: "Y" }, "partly-suppressed", []],
    [{ act_code: "S" }, "suppressed", ["implausible-value"]],
  ])("with %j gives the record that XML gives", async (row, action, codes) => {
    const attributes = Object.entries(row).map(([name, value]) => `${name}="${value}"`);
    const groups = '<grp grp_id="1"/><grp grp_id="2"/>';
    const xml = `<filings><notice ntc_id="1" ${attributes.join(" ")}>${groups}</notice></filings>`;
    const [table, nested] = [await read(withRow(row)), await read({ "a.xml": xml })];
    expect(table).toMatchObject({ action, codes, outcomes: [] });
    expect([table.action, table.ids]).toEqual([nested.action, nested.ids]);
  });

  test("is named as one that may have lost its grp_id, unless every group says S", async () => {
    expect((await read(withRow({ act_code: "S" }))).problems).toMatchObject([
      { location: `line ${index + 2}`, message: expect.stringContaining("fill in its grp_id") },
    ]);
    const marked = [ONE, TWO].map((group) => ({ ...group, act_code: "S" }));
    expect(await read(withRow({ act_code: "S" }, marked))).toMatchObject({
      action: "suppressed",
      codes: [],
    });
  });
});

test.each([
  ["a further frequency", { freq_mhz: 29000 }],
  ["a code that is filled down", NO_IDS],
])("%s of a suppressed group leaves the notice live", async (_, row) => {
  const csv = flat({ act_code: "S" }, { ...NO_GROUP, act_code: "S", ...row }, TWO);
  expect(await read(csv)).toMatchObject({ action: undefined, outcomes: ["2/1 pass"], codes: [] });
});

test("S on a later row of a group suppresses it all, with a warning that names both rows", async () => {
  expect(await read(flat({ act_code: "" }, { seq_no: 2, act_code: "S" }, TWO))).toMatchObject({
    outcomes: ["2/1 pass"],
    problems: [{ location: "line 3", message: expect.stringMatching(/whole group.* line 2 /) }],
  });
  expect((await read(flat({ act_code: "S" }, { seq_no: 2 }, TWO))).codes).toEqual([]);
});

test("rows that both suppress and withdraw a notice are an error", async () => {
  const csv = flat({ ...NO_GROUP, act_code: "S" }, { ...NO_GROUP, act_code: "W" });
  expect((await read(csv)).errors).toMatchObject([{ code: "conflicting-rows", field: "act_code" }]);
});

test("W withdraws a notice if every group says it, and is otherwise warned of", async () => {
  expect(await read(flat({ act_code: "W" }, { ...TWO, act_code: "W" }))).toMatchObject({
    action: "withdrawn",
    ids: { withdrawn: ["1", "2"] },
    codes: [],
  });
  expect(await read(flat(ONE, { ...TWO, act_code: "W" }))).toMatchObject({
    action: undefined,
    outcomes: ["1/1 pass", "2/1 pass"],
    problems: [
      { location: "line 3", message: expect.stringMatching(/^Group 2: .*only a whole notice/) },
    ],
  });
});
