import { appendFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportTables } from "../../dist/pipeline/index.js";
import { asCsvFiles, snsTables } from "../forms.js";
import { aesim, flat, folderWith, newOut } from "../helpers.js";
import { exported, FAILS, PASSES } from "./exporting.js";

const NARROW = { design_emi: "6M00G7W--", single_emission: "" };
const FAULTY = { pwr_ds_min: "much" };
/** The rows of a group that has these emissions, and no confirmation of Note 2 unless it says so. */
const group = (grp_id, emissions, own = {}) =>
  emissions.map((one, i) => ({ grp_id, seq_no: i + 1, single_emission: "", ...one, ...own }));
const printed = ({ results }, ...flags) => {
  const { status, stdout } = aesim("export", results, "--out", newOut(), ...flags);
  expect(status).toBe(0);
  return stdout;
};

test("it counts the groups whose finding or split rests on assuming Note 2, and no others", async () => {
  const narrowFails = { ...FAILS, ...NARROW };
  const files = {
    "a.csv": flat(
      ...group(1, [NARROW]),
      ...group(2, [narrowFails]),
      ...group(3, [PASSES, narrowFails]),
      ...group(4, [PASSES, FAILS]),
      ...group(5, [NARROW], { single_emission: "yes" }),
      ...group(6, [narrowFails, FAULTY]),
    ),
  };
  const assumed = await exported(files, { parameters: { singleEmission: "assume" } });
  expect(printed(assumed)).toMatch(/warning: grp.csv: .* 3 groups rests on singleEmission=assume/);
  expect(printed(await exported(files))).not.toContain("assume");
});

test("the warning on a favourable finding that is kept names the emissions that fail", async () => {
  const rows = group(1, [NARROW, FAILS, { ...FAILS, ...NARROW }], { fdg_reg: "A-" });
  const { warnings, table } = await exported({ "a.csv": flat(...rows) });
  expect(table("grp")[0].fdg_reg).toBe("A-");
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(
      /examination\. Emission 2 fails\. Emission 3 would fail if Note 2 .*export again/,
    ),
    expect.stringContaining("confirming Note 2 would change the finding"),
  ]);
});

test("it says up to which circular the results go, and warns if the run had errors", async () => {
  const sound = { "ific3050.csv": flat({ wic_no: 3050 }) };
  const broken = printed(await exported({ ...sound, "ific3051.mdb": "cut short" }));
  expect(broken).toContain("warning: problems.csv: The examination had 1 error");
  expect(broken).toContain("up to BR IFIC 3050.");
  expect(printed(await exported(sound))).not.toContain("warning");
  expect(printed(await exported({ "a.csv": flat({}) }))).not.toContain("BR IFIC");
});

test("with --network it names the ids that it took, and the first for the next export", async () => {
  const done = await exported({
    "a.csv": flat(
      ...group(1, [PASSES, FAILS]),
      ...group(2, [PASSES, FAILS]),
      ...group(7, [PASSES, FAILS], { ntc_id: 2, sat_name: "OTHER" }),
    ),
  });
  expect(printed(done, "--network", "SYNTH")).toMatch(/ids 8 to 9\. .*--first-group-id 10,/);
  expect(printed(done, "--network", "OTHER", "--first-group-id", "10")).toContain("group id 10.");
  expect(printed(done)).not.toContain("--first-group-id");
});

test("it counts the split parents with no finding, by what would settle them", async () => {
  const files = {
    "a.csv": flat(
      ...group(1, [PASSES, NARROW]),
      ...group(2, [PASSES, NARROW, FAILS]),
      ...group(3, [PASSES, NARROW, FAULTY]),
      ...group(4, [PASSES, NARROW], { fdg_reg: "N-" }),
      ...group(5, [PASSES, FAILS]),
      ...group(6, [NARROW]),
    ),
  };
  const summary = printed(await exported(files));
  expect(summary).toContain("2 split parents are left with no finding. Confirming Note 2 settles");
  expect(summary).toContain("1 split parent is left with no finding for a fault");
  expect(await exported(files, { confirmed: [{ ntc_id: "1" }] })).toMatchObject({
    parentsWithoutFinding: 1,
    parentsAwaitingNote2: 0,
  });
});

test("it says when it has replaced an earlier export", async () => {
  const done = await exported({ "a.csv": flat({}) });
  expect(printed(done)).not.toContain("replaced");
  expect(aesim("export", done.results, "--out", done.out).stdout).toContain("replaced the earlier");
});

test("tables that lie in the given folder itself are named by that folder", async () => {
  const { paths, results } = await exported(asCsvFiles(snsTables()));
  const again = (from) => exportTables(results, { out: newOut(), from });
  appendFileSync(join(paths, "grp.csv"), "\n");
  await expect(again()).rejects.toThrow(`${paths} has changed`);
  const other = folderWith({ "a.csv": flat({}) });
  await expect(again(other)).rejects.toThrow(`${paths} is missing from ${other}.`);
  renameSync(paths, newOut());
  await expect(again()).rejects.toThrow(`${paths} is missing, and`);
});

const LOW = { aesim_elev_min: 5 };

test("a warning that can turn a finding comes before what was written, for exported groups only", async () => {
  const old = { ntc_id: 5, sat_name: "OLD", wic_no: 3050, grp_id: 9 };
  const done = await exported({
    "a.csv": flat(...group(1, [PASSES, FAILS], LOW), ...group(2, [PASSES])),
    "b.csv": flat({ ...old, ...LOW }, { ...old, grp_id: 10 }),
    "c.csv": flat({ ...old, ntc_id: 6, tgt_ntc_id: 5, wic_no: 3051 }),
  });
  expect(done.warnings).toEqual([
    {
      location: "grp.csv, groups 1 and 11",
      message: expect.stringMatching(/in SYNTH, notice 1: a minimum elevation of 5° is filed/),
    },
  ]);
  expect(printed(done)).toMatch(/^warning: grp.csv, groups 1 and 11: .*can turn.*\nWrote /);
  expect(printed(done, "--network", "OLD")).not.toContain("can turn");
});

test("of many such warnings it names the first, and counts the rest", async () => {
  const rows = Array.from({ length: 13 * 12 }, (_, i) => {
    const ntc_id = 1 + (i % 13);
    return { ntc_id, sat_name: `S${ntc_id}`, grp_id: i + 1, ...LOW };
  });
  const { warnings } = await exported({ "a.csv": flat(...rows) });
  expect(warnings).toHaveLength(11);
  expect(warnings[0].location).toMatch(/ and 2 more$/);
  expect(warnings[10].message).toContain("36 findings in 3 more notices");
});
