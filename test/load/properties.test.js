import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_PARAMETERS } from "../../pipeline/index.js";
import { scopeOf } from "../../pipeline/itu/rules.js";
import { memoryFile } from "../../pipeline/load/files/input-file.js";
import { formOf } from "../../pipeline/load/files/plan.js";
import { readSource } from "../../pipeline/load/source.js";
import { xlsx, xmlText, zip } from "../forms.js";
import { csvCell, fixture } from "../helpers.js";

const read = (name, content) =>
  readSource(formOf(name), [memoryFile(name, Buffer.from(content))], {
    scope: scopeOf(DEFAULT_PARAMETERS),
  });

const name = fc
  .array(fc.constantFrom(..."aZ09 ,;\"'<>&=/*.()É卫φ", "]]>", "&amp;"), {
    minLength: 1,
    maxLength: 8,
  })
  .map((parts) => parts.join("").trim())
  .filter((text) => text !== "");
const tenths = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((n) => n / 10);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });

const group = fc.record({
  beam_name: name,
  bdwdth: fc.constantFrom(null, 250_000, 62_500.5),
  freq_mhz: fc
    .uniqueArray(tenths(27_500, 29_500), { minLength: 1, maxLength: 3 })
    .map((all) => all.sort((a, b) => a - b)),
  stations: some(fc.record({ gain: tenths(30, 47), pattern: name, coefa: tenths(20, 35) })),
  emissions: some(
    fc.record({
      design_emi: fc.constantFrom("128KG7W--", "36M0D7W--"),
      pwr_ds_min: fc.option(tenths(-80, -60)),
      pwr_ds_max: tenths(-60, -40),
    }),
  ),
});

const filing = some(
  fc.record({ sat_name: name, long_nom: tenths(-180, 180), groups: some(group) }),
).map((notices) =>
  notices.map((notice, n) => ({
    ...notice,
    ntc_id: `${n + 1}`,
    groups: notice.groups.map((one, g) => ({
      ...one,
      grp_id: `0${n}${g}`,
      stations: one.stations.map((station, s) => ({ ...station, stn_name: `S${s}` })),
      emissions: one.emissions.map((emission, e) => ({ ...emission, seq_no: `${e + 1}` })),
    })),
  })),
);

const own = (record) =>
  Object.fromEntries(Object.entries(record).filter(([, value]) => !Array.isArray(value)));
const grid = (records) => [
  Object.keys(records[0]),
  ...records.map((record) => Object.values(record).map((value) => value ?? "")),
];
const text = (rows, delimiter) =>
  rows.map((row) => `${row.map(csvCell).join(delimiter)}\n`).join("");
const children = (record) =>
  Object.entries(own(record))
    .map(([key, value]) => (value === null ? "" : `<${key}>${xmlText(value)}</${key}>`))
    .join("");
const attributes = (record) =>
  Object.entries(own(record))
    .map(([key, value]) => ` ${key}="${xmlText(value ?? "")}"`)
    .join("");

const joined = (notices) =>
  grid(
    notices.flatMap((notice) =>
      notice.groups.flatMap((one) =>
        one.freq_mhz.flatMap((freq_mhz) =>
          one.stations.flatMap((station) =>
            one.emissions.map((emission) => ({
              ...own(notice),
              ...own(one),
              freq_mhz,
              ...station,
              ...emission,
            })),
          ),
        ),
      ),
    ),
  );

function nested(notices, asAttributes) {
  const element = (tag, record, inner = []) =>
    `<${tag}${asAttributes ? attributes(record) : ""}>${asAttributes ? "" : children(record)}${inner.join("\n")}</${tag}>`;
  const groupXml = (one) =>
    element("grp", one, [
      ...one.freq_mhz.map((freq_mhz) => element("assgn", { freq_mhz })),
      ...one.stations.map((station) => element("e_as_stn", station)),
      ...one.emissions.map((emission) => element("emiss", emission)),
    ]);
  return `<filings>${notices.map((notice) => element("notice", notice, notice.groups.map(groupXml))).join("")}</filings>`;
}

