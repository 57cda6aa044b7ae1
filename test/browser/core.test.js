import { join } from "node:path";
import { rolldown } from "rolldown";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as inNode from "../../dist/pipeline/index.js";
import { ROOT } from "../helpers.js";
import { launched } from "./chromium.js";

/** Runs in the page and in Node alike. */
function useCore(aesim) {
  const antenna = { gainDbi: 37.5, pattern: "S.580" };
  const group = {
    grp_id: "1",
    freq_mhz: [29500],
    single_emission: true,
    stations: [{ gain: 37.5, pattern: "S.580" }],
    emissions: [{ design_emi: "6M00G7W--", pwr_ds_min: -69.7, pwr_ds_max: -66 }],
  };
  let refused;
  try {
    aesim.resolveParameters({ gasPath: "bent" });
  } catch (error) {
    refused = [error instanceof aesim.CannotRunError, error.code, error.field];
  }
  const used = {
    limits: aesim.limits(antenna),
    sweep: aesim.sweep({ ...antenna, gainDbi: [33, 39] }, aesim.PRESETS["fcc-25.228"]),
    schedule: aesim.schedule({ ...antenna, bandwidthMhz: 6 }),
    group: aesim.examineGroup(group),
    network: aesim.examineNetwork({ groups: [group] }, { sensitivity: true }),
    refused,
  };
  // Engines differ in the last bit of a logarithm.
  const rounded = (_, value) => (typeof value === "number" ? Number(value.toFixed(8)) : value);
  return JSON.parse(JSON.stringify(used, rounded));
}

let browser;
beforeAll(async () => void (browser = await launched()));
afterAll(() => browser.close());

test("aesim/core bundles for a browser with no warning, and gives there what aesim gives in Node", async () => {
  const logs = [];
  const bundle = await rolldown({
    input: join(ROOT, "dist/pipeline/core.js"),
    platform: "browser",
    onLog: (_, log) => logs.push(log.message),
  });
  const { output } = await bundle.generate({ format: "iife", name: "aesim" });
  expect([logs, output.length, output[0].imports]).toEqual([[], 1, []]);

  const page = await browser.newPage();
  await page.addScriptTag({ content: output[0].code });
  const used = await page.evaluate(`(${useCore})(aesim)`);
  expect(used).toEqual(useCore(inNode));
  // As the release f844e64 names this table.
  expect(used.limits.table_id).toBe("T10f5dca5cc272252");
  expect(used.group.emissions[0].lowest_altitude_km).toBe(4);
  expect(used.refused).toEqual([true, "invalid-value", "gasPath"]);
});

test("all that aesim/core exports is the very thing that aesim exports", async () => {
  const core = await import("../../dist/pipeline/core.js");
  expect(Object.keys(core)).toContain("CannotRunError");
  for (const [name, value] of Object.entries(core)) expect(inNode[name], name).toBe(value);
});
