import { readdirSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { format } from "prettier";
import { beforeAll, expect, test } from "vitest";
import { validateXML } from "xmllint-wasm";
import { z } from "zod";
import { DEFAULT_PARAMETERS, examine, PRESETS } from "../../dist/pipeline/index.js";
import { overridesSchema } from "../../schemas/parameter-checks.js";
import { networkResultSchema } from "../../schemas/result.js";
import { runRecordSchema } from "../../schemas/run.js";
import { fixture, flat, folderWith, jsonOf, newOut, ROOT, textOf } from "../helpers.js";

const SOURCES = {
  parameters: overridesSchema.meta({ title: "aesim parameters" }),
  result: networkResultSchema,
  run: runRecordSchema,
};

function errorsIn(name, document) {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    jsonOf(ROOT, `schemas/${name}.schema.json`),
  );
  return validate(document) ? [] : validate.errors;
}

const xsdErrorsIn = async (xml) =>
  (await validateXML({ xml, schema: textOf(ROOT, "schemas/filings.xsd") })).errors;

const out = newOut();
const networkFiles = (name) =>
  readdirSync(join(out, "networks")).map((folder) => join(out, "networks", folder, name));

beforeAll(async () => {
  const faulty = folderWith({
    "bad.csv": flat(
      { pattern: "?" },
      { grp_id: 2, pwr_ds_min: "", freq_mhz: "" },
      { grp_id: 3, gain: "x" },
    ),
  });
  const paths = [join(ROOT, "data/filings"), fixture("mixed/filings.mdb"), faulty];
  await examine({
    paths,
    out,
    formats: ["json", "xml"],
    sensitivity: true,
    confirmed: [{ ntc_id: "999000001" }],
  });
});

// `npm run schemas` writes the files again.
test.each(Object.keys(SOURCES))("%s.schema.json is what the types give", async (name) => {
  const schema = z.toJSONSchema(SOURCES[name], { io: "input" });
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    `../../schemas/${name}.schema.json`,
  );
});

test("real output meets the JSON Schemas", () => {
  expect(errorsIn("run", jsonOf(out, "run.json"))).toEqual([]);
  expect(networkFiles("result.json").map((file) => errorsIn("result", jsonOf(file)))).toEqual(
    Array(7).fill([]),
  );
  expect(errorsIn("parameters", DEFAULT_PARAMETERS)).toEqual([]);
  expect(errorsIn("parameters", jsonOf(ROOT, "data/parameters/envelope.json"))).toEqual([]);
});

test("the JSON Schemas refuse what is wrong", () => {
  const result = jsonOf(networkFiles("result.json")[0]);
  result.groups[0].finding = "fine";
  expect(errorsIn("result", result)).toMatchObject([{ instancePath: "/groups/0/finding" }]);
  expect(errorsIn("parameters", { minElevationDeg: 100 })).toHaveLength(1);
  expect(errorsIn("parameters", { elevationDeg: 10 })).toHaveLength(1);
});

test("the samples and every derived.xml meet the XSD, and a wrong filing does not", async () => {
  const sample = fixture("mixed/nested.xml");
  for (const file of [
    sample,
    join(ROOT, "data/filings/synthetic-pacific.xml"),
    ...networkFiles("derived.xml"),
  ]) {
    expect(await xsdErrorsIn(textOf(file))).toEqual([]);
  }
  expect(await xsdErrorsIn(textOf(sample).replace("<pwr_ds_max>-", "<pwr_ds_max>"))).toHaveLength(
    1,
  );
});

test("data/presets/res169.json is written from the built-in tables", async () => {
  const text = await format(JSON.stringify(PRESETS.res169), { parser: "json", printWidth: 100 });
  await expect(text).toMatchFileSnapshot(join(ROOT, "data/presets/res169.json"));
});
