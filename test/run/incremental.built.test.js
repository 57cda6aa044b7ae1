import { readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import {
  filesUnder,
  fixture,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  node,
  productCopy,
  published,
  ROOT,
  MAIN,
  withHook,
} from "../helpers.js";

const FORMATS = ["json", "xml", "html"];
let input, out;
const run = (options) => examine({ paths: [input], out, formats: FORMATS, threads: 1, ...options });
const workOf = ({ work }) => [work.sourcesParsed, work.networksExamined];

async function expectAsFresh(options) {
  const fresh = newOut();
  await run({ ...options, out: fresh, cache: undefined });
  expect(published(out)).toEqual(published(fresh));
}

describe("a second run into a folder", () => {
  beforeEach(async () => {
    input = folderWith({
      "a.csv": flat({ single_emission: "" }, { ntc_id: 2, single_emission: "" }),
      "b.csv": flat({ pwr_ds_max: 66 }),
      "cut.xml": "<filings>",
    });
    out = newOut();
    await run();
  });

  test("does nothing when only time stamps changed, and still reports the errors", async () => {
    const stamps = () =>
      Object.keys(published(out)).map((path) => statSync(join(out, path)).mtimeMs);
    const before = stamps();
    utimesSync(join(input, "a.csv"), 0, 0);
    const report = await run();
    expect([workOf(report), report.changes.filesChanged, report.run.counts.problems.error]).toEqual(
      [[0, 0], 0, 2],
    );
    expect(stamps()).toEqual(before);
  });

  const edit = (name, content) => () => writeFileSync(join(input, name), content);
  test.each([
    ["a new input", edit("c.csv", flat({})), {}, [1, 1], { groupsAdded: 1 }],
    [
      "a changed input of the same size",
      edit("b.csv", flat({ pwr_ds_max: -6 })),
      {},
      [1, 1],
      { findingsTurned: 1 },
    ],
    [
      "an emission that moves",
      edit("b.csv", flat({ pwr_ds_max: -69.6 })),
      {},
      [1, 1],
      { emissionsMoved: 1, errorsAdded: -1 },
    ],
    ["a removed input", () => rmSync(join(input, "a.csv")), {}, [0, 0], { groupsGone: 2 }],
    [
      "a renamed input",
      () => renameSync(join(input, "a.csv"), join(input, "z.csv")),
      {},
      [0, 2],
      { groupsAdded: 0, groupsGone: 0 },
    ],
    ["an unrelated file", edit("notes.pdf", ""), {}, [0, 0], { filesChanged: 3 }],
    [
      "another parameter",
      () => {},
      { parameters: { s580: "envelope" } },
      [0, 3],
      { parameters: ["s580"], limitsMoved: 3 },
    ],
    ["a confirmation", () => {}, { confirmed: [{ ntc_id: "2" }] }, [0, 1], { findingsTurned: 1 }],
    ["fewer formats", () => {}, { formats: ["csv"] }, [0, 3], { findingsTurned: 0 }],
    ["sensitivity", () => {}, { sensitivity: true }, [0, 3], { findingsTurned: 0 }],
    ["force", () => {}, { force: true }, [3, 3], { filesChanged: 0 }],
    [
      "a deleted result",
      () => rmSync(join(networkFolder(out), "result.xml")),
      {},
      [0, 1],
      { filesChanged: 0, filesRestored: 1 },
    ],
    [
      "an edited result",
      () => writeFileSync(join(out, "findings.csv"), "x"),
      {},
      [0, 0],
      { filesChanged: 0 },
    ],
    [
      "a deleted hidden folder",
      () => rmSync(join(out, ".aesim"), { recursive: true }),
      {},
      [3, 3],
      { filesChanged: 0 },
    ],
  ])(
    "after %s does just the work needed, and gives the bytes of a fresh run",
    async (_, change, options, work, changes) => {
      change();
      const report = await run(options);
      expect([workOf(report), report.changes]).toMatchObject([work, changes]);
      await expectAsFresh(options);
    },
  );

  test.each([
    ["every hidden file", () => true],
    ["the cached notices", (path) => /[0-9a-f]{64}$/.test(path)],
  ])("rebuilds %s after damage", async (_, isHit) => {
    for (const path of filesUnder(join(out, ".aesim")).filter(isHit)) {
      const bytes = readFileSync(join(out, ".aesim", path));
      bytes[bytes.length >> 1] ^= 1;
      writeFileSync(join(out, ".aesim", path), bytes);
    }
    const options = { parameters: { gasPath: "refracted" } };
    expect((await run(options)).work.sourcesParsed).toBeGreaterThanOrEqual(2);
    await expectAsFresh(options);
  });

  test("with another version of a dependency takes over none of the first one's work", () => {
    const other = withHook(`
      const read = fs.readFileSync;
      fs.readFileSync = (path, ...rest) => slashed(path).endsWith("yocto-queue/package.json") ? '{"version": "99.0.0"}' : read(path, ...rest);`);
    const { stdout } = node(
      ...other,
      MAIN,
      "examine",
      input,
      "--out",
      out,
      "--formats",
      FORMATS.join(),
      "--json",
    );
    expect(workOf(JSON.parse(stdout))).toEqual([3, 3]);
  });

  test("under other rules reads the inputs again, for what is in scope then", async () => {
    const options = { parameters: { rules: { bandsMhz: [[27500, 28000]] } } };
    const { run: record, work } = await run(options);
    expect([work.sourcesParsed, record.counts.out_of_scope["outside-band"]]).toEqual([3, 3]);
    await expectAsFresh(options);
  });

  test("by another version takes over none of the first one's work", () => {
    const { folder, main } = productCopy();
    writeFileSync(
      join(folder, "package.json"),
      JSON.stringify({ ...jsonOf(ROOT, "package.json"), version: "9.9.9" }),
    );
    const { stdout, status } = node(
      main,
      "examine",
      input,
      "--out",
      out,
      "--formats",
      FORMATS.join(),
      "--json",
    );
    expect([workOf(JSON.parse(stdout)), status]).toEqual([[3, 3], 1]);
    expect(jsonOf(networkFolder(out), "result.json").product_version).toBe("9.9.9");
  });
});

test("a shared cache spares another folder the parsing", async () => {
  [input, out] = [fixture("mixed/ific0001.zip"), newOut()];
  const cache = folderWith();
  const other = newOut();
  await run({ out: other });
  await run({ out: other, cache });
  const options = { cache, parameters: { s580: "envelope" } };
  expect(workOf(await run(options))).toEqual([0, 3]);
  await expectAsFresh(options);
});

test("the bytes of every format do not depend on the threads or on the order of the paths", async () => {
  const paths = [join(ROOT, "data/filings"), fixture("mixed/nested.xml")];
  const [one, three] = [newOut(), newOut()];
  await examine({ paths, out: one, threads: 1 });
  await examine({ paths: paths.toReversed(), out: three, threads: 3 });
  expect(published(three)).toEqual(published(one));
});

test("the output folder and the cache are never read, even inside the input folder", async () => {
  input = folderWith({ "a.csv": flat({}, { seq_no: 2, pwr_ds_min: -40, pwr_ds_max: -30 }) });
  out = join(input, "results");
  const cache = join(input, "cache");
  await run({ cache });
  const { run: record, changes } = await run({ cache, force: true });
  expect([record.inputs.map(({ file }) => file), changes.filesChanged]).toEqual([["a.csv"], 0]);

  const elsewhere = await run({ out: newOut() });
  expect(elsewhere.run.counts.sources).toBe(1);
  await expect(run({ out: input })).rejects.toThrow(/output folder/);
  await expect(run({ paths: [join(out, "derived-groups.csv")] })).rejects.toThrow(/output folder/);
});

test("a folder that no longer holds a filing stops the run, even if the file only moved", async () => {
  const root = folderWith({ "a/x.csv": flat({}), "b/y.csv": flat({}), "b/readme.txt": "" });
  const paths = [join(root, "a"), join(root, "b")];
  out = newOut();
  await run({ paths });
  renameSync(join(root, "b/y.csv"), join(root, "a/y.csv"));
  await expect(run({ paths })).rejects.toThrow(/holds no filing/);
});

test.each([
  [{ params: "envelope.json" }, /option "params" is unknown/],
  [{ confirmed: [{ ntc_id: 2 }] }, /Ids are text/],
])("the library refuses %j", async (options, message) => {
  await expect(
    examine({ paths: fixture("mixed/flat.csv"), out: newOut(), ...options }),
  ).rejects.toThrow(message);
});
