import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { asAccessXml, asCsvFiles, gridOf, snsTables, xlsx, zip } from "../forms.js";
import { csvOf, fixture, flat, textOf } from "../helpers.js";
import { contentOf, expectSameOutcomes, exported, FAILS, PASSES } from "./exporting.js";

const cells = (rows, ...columns) => rows.map((row) => columns.map((name) => row[name]).join());
const messages = ({ warnings }) =>
  warnings.map(({ location, message }) => `${location}: ${message}`);

/** A group whose second emission passes, beside a downlink, with what aesim does not read. */
function wholeDatabase() {
  const tables = snsTables({
    grp: { d_rcv: "2026-01-31T00:00:00", elev_min: 40, prov: "9.10" },
    e_as_stn: { pattern_id_x: 94, attch_e: "", attch_e_x: 2 },
  });
  return {
    ...tables,
    grp: [...tables.grp, { ...tables.grp[0], grp_id: 70, emi_rcp: "E" }],
    ant_type: [
      ...tables.ant_type,
      { pattern_id: 94, pattern: "REC-580" },
      { pattern_id: 76, pattern: "AP8" },
    ],
    emiss: [FAILS, PASSES].map((one, i) => ({ grp_id: 1, seq_no: i + 1, ...one, pep_min: -3.5 })),
    s_beam: [{ ntc_id: 1, emi_rcp: "R", beam_name: "KA", gain: 50 }],
    carrier_fr: [1, 2].map((seq_emiss) => ({
      grp_id: 1,
      seq_emiss,
      seq_no: 1,
      freq_carr: 29000 + seq_emiss,
    })),
    srv_area: [
      { grp_id: 1, ctry: "XAA" },
      { grp_id: 70, ctry: "XAB" },
    ],
    fdg_ref: [{ grp_id: 1, seq_no: 4, d_fdg_rev: "", d_type: "", fdg_prov: "5.516B" }],
    attch: [{ ntc_id: 1, attch_no: 2 }],
  };
}

const sheetsOf = (tables) =>
  Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, gridOf(rows)]));

test.each([
  ["a file for each table", asCsvFiles],
  ["files with more in their names", (tables) => asCsvFiles(tables, (name) => `ific_${name}.txt`)],
  ["a sheet for each table", (tables) => ({ "a.xlsx": xlsx(sheetsOf(tables)) })],
  ["Access's XML", (tables) => ({ "a.xml": asAccessXml(tables) })],
  [
    "a zip in a zip",
    (tables) => ({ "a.zip": zip({ "a.txt": "Read me", "b.zip": zip(asCsvFiles(tables)) }) }),
  ],
])("from %s, a group that splits loses no row and no column", async (form, filesOf) => {
  const done = await exported(filesOf(wholeDatabase()), { parameters: { elevation: "filed" } });
  const { table } = done;
  expect(
    cells(table("grp"), "grp_id", "fdg_reg", "spl_grp_id", "d_rcv", "elev_min", "prov"),
  ).toEqual(["1,N-,,2026-01-31 00:00:00,40,9.10", "71,A-,1,2026-01-31 00:00:00,40,9.10"]);
  expect(cells(table("emiss"), "grp_id", "seq_no", "pep_min")).toEqual(["1,1,-3.5", "71,2,-3.5"]);
  expect(cells(table("carrier_fr"), "grp_id", "freq_carr")).toEqual(["1,29001", "71,29002"]);
  expect(cells(table("srv_area"), "grp_id", "ctry")).toEqual(["1,XAA", "71,XAA"]);
  expect(cells(table("fdg_ref"), "grp_id", "seq_no", "fdg_prov")).toEqual([
    "1,4,5.516B",
    "1,5,X/RS169",
    "71,4,5.516B",
  ]);
  expect(cells(table("ant_type"), "pattern_id")).toEqual(["606", "94"]);
  expect(cells(table("s_beam"), "beam_name", "gain")).toEqual(["KA,50"]);
  expect(cells(table("ids"), "ntc_id", "grp_id", "new_ntc_id", "new_grp_id")).toEqual([
    "1,1-P,1,71",
  ]);
  expect(done.files).not.toContain("attch.csv");
  expect(textOf(done.out, "schema.ini")).toMatch(/=d_rcv DateTime\r\n(.*\r\n)+.*=prov Text/);
  // The elev_min of a database is not examined, and that of a CSV file or a sheet is.
  const ofDatabase = [/column aesim_elev_min: aesim has added/, /no minimum elevation is filed/];
  expect(messages(done)).toEqual(
    form === "Access's XML" ? ofDatabase.map((one) => expect.stringMatching(one)) : [],
  );
  await expectSameOutcomes(done);
});

