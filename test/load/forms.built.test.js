import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { examine, load } from "../../dist/pipeline/index.js";
import { zip } from "../forms.js";
import { csvOf, examined, fixture, flat, folderWith, newOut, textOf } from "../helpers.js";

const mixed = (path) => readFileSync(fixture(`mixed/${path}`));
const filesOf = (folder, prefix = "") =>
  Object.fromEntries(
    readdirSync(fixture(`mixed/${folder}`)).map((name) => [
      prefix + name,
      mixed(`${folder}/${name}`),
    ]),
  );
const expected = (name) => csvOf(fixture(`mixed-expected/${name}.csv`));

/** These columns of each row, with numbers as numbers, so that 29.0 is 29. */
const picked = (rows, columns) =>
  rows.map((row) =>
    columns.map((name) =>
      row[name] !== "" && Number.isFinite(+row[name]) ? +row[name] : row[name],
    ),
  );

const FORMS = {
  ...Object.fromEntries(
    [
      "flat.csv",
      "flat.xlsx",
      "nested.xml",
      "filings.mdb",
      "filings.accdb",
      "ific0001.zip",
      "access-export.xml",
      "parts",
      "tables",
    ].map((name) => [name, () => fixture(`mixed/${name}`)]),
  ),
  "one part, named alone": () => fixture("mixed/parts/srs0001_part2of2.mdb"),
  TSV: () => folderWith({ "A.TSV": textOf(fixture("mixed/flat.csv")).replaceAll(",", "\t") }),
  "a zip of CSV": () =>
    folderWith({ "a.ZIP": zip({ "x/flat.csv": mixed("flat.csv"), "readme.pdf": "" }) }),
  "a zip of XML, in a zip": () =>
    folderWith({ "a.zip": zip({ "b.zip": zip({ "n.xml": mixed("nested.xml") }) }) }),
  "a zip of parts": () => folderWith({ "srs.zip": zip(filesOf("parts")) }),
  "tables as text, with a prefix": () =>
    folderWith(
      Object.fromEntries(
        Object.entries(filesOf("tables", "ific_")).map(([name, text]) => [
          `${name.slice(0, -3)}txt`,
          text,
        ]),
      ),
    ),
  "a zip of tables": () => folderWith({ "t.zip": zip(filesOf("tables", "export/")) }),
};

test.each(Object.keys(FORMS))(
  "%s gives the expected findings, emissions and limits",
  async (form) => {
    const out = newOut();
    const { run } = await examine({
      paths: [FORMS[form]()],
      out,
      parameters: { singleEmission: "assume" },
      formats: ["csv"],
      threads: 1,
    });
    expect(run.counts.problems.error).toBe(0);
    expect(run.counts.out_of_scope).toEqual({
      suppressed: 0,
      withdrawn: 0,
      "earth-station-notice": 0,
      geostationary: 0,
      "non-geostationary": 12,
      downlink: 3,
      "no-uo-station": 3,
      "outside-band": 3,
    });
    expect(run.counts.problems_by_code["non-geostationary"]).toBe(1);

    for (const name of ["findings", "emissions"]) {
      const columns = Object.keys(expected(name)[0]).filter((column) => column !== "table_id");
      expect(picked(csvOf(out, `${name}.csv`), columns)).toEqual(picked(expected(name), columns));
    }
    const tableOf = new Map(csvOf(out, "findings.csv").map((row) => [row.grp_id, row.table_id]));
    const pjDbw = new Map(
      csvOf(out, "limits.csv").map((row) => [`${row.table_id} ${row.altitude_km}`, +row.pj_dbw]),
    );
    const gapsDb = expected("limits").map((row) =>
      Math.abs(pjDbw.get(`${tableOf.get(row.table_id)} ${row.altitude_km}`) - row.pj_dbw),
    );
    expect(Math.max(...gapsDb)).toBeLessThan(0.0011);
  },
);

test("one folder may hold any mix, and what is skipped is listed", async () => {
  const { filings, problems } = await examined({
    "a/b/FLAT.CSV": flat({}),
    "a/gims.mdb": readFileSync(fixture("gims.mdb")),
    "a/notes.txt": "Call the Bureau.",
    "a/~$open.xlsx": "",
    "budget.csv": "item,cost\nantenna,3\n",
    "config.xml": "<settings><a></settings>",
    "old.xls": "",
    "two.zip": zip({ "x.csv": flat({}), "y.csv": flat({}), "__MACOSX/._x.csv": "\0" }),
    ...filesOf("tables", "db/"),
    "db/com_el.csv": "ntc_id,adm,sat_name,long_nom,ntc_type\n1,XYZ,SYNTH,0,G\n",
  });
  expect(filings.map(({ source }) => source)).toEqual([
    "a/b/FLAT.CSV",
    "db",
    "two.zip/x.csv",
    "two.zip/y.csv",
  ]);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const skipped = problems.filter(({ code }) => code === "skipped");
  expect(skipped.map(({ source }) => source)).toEqual([
    "a/gims.mdb",
    "a/notes.txt",
    "a/~$open.xlsx",
    "budget.csv",
    "config.xml",
    "db/com_el.csv",
    "db/srv_cls.csv",
    "old.xls",
    "two.zip/__MACOSX/._x.csv",
  ]);
  expect(skipped[0].message).toMatch(/GIMS/);
});

test("equal file names from two folders stay apart, and a file given twice is read once", async () => {
  const root = folderWith({ "x/a.csv": flat({}), "y/a.csv": flat({}), "y/b.csv": flat({}) });
  const paths = [join(root, "x"), join(root, "y"), join(root, "y/b.csv")];
  for (const order of [paths, paths.toReversed()]) {
    expect((await load(order)).filings.map(({ source }) => source)).toEqual([
      "b.csv",
      "x/a.csv",
      "y/a.csv",
    ]);
  }
});

test("a database of 2 GiB opens", async () => {
  const folder = folderWith({ "big.mdb": mixed("filings.mdb") });
  truncateSync(join(folder, "big.mdb"), 2 ** 31);
  expect((await load(folder)).filings[0].notices.map(({ groups }) => groups.length)).toEqual([
    9, 9, 9,
  ]);
});
