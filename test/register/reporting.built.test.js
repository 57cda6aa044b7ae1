import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { diff, examine, explain, publish, readResults } from "../../dist/pipeline/index.js";
import {
  aesim,
  csvOf,
  flat,
  folderWith,
  jsonOf,
  killedAfterRename,
  MAIN,
  networkFolder,
  newOut,
  node,
  published,
  textOf,
  withHook,
} from "../helpers.js";
import { recordsOf, sheetsOf } from "../workbooks.js";
import { nested } from "./register.js";
import { replay, wordsOf, years } from "./years.js";

const TOO_HIGH = { pwr_ds_min: -40, pwr_ds_max: -35 };
const QUICK = { formats: [], threads: 1 };
const newJournal = () => join(folderWith(), "journal.csv");
const rowsIn = (journal) =>
  csvOf(journal).map((row) =>
    [row.grp_id, row.change, row.previous_finding, row.finding, row.cause].join(),
  );

test("circulars that arrive in any order give the replay's groups, and the bytes of a fresh run", async () => {
  const shuffled = years.chain((all) =>
    fc.shuffledSubarray(all, {
      minLength: Math.min(6, all.length),
      maxLength: Math.min(6, all.length),
    }),
  );
  await fc.assert(
    fc.asyncProperty(shuffled, async (circulars) => {
      const [paths, out, fresh] = [folderWith(), newOut(), newOut()];
      const options = { ...QUICK, paths, parameters: { altitudesKm: [4] } };
      for (const { name, text } of circulars) {
        writeFileSync(join(paths, name), text);
        await examine({ ...options, out });
      }
      const current = csvOf(out, "findings.csv").filter(({ status }) => status === "current");
      expect(current.map(wordsOf).sort()).toEqual(replay(circulars).map(wordsOf).sort());
      await examine({ ...options, out: fresh });
      expect(published(out)).toEqual(published(fresh));
    }),
    { numRuns: 3 },
  );
});

describe("a modification of one group in two", () => {
  const notice = { ntc_id: 100000001, wic_no: 1 };
  const split = (grp_id) => [
    { ...notice, grp_id },
    { ...notice, grp_id, seq_no: 2, ...TOO_HIGH },
  ];
  const first = { "1.csv": flat(...split("G1"), ...split("G2")) };
  const modification = nested({
    ntc_id: 100000002,
    tgt_ntc_id: 100000001,
    wic_no: 2,
    groups: [{ id: "G3", tgt: "G2", is: "unfavourable" }],
  });
  const [before, out] = [newOut(), newOut()];
  beforeAll(async () => {
    await examine({ ...QUICK, paths: folderWith(first), out: before });
    await examine({
      paths: folderWith({ ...first, "2.xml": modification }),
      out,
      formats: ["json", "xlsx"],
      threads: 1,
    });
  });

  test("gives each group its own status in the CSV files, the counts and the workbook", () => {
    const statuses = (name) =>
      csvOf(out, name)
        .map(({ grp_id, status }) => `${grp_id} ${status}`)
        .join(", ");
    expect(statuses("emissions.csv")).toBe(
      "G1 current, G1 current, G2 superseded, G2 superseded, G3 current",
    );
    expect(statuses("derived-groups.csv")).toBe("G1-P current, G2-P superseded");
    expect(jsonOf(out, "run.json")).toMatchObject({
      current: {
        networks: 2,
        groups: { favourable: 1, unfavourable: 1 },
        emissions: { pass: 1, fail: 2 },
        derived_groups: 1,
      },
      networks: [{ status: "current", superseded_groups: ["G2"] }, { status: "current" }],
    });
    const sheets = sheetsOf(readFileSync(join(out, "results.xlsx")));
    const idsIn = (name) =>
      recordsOf(sheets[name])
        .map((row) =>
          Object.values(row)
            .find((cell) => /^G\d/.test(cell))
            .slice(0, 2),
        )
        .join();
    expect(["Groups", "Emissions", "Derived groups"].map(idsIn)).toEqual([
      "G1,G3",
      "G1,G1,G3",
      "G1",
    ]);
  });

  test("leaves derived-groups.csv a filing with nothing to remark on", () => {
    const { counts, problems } = JSON.parse(
      aesim("check", join(out, "derived-groups.csv"), "--json").stdout,
    );
    expect([counts.groups.favourable, problems]).toEqual([2, []]);
  });

  test("is followed by explain, readResults, diff and publish", async () => {
    expect((await explain(out, { group: "G1" })).status).toBe("current");
    await expect(explain(out, { group: "G2" })).rejects.toThrow(/no current record/);
    expect((await explain(out, { group: "G2", source: "1.csv" })).status).toBe("superseded");
    const results = await readResults(out, "SYNTH", { status: "current" });
    expect(results.flatMap(({ groups }) => groups.map(({ grp_id }) => grp_id))).toEqual([
      "G1",
      "G3",
    ]);
    expect(await diff(before, out)).toMatchObject({
      findings: [{ grp_id: "G3", old: "favourable", new: "unfavourable" }],
      statuses: [{ grp_id: "G2", old: "current", new: "superseded" }],
      groups_added: [],
      groups_gone: [],
    });
    const page = join(folderWith(), "a.html");
    await publish(out, { network: "100000001", out: page });
    const rows = textOf(page)
      .match(/<tr.*?<\/tr>/gs)
      .filter((row) => row.includes('id="group-'));
    expect(rows.map((row) => row.includes("Superseded"))).toEqual([false, true]);
  });
});