test("every form of the mixed archive goes into one export, in which no id is there twice", async () => {
  const done = await exported(fixture("mixed"), { parameters: { singleEmission: "assume" } });
  const { errors } = await expectSameOutcomes(done);
  expect(errors).toEqual([]);
  expect(new Set(cells(done.table("grp"), "grp_id")).size).toBe(done.groups);
  expect(done.table("grp")[0]).not.toHaveProperty("single_emission");
});

test.each(["filings.mdb", "filings.accdb", "ific0001.zip", "parts"])(
  "%s gives the rows of the tables that it was built from",
  async (name) => {
    const { table } = await exported(fixture(`mixed/${name}`));
    const whole = new Set(table("grp").map(({ grp_id }) => grp_id));
    const numbered = (row) =>
      Object.entries(row).map(([key, text]) => [
        key,
        text === "" || isNaN(text) ? text : Number(text),
      ]);
    for (const own of ["assgn", "e_as_stn", "e_srvcls", "srv_cls"]) {
      const filed = csvOf(fixture(`mixed/tables/${own}.csv`)).filter(({ grp_id }) =>
        whole.has(grp_id),
      );
      expect(filed.length).toBeGreaterThan(20);
      expect(table(own).map(numbered)).toEqual(expect.arrayContaining(filed.map(numbered)));
    }
  },
);

test("a file beside the tables that cannot be one is reported, and stops nothing", async () => {
  const notes = xlsx({ a: [["grp_id"], [1]], b: [["grp_id"], [1]] });
  const done = await exported({ ...asCsvFiles(snsTables()), "notes.xlsx": notes });
  expect(messages(done)).toEqual([expect.stringMatching(/^notes.xlsx: .*is not exported/)]);
});

test.each([
  "time,source,ntc_id,sat_name,grp_id,change,previous_finding,finding,cause\n,,1,,1,new,,,\n",
  "ntc_id,grp_id,reference\n1,1,A letter\n",
  "ntc_id,grp_id\n1,1\n",
])("the user's own %j beside the tables is not taken for one of the ITU's", async (text) => {
  const done = await exported({ ...asCsvFiles(snsTables()), "mine.csv": text });
  expect(done.files).not.toContain("mine.csv");
  expect(messages(done)).toEqual([expect.stringMatching(/^mine.csv: .*is not exported.*journal/)]);
});

test("a zip of several filings gives each of them", async () => {
  const entries = {
    "x/a.csv": flat({}),
    "b.mdb": readFileSync(fixture("mixed/filings.mdb")),
    "gims.mdb": readFileSync(fixture("gims.mdb")),
  };
  const done = await exported({ "all.zip": zip(entries) });
  expect(done.notices).toBe(4);
  await expectSameOutcomes(done);
});

test("decimal commas, other units and e.i.r.p. densities are written as the database has them", async () => {
  const done = await exported({
    ...asCsvFiles(snsTables()),
    "grp.csv": "grp_id;ntc_id;emi_rcp;bdwdth;d_rcv;remark\n1;1;R;250,125;01/02/2026;=1+1\n",
    "assgn.csv": "grp_id;Frequency (GHz)\n1;29,25\n",
    "emiss.csv":
      "grp_id;seq_no;design_emi;eirp_ds_min;eirp_ds_max;pep_min\n1;1;20M0G7W--;-32,2;-28,5;-3,5\n",
    "e_as_stn.csv": "grp_id;seq_no;gain;pattern_id\n1;1;37,5;606\n",
  });
  expect(cells(done.table("grp"), "bdwdth", "d_rcv", "remark")).toEqual([
    "250.1250,01/02/2026,'=1+1",
  ]);
  expect(cells(done.table("assgn"), "freq_mhz")).toEqual(["29250"]);
  expect(cells(done.table("emiss"), "pwr_ds_min", "pwr_ds_max", "pep_min")).toEqual([
    "-69.7,-66,-3.5",
  ]);
  expect(messages(done)).toEqual([
    expect.stringMatching(/^grp.csv, row 2, column remark: .*apostrophe/),
    expect.stringMatching(/^grp.csv, column d_rcv: .*day and month/),
    expect.stringMatching(/^grp.csv, group 1: .*implausible value of bdwdth/),
  ]);
  expect((await expectSameOutcomes(done)).errors).toEqual([]);
});

