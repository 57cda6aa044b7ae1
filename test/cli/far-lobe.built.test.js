import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { aesim, csvOf, flat, folderWith, newOut } from "../helpers.js";
import { sheetsOf } from "../workbooks.js";

// The back lobe is 20 dB over the gain at every angle that Table 7 uses.
const LOBE = "Angle (deg),Gain (dBi)\n0,45\n5,-10\n90,-10\n170,-10\n180,10\n";
const FILING = flat(
  { sat_name: "S", aesim_elev_min: 10 },
  { sat_name: "S", grp_id: 2, pattern: "LOBE", aesim_elev_min: 5 },
  { sat_name: "S", grp_id: 3, pattern: "LOBE", aesim_elev_min: 5 },
);
const WARNING = /For the far lobe of LOBE, .* 20\.0 dB too high/;

let out, shown;
beforeAll(() => {
  const folder = folderWith({ "a.csv": FILING, "lobe.csv": LOBE });
  const flags = ["--pattern-file", `LOBE=${join(folder, "lobe.csv")}`, "--show", "S"];
  out = newOut();
  shown = aesim("examine", join(folder, "a.csv"), "--out", out, ...flags).stdout;
});

test("explain tells each group what problems.csv tells once", () => {
  const shared = ["elevation-differs", "far-lobe", "implausible-value"];
  const codesOf = (problems) => problems.map(({ code }) => code).sort();
  const explained = (id) => JSON.parse(aesim("explain", out, "--group", id, "--json").stdout);
  expect(codesOf(csvOf(out, "problems.csv"))).toEqual(shared);
  expect(["1", "2", "3"].map((id) => codesOf(explained(id).problems))).toEqual([
    [],
    shared,
    shared,
  ]);
  expect(aesim("explain", out, "--group", "3", "--altitude", "6").stdout).toMatch(
    /this antenna has a far lobe[^]*far-lobe: a\.csv, line 3: Group 2 and 1 more: .* 20\.0 dB more/,
  );
});

test.each(["Schedule", "Limits"])("the %s sheet warns on the rows of that antenna", (name) => {
  const [header, ...rows] = sheetsOf(readFileSync(join(out, "results.xlsx")))[name];
  const [antenna, groups] = ["Antenna", "Groups"].map((one) => header.indexOf(one));
  const warned = rows.map((row) => [row[groups], WARNING.test(row[antenna])]);
  expect(Object.fromEntries(warned)).toEqual({ 1: false, "2, 3": true });
});

test("--show warns at each group that has it", () => {
  const lines = shown.split("\n").filter((line) => WARNING.test(line));
  expect(lines.map((line) => /group (\d)/.exec(line)[1])).toEqual(["2", "3"]);
});
