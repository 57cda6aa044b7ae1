import { expect, test } from "vitest";
import { exportTables } from "../../dist/pipeline/index.js";
import { asAccessXml, asCsvFiles } from "../forms.js";
import { flat, newOut } from "../helpers.js";
import { expectSameOutcomes, exported, FAILS } from "./exporting.js";
import { spaceCapTables } from "./spacecap.js";

const CONFIRMED = { confirmed: [{ ntc_id: "126500001" }] };
const places = ({ warnings }) => warnings.map(({ location }) => location);
const column = ({ table }, name, own) => table(name).map((row) => row[own]);
const FORMS = [
  ["CSV", asCsvFiles],
  ["Access's XML", (tables) => ({ "a.xml": asAccessXml(tables) })],
];

/** The tables without the group that needs Note 2, and with no text that a spreadsheet would run. */
function plainTables(change = () => {}) {
  const tables = spaceCapTables();
  for (const name of Object.keys(tables))
    tables[name] = tables[name].filter(({ grp_id }) => grp_id !== 126600003);
  tables.grp[1].fdg_plan = "--";
  change(tables);
  return tables;
}

test.each(FORMS)(
  "from %s, the tables keep their columns and hyphens, and the reports stay out",
  async (_, filesOf) => {
    const tables = plainTables();
    const done = await exported(filesOf(tables));
    const others = Object.entries(tables).filter(([name]) => !name.startsWith("vr_rep_det"));
    expect(done.files.toSorted()).toEqual(
      [...others.map(([name]) => `${name}.csv`), "ids.csv", "schema.ini"].sort(),
    );
    for (const [name, [row]] of others)
      expect(Object.keys(done.table(name)[0])).toEqual(Object.keys(row));
    expect(column(done, "grp", "fdg_tex")).toEqual(["--", "--", "--"]);
    expect(done.warnings).toEqual([]);
    await expectSameOutcomes(done);
  },
);

test("freq has the finding of its group, but keeps an N of its own", async () => {
  const done = await exported(asCsvFiles(plainTables()));
  expect(column(done, "grp", "fdg_reg")).toEqual(["N-", "A-", "N-"]);
  expect(column(done, "freq", "fdg_reg")).toEqual(["N-", "N-", "A-", "A-", "N-", "N-"]);
  const own = await exported(asCsvFiles(plainTables(({ freq }) => (freq[0].fdg_reg = "NA"))));
  expect(column(own, "freq", "fdg_reg").slice(0, 4)).toEqual(["NA", "N-", "NA", "A-"]);
});

test.each(FORMS)(
  "from %s, a filled elev_min is examined again as it was before",
  async (form, filesOf) => {
    const tables = plainTables(({ grp }) => (grp[1].elev_min = 80));
    const done = await exported(filesOf(tables), { parameters: { elevation: "filed" } });
    // Only a CSV's elev_min is examined, so that of a database needs an empty column to outrank it.
    expect("aesim_elev_min" in done.table("grp")[0]).toBe(form !== "CSV");
    expect(places(done).includes("grp.csv, column aesim_elev_min")).toBe(form !== "CSV");
    const { groups } = await expectSameOutcomes(done);
    expect(groups[1].aesim_elev_min).toBe(form === "CSV" ? 80 : undefined);
    const byDefault = await exported(filesOf(tables));
    expect(byDefault.table("grp")[0]).not.toHaveProperty("aesim_elev_min");
    await expectSameOutcomes(byDefault);
  },
);

test("a provision that does not fit is left out, and its cells are named", async () => {
  const under = (rules, input = asCsvFiles(plainTables())) =>
    exported(input, { parameters: { rules } });
  const long = await under({ name: "Licence", provision: "Condition 4.1" });
  expect(column(long, "fdg_ref", "fdg_prov")).toEqual(["5.516B", "", "5.516B", "5.516B", ""]);
  expect(places(long)).toEqual(["fdg_ref.csv, rows 3 and 6, column fdg_prov"]);
  const again = await under({ name: "Licence", provision: "Condition 4.1" }, long.out);
  expect(again.table("fdg_ref")).toHaveLength(5);
  const short = await under({ name: "Licence", provision: "Condition 41" });
  expect([column(short, "fdg_ref", "fdg_prov")[1], short.warnings]).toEqual(["Condition 41", []]);
});

test("it names each added column, apostrophe, text that is too long and repeated key", async () => {
  const tables = spaceCapTables();
  tables.notice[0].adm = "WXYZ";
  tables.s_beam.push({ ...tables.s_beam[0], beam_name: "ka" });
  expect(places(await exported(asCsvFiles(tables), CONFIRMED))).toEqual([
    "grp.csv, row 4, column fdg_plan",
    "grp.csv, column single_emission",
    "notice.csv, row 2, column adm",
    "s_beam.csv, row 3, key ntc_id, emi_rcp, beam_name",
  ]);
});

test("no new id has more than nine digits", async () => {
  const splitting = (...ids) => ({
    "a.csv": flat(
      ...ids.flatMap((grp_id) => [
        { grp_id, ...FAILS },
        { grp_id, seq_no: 2 },
      ]),
    ),
  });
  const { results, ids } = await exported(splitting(5, 1000000007));
  expect(ids.map(({ new_grp_id }) => new_grp_id)).toEqual(["6", "7"]);
  const from = (firstGroupId) => exportTables(results, { out: newOut(), firstGroupId });
  expect((await from(999999998)).ids[1].new_grp_id).toBe("999999999");
  await expect(from(999999999)).rejects.toThrow("1000000000 has more than nine digits");
  await expect(from(1000000000)).rejects.toThrow("from 1 to 999999999");
  await expect(exported(splitting(999999999))).rejects.toThrow(/nine digits.*--first-group-id/);
});