test("a recorded N stays, and a parent with an emission that was not examined has no finding", async () => {
  const done = await exported({
    "a.csv": flat(
      { fdg_reg: "NA", ...FAILS },
      { fdg_reg: "NA", seq_no: 2 },
      { grp_id: 2, fdg_reg: "A-", pwr_ds_min: "" },
      { grp_id: 2, fdg_reg: "A-", seq_no: 2 },
    ),
  });
  expect(cells(done.table("grp"), "grp_id", "fdg_reg")).toEqual(["1,NA", "3,NA", "2,", "4,A-"]);
  expect(cells(done.table("fdg_ref"), "grp_id")).toEqual(["1"]);
});

test("a flat filing's patterns get the ITU's ids, and any other is reported", async () => {
  const patterns = ["S.580", "AP29", "32-25log(fi)", "383", "31.5-25log(fi)", "Panel X"];
  const area = { srv_lat_min: 10, srv_lat_max: 20, srv_lon_min: -5, srv_lon_max: 5 };
  const done = await exported({
    "a.csv": flat(...patterns.map((pattern, i) => ({ grp_id: i + 1, pattern, ...area }))),
  });
  expect(cells(done.table("e_as_stn"), "pattern_id", "pattern")).toEqual([
    "606,",
    "520,",
    "60,",
    "383,",
    ",31.5-25log(fi)",
    ",Panel X",
  ]);
  expect(cells(done.table("ant_type"), "pattern", "coefa")).toEqual([
    "REC-580-6,",
    "AP29,",
    "A-25*LOG(FI),32",
    "AP8,",
  ]);
  expect(messages(done)).toEqual([
    expect.stringContaining('"31.5-25log(fi)"'),
    expect.stringContaining('"Panel X"'),
    expect.stringContaining("had 1 error"),
    expect.stringMatching(/^grp.csv, groups 3 and 5: .*could-meet-limits/),
  ]);
  expect((await expectSameOutcomes(done)).groups[0].service_area).toEqual(area);
});

test("a pattern that the ITU has and aesim does not keeps its id, and its gain table", async () => {
  const table = [0, 180].map((offAxisDeg) => ({ offAxisDeg, gainDbi: 37.5 - offAxisDeg / 3 }));
  const done = await exported(
    { "a.csv": flat({ pattern: "83" }) },
    { parameters: { patterns: { APELUX204V01: table } } },
  );
  expect(cells(done.table("ant_type"), "pattern_id", "pattern")).toEqual(["83,"]);
  expect((await expectSameOutcomes(done)).groups[0].stations[0].examined_as).toBe("APELUX204V01");
});

test("a group with a fault does not come back sound, or out of scope", async () => {
  const done = await exported({
    "a.csv": flat(
      { bdwdth: "wide", freq_mhz: 29600 },
      { grp_id: 2, ntc_id: 2, ntc_type: "?" },
      { grp_id: 3, ntc_id: 3, ntc_type: "G" },
    ),
  });
  const { outcomes } = await expectSameOutcomes(done);
  expect(outcomes).toEqual(["1/1 not-examined", "2/1 not-examined", "3/1 pass"]);
  expect(messages(done)).toEqual([
    ...[1, 2].map((id) => expect.stringContaining(`group ${id}: It has a fault in a.csv`)),
    expect.stringContaining("had 3 errors"),
  ]);
});

test("an export of an export is the same tables", async () => {
  const first = await exported(asCsvFiles(wholeDatabase()));
  const second = await exported(first.out);
  const tablesOf = ({ out }) => ({ ...contentOf(out), "ids.csv": "", "schema.ini": "" });
  expect(tablesOf(second)).toEqual(tablesOf(first));
});

const TARGET = { ntc_id: 126500001, wic_no: 3050 };
const MODIFICATION = { ntc_id: 126500002, tgt_ntc_id: 126500001, wic_no: 3051 };
const splitting = (own) => [
  { ...own, ...FAILS },
  { ...own, seq_no: 2 },
];

test("both parts of a modified group name its target, which is not exported", async () => {
  const done = await exported({
    "a.csv": flat(...[1, 2, 3].map((grp_id) => ({ ...TARGET, grp_id }))),
    "b.csv": flat(
      ...splitting({ ...MODIFICATION, grp_id: 2, tgt_grp_id: "" }),
      ...splitting({ ...MODIFICATION, grp_id: 7, tgt_grp_id: 1 }),
      ...splitting({ ...MODIFICATION, grp_id: 8 }),
    ),
  });
  expect(cells(done.table("notice"), "ntc_id", "tgt_ntc_id")).toEqual([
    "126500001,",
    "126500002,126500001",
  ]);
  expect(cells(done.table("grp"), "grp_id", "tgt_grp_id")).toEqual([
    "3,",
    "2,",
    "9,2",
    "7,1",
    "10,1",
    "8,",
    "11,",
  ]);
  await expectSameOutcomes(done);
});

