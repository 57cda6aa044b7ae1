import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ExcelJS from "exceljs";
import { beforeAll, expect, test } from "vitest";
import {
  aesim,
  csvOf,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  node,
  productCopy,
  textOf,
} from "../helpers.js";
import { recordsOf, sheetsOf } from "../workbooks.js";
import { wordsOf } from "../write/published-words.js";

const LIKE_EIRP = { pwr_ds_min: -30, pwr_ds_max: -22 };
const input = folderWith({
  "a.csv": flat(
    { grp_id: "KA" },
    { grp_id: "KA 2", pattern: "NONE" },
    { grp_id: "KA: 3", ...LIKE_EIRP },
    { grp_id: "KB", aesim_elev_min: 5 },
    { grp_id: "KC", aesim_elev_min: 5 },
    { grp_id: "KC", aesim_elev_min: 5, seq_no: 2, pwr_ds_min: "x" },
  ),
});

let out, summary;
beforeAll(() => {
  out = newOut();
  summary = aesim("examine", input, "--out", out).stdout;
});

test("each problem names its subject, as far as it is about one", () => {
  const subjects = csvOf(out, "problems.csv").map((one) => [
    one.code,
    one.ntc_id,
    one.grp_id,
    one.seq_no,
  ]);
  expect(subjects.sort()).toEqual([
    ["elevation-differs", "1", "", ""],
    ["invalid-value", "1", "KC", "2"],
    ["suspect-eirp", "1", "KA: 3", ""],
    ["unknown-pattern", "1", "KA 2", ""],
  ]);
});

test("the terminal gives the warnings before the findings", () => {
  expect(summary).toMatch(
    /can turn 3 findings:\n.*elevation-differs.*\n.*suspect-eirp.*\n {2}Findings:/,
  );
});

test("explain gives a group's own warning before its finding, and no other group's problem", () => {
  const explained = (id) => aesim("explain", out, "--group", id, "--altitude", "6").stdout;
  expect(explained("KA: 3")).toMatch(
    /^Warning: .*e\.i\.r\.p\..*\n.*suspect-eirp[^]*: unfavourable\nTo pass/,
  );
  expect(explained("KC")).toMatch(/^Warning: a minimum elevation of 5°/);
  expect(explained("KA")).not.toMatch(/warning|error|info/i);
});

test("a group's power table has its warnings, and says that the group is not favourable", () => {
  const { stdout, stderr } = aesim("schedule", out, "--group", "KA: 3");
  expect(stdout).toContain("which is unfavourable");
  expect(stdout + stderr).toContain("suspect-eirp");
});

test("the index stars the groups, and says why before the counts", () => {
  const words = wordsOf(textOf(out, "index.html"));
  expect(words).toMatch(/can turn 3 findings.*looks like an e\.i\.r\.p\..*5 groups in 1 network/);
  expect(words).toMatch(/elevation-differs KB ?\* ?, KC ?\*.*suspect-eirp KA: 3 ?\*/);
});

test("the workbook stars each finding, and gives the warning before the advice", async () => {
  const path = join(out, "results.xlsx");
  const { Summary, Groups, Emissions } = sheetsOf(readFileSync(path));
  expect(Summary.map(([label]) => label).join()).toMatch(/Warning,Warning,.*Findings/);
  const warned = (rows) =>
    recordsOf(rows).flatMap((row) =>
      row["Reason and advice"].startsWith("Warning: ") ? row.Group : [],
    );
  expect([warned(Groups), warned(Emissions)]).toEqual([
    ["KB", "KC", "KA: 3"],
    ["KB", "KC", "KC", "KA: 3"],
  ]);
  const sheet = (await new ExcelJS.Workbook().xlsx.readFile(path)).getWorksheet("Groups");
  const starred = [2, 3, 4, 5, 6].filter((row) => sheet.getCell(`D${row}`).numFmt?.includes('"*"'));
  expect(starred.map((row) => sheet.getCell(`B${row}`).value)).toEqual(["KB", "KC", "KA: 3"]);
});

test("a warning on a superseded group is not shown", () => {
  const circulars = folderWith({
    "a.csv": flat({ wic_no: 3050, ...LIKE_EIRP }),
    "b.csv": flat({ wic_no: 3051 }),
  });
  const { current, counts, turning_warnings } = JSON.parse(
    aesim("examine", circulars, "--out", newOut(), "--json").stdout,
  );
  expect([counts.problems.warning, current.groups_warned, turning_warnings]).toEqual([1, 0, []]);
});

test("no reworded message changes a result", () => {
  // In this copy of the product, every message says the same, and names the one sound group.
  const { folder, main } = productCopy();
  const [from, to] = [
    /function problemIn\(source, one\) \{/,
    '$& one = { ...one, message: "Group KA: reworded" };',
  ];
  for (const name of readdirSync(join(folder, "dist"), { recursive: true })) {
    const path = join(folder, "dist", name);
    if (name.endsWith(".js")) writeFileSync(path, textOf(path).replace(from, to));
  }
  const reworded = newOut();
  node(main, "examine", input, "--out", reworded);
  expect(new Set(csvOf(reworded, "problems.csv").map(({ message }) => message))).toEqual(
    new Set(["Group KA: reworded"]),
  );

  const resultsIn = (dir) =>
    JSON.stringify(
      [
        ["findings.csv", "emissions.csv", "problems.csv"].map((name) => csvOf(dir, name)),
        jsonOf(dir, "run.json"),
        jsonOf(networkFolder(dir), "result.json"),
        /In scope.*?2 Groups and their/.exec(
          wordsOf(textOf(networkFolder(dir), "publication.html")),
        )[0],
        recordsOf(sheetsOf(readFileSync(join(dir, "results.xlsx"))).Groups),
        ["KA", "KA: 3", "KC"].map((id) =>
          JSON.parse(aesim("explain", dir, "--group", id, "--json").stdout),
        ),
        aesim("export", dir, "--out", newOut(), "--from", input, "--json").stdout.replace(
          /"out": .*/,
          "",
        ),
      ],
      (key, value) => (["message", "files"].includes(key) ? undefined : value),
      1,
    );
  expect(resultsIn(reworded)).toBe(resultsIn(out));
});
