import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { beforeAll, describe, expect, test } from "vitest";
import { examine, examineNetwork, load } from "../../dist/pipeline/index.js";
import {
  csvOf,
  EXAMPLE,
  examined,
  filesUnder,
  fixture,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  textOf,
} from "../helpers.js";

const ASSUME = { singleEmission: "assume" };
const TOO_HIGH = { seq_no: 2, pwr_ds_min: -40, pwr_ds_max: -35 };

async function run(paths, options) {
  const out = newOut();
  await examine({ paths: [paths].flat(), out, formats: ["json", "xml"], ...options });
  return out;
}

test("the example gives these files, with these columns", async () => {
  const out = await run(EXAMPLE, { formats: undefined });
  expect(
    filesUnder(out)
      .filter((path) => !path.startsWith(".aesim"))
      .map((path) => path.replace(/_[0-9a-f]{12}/, "")),
  ).toEqual([
    "changes.csv",
    "derived-groups.csv",
    "emissions.csv",
    "findings.csv",
    "index.html",
    "limits.csv",
    ...["derived.xml", "publication.html", "publication.pdf", "result.json", "result.xml"].map(
      (name) => `networks/EXAMPLE-13E_1/${name}`,
    ),
    "problems.csv",
    "results.xlsx",
    "run.json",
  ]);
  const firstLines = (name) =>
    textOf(out, name)
      .replace(/T[0-9a-f]{16}/g, "T")
      .split("\n")
      .slice(0, 2);
  expect(firstLines("findings.csv")).toEqual([
    "source,ntc_id,sat_name,grp_id,frequency_ghz,table_id,finding,derived_grp_id,wic_no,status,beam_name,filed_finding,finding_if_confirmed,tgt_ntc_id,tgt_grp_id",
    "example.csv,1,EXAMPLE-13E,1,29.5,T,favourable,,,current,,,,,",
  ]);
  expect(firstLines("limits.csv")).toEqual([
    "table_id,altitude_km,ref_bandwidth_mhz,pj_dbw,delta_deg",
    "T,0.01,1,-69.170,1",
  ]);
  expect(firstLines("emissions.csv")).toEqual([
    "source,ntc_id,sat_name,grp_id,seq_no,design_emi,bandwidth_mhz,pwr_ds_min,pwr_ds_max,outcome,lowest_altitude_km,reason,if_confirmed,min_power_from_km,full_power_from_km,margin_db,advice_pwr_ds_min,advice_pwr_ds_max,advice_altitude_km,status",
    // The margin is at 15 km: 8.453 − (−69.7 + 67.782).
    "example.csv,1,EXAMPLE-13E,1,1,6M00G7W--,6,-69.7,-66,pass,4,,,4,6,10.37,,,,current",
  ]);
  expect(textOf(out, "problems.csv")).toBe(
    "severity,code,source,location,field,message,ntc_id,grp_id,seq_no\n",
  );
});

test("result.json and result.xml hold what the library returns", async () => {
  const options = { sensitivity: true, source: "filings.mdb" };
  const out = await run(fixture("mixed/filings.mdb"), { sensitivity: true });
  const { tables, ...rest } = examineNetwork(
    (await load(fixture("mixed/filings.mdb"))).filings[0].notices[0],
    options,
  );

  const written = jsonOf(networkFolder(out), "result.json");
  for (const [key, value] of Object.entries(rest)) expect(written[key]).toEqual(value);
  const toSixDecimals = (row) =>
    Object.fromEntries(
      Object.entries(row).map(([term, value]) => [term, expect.closeTo(value, 5)]),
    );
  expect(written.tables).toEqual(
    tables.map((table) => ({ ...table, rows: table.rows.map(toSixDecimals) })),
  );

  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "",
    isArray: (name) => name === "emiss",
  });
  const { grp, table7 } = parser.parse(textOf(networkFolder(out), "result.xml")).examination;
  const outcomes = (groups, key) =>
    groups.map((one) => [one.grp_id, one.finding, one[key].map(({ outcome }) => outcome)]);
  expect(outcomes(grp, "emiss")).toEqual(outcomes(rest.groups, "emissions"));
  expect(table7.map(({ row }) => row[15].pj_dbw)).toEqual(
    tables.map(({ rows }) => rows[15].pj_dbw.toFixed(3)),
  );
  expect(csvOf(out, "sensitivity.csv")).toHaveLength(4 * csvOf(out, "emissions.csv").length);
});

test("limits.csv has each distinct table once, across networks and antennas", async () => {
  // The side lobes of REC-465-6-E do not depend on the gain.
  const rows = [{}, { ntc_id: 2, gain: 39 }, { ntc_id: 3, freq_mhz: 28000 }].map((row) => ({
    ...row,
    pattern: "REC-465-6-E",
  }));
  const out = await run(folderWith({ "a.csv": flat(...rows) }));
  const [a, b, c] = csvOf(out, "findings.csv").map((row) => row.table_id);
  expect([a === b, a === c, csvOf(out, "limits.csv").length]).toEqual([true, false, 32]);
});

