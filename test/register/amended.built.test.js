import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { aesim, csvOf, folderWith, jsonOf, newOut, textOf } from "../helpers.js";
import { sheetsOf } from "../workbooks.js";
import { nested } from "./register.js";

const [N, M, OTHER] = [100000001, 100000002, 100000009];
const first = (...groups) => ({ ntc_id: N, wic_no: 1, adm: "AAA", groups });
const modification = (...groups) => ({ ntc_id: M, tgt_ntc_id: N, wic_no: 2, groups });

/** A nightly run. Each call of `night` adds these notices in a file, and examines the folder. */
function nightly(...flags) {
  const [input, out, journal] = [folderWith(), newOut(), join(folderWith(), "journal.csv")];
  const night = (name, ...notices) => {
    if (notices.length > 0) writeFileSync(join(input, name), nested(...notices));
    else rmSync(join(input, name));
    return aesim(
      "examine",
      input,
      "--out",
      out,
      "--journal",
      journal,
      "--formats",
      "csv",
      ...flags,
    );
  };
  const rows = () =>
    csvOf(journal).map(({ grp_id, change, cause }) => `${grp_id} ${change} ${cause}`);
  return { input, out, night, rows };
}
const SPLIT = modification({ id: 21, tgt: 11 }, { id: 22, tgt: 11, outcomes: ["pass", "fail"] });

test("a split that keeps the finding raises the alarm, and says what it replaces and what fails", () => {
  const { out, night, rows } = nightly("--fail-on", "changed", "--formats", "html");
  night("1.xml", first({ id: 11 }));
  const { status, stdout } = night("2.xml", SPLIT);
  expect([status, rows()]).toEqual([3, ["11 new input", "21 amended input", "22 amended input"]]);
  expect(csvOf(out, "changes.csv").map(({ change }) => change)).toEqual(["amended", "amended"]);
  for (const text of [stdout, textOf(out, "index.html")]) {
    expect(text).toContain(`replaces group 11 of notice ${N}; emission 2 new and failing`);
    expect(text).toContain(`replaces group 11 of notice ${N}; no emission fails`);
  }
  expect(night("3.xml", { ...SPLIT, wic_no: 3 }).status).toBe(0);
});

test("a group that turns favourable only in part says which emission still fails", () => {
  const { out, night, rows } = nightly("--formats", "html");
  night("1.xml", first({ id: 11, outcomes: ["fail", "fail"] }));
  const { stdout } = night("2.xml", modification({ id: 21, tgt: 11, outcomes: ["pass", "fail"] }));
  expect(rows()).toEqual(["11 new input", "21 turned input"]);
  for (const text of [stdout, textOf(out, "index.html")])
    expect(text).toMatch(/replaces group 11 of notice \d+; .*emission 2 still fail/);
});

test("an unfavourable group that is amended is not newly unfavourable", () => {
  const { night } = nightly("--fail-on", "newly-unfavourable", "--json");
  night("1.xml", first({ id: 11, is: "unfavourable" }));
  const { status, stdout } = night("2.xml", modification({ id: 21, tgt: 11, is: "unfavourable" }));
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      changes: { groupsAmended: 1 },
      group_changes: [{ grp_id: "21", change: "amended", previous_finding: "unfavourable" }],
    },
  ]);
});

test("a re-issue that is put beside the old file is in the journal once", () => {
  const { night, rows } = nightly("--fail-on", "changed");
  night("1.xml", first({ id: 11 }));
  expect(night("1b.xml", first({ id: 11, is: "unfavourable" })).status).toBe(3);
  expect([night("1.xml").status, rows()]).toEqual([0, ["11 new input", "11 turned input"]]);
});

