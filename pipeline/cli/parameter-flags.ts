import { readFileSync } from "node:fs";
import { Option, type Command } from "commander";
import type { ParameterOverrides, Parameters } from "../../schemas/parameters.js";
import { COEFFICIENTS, type Coefficient } from "../../schemas/vocabulary.js";
import type { ParameterLayer } from "../examine/parameters.js";
import { PRESETS, type PresetName } from "../examine/presets.js";
import { patternKey } from "../itu/pattern-names.js";
import { CannotRunError, messageOf, remedyFor } from "../support/errors.js";
import { asNumber, NUMBER, repeated } from "./options.js";

export interface ParameterFlags {
  readonly preset?: PresetName;
  readonly params?: readonly string[];
  readonly patternFile?: readonly string[];
  readonly fuselageFile?: readonly string[];
  readonly set?: readonly string[];
  /** Of the vendors' files, in a command that has it. */
  readonly encoding?: string;
  readonly json?: boolean;
}

export function addParameterFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--preset <name>", "a set of rules, under --params and --set").choices(
        Object.keys(PRESETS),
      ),
    )
    .option("--params <file>", "a JSON file of parameters; each goes over the one before", repeated)
    .option(
      "--pattern-file <name=file>",
      "a table of angle and gain, for the pattern of that name; may be repeated",
      repeated,
    )
    .option("--fuselage-file <file>", "a table of angle below the horizon and loss", repeated)
    .option("--set <key=value>", "one parameter, over the files; may be repeated", repeated)
    .option("--json", "print JSON, for programs");
}

type Coefficients = Partial<Record<Coefficient, number>>;
export type AntennaFlags = ParameterFlags & Coefficients;

/** For a command that is given an antenna: the coefficients of its pattern, and the parameters. */
export function addAntennaFlags(command: Command): void {
  for (const name of COEFFICIENTS)
    command.option(`--${name} <n>`, `the pattern's ${name}, if it has one`, asNumber);
  addParameterFlags(command);
}

export const coefficientsFrom = (flags: Coefficients): Coefficients =>
  Object.fromEntries(COEFFICIENTS.map((name) => [name, flags[name]]));

async function parameterFile(path: string): Promise<ParameterOverrides> {
  const { glimpse } = await import("../load/formats/encoding.js");
  try {
    return JSON.parse(glimpse(readFileSync(path))) as ParameterOverrides;
  } catch (error) {
    const cause = error instanceof SyntaxError ? "is not valid JSON" : "cannot be read";
    throw new CannotRunError(
      `The parameter file ${path} ${cause}: ${messageOf(error)}. ${remedyFor(error, "")}`.trim(),
      { cause: error },
    );
  }
}

const TEXT_KEYS = ["rules.name", "rules.provision", "rules.note"];

/** A number, a list, JSON, or else a word. */
function valueOf(key: string, text: string): unknown {
  if (TEXT_KEYS.includes(key)) return text;
  const items = text.split(",").map((item) => item.trim());
  if (key === "altitudesKm" && items.every((item) => NUMBER.test(item))) return items.map(Number);
  if (key === "rules.classes" && !text.startsWith("["))
    return items.map((item) => item.toUpperCase());
  if (key === "rules.bandsMhz" && items.every((item) => /^[\d.]+ ?[-–] ?[\d.]+$/.test(item)))
    return items.map((item) => item.split(/[-–]/).map(Number));
  if (NUMBER.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function settingLayer(setting: string): ParameterLayer {
  const [, key, text] = /^\s*([^=]*?)\s*=\s*([^]*?)\s*$/.exec(setting) ?? [];
  if (key === undefined || text === undefined) {
    throw new CannotRunError(
      `--set ${setting} has no value. Write KEY=VALUE, as in gasPath=refracted.`,
    );
  }
  const [, outer, inner] = /^(rules|masks)\.(.*)$/.exec(key) ?? [];
  const value = valueOf(key, text);
  const overrides = outer === undefined ? { [key]: value } : { [outer]: { [inner ?? ""]: value } };
  return { overrides, origin: `--set ${key}` };
}

/** @param parameters From every other flag, because a pattern is read for the minimum elevation. */
async function vendorLayers(
  { patternFile = [], fuselageFile = [], encoding }: ParameterFlags,
  parameters: Parameters,
  isEveryAzimuth: boolean,
): Promise<ParameterLayer[]> {
  const { readFuselageFile, readPatternFile } = await import("../run/vendor-files.js");
  const layers: ParameterLayer[] = [];
  const names = new Set<string>();
  for (const option of patternFile) {
    const origin = `--pattern-file ${option}`;
    const [, name, path] = /^\s*([^=]*[^=\s])\s*=\s*(\S[^]*)$/.exec(option) ?? [];
    if (name === undefined || path === undefined) {
      throw new CannotRunError(
        `${origin} needs the name that the filing gives the pattern, and a file. Write NAME=FILE, as in PANEL-1=antenna.csv.`,
      );
    }
    if (names.has(patternKey(name)))
      throw new CannotRunError(`${origin}: another file has that name. Give each its own.`);
    names.add(patternKey(name));
    const overrides = await readPatternFile(name, path, { parameters, isEveryAzimuth, encoding });
    layers.push({ overrides, origin, addsTables: true });
  }
  if (fuselageFile.length > 1)
    throw new CannotRunError("A run has one fuselage. Give --fuselage-file once.");
  for (const path of fuselageFile) {
    const overrides = await readFuselageFile(path, { encoding });
    layers.push({ overrides, origin: `--fuselage-file ${path}` });
  }
  return layers;
}

/**
 * The defaults, then --preset, each --params, the vendors' files and each --set.
 * @param schedule For a power table, which uses a pattern from its lowest elevation to 180°.
 */
export async function parametersFrom(
  flags: ParameterFlags,
  schedule?: { lowestElevationDeg: number },
): Promise<Parameters> {
  const { preset, params = [], set = [], patternFile, fuselageFile } = flags;
  const { resolveLayers } = await import("../examine/parameters.js");
  const layers: ParameterLayer[] = [];
  if (preset !== undefined)
    layers.push({ overrides: PRESETS[preset], origin: `--preset ${preset}` });
  for (const path of params)
    layers.push({ overrides: await parameterFile(path), origin: path, addsTables: true });
  const settings = set.map(settingLayer);
  const parameters = resolveLayers([...layers, ...settings]);
  if (patternFile === undefined && fuselageFile === undefined) return parameters;
  const minElevationDeg = Math.min(parameters.minElevationDeg, schedule?.lowestElevationDeg ?? 90);
  const vendors = await vendorLayers(
    flags,
    { ...parameters, minElevationDeg },
    schedule !== undefined,
  );
  return resolveLayers([...layers, ...vendors, ...settings]);
}