test("the journal has a row for each change, with what caused it", async () => {
  const narrow = { grp_id: 2, single_emission: "" };
  const paths = folderWith({
    "a.csv": flat({}, narrow),
    "b.csv": flat({ ntc_id: 2, grp_id: "=3" }),
  });
  const [out, journal] = [newOut(), join(paths, "journal.csv")];
  const night = async (options) =>
    (await examine({ ...QUICK, paths, out, journal, ...options })).run.counts.problems.info;
  const confirmed = join(
    folderWith({ "c.csv": "ntc_id,grp_id,Reference\n1,2,Letter <47>\n" }),
    "c.csv",
  );
  expect([await night(), await night()]).toEqual([0, 0]);
  await night({ confirmed, formats: ["html"] });
  expect(textOf(networkFolder(out), "publication.html")).toContain("reference Letter &lt;47&gt;");
  rmSync(join(paths, "b.csv"));
  await night({ confirmed });
  writeFileSync(join(paths, "c.csv"), flat({ ntc_id: 3, grp_id: 4, ...TOO_HIGH }));
  await night({ confirmed, parameters: { altitudesKm: [0.01] } });
  expect(rowsIn(journal)).toEqual([
    "1,new,,favourable,input",
    "2,new,,not-examined,input",
    "'=3,new,,favourable,input",
    "2,turned,not-examined,favourable,confirmations",
    "'=3,gone,favourable,,input",
    "1,turned,favourable,unfavourable,parameters",
    "2,turned,favourable,unfavourable,parameters",
    "4,new,,unfavourable,input parameters",
  ]);
  expect(csvOf(journal)[0].time).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/);
});

test("a journal that Excel has saved is continued in its own form, and no other file is taken for one", async () => {
  const header = "\uFEFFtime;source;ntc_id;sat_name;grp_id;change;previous_finding;finding;cause";
  const [folder, out] = [folderWith({ "saved.csv": header, "filing.csv": flat({}) }), newOut()];
  const night = (journal) =>
    examine({ ...QUICK, paths: folderWith({ "a.csv": flat({}) }), out, journal });
  await expect(night(join(folder, "filing.csv"))).rejects.toThrow(/is no journal/);
  expect(existsSync(out)).toBe(false);
  await expect(night(join(out, "changes.csv"))).rejects.toThrow(/a part of the results/);
  await night(join(folder, "saved.csv"));
  expect(textOf(folder, "filing.csv")).toBe(flat({}));
  expect(textOf(folder, "saved.csv")).toMatch(
    /cause\n[^;]+;a\.csv;1;SYNTH;1;new;;favourable;input\n$/,
  );
});

