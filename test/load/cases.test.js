import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { examined, fixture, jsonOf } from "../helpers.js";

// Each folder is a synthetic input that rebuilds a situation in which a reader can go wrong.

const PASSES = { findings: ["favourable"], said: [] };
const barred = (code, field) => ({ findings: ["not-examined"], said: [{ code, field }] });
const NEVER_CALCULATED = {
  findings: ["favourable", "not-examined"],
  said: Array(10).fill({
    code: "invalid-value",
    message: expect.stringContaining("never calculated"),
  }),
};
const warned = (findings, code, text) => ({
  findings,
  said: [{ code, message: expect.stringContaining(text) }],
});
const BOTH = { findings: ["favourable", "unfavourable"], said: [] };
const CASES = {
  "csv-quote-line-number": { findings: ["favourable", "favourable"], said: [] },
  "eirp-columns": { findings: ["favourable", "favourable"], said: [] },
  "guarded-cells": { ...PASSES, names: ["SYNTH-1"] },
  "hidden-row": warned(["favourable"], "hidden-rows", "row 3"),
  "no-value-mark": warned(BOTH.findings, "suspect-mark", 'sat_name is "NA"'),
  "note-of-two-lines": BOTH,
  "short-footer": BOTH,
  "telling-title": warned(BOTH.findings, "suspect-eirp", "Not for release - all values are EIRP"),
  "wps-empty-formulas": warned(["favourable"], "possibly-uncalculated", "cell I3"),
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
  "xls-code-page": { ...PASSES, names: ["ЭКСПРЕСС"] },
  "xls-script-formulas": warned(["favourable"], "possibly-uncalculated", "cell A3"),
  "xls-text-formula-zero": {
    findings: ["unfavourable", "favourable"],
    said: [{ code: "implausible-value", field: "sat_name", location: 'sheet "F", row 3' }],
  },
  "xlsx-cdata": { findings: ["favourable", "favourable"], said: [] },
  "xlsx-character-references": { ...PASSES, names: ["ЭКСПРЕСС"] },
  "xlsx-comma-in-number": PASSES,
  "xlsx-empty-phonetic": { findings: ["favourable", "unfavourable"], names: ["SYNTH-1"], said: [] },
  "xlsx-empty-si": {
    findings: ["favourable", "unfavourable", "favourable"],
    names: ["SYNTH-1", "SYNTH-2", "SYNTH-3"],
    said: [],
  },
  "xlsx-far-empty-cell": PASSES,
  "xlsx-no-cell-references": PASSES,
  "xlsx-runs-after-text": {
    findings: ["favourable", "unfavourable"],
    names: ["SYNTH-1", "SYNTH-1B"],
    said: [],
  },
  "xlsx-text-formula-no-value": NEVER_CALCULATED,
  "xlsx-uncalculated-zero": {
    findings: ["favourable"],
    said: [{ code: "possibly-uncalculated" }, { code: "implausible-value", field: "coefa" }],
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
    names,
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
  if (names) expect(filings[0].notices.map(({ sat_name }) => sat_name)).toEqual(names);
});