test("a group that splits names the one that an earlier modification added", async () => {
  const done = await exported({
    "a.csv": flat(TARGET),
    "b.csv": flat({ ...MODIFICATION, grp_id: 5 }),
    "c.csv": flat(...splitting({ ...MODIFICATION, ntc_id: 126500003, wic_no: 3099, grp_id: 5 })),
  });
  expect(cells(done.table("grp"), "grp_id", "tgt_grp_id")).toEqual(["1,", "5,", "6,5"]);
});

test("it warns where a target's id is another network's in the export", async () => {
  const done = await exported({
    "a.csv": flat({ wic_no: 1 }),
    "b.csv": flat({ wic_no: 1, sat_name: "OTHER" }),
    "c.csv": flat({ wic_no: 2, ntc_id: 2, tgt_ntc_id: 1, grp_id: 2, tgt_grp_id: 1 }),
  });
  expect(messages(done)).toEqual([
    expect.stringMatching(/^notice.csv, notice 2: Its target 1 .* belongs to OTHER/),
    expect.stringMatching(/^grp.csv, group 2: Its target 1 .* belongs to OTHER/),
  ]);
});

test.each([
  ["took the id of another", [{ grp_id: 2, tgt_grp_id: 1 }], { grp_id: 8, tgt_grp_id: 2 }],
  ["was split from the one", [{ grp_id: 1 }, { grp_id: 7, tgt_grp_id: 1 }], { grp_id: 1 }],
])("it warns of a current group that %s that a later modification names", async (_, own, later) => {
  const done = await exported({
    "a.csv": flat(TARGET, { ...TARGET, grp_id: 2 }),
    "b.csv": flat(...own.map((group) => ({ ...MODIFICATION, tgt_grp_id: "", ...group }))),
    "c.csv": flat({ ...MODIFICATION, ntc_id: 126500003, wic_no: 3099, ...later }),
  });
  expect(messages(done)).toEqual([
    expect.stringContaining(
      `group ${own.at(-1).grp_id}: It is current, but in these tables notice 126500003`,
    ),
  ]);
});

test("it warns where two records of one notice both hold", async () => {
  const done = await exported({ "a.csv": flat(TARGET), "b.csv": flat({ ...TARGET, ...FAILS }) });
  expect(messages(done)).toEqual([expect.stringMatching(/^problems.csv: .*records-differ/)]);
});

test("a draft's targets follow the ids that are replaced", async () => {
  const done = await exported({
    "a.csv": flat(...splitting({ ntc_id: "OLD", grp_id: "KA" }), {
      ntc_id: "NEW",
      tgt_ntc_id: "OLD",
      grp_id: "KA",
    }),
  });
  expect(cells(done.table("notice"), "ntc_id", "tgt_ntc_id")).toEqual(["2,1", "1,"]);
  expect(cells(done.table("grp"), "grp_id", "tgt_grp_id")).toEqual(["3,1", "1,", "2,"]);
  expect(messages(done)).toEqual([expect.stringMatching(/group 3: Its target splits.*group 2/)]);
});

test("the export of a flat modification has no act_code, and lacks the group that it replaces", async () => {
  const target = { ntc_id: MODIFICATION.tgt_ntc_id, wic_no: 3050 };
  const done = await exported({
    "a.csv": flat(target, { ...target, grp_id: 2 }),
    "b.csv": flat({ ...MODIFICATION, grp_id: 7, tgt_grp_id: 1, act_code: "M" }),
  });
  expect(textOf(done.out, "schema.ini")).not.toContain("act_code");
  const { results } = await exported(done.out);
  expect(textOf(results, "problems.csv")).toMatch(
    /replaces or suppresses group 1, .*does not have/,
  );
});

test("the e.i.r.p. of a group that awaits its pattern stays e.i.r.p., since the pattern may lower the gain", async () => {
  const carrier = {
    pwr_ds_min: "",
    pwr_ds_max: "",
    eirp_ds_min: -24,
    eirp_ds_max: -20,
    gain: 36.5,
  };
  const done = await exported({
    "a.csv": flat(
      { ...carrier, grp_id: 1, pattern: "S.580" },
      { ...carrier, grp_id: 2, pattern: "PANEL" },
    ),
  });
  expect(
    cells(done.table("emiss"), "grp_id", "pwr_ds_min", "pwr_ds_max", "eirp_ds_min", "eirp_ds_max"),
  ).toEqual(["1,-60.5,-56.5,,", "2,,,-24,-20"]);
  await expectSameOutcomes(done);
});
