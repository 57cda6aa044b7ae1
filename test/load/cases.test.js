import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { examined, fixture, jsonOf } from "../helpers.js";

// Each folder is a synthetic input that rebuilds a situation in which a reader can go wrong.

const PASSES = { findings: ["favourable"], said: [] };
const barred = (code, field) => ({ findings: ["not-examined"], said: [{ code, field }] });
const CASES = {
  "csv-quote-line-number": { findings: ["favourable", "favourable"], said: [] },
  "long-designator": { ...PASSES, said: [{ code: "implausible-value", field: "design_emi" }] },
  "mdb-added-column": {
    parameters: {},
    findings: Array(4).fill("not-examined"),
    said: Array(4).fill({ code: "single-emission-unconfirmed" }),
  },
  "mdb-stale-row-count": {
    findings: [],
    said: [{ code: "damaged-file", message: expect.stringContaining("Compact and Repair") }],
  },
  "old-xls": PASSES,
  "pattern-text-taken-for-id": barred("unknown-pattern", "pattern"),
  "relative-gain-table": {
    ...barred("invalid-antenna", "pattern"),
    parameters: jsonOf(fixture("cases/relative-gain-table/parameters.json")),
  },
  "renamed-duplicate-gain": { findings: [], said: [{ code: "duplicate-column", field: "gain" }] },
  "tables-as-sheets": PASSES,
  "tables-as-txt": PASSES,
  "tables-derived-frequency": { findings: [], said: [], outOfScope: { "outside-band": 1 } },
  "tables-empty-geo": { findings: [], said: [], outOfScope: { "non-geostationary": 1 } },
  "tables-float-ids": PASSES,
  "tables-full-export": PASSES,
  "xlsx-cdata": { findings: ["favourable", "favourable"], said: [] },
  "xlsx-far-empty-cell": PASSES,
  "xlsx-no-cell-references": PASSES,
  "xlsx-uncalculated-zero": {
    findings: ["not-examined"],
    said: [{ code: "invalid-value", field: "coefa" }, { field: "coefa" }],
  },
  "xlsx-unit-in-number-format": PASSES,
  "xml-element-names": PASSES,
  "zip-root-entry": PASSES,
};

// vendor.test.js reads those that hold a vendor's pattern.
const FILINGS = readdirSync(fixture("cases")).filter(
  (name) => !existsSync(fixture(`cases/${name}/antenna.csv`)),
);

test.each(FILINGS)("%s", async (name) => {
  const {
    findings,
    said,
    outOfScope = {},
    parameters = { singleEmission: "assume" },
  } = CASES[name];
  const files = readdirSync(fixture(`cases/${name}`)).map((file) => [
    file,
    readFileSync(fixture(`cases/${name}/${file}`)),
  ]);
  const { groups, problems, filings } = await examined(Object.fromEntries(files), { parameters });
  expect(problems.filter(({ severity }) => severity !== "info")).toMatchObject(said);
  expect(groups.map(({ finding }) => finding)).toEqual(findings);
  expect(filings).toMatchObject([{ outOfScope }]);
});
