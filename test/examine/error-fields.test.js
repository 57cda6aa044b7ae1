import { join } from "node:path";
import { expect, test } from "vitest";
import {
  CannotRunError,
  check,
  examineGroup,
  limits,
  readFuselageFile,
  resolveParameters,
  schedule,
  sweep,
} from "../../pipeline/index.js";
import { EXAMPLE, folderWith } from "../helpers.js";

const ANTENNA = { gainDbi: 37.5, pattern: "S.580" };
const withEmission = (emission) => () =>
  examineGroup({
    grp_id: "1",
    stations: [{ gain: 37.5, pattern: "S.580" }],
    emissions: [emission],
  });

test.each([
  ["unknown-pattern", "pattern", () => limits({ ...ANTENNA, pattern: "none such" })],
  ["unknown-pattern", "pattern", () => sweep({ ...ANTENNA, pattern: "none such" })],
  ["unknown-pattern", "pattern", () => schedule({ ...ANTENNA, pattern: "x", bandwidthMhz: 6 })],
  ["missing-value", "gainDbi", () => limits({ pattern: "S.580" })],
  ["invalid-value", "gainDbi", () => sweep({ ...ANTENNA, gainDbi: { from: 2, to: 1, step: 1 } })],
  ["invalid-value", "frequencyGhz", () => limits({ ...ANTENNA, frequencyGhz: 14 })],
  ["invalid-value", "bandwidthMhz", () => schedule({ ...ANTENNA, bandwidthMhz: -6 })],
  ["missing-value", "pwr_ds_max", withEmission({ design_emi: "6M00G7W--" })],
  ["invalid-value", "design_emi", withEmission({ design_emi: "wide", pwr_ds_max: -66 })],
  ["invalid-value", "gasPath", () => resolveParameters({ gasPath: "bent" })],
  ["invalid-value", "rules.colour", () => resolveParameters({ rules: { colour: "red" } })],
  ["invalid-value", "threads", () => check({ paths: [EXAMPLE], threads: 0 })],
  [undefined, "minElevationDeg", () => limits({ ...ANTENNA, minElevationDeg: 20 })],
  ["unreadable-file", undefined, () => readFuselageFile(join(folderWith(), "absent.csv"))],
  [undefined, undefined, () => check({ paths: [] })],
])("a CannotRunError has the code %s and the field %s", async (code, field, call) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CannotRunError);
  expect([error.code, error.field]).toEqual([code, field]);
});
