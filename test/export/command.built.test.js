import { appendFileSync, cpSync, existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportTables } from "../../dist/pipeline/index.js";
import {
  aesim,
  csvOf,
  fixture,
  flat,
  folderWith,
  killedAfterRename,
  MAIN,
  newOut,
  node,
  published,
  withHook,
} from "../helpers.js";
import { contentOf, exported, FAILS } from "./exporting.js";

const FILES = {
  "a.csv": flat(FAILS, { seq_no: 2 }),
  "b.csv": flat(
    { ntc_id: 2, sat_name: "OTHER", grp_id: 40, emi_rcp: "E" },
    { ntc_id: 2, sat_name: "OTHER", grp_id: 5, emi_rcp: "R" },
  ),
};

test("the command gives the library's bytes, and changes neither the results nor the sources", async () => {
  const { paths, results, out } = await exported(FILES);
  const [before, again] = [[published(results), published(paths)], newOut()];
  const { status, stdout } = aesim("export", results, "--out", again);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Wrote 3 groups of 2 notices")]);
  expect(contentOf(again)).toEqual(contentOf(out));
  expect([published(results), published(paths)]).toEqual(before);
});

test("new ids start above those of every source, and none that is in use is taken", async () => {
  const { results, ids, notices } = await exported(FILES, { network: "SYNTH" });
  expect([notices, ids.map(({ new_grp_id }) => new_grp_id)]).toEqual([1, ["41"]]);
  const from = (firstGroupId) => exportTables(results, { out: newOut(), firstGroupId });
  expect((await from(20)).ids[0].new_grp_id).toBe("20");
  await expect(from(40)).rejects.toThrow("The group id 40 is in use");
  await expect(from(1.5)).rejects.toThrow("whole number");
  await expect(exportTables(results, { out: newOut(), network: "NONE" })).rejects.toThrow('"NONE"');
});

test("a source that has moved is found with --from or by the next run, and a changed one is refused", async () => {
  const { paths, results, out } = await exported(FILES);
  const [moved, again] = [newOut(), newOut()];
  renameSync(paths, moved);
  await expect(exportTables(results, { out: again })).rejects.toThrow(/a.csv is missing.*--from/);
  await expect(exportTables(results, { out: join(moved, "t"), from: moved })).rejects.toThrow(
    "never writes into",
  );
  await exportTables(results, { out: again, from: moved });
  expect(contentOf(again)).toEqual(contentOf(out));

  const [named, own] = [folderWith(FILES), newOut()];
  for (const folder of [moved, named])
    aesim("examine", join(folder, "a.csv"), "--out", own, "--formats", "csv");
  appendFileSync(join(moved, "a.csv"), "\n");
  expect(aesim("export", own, "--out", newOut()).status).toBe(0);

  const never = newOut();
  const { status, stderr } = aesim("export", results, "--out", never, "--from", moved);
  expect([status, stderr, existsSync(never)]).toEqual([
    2,
    expect.stringContaining("a.csv has changed"),
    false,
  ]);
});

test("it replaces an earlier export, and no other folder", async () => {
  const { paths, results, out } = await exported(FILES);
  const into = (folder) => exportTables(results, { out: folder, network: "OTHER" });
  await into(out);
  expect(csvOf(out, "grp.csv").map(({ grp_id }) => grp_id)).toEqual(["5"]);
  appendFileSync(join(out, "grp.csv"), "6");
  await expect(into(out)).rejects.toThrow("grp.csv has been edited");
  await expect(into(folderWith({ "grp.csv": "mine" }))).rejects.toThrow("holds other files");
  await expect(into(join(results, "tables"))).rejects.toThrow("the results");
  await expect(into(join(paths, "tables"))).rejects.toThrow("an input of the run");
  const file = newOut();
  writeFileSync(file, "");
  await expect(into(file)).rejects.toThrow("Cannot write the export");
});

test("a disk that fails halfway leaves the folder as it was", async () => {
  const { results, out } = await exported(FILES, { network: "OTHER" });
  const [before, fresh] = [contentOf(out), newOut()];
  const hook = withHook(`const rename = fs.renameSync;
    fs.renameSync = (from, to) => { if (from.endsWith("notice.csv.part")) throw fault("EIO"); rename(from, to); };`);
  for (const folder of [out, fresh])
    expect(node(...hook, MAIN, "export", results, "--out", folder).stderr).toContain("(EIO)");
  expect([contentOf(out), existsSync(fresh)]).toEqual([before, false]);
});

test("an export that was killed halfway is finished by the next", async () => {
  const { results, out: whole } = await exported(FILES);
  const earlier = newOut();
  await exportTables(results, { out: earlier, network: "OTHER" });
  for (const out of [newOut(), earlier]) {
    node(...killedAfterRename(5), MAIN, "export", results, "--out", out);
    expect(existsSync(join(out, ".aesim"))).toBe(true);
    await exportTables(results, { out });
    expect(contentOf(out)).toEqual(contentOf(whole));
  }
});

test("it tells its progress, and stops when it is told to", async () => {
  const told = [];
  const { results } = await exported(fixture("mixed/filings.mdb"), {
    onProgress: (one) => told.push(one),
  });
  expect(told.map(({ table }) => table)).toContain("emiss");
  expect(told.at(-1)).toEqual({ sourcesDone: 1, sources: 1, networksDone: 3, networks: 3 });
  const out = newOut();
  await expect(exportTables(results, { out, signal: AbortSignal.abort() })).rejects.toThrow(
    "aborted",
  );
  expect(existsSync(out)).toBe(false);
});

test.each(["release-1/defaults", "release-2/register"])(
  "%s is exported with --from",
  async (stored) => {
    const [results, out] = [newOut(), newOut()];
    cpSync(fixture(stored), results, { recursive: true });
    await expect(exportTables(results, { out })).rejects.toThrow("--from");
    const { groups, newGroups } = await exportTables(results, {
      out,
      from: fixture(stored.split("/")[0]),
    });
    const current = csvOf(results, "findings.csv").filter(({ status }) => status !== "superseded");
    expect([groups - newGroups, csvOf(out, "grp.csv").length]).toEqual([current.length, groups]);
  },
);