test("an old file's group still raises the alarm while its re-issue is beside it", () => {
  const confirmed = join(folderWith({ "c.csv": `ntc_id,grp_id\n${OTHER},11\n` }), "c.csv");
  const { night, rows } = nightly("--fail-on", "changed", "--confirmed", confirmed);
  const reissue = first({ id: 11, is: "unfavourable" });
  night("1.xml", first({ id: 11, is: "unfavourable", single_emission: "" }));
  night("1b.xml", reissue);
  writeFileSync(confirmed, `ntc_id,grp_id\n${N},11\n`);
  expect([night("1b.xml", reissue).status, rows()]).toEqual([
    3,
    ["11 new input", "11 turned input", "11 turned confirmations"],
  ]);
  expect(night("1.xml").status).toBe(0);
});

test("a letter does not pass to a group's replacement, which the summary says", () => {
  const confirmed = join(folderWith({ "c.csv": `ntc_id,grp_id\n${N},11\n` }), "c.csv");
  const { night, rows } = nightly("--confirmed", confirmed);
  night("1.xml", first({ id: 11, single_emission: "" }));
  const { stdout } = night("2.xml", modification({ id: 21, tgt: 11, single_emission: "" }));
  expect(rows()).toEqual(["11 new input", "21 turned input"]);
  expect(stdout).toMatch(/confirmed again: 1 group\n +SYNTH, group 21, .*letter does not pass/);
});

test("words count networks by name and administration, and tell suppressed from superseded", () => {
  const { out, night } = nightly("--formats", "html,xlsx");
  const others = [
    { ntc_id: OTHER, wic_no: 1, sat_name: "GONE", groups: [{ id: 91 }] },
    { ntc_id: 100000008, wic_no: 1, adm: "BBB", groups: [{ id: 81 }] },
  ];
  night("1.xml", first({ id: 11 }, { id: 12 }), ...others);
  const suppression = { ntc_id: 100000010, tgt_ntc_id: OTHER, wic_no: 2, act_code: "S" };
  const { stdout } = night("2.xml", SPLIT, suppression);
  expect(stdout).toMatch(
    /^4 groups in scope in 2 networks.*\n +Superseded: +1 group.*\n +Suppressed: +1 group/,
  );
  expect(jsonOf(out, "run.json").current.networks).toBe(3);
  expect(textOf(out, "index.html")).toMatch(
    /4 groups in 2 networks.*GONE<\/a><small>1 group suppressed/s,
  );
  const summary = sheetsOf(readFileSync(join(out, "results.xlsx"))).Summary;
  expect(summary.flat().join()).toMatch(/4 groups in 2 networks.*Suppressed,1 group/);
  expect(summary.filter(([name]) => name === "SYNTH").map((row) => Number(row[1]))).toEqual([3, 1]);
});

test("diff gives the turns of superseded groups apart", () => {
  const { input, out, night } = nightly();
  night("1.xml", first({ id: 11 }));
  night("2.xml", SPLIT);
  const low = newOut();
  aesim("examine", input, "--out", low, "--formats", "csv", "--set", "altitudesKm=0.01");
  expect(aesim("diff", out, low).stdout).toMatch(
    /Findings that turned: 2\n.*group 21.*\n.*group 22.*\nFindings that turned \(superseded\): 1\n.*group 11/,
  );
  const { findings } = JSON.parse(aesim("diff", out, low, "--json").stdout);
  expect(findings.map(({ status }) => status)).toEqual(["current", "current", "superseded"]);
});

test.each([
  ["a folder", (folder) => folder, /is a folder/],
  ["a folder that is not there yet", (folder) => join(folder, "new/"), /is a folder/],
  ["the parent of the results", (folder) => join(folder, "runs"), /is a folder/],
  ["a path through a file", (folder) => join(folder, "1.xml", "journal.csv"), /which is a file/],
])("--journal with %s is refused before anything is written", (_, journalIn, words) => {
  const folder = folderWith({ "1.xml": nested(first({ id: 11 })) });
  const out = join(folder, "runs", "results");
  const { status, stderr } = aesim("examine", folder, "--out", out, "--journal", journalIn(folder));
  expect([status, existsSync(out), stderr.includes("Excel")]).toEqual([2, false, false]);
  expect(stderr).toMatch(words);
});