function tablesOf(notices) {
  const groups = notices.flatMap(({ ntc_id, groups: all }) =>
    all.map((one) => ({ ...one, ntc_id })),
  );
  const stations = groups.flatMap(({ grp_id, stations: all }) =>
    all.map((one, s) => ({ ...one, grp_id, seq_no: s + 1, pattern_id: grp_id + s })),
  );
  return {
    notice: notices.map(({ ntc_id }) => ({ ntc_id, ntc_type: "G" })),
    geo: notices.map(own),
    grp: groups.map((one) => ({ ...own(one), emi_rcp: "R" })),
    assgn: groups.flatMap(({ grp_id, freq_mhz: all }) =>
      all.map((freq_mhz) => ({ grp_id, freq_mhz })),
    ),
    e_as_stn: stations
      .map(({ grp_id, seq_no, stn_name, gain, pattern_id }) => ({
        grp_id,
        seq_no,
        stn_name,
        gain: Math.fround(gain),
        pattern_id,
      }))
      .reverse(),
    e_srvcls: stations.map(({ grp_id, seq_no }) => ({ grp_id, seq_e_as: seq_no, stn_cls: "UO" })),
    ant_type: stations.map(({ pattern_id, pattern, coefa }) => ({ pattern_id, pattern, coefa })),
    emiss: groups
      .flatMap(({ grp_id, emissions }) => emissions.map((one) => ({ grp_id, ...one })))
      .reverse(),
  };
}

const WRITERS = {
  "flat.csv": (notices) => text(joined(notices), ","),
  "flat.tsv": (notices) => text(joined(notices), "\t"),
  "flat.xlsx": (notices) => xlsx({ Data: joined(notices) }),
  "elements.xml": (notices) => nested(notices, false),
  "attributes.xml": (notices) => nested(notices, true),
  "export.xml": (notices) =>
    `<dataroot>${Object.entries(tablesOf(notices))
      .flatMap(([table, rows]) => rows.map((row) => `<${table}>${children(row)}</${table}>`))
      .join("\n")}</dataroot>`,
  "tables.zip": (notices) =>
    zip(
      Object.fromEntries(
        Object.entries(tablesOf(notices)).map(([table, rows]) => [
          `${table}.csv`,
          text(grid(rows), ";"),
        ]),
      ),
    ),
};

test.each(Object.keys(WRITERS))("any filing written as %s reads back equal", async (file) => {
  const property = fc.asyncProperty(filing, async (notices) => {
    const [back] = await read(file, WRITERS[file](notices));
    // A name such as "-" is read as it stands, with a warning.
    expect(back.remarks.filter(({ code }) => code !== "suspect-mark")).toEqual([]);
    expect(back.notices).toMatchObject(notices);
  });
  await fc.assert(property, { numRuns: 40 });
});

const SAMPLES = [
  "flat.csv",
  "flat.xlsx",
  "nested.xml",
  "access-export.xml",
  "filings.mdb",
  "filings.accdb",
  "ific0001.zip",
];
const sample = (file) => readFileSync(fixture(`mixed/${file}`));

test.each(SAMPLES)("changing bytes of %s never crashes or hangs its reader", async (file) => {
  const bytes = sample(file);
  // Most of a database is empty, and most that matters stands at the start of a page.
  const offset = fc.oneof(
    fc.nat(bytes.length - 1),
    fc
      .tuple(fc.nat(bytes.length >> 12), fc.nat(80))
      .map(([page, at]) => (page * 4096 + at) % bytes.length),
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(offset, fc.nat(255)), { minLength: 1, maxLength: 12 }),
    async (changes) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      const [{ notices, remarks }] = await read(file, copy);
      expect(notices.length + remarks.length).toBeGreaterThan(0);
    },
  );
  await fc.assert(property, { numRuns: 100 });
});

test.each(SAMPLES)(
  "cutting %s gives a problem, or else only what the whole file gives",
  async (file) => {
    const bytes = sample(file);
    const [whole] = await read(file, bytes);
    const length = fc.oneof(
      fc.nat(bytes.length - 1),
      fc.nat(bytes.length >> 12).map((pages) => pages * 4096),
    );
    const property = fc.asyncProperty(length, async (keptBytes) => {
      // A CSV that is cut at the end of a line is a shorter CSV, and nothing can tell.
      fc.pre(file !== "flat.csv" || (keptBytes > 20 && bytes[keptBytes - 1] !== 0x0a));
      const [{ notices, remarks }] = await read(file, bytes.subarray(0, keptBytes));
      const codes = remarks.map(({ code }) => code);
      if (codes.includes("possibly-cut") || codes.includes("no-groups")) return;
      if (notices.length === 0)
        expect(codes).toEqual([expect.stringMatching(/damaged-file|missing-column/)]);
      else expect(notices).toEqual(whole.notices);
    });
    await fc.assert(property, { numRuns: 60 });
  },
);
