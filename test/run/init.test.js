import { readFileSync } from "node:fs";
import { join } from "node:path";
import { read } from "@e965/xlsx";
import { beforeAll, expect, test } from "vitest";
import {
  DEFAULT_PARAMETERS,
  init,
  limits,
  readFuselageFile,
  readPatternFile,
  resolveParameters,
} from "../../pipeline/index.js";
import { examined, folderWith, jsonOf, textOf } from "../helpers.js";
import { partsOf, sheetsOf } from "../workbooks.js";

const FILES = ["filing.xlsx", "parameters.json", "antenna.csv", "fuselage.csv"];
let folder, template;
beforeAll(async () => {
  folder = join(folderWith(), "new", "folder");
  await init(folder);
  template = readFileSync(join(folder, "filing.xlsx"));
});

test("every column of the template is read, and the whole folder examines cleanly", async () => {
  const files = Object.fromEntries(FILES.map((name) => [name, readFileSync(join(folder, name))]));
  const { codes, outcomes, networks, groups } = await examined(files);
  expect(new Set(codes)).toEqual(new Set(["skipped"]));
  expect(outcomes).toEqual(["1/1 pass", "1/2 pass", "2/1 pass"]);
  expect(networks[0].network).toMatchObject({ sat_name: "SYNTHETIC-1", adm: "XYZ", long_nom: 13 });
  expect(groups[1]).toMatchObject({ beam_name: "KA2", freq_mhz: [28_000], single_emission: true });
});

test("the template explains each column, keeps ids as text, and lists patterns that work", () => {
  const { Filing, Guide } = sheetsOf(template);
  expect(Guide.slice(1).map(([name]) => name)).toEqual(Filing[0].map((one) => one.split("\n")[0]));
  expect(read(template, { cellNF: true }).Sheets.Filing.B2).toMatchObject({ v: "1", z: "@" });

  const sheet = partsOf(template)["xl/worksheets/sheet1.xml"];
  expect(sheet).toContain(
    `style="${/<c r="\w+" s="(\d+)"[^>]*><is><t>SYNTHETIC-1/.exec(sheet)[1]}"`,
  );
  const [patterns, yesNo] = [...sheet.matchAll(/showErrorMessage="(.)".*?&quot;(.*?)&quot;/g)];
  expect([patterns[1], yesNo[1], yesNo[2]]).toEqual(["0", "1", "yes,no"]);
  for (const pattern of patterns[2].split(","))
    expect(limits({ gainDbi: 42, pattern }).rows).toHaveLength(16);
});

test("the other three files work as they are", async () => {
  expect(resolveParameters(jsonOf(folder, "parameters.json"))).toEqual(DEFAULT_PARAMETERS);
  const parameters = {
    ...(await readPatternFile("MINE", join(folder, "antenna.csv"))),
    ...(await readFuselageFile(join(folder, "fuselage.csv"))),
  };
  expect(limits({ gainDbi: 37.5, pattern: "MINE" }, parameters).remarks).toEqual([]);
});

test("it replaces nothing, and says where it cannot write", async () => {
  const own = folderWith({ "filing.xlsx": "mine" });
  expect(await init(own)).toEqual({ written: FILES.slice(1), kept: ["filing.xlsx"] });
  expect(await init(own)).toEqual({ written: [], kept: FILES });
  expect(textOf(own, "filing.xlsx")).toBe("mine");
  await expect(init(join(own, "filing.xlsx"))).rejects.toThrow(/Cannot write filing\.xlsx in /);
});
