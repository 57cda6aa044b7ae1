import fcc from "../../data/presets/fcc-25.228.json" with { type: "json" };
import nonGso from "../../data/presets/res169-non-gso.json" with { type: "json" };
import res169 from "../../data/presets/res169.json" with { type: "json" };
import type { ParameterOverrides } from "../../schemas/parameters.js";

export type PresetName = "res169" | "fcc-25.228" | "res169-non-gso";

/** The parameter files in data/presets. A test checks each against the schema. */
export const PRESETS = {
  res169,
  "fcc-25.228": fcc,
  "res169-non-gso": nonGso,
} as unknown as Readonly<Record<PresetName, ParameterOverrides>>;
