import { expect, test } from "vitest";
import { csvOf, flat } from "../helpers.js";
import { aesimIn, here, put } from "./windows.js";

const WORK = "C:\\paths";
const filing = (sat_name) => flat({ sat_name });

function sourcesOf(...paths) {
  const out = `results ${expect.getState().currentTestName.slice(0, 12)}`;
  expect(aesimIn(WORK, "examine", ...paths, "--out", out, "--formats", "json")).toMatchObject({
    status: 0,
    stderr: "",
  });
  return { out, sources: csvOf(here(`${WORK}\\${out}`), "findings.csv").map((row) => row.source) };
}

put({
  "C:\\paths\\filings\\example.csv": filing("A"),
  "C:\\paths\\2026 [a]\\ific1.csv": filing("B"),
  "C:\\paths\\2026 [a]\\IFIC2.CSV": filing("C"),
  "C:\\paths\\2026 [a]\\draft.csv": filing("D"),
  "C:\\paths\\tree\\a\\e.csv": filing("E"),
  "C:\\paths\\tree\\b\\e.csv": filing("F"),
  "D:\\example.csv": filing("G"),
  "\\\\server\\share\\example.csv": filing("H"),
  "\\\\server\\share\\itu\\ific3.csv": filing("I"),
});

test("wildcards are expanded, in any case, and also on a share", () => {
  expect(sourcesOf("202? [a]\\ific*.csv", "\\\\server\\share\\itu\\*.csv").sources).toEqual([
    "IFIC2.CSV",
    "ific1.csv",
    "ific3.csv",
  ]);
});

test("a file is read once, however its path is spelt", () => {
  const spellings = ["filings", "filings\\Example.csv", "FILINGS", "c:/Paths/Filings/EXAMPLE.CSV"];
  expect(sourcesOf(...spellings).sources).toEqual(["example.csv"]);
});

test("namesakes at the root of a drive or of a share are named by it", () => {
  expect(sourcesOf("filings", "D:\\example.csv", "\\\\server\\share\\example.csv").sources).toEqual(
    ["D:/example.csv", "filings/example.csv", "share/example.csv"],
  );
});

test("--source takes a path as Windows writes it", () => {
  const { out } = sourcesOf("tree");
  for (const [source, name] of [
    ["a\\e.csv", "E"],
    [".\\B\\E.csv", "F"],
  ]) {
    const { stdout } = aesimIn(WORK, "explain", out, "--group", "1", "--source", source, "--json");
    expect(JSON.parse(stdout).network.sat_name).toBe(name);
  }
});
