import { readFileSync } from "node:fs";
import { InvalidArgumentError, type Command } from "commander";
import type { CheckOptions, ParameterOverrides, Parameters } from "../index.js";
import { CannotRunError, messageOf } from "../support/errors.js";
import { interruption } from "./signals.js";

// Options that several commands share. Commands import the library only when they run, so that
// --help does not wait for it.

export interface ParameterFlags {
  readonly params?: string;
  readonly set?: readonly string[];
  readonly json?: boolean;
}

export interface ReadingFlags extends ParameterFlags {
  readonly confirmed?: string;
  readonly encoding?: string;
  readonly threads?: number;
  readonly workerMemory?: number;
  readonly timeout?: number;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function asNumber(text: string): number {
  if (!NUMBER.test(text.trim()))
    throw new InvalidArgumentError("Write a number, with a point for decimals.");
  return Number(text);
}

export function listOf<Choice extends string>(
  choices: readonly Choice[],
): (text: string, earlier?: Choice[]) => Choice[] {
  return (text, earlier = []) => {
    const items = text.split(",").map((item) => item.trim().toLowerCase() as Choice);
    if (items.every((item) => choices.includes(item))) return [...earlier, ...items];
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}, with commas between them.`);
  };
}

export function withParameterFlags(command: Command): Command {
  return command
    .option("--params <file>", "a JSON file of parameters")
    .option(
      "--set <key=value>",
      "one parameter, over the file; may be repeated",
      (one, earlier?: string[]) => [...(earlier ?? []), one],
    )
    .option("--json", "print JSON, for programs");
}

export function withReadingFlags(command: Command): Command {
  return withParameterFlags(command)
    .argument("<path...>", "files, or folders to search")
    .option("--confirmed <file>", "a CSV of ntc_id and optional grp_id with Note 2 confirmed")
    .option("--encoding <name>", "for text that is not UTF-8 or Windows-1252, such as gbk")
    .option("--threads <n>", "worker threads (default: one a core, up to 8)", asNumber)
    .option("--worker-memory <mb>", "the heap of each worker (default: Node's limit)", asNumber)
    .option("--timeout <seconds>", "for one source or one network (default: 1800)", asNumber);
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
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

/** A number, a list of altitudes, JSON, or else a word. */
function valueOf(key: string, text: string): unknown {
  const items = text.split(",").map((item) => item.trim());
  if (key === "altitudesKm" && items.every((item) => NUMBER.test(item))) return items.map(Number);
  if (NUMBER.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The defaults, then --params, then each --set. */
export async function parametersFrom({ params, set = [] }: ParameterFlags): Promise<Parameters> {
  const { DEFAULT_PARAMETERS, resolveParameters } = await import("../index.js");
  let parameters = DEFAULT_PARAMETERS;
  if (params !== undefined)
    parameters = resolveParameters(await parameterFile(params), parameters, params);
  for (const setting of set) {
    const [, key, text] = /^\s*([^=]*?)\s*=\s*([^]*?)\s*$/.exec(setting) ?? [];
    if (key === undefined || text === undefined) {
      throw new CannotRunError(
        `--set ${setting} has no value. Write KEY=VALUE, as in gasPath=refracted.`,
      );
    }
    parameters = resolveParameters({ [key]: valueOf(key, text) }, parameters, `--set ${key}`);
  }
  return parameters;
}

export async function checkOptionsFrom(
  paths: string[],
  flags: ReadingFlags,
): Promise<CheckOptions> {
  const { confirmed, encoding, threads, workerMemory, timeout } = flags;
  const parameters = await parametersFrom(flags);
  const signal = interruption();
  return {
    paths,
    parameters,
    confirmed,
    encoding,
    threads,
    workerMemoryMb: workerMemory,
    timeoutSeconds: timeout,
    signal,
  };
}
