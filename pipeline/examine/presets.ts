import fcc from "../../data/presets/fcc-25.228.json" with { type: "json" };
import nonGso from "../../data/presets/res169-non-gso.json" with { type: "json" };
import type { ParameterOverrides } from "../../schemas/parameters.js";
import { RESOLUTION_169, TABLES_5_AND_6 } from "../itu/s2158-tables.js";

export type PresetName = "res169" | "fcc-25.228" | "res169-non-gso";

/** `npm run schemas` writes data/presets/res169.json from this. */
const res169 = {
  $schema: "../../schemas/parameters.schema.json",
  rules: RESOLUTION_169,
  gasLoss: true,
  passRule: "literal",
  elevation: "fixed",
  masks: TABLES_5_AND_6,
};

/** The parameter files in data/presets. A test checks each against the schema. */
export const PRESETS = {
  res169,
  "fcc-25.228": fcc,
  "res169-non-gso": nonGso,
} as unknown as Readonly<Record<PresetName, ParameterOverrides>>;
