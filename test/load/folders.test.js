import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { load } from "../../pipeline/index.js";
import { xlsx, zip } from "../forms.js";
import { deadLink, examined, flat, folderWith } from "../helpers.js";

const said = ({ problems }) => problems.map(({ source, code }) => `${source} ${code}`);

afterEach(() => vi.restoreAllMocks());

test("recycle bins and links that lead nowhere are skipped, unless one is a filing", async () => {
  const folder = folderWith({
    "a.csv": flat({}),
    "#recycle/a.csv": "",
    "$RECYCLE.BIN/x/a.csv": "",
  });
  for (const name of ["latest", "b.csv"]) deadLink(join(folder, name));
  expect(said(await load(folder))).toEqual([
    "#recycle skipped",
    "$RECYCLE.BIN skipped",
    "b.csv unreadable-file",
    "latest skipped",
  ]);
});

// Windows and macOS have no such names.
test.runIf(process.platform === "linux")("a name that is not UTF-8 is read", async () => {
  const folder = folderWith();
  const latin1 = (name) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, "latin1")]);
  mkdirSync(latin1("été"));
  writeFileSync(latin1("été/café.csv"), flat({}));
  writeFileSync(latin1("é.pdf"), "");
  const loaded = await load(folder);
  expect(said(loaded)).toEqual(["%E9.pdf skipped"]);
  expect(loaded.filings).toMatchObject([{ source: "%E9t%E9/caf%E9.csv", noticesRead: 1 }]);
});

test("two files that happen to have the names of tables are no database", async () => {
  const { outcomes, errors } = await examined({ "geo.csv": flat({}), "notice.txt": "Call us." });
  expect([outcomes, errors]).toEqual([["1/1 pass"], []]);
});

test("a folder with no filing says what was skipped, and why", async () => {
  await expect(load(folderWith({ "a.7z": "", ".b.csv": flat({}) }))).rejects.toThrow(
    /\.b\.csv: .*hidden[^]*a\.7z: .*unpack it/,
  );
});

test.each([0, 5 * 2 ** 20])(
  "a zip with %d bytes more in it may have bytes after its end",
  async (size) => {
    const packed = zip({ "a.csv": flat({}), "b.pdf": Buffer.alloc(size) }, 0);
    const { outcomes, errors } = await examined({
      "a.zip": Buffer.concat([packed, Buffer.from("\r\n\0")]),
    });
    expect([outcomes, errors]).toEqual([["1/1 pass"], []]);
  },
);

test.each([
  { "a.xlsx": xlsx({ A: [["x"]] }) },
  { "a.zip": zip({ "a.mdb": `\0\x01\0\0Standard Jet DB`.padEnd(4096, "\0") }) },
])("a failed allocation is thrown, and not taken for damage: %#", async (files) => {
  const folder = folderWith(files);
  const allocate = Buffer.allocUnsafeSlow;
  vi.spyOn(Buffer, "allocUnsafeSlow").mockImplementation((size) => {
    if (/zip\.ts/.test(new Error().stack)) throw new RangeError("Array buffer allocation failed");
    return allocate(size);
  });
  await expect(load(folder)).rejects.toThrow(/allocation failed/);
});
