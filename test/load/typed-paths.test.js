import { join } from "node:path";
import { expect, test } from "vitest";
import { load } from "../../pipeline/index.js";
import { examined, flat, folderWith, ON_WINDOWS } from "../helpers.js";

const NAMES = ["ific1.csv", "ific22.csv", "ificx1csv.csv", "~$ific1.csv", "a (1)/e.csv", "b/f.csv"];
const folder = folderWith(Object.fromEntries(NAMES.map((name) => [name, flat({})])));
const sourcesOf = async (path) => (await load(path)).filings.map(({ source }) => source);

test.each([
  ["ific?.csv", ["ific1.csv"]],
  ["*1.csv", ["ific1.csv"]],
  ["ific*.csv", ["ific1.csv", "ific22.csv", "ificx1csv.csv"]],
  ["*/e.csv", ["e.csv"]],
  ["? (1)", ["e.csv"]],
  ["*/*.csv", ["e.csv", "f.csv"]],
])("the input %s stands for %j", async (pattern, sources) => {
  expect(await sourcesOf(join(folder, pattern))).toEqual(sources);
});

test("a pattern that matches nothing stops the run, though another input exists", async () => {
  await expect(load([folder, join(folder, "*.zip")])).rejects.toThrow(/Nothing matches.*\*\.zip/);
});

// Windows allows no * in a name.
test.skipIf(ON_WINDOWS)("a file that has the pattern's very name is read alone", async () => {
  const own = folderWith({ "a*.csv": flat({}), "ab.csv": flat({}) });
  expect(await sourcesOf(join(own, "a*.csv"))).toEqual(["a*.csv"]);
});

test("a confirmation may name its source with backslashes", async () => {
  const filing = flat({ single_emission: undefined });
  const { outcomes } = await examined(
    { "a/e.csv": filing, "b/e.csv": filing },
    { confirmed: [{ ntc_id: "1", source: ".\\a\\e.csv" }] },
  );
  expect(outcomes).toEqual(["1/1 pass", "1/1 not-examined"]);
});
