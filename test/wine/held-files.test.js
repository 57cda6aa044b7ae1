import { beforeAll, expect, test } from "vitest";
import { csvOf, flat, published } from "../helpers.js";
import { aesimIn, here, put, whileHeld } from "./windows.js";

const WORK = "C:\\held";
const [INPUT, OUT] = [`${WORK}\\filings\\a.csv`, `${WORK}\\results`];
const [PASSING, FAILING] = [flat({}), flat({ pwr_ds_min: "-20", pwr_ds_max: "-10" })];

const examine = (...more) =>
  aesimIn(WORK, "examine", "filings", "--out", "results", "--formats", "json,xlsx", ...more);
const findings = () => csvOf(here(OUT), "findings.csv").map((row) => row.finding);
const saysToClose = (name) => expect.stringMatching(new RegExp(`${name}.*[Cc]lose it`));

beforeAll(() => {
  put({ [INPUT]: PASSING });
  expect(examine().status).toBe(0);
});

test("an open results.xlsx stops each run that must replace it, and no other", async () => {
  const before = published(here(OUT));
  await whileHeld([`${OUT}\\results.xlsx`], () => {
    put({ [INPUT]: FAILING });
    for (let night = 0; night < 2; night++)
      expect(examine()).toMatchObject({ status: 2, stderr: saysToClose("results.xlsx") });
    put({ [INPUT]: PASSING });
    expect(examine()).toMatchObject({ status: 0, stderr: "" });
  });
  expect(published(here(OUT))).toEqual(before);
  put({ [INPUT]: FAILING });
  expect([examine("--fail-on", "changed").status, findings()]).toEqual([3, ["unfavourable"]]);
});

test("an open input keeps its results, and the message says to close it", async () => {
  const before = findings();
  const run = await whileHeld([INPUT], examine);
  expect(run).toMatchObject({ status: 1, stdout: saysToClose("a.csv") });
  expect(findings()).toEqual(before);
});

test("the message says to close any other file that a command needs", async () => {
  const files = {
    "params.json": "{}",
    "letters.csv": "ntc_id\n1\n",
    "run.log": "",
    "journal.csv": "",
    "sweep.csv": "",
  };
  const paths = Object.keys(files).map((name) => `${WORK}\\${name}`);
  put(Object.fromEntries(Object.values(files).map((text, i) => [paths[i], text])));
  await whileHeld([...paths, `${OUT}\\findings.csv`], () => {
    const runs = {
      "params.json": examine("--params", "params.json"),
      "letters.csv": examine("--confirmed", "letters.csv"),
      "run.log": examine("--log-file", "run.log"),
      "sweep.csv": aesimIn(WORK, "sweep", "--gain=37", "--pattern=S.580", "--out=sweep.csv"),
      "findings.csv": aesimIn(WORK, "explain", "results", "--group", "1"),
    };
    for (const [name, run] of Object.entries(runs))
      expect(run).toMatchObject({ status: 2, stderr: saysToClose(name) });
  });
  const run = await whileHeld(paths, () => examine("--journal", "journal.csv"));
  expect(run).toMatchObject({ status: 2, stderr: saysToClose("journal.csv") });
});

test("a result that was edited and is still open is named, and its edit is not lost", async () => {
  put({ [`${OUT}\\emissions.csv`]: "my notes" });
  const run = await whileHeld([`${OUT}\\emissions.csv`], examine);
  expect(run).toMatchObject({ status: 2, stderr: saysToClose("emissions.csv") });
  expect(examine().stdout).toContain("1 edited file kept");
});