describe("derived groups", () => {
  test.each([[ASSUME], [{ ...ASSUME, gasPath: "refracted", passRule: "minimum-power" }], [{}]])(
    "examined again with %j, every emission passes under the same limits",
    async (parameters) => {
      const first = await run([fixture("mixed/flat.csv"), fixture("mixed/filings.mdb")], {
        parameters,
      });
      const parents = csvOf(first, "findings.csv").filter((row) => row.derived_grp_id !== "");
      const key = (row, id) => [row.ntc_id, id, row.table_id].join();

      const xmlFiles = readdirSync(join(first, "networks")).map((folder) =>
        join(first, "networks", folder, "derived.xml"),
      );
      for (const input of [join(first, "derived-groups.csv"), xmlFiles]) {
        const again = await run(input, { parameters });
        expect(new Set(csvOf(again, "emissions.csv").map((row) => row.outcome))).toEqual(
          new Set(["pass"]),
        );
        expect(
          csvOf(again, "findings.csv")
            .map((row) => key(row, row.grp_id))
            .sort(),
        ).toEqual(parents.map((row) => key(row, row.derived_grp_id)).sort());
        expect(
          csvOf(again, "problems.csv").filter(
            ({ code }) => !["no-groups", "near-pattern-step"].includes(code),
          ),
        ).toEqual([]);
      }
    },
  );

  test("they keep the parent's data and each seq_no, and carry a confirmation but no assumption", async () => {
    const data = {
      single_emission: "",
      adm: "XYZ",
      beam_name: "KA",
      bdwdth: 250000,
      srv_lat_min: 1,
      srv_lat_max: 2,
      srv_lon_min: 3,
      srv_lon_max: 4,
    };
    const rows = [1, 2].flatMap((grp_id) => [
      { ...data, ...TOO_HIGH, grp_id },
      { ...data, grp_id, seq_no: 7 },
    ]);
    const out = await run(folderWith({ "a.csv": flat(...rows) }), {
      parameters: ASSUME,
      confirmed: [{ ntc_id: "1", grp_id: "1" }],
    });
    const kept = {
      origin: "a.csv",
      seq_no: "7",
      adm: "XYZ",
      beam_name: "KA",
      bdwdth: "250000",
      srv_lon_max: "4",
    };
    expect(csvOf(out, "derived-groups.csv")).toMatchObject([
      { ...kept, grp_id: "1-P", single_emission: "yes" },
      { ...kept, grp_id: "2-P", single_emission: "" },
    ]);
  });
});

describe("names stay text", () => {
  const NAMES = [
    "=1+1",
    "<i>A&B</i>",
    "../x",
    "sat",
    "SAT",
    '@a\n"b";\'',
    "'=x",
    "CON",
    "-",
    "$'$&",
  ];
  let out;
  beforeAll(async () => {
    const rows = NAMES.flatMap((name) =>
      [{}, TOO_HIGH].map((row) => ({
        ...row,
        ntc_id: name,
        sat_name: name,
        grp_id: name,
        beam_name: name,
      })),
    );
    out = await run(folderWith({ "+a.csv": flat(...rows) }), { formats: ["json", "xml", "html"] });
  });

  test("no cell of a CSV is a formula, and negative numbers stay numbers", () => {
    const cells = ["findings", "emissions", "derived-groups", "problems"].flatMap((name) =>
      csvOf(out, `${name}.csv`).flatMap(Object.values),
    );
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell) && Number.isNaN(+cell))).toEqual([]);
    expect(cells).toEqual(expect.arrayContaining(["'=1+1", "'+a.csv", "-69.7"]));
  });

  test("each network has a folder of its own, even where case is ignored", () => {
    const folders = readdirSync(join(out, "networks"));
    expect(new Set(folders.map((folder) => folder.toLowerCase())).size).toBe(NAMES.length);
    expect(folders.filter((folder) => !/^[A-Za-z0-9][\w-]*$/.test(folder))).toEqual([]);
  });

  test("JSON, XML and the derived CSV give each name back", async () => {
    const namesIn = async (files) =>
      (await examined(files)).networks.map(({ network }) => network.sat_name).sort();
    const each = (name) => NAMES.map((_, i) => readFileSync(join(networkFolder(out, i), name)));
    expect(
      each("result.json")
        .map((json) => JSON.parse(json).network.sat_name)
        .sort(),
    ).toEqual(NAMES.toSorted());
    expect(
      await namesIn(Object.fromEntries(each("derived.xml").map((xml, i) => [`${i}.xml`, xml]))),
    ).toEqual(NAMES.toSorted());
    expect(await namesIn(textOf(out, "derived-groups.csv"))).toEqual(NAMES.toSorted());
  });

  test("no markup comes through in HTML or XML", () => {
    const pages = filesUnder(out)
      .filter((path) => /\.(html|xml)$/.test(path))
      .map((path) => textOf(out, path));
    expect(pages.filter((page) => page.includes("<i>"))).toEqual([]);
    expect(pages.filter((page) => page.includes("&lt;i&gt;A&amp;B&lt;/i&gt;"))).toHaveLength(4);
  });
});
