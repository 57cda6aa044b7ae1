import {
  copyFileSync,
  cpSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { check, diff, examine, explain, publish } from "../../dist/pipeline/index.js";
import {
  aesim,
  csvOf,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  published,
  ROOT,
  textOf,
} from "../helpers.js";

const CIRCULARS = join(ROOT, "data/circulars");
const TOO_HIGH = { pwr_ds_min: -40, pwr_ds_max: -35 };
const arrive = (input, number) =>
  copyFileSync(join(CIRCULARS, `ific${number}.csv`), join(input, `ific${number}.csv`));
const cells = (out, name, ...columns) =>
  csvOf(out, name).map((row) =>
    columns
      .map((column) => row[column])
      .join(" ")
      .trim(),
  );

function shownInManual(index) {
  const blocks = [...textOf(ROOT, "docs/nightly.md").matchAll(/```text\n([^]*?)```/g)];
  const shown = blocks[index][1].split("\n").filter((line) => !line.includes("…"));
  expect(shown.length).toBeGreaterThan(3);
  return shown;
}

async function run(files, options) {
  const out = newOut();
  return {
    out,
    ...(await examine({
      paths: folderWith(files),
      out,
      formats: ["json"],
      threads: 1,
      ...options,
    })),
  };
}

describe("three circulars", () => {
  const [input, out] = [folderWith(), newOut()];
  const night = (...flags) => aesim("examine", input, "--out", out, ...flags);
  const nights = [];
  let oldFiles;
  const stamps = (paths) =>
    paths.map((path) => statSync(join(out, path), { bigint: true }).ctimeNs);
  beforeAll(() => {
    for (const number of [3050, 3051, 3051, 3052]) {
      arrive(input, number);
      nights.push(night("--fail-on", "newly-unfavourable"));
      const paths = Object.keys(published(out)).filter((path) => path.startsWith("networks"));
      oldFiles ??= { paths, stamps: stamps(paths) };
    }
  });

  test("raise the alarm once, on the night that a group turns", () => {
    expect(nights.map(({ status }) => status)).toEqual([0, 3, 0, 0]);
    expect(nights[1].stdout).toMatch(
      /1 finding turned, 1 group newly unfavourable, 2 groups added/,
    );
  });

  test("print what the manual shows", () => {
    [nights[1], nights[3]].forEach(({ stdout }, i) => {
      expect(stdout.split("\n")).toEqual(expect.arrayContaining(shownInManual(i)));
    });
  });

  test("leave one current record of each notice, which alone --fail-on and --show look at", () => {
    expect(
      cells(out, "findings.csv", "wic_no", "grp_id", "status", "finding", "finding_if_confirmed"),
    ).toEqual([
      "3050 1101 superseded favourable",
      "3050 1102 superseded favourable",
      "3050 1201 superseded favourable",
      "3051 1101 superseded favourable",
      "3051 1102 superseded unfavourable",
      "3051 1301 current favourable",
      "3051 1302 current not-examined unfavourable",
      "3052 1101 current favourable",
      "3052 1102 current favourable",
      "3052 1103 current favourable",
    ]);
    expect(jsonOf(out, "run.json")).toMatchObject({
      counts: { networks: 5, notices: 6, groups: { unfavourable: 1 } },
      current: {
        networks: 2,
        notices: 3,
        groups: { unfavourable: 0 },
        groups_if_confirmed: { unfavourable: 1 },
        out_of_scope: { suppressed: 1 },
      },
    });
    const { status, stdout } = night("--fail-on", "unfavourable", "--show", "SYNTH-NORTH");
    expect([status, stdout.match(/^Table 8 .*/gm)]).toEqual([
      0,
      Array(3).fill(expect.stringContaining("favourable (ific3052.csv, BR IFIC 3052)")),
    ]);
    expect(night("--fail-on", "unfavourable-if-confirmed").status).toBe(3);
  });

  test("give changes.csv", () => {
    expect(textOf(out, "changes.csv").split("\n")).toEqual([
      "source,ntc_id,sat_name,grp_id,wic_no,previous_wic_no,change,finding,previous_finding,reason",
      "ific3051.csv,13,SYNTH-EAST,1301,3051,,new,favourable,,",
      "ific3051.csv,13,SYNTH-EAST,1302,3051,,new,not-examined,,",
      "ific3052.csv,11,SYNTH-NORTH,1102,3052,3051,turned,favourable,unfavourable,",
      "ific3052.csv,11,SYNTH-NORTH,1103,3052,3051,new,favourable,,",
      "ific3052.csv,12,SYNTH-SOUTH,1201,3052,3050,gone,,favourable,suppressed",
      "",
    ]);
  });

  test("rewrite no older folder, and end with the same bytes in any order", async () => {
    expect(stamps(oldFiles.paths)).toEqual(oldFiles.stamps);
    const [other, otherOut] = [folderWith(), newOut()];
    for (const number of [3052, 3050, 3051]) {
      arrive(other, number);
      expect((await examine({ paths: other, out: otherOut })).newlyUnfavourable).toEqual([]);
    }
    expect(published(otherOut)).toEqual(published(out));
  });

  test("with the manual's confirmation of Note 2 print what it shows", () => {
    const [, rows] = /```csv\n([^]*?)```/.exec(textOf(ROOT, "docs/nightly.md"));
    const confirmed = join(folderWith({ "confirmed.csv": rows }), "confirmed.csv");
    const command = ["examine", CIRCULARS, "--out", newOut(), "--formats", "csv"];
    aesim(...command);
    const { stdout } = aesim(...command, "--confirmed", confirmed);
    expect(stdout.split("\n")).toEqual(expect.arrayContaining(shownInManual(3)));
  });

  test("and a modification print what the manual shows, and leave the other groups current", () => {
    const [later, laterOut] = [folderWith(), newOut()];
    cpSync(CIRCULARS, later, { recursive: true });
    cpSync(out, laterOut, { recursive: true });
    const { status, stdout } = aesim(
      "examine",
      later,
      "--out",
      laterOut,
      "--fail-on",
      "newly-unfavourable",
    );
    expect([status, stdout.split("\n")]).toEqual([3, expect.arrayContaining(shownInManual(2))]);
    expect(
      cells(laterOut, "findings.csv", "grp_id", "status", "tgt_ntc_id", "tgt_grp_id").slice(-4),
    ).toEqual(["1101 current", "1102 current", "1103 superseded", "1401 current 11 1103"]);
    const older = Object.entries(published(out)).filter(([path]) => path.startsWith("networks"));
    expect(published(laterOut)).toMatchObject(Object.fromEntries(older));
  });

  test("check counts what examine does", async () => {
    const { current, failing } = await check({ paths: input });
    expect([current, failing.map(({ grp_id }) => grp_id)]).toEqual([
      jsonOf(out, "run.json").current,
      ["1302"],
    ]);
  });

  test("explain takes the current record unless told otherwise", async () => {
    expect(await explain(out, { group: "1102" })).toMatchObject({
      source: "ific3052.csv",
      status: "current",
    });
    expect(await explain(out, { group: "1102", source: "ific3051.csv" })).toMatchObject({
      status: "superseded",
      group: { finding: "unfavourable" },
    });
    await expect(explain(out, { group: "1201" })).rejects.toThrow(
      /no current record[^]*--source ific3050\.csv/,
    );
  });

  test("publish writes the bytes that the run did, marks a superseded record, and changes nothing", async () => {
    const [folder, before] = [folderWith(), published(out)];
    expect(
      aesim("publish", out, "--network", "SYNTH-NORTH", "--out", join(folder, "now.pdf")).stdout,
    ).toContain("BR IFIC 3052");
    await publish(out, {
      network: "11",
      source: "ific3051.csv",
      out: join(folder, "new/old.HTML"),
    });
    expect(
      readFileSync(join(folder, "now.pdf")).equals(
        readFileSync(join(networkFolder(out, 4), "publication.pdf")),
      ),
    ).toBe(true);
    const marks = / <span>Status: .*Superseded.*(?=<\/header>)|<p.*Superseded<.*\n/g;
    expect(textOf(folder, "new/old.HTML").match(marks)).toHaveLength(2);
    expect(textOf(folder, "new/old.HTML").replace(marks, "")).toBe(
      textOf(networkFolder(out, 2), "publication.html"),
    );
    for (const [options, message] of [
      [{ network: "SYNTH-SOUTH" }, /no current record/],
      [{ network: "nobody" }, /no network "nobody"/],
      [{ out: join(folder, "a.docx") }, /must end in/],
      [{ out: join(out, "a.pdf") }, /is inside/],
    ])
      await expect(
        publish(out, { network: "11", out: join(folder, "a.pdf"), ...options }),
      ).rejects.toThrow(message);
    expect([published(out), existsSync(join(folder, "a.pdf"))]).toEqual([before, false]);
  });
});

test.each([
  [
    "a higher number, as a number",
    { wic_no: 999 },
    { wic_no: 1000 },
    ["superseded", "current"],
    [],
  ],
  ["equal numbers and groups", { wic_no: 5 }, { wic_no: 5 }, ["current", "superseded"], []],
  [
    "equal numbers and other groups",
    { wic_no: 5 },
    { wic_no: 5, pwr_ds_max: -65 },
    ["current", "current"],
    ["records-differ"],
  ],
  ["a draft", { wic_no: "" }, { wic_no: 5 }, ["current", "current"], []],
  ["another name", { wic_no: 4 }, { wic_no: 5, sat_name: "OTHER" }, ["current", "current"], []],
  [
    "another administration",
    { wic_no: 4, adm: "A" },
    { wic_no: 5, adm: "B" },
    ["current", "current"],
    ["records-differ"],
  ],
  [
    "no administration",
    { wic_no: 4, adm: "A" },
    { wic_no: 5 },
    ["current", "current"],
    ["records-differ"],
  ],
  [
    "an administration that the first lacks",
    { wic_no: 4 },
    { wic_no: 5, adm: "A" },
    ["current", "current"],
    ["records-differ"],
  ],
  [
    "a number in words",
    { wic_no: 4 },
    { wic_no: "IFIC 5" },
    ["current", "current"],
    ["records-differ"],
  ],
  ["nothing left in scope", { wic_no: 4 }, { wic_no: 5, freq_mhz: 14000 }, ["superseded"], []],
])("a second record with %s", async (_, first, second, statuses, cautions) => {
  const { out, run: record } = await run({ "a.csv": flat(first), "b.csv": flat(second) });
  expect([cells(out, "findings.csv", "status"), record.cautions.map(({ code }) => code)]).toEqual([
    statuses,
    cautions,
  ]);
});

test("a group is newly unfavourable once, even if it recurs or findings.csv was saved from Excel", async () => {
  const [input, out] = [folderWith({ "1.csv": flat({ wic_no: 1, ...TOO_HIGH }) }), newOut()];
  const newly = async () =>
    (await examine({ paths: input, out, formats: [], threads: 1 })).newlyUnfavourable.map(
      ({ grp_id }) => grp_id,
    );
  expect(await newly()).toEqual(["1"]);
  writeFileSync(
    join(input, "2.csv"),
    flat({ wic_no: 2, ...TOO_HIGH }, { wic_no: 2, grp_id: 2, ...TOO_HIGH }),
  );
  writeFileSync(join(out, "findings.csv"), "saved;again\r\n");
  expect(await newly()).toEqual(["2"]);
  rmSync(join(input, "1.csv"));
  expect(await newly()).toEqual([]);
});

test("a draft is not newly unfavourable under a new file name, and another satellite in its file is", async () => {
  const [input, out] = [folderWith({ "a.csv": flat({ ntc_id: 1, ...TOO_HIGH }) }), newOut()];
  const newly = async () =>
    (await examine({ paths: input, out, formats: [], threads: 1 })).newlyUnfavourable.length;
  expect(await newly()).toBe(1);
  renameSync(join(input, "a.csv"), join(input, "b.csv"));
  expect(await newly()).toBe(0);
  writeFileSync(join(input, "b.csv"), flat({ ntc_id: 1, sat_name: "OTHER", ...TOO_HIGH }));
  expect(await newly()).toBe(1);
});

test("a record with nothing in scope and two circular numbers is reported", async () => {
  const outside = { freq_mhz: 14000 };
  const { out } = await run({
    "a.csv": flat({ wic_no: 5, ...outside }, { wic_no: 6, grp_id: 2, ...outside }),
  });
  expect(cells(out, "problems.csv", "severity", "field")).toEqual(["error wic_no"]);
});

test("diff shows a record that a later circular has superseded", async () => {
  const first = { "a.csv": flat({ wic_no: 4 }) };
  const [one, two] = [
    await run(first),
    await run({ ...first, "b.csv": flat({ wic_no: 5, freq_mhz: 14000 }) }),
  ];
  expect(await diff(one.out, two.out)).toMatchObject({
    differs: true,
    statuses: [{ grp_id: "1", old: "current", new: "superseded" }],
  });
  expect(aesim("diff", one.out, two.out).stdout).toMatch(
    /current -> superseded[^]*--ignore-source/,
  );
});

test.each([
  [() => examine({ paths: CIRCULARS, out: newOut(), formats: "json" }), /formats as a list/],
  [() => examine({ paths: CIRCULARS }), /option out/],
  [() => check(), /options as an object/],
  [() => check({}), /No input/],
  [() => publish("results", { network: "A" }), /option out/],
])("options of the wrong shape are refused by name (%#)", async (call, message) => {
  await expect(call()).rejects.toMatchObject({
    name: "CannotRunError",
    message: expect.stringMatching(message),
  });
});

test("the Bureau's recorded finding stands beside ours, and decides nothing", async () => {
  const { out } = await run({ "a.csv": flat({ fdg_reg: "N-", beam_name: "KA" }) });
  expect(cells(out, "findings.csv", "finding", "filed_finding", "beam_name")).toEqual([
    "favourable N- KA",
  ]);
});

test("diff suggests --ignore-source for two drafts, and then compares them", async () => {
  const split = [{}, { seq_no: 2, ...TOO_HIGH }];
  const [one, two] = [
    await run({ "v1.csv": flat(...split, { grp_id: 2 }) }),
    await run({ "v2.csv": flat(...split, { grp_id: 2, ...TOO_HIGH }) }),
  ];
  expect(aesim("diff", one.out, two.out).stdout).toMatch(
    /2 groups both gone and added.*--ignore-source/,
  );
  expect(await diff(one.out, two.out, { ignoreSource: true })).toMatchObject({
    findings: [{ grp_id: "2", old: "favourable", new: "unfavourable" }],
    derived_groups: [],
    groups_added: [],
    groups_gone: [],
  });
  expect(aesim("diff", one.out, two.out, "--ignore-source").stdout).not.toContain(
    "--ignore-source",
  );
});
