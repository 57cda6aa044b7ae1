import { expect, test } from "vitest";
import { asCsvFiles, snsTables } from "../forms.js";
import { examined, flat } from "../helpers.js";

const under = (csv, row) => csv.replace("\n", `\n${row}\n`);
const tables = asCsvFiles(snsTables());

test.each([
  ["words", under(flat({}), ",,,gigahertz,decibels,,,,,W/Hz,W/Hz"), "line 2", "gigahertz"],
  ["dashes for ids", under(flat({}), "-,-,-,Mc/s,-,-,-,-,-,-,-"), "line 2", "Mc/s"],
  ["labels for ids", under(flat({}), "id,text,id,МГц,дБи,text,y/n,no.,code,,"), "line 2", "МГц"],
  ["a range among them", under(flat({}), ",,,MHz,,,1/0,,,dBm/Hz,dBm/Hz"), "line 2", "MHz"],
  [
    "an exported table",
    { ...tables, "emiss.csv": under(tables["emiss.csv"], ",,,dBm/Hz,dBm/Hz") },
    "emiss.csv, line 2",
    "dBm/Hz",
  ],
])("a row of units that is not understood is named: %s", async (_, files, location, unit) => {
  const { problems, groups } = await examined(files);
  const message = expect.stringContaining(
    `a row of units, and is not understood: it has "${unit}"`,
  );
  expect(problems).toMatchObject([{ code: "unknown-unit", location, message }]);
  expect(groups).toEqual([]);
});

test("a row that labels only columns with no unit is passed over", async () => {
  const { problems, outcomes } = await examined(under(flat({}), ",,,,,name,yes/no,,code,,"));
  expect(problems).toMatchObject([{ code: "skipped", location: "line 2" }]);
  expect(outcomes).toEqual(["1/1 pass"]);
});
