import { readFileSync } from "node:fs";
import { Option, type Command } from "commander";
import type { ParameterOverrides, Parameters } from "../../schemas/parameters.js";
import type { ParameterLayer } from "../examine/parameters.js";
import { PRESETS, type PresetName } from "../examine/presets.js";
import { CannotRunError, messageOf } from "../support/errors.js";
import { NUMBER, repeated } from "./options.js";

export interface ParameterFlags {
  readonly preset?: PresetName;
  readonly params?: readonly string[];
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export function withParameterFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--preset <name>", "a set of rules, under --params and --set").choices(
        Object.keys(PRESETS),
      ),
    )
    .option("--params <file>", "a JSON file of parameters; each goes over the one before", repeated)
    .option("--set <key=value>", "one parameter, over the files; may be repeated", repeated)
    .option("--json", "print JSON, for programs");
}

async function parameterFile(path: string): Promise<ParameterOverrides> {
  const { glimpse } = await import("../load/formats/encoding.js");
  try {
    return JSON.parse(glimpse(readFileSync(path))) as ParameterOverrides;
  } catch (error) {
    const cause = error instanceof SyntaxError ? "is not valid JSON" : "cannot be read";
    throw new CannotRunError(`The parameter file ${path} ${cause}: ${messageOf(error)}`, {
      cause: error,
    });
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

/** The defaults, then --preset, each --params and each --set. */
export async function parametersFrom({
  preset,
  params = [],
  set = [],
}: ParameterFlags): Promise<Parameters> {
  const { resolveLayers } = await import("../examine/parameters.js");
  const layers: ParameterLayer[] = [];
  if (preset !== undefined)
    layers.push({ overrides: PRESETS[preset], origin: `--preset ${preset}` });
  for (const path of params)
    layers.push({ overrides: await parameterFile(path), origin: path, addsTables: true });
  return resolveLayers([...layers, ...set.map(settingLayer)]);
}