test("the summary names 20 groups that turned, and --json names all", () => {
  const groups = (change) =>
    flat(...Array.from({ length: 22 }, (_, grp_id) => ({ grp_id, ...change })));
  const [input, out] = [folderWith({ "a.csv": groups(TOO_HIGH) }), newOut()];
  const night = (...flags) =>
    aesim("examine", input, "--out", out, "--formats", "csv", "--fail-on", "changed", ...flags);
  expect(JSON.parse(night("--json").stdout).group_changes).toHaveLength(22);
  writeFileSync(join(input, "a.csv"), groups({}));
  const { status, stdout } = night();
  expect([status, stdout.match(/: unfavourable -> favourable/g).length, night().status]).toEqual([
    3, 20, 0,
  ]);
  expect(stdout).toContain("and 2 more");
});

describe("the alarm", () => {
  const [input, first] = [folderWith({ "1.csv": flat({ wic_no: 1 }) }), newOut()];
  const args = (out, journal = newJournal()) => [
    ...["examine", input, "--out", out, "--formats", "csv", "--threads", "1"],
    ...["--fail-on", "newly-unfavourable", "--journal", journal],
  ];
  const copyOfFirst = () => {
    const out = newOut();
    cpSync(first, out, { recursive: true });
    return out;
  };
  beforeAll(() => {
    aesim(...args(first));
    writeFileSync(join(input, "2.csv"), flat({ wic_no: 2, ...TOO_HIGH }));
  });

  test("comes after a run that is killed after any of its renames", () => {
    let n = 1;
    for (; ; n++) {
      const [out, journal] = [copyOfFirst(), newJournal()];
      if (node(...killedAfterRename(n), MAIN, ...args(out, journal)).status === 3) break;
      // Its lock names a process that is gone, which Windows can tell only after a wait.
      rmSync(join(out, ".aesim/locks"), { recursive: true });
      expect([n, aesim(...args(out, journal)).status, rowsIn(journal)]).toEqual([
        n,
        3,
        ["1,turned,favourable,unfavourable,input"],
      ]);
    }
    expect(n).toBeGreaterThan(8);
  });

  test.each([
    [
      "its state",
      `const rename = fs.renameSync;
      fs.renameSync = (from, to) => { if (to.endsWith("state")) throw fault("ENOSPC"); rename(from, to); };`,
    ],
    ["its journal", 'fs.appendFileSync = () => { throw fault("EBUSY"); };'],
    ["its summary", 'process.stdout._write = (chunk, encoding, done) => done(fault("ENOSPC"));'],
  ])("comes after a run that could not write %s, and then only once", (_, hook) => {
    const out = copyOfFirst();
    const runs = [
      node(...withHook(hook), MAIN, ...args(out)),
      aesim(...args(out)),
      aesim(...args(out)),
    ];
    expect(runs.map(({ status }) => status)).toEqual([2, 3, 0]);
  });

  test("is not raised again if run.json is damaged, and a baseline that is lost too is exit 2", () => {
    const out = copyOfFirst();
    aesim(...args(out));
    writeFileSync(join(out, "run.json"), "{");
    expect(aesim(...args(out)).status).toBe(0);
    writeFileSync(join(out, "run.json"), "{");
    rmSync(join(out, ".aesim/baseline"));
    expect(aesim(...args(out))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${join(out, "run.json")} cannot be read`),
    });
    expect(aesim(...args(out), "--force").status).toBe(3);
  });

  test("is exit 2 if the baseline of an unreported run is damaged", () => {
    const out = copyOfFirst();
    writeFileSync(join(out, ".aesim/unreported"), "damaged");
    expect(aesim(...args(out))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(join(out, ".aesim", "unreported")),
    });
    expect(published(out)).toEqual(published(first));
  });
});
