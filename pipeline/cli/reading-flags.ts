import type { Command } from "commander";
import type { Parameters } from "../../schemas/parameters.js";
import type { CheckOptions } from "../index.js";
import { asNumber } from "./options.js";
import { addParameterFlags, parametersFrom, type ParameterFlags } from "./parameter-flags.js";
import { interruption } from "./signals.js";

export interface ReadingFlags extends ParameterFlags {
  readonly confirmed?: string;
  readonly threads?: number;
  readonly workerMemory?: number;
  readonly timeout?: number;
}

export function addReadingFlags(command: Command): Command {
  return addParameterFlags(command)
    .argument("<path...>", "files, or folders to search")
    .option("--confirmed <file>", "a CSV of ntc_id and optional grp_id with Note 2 confirmed")
    .option("--encoding <name>", "for text that is not UTF-8 or Windows-1252, such as gbk")
    .option("--threads <n>", "worker threads (default: one a core, up to 8)", asNumber)
    .option("--worker-memory <mb>", "the heap of each worker (default: Node's limit)", asNumber)
    .option("--timeout <seconds>", "for one source or one network (default: 1800)", asNumber);
}

export async function checkOptionsFrom(
  paths: string[],
  flags: ReadingFlags,
): Promise<CheckOptions & { parameters: Parameters }> {
  return {
    paths,
    parameters: await parametersFrom(flags),
    confirmed: flags.confirmed,
    encoding: flags.encoding,
    threads: flags.threads,
    workerMemoryMb: flags.workerMemory,
    timeoutSeconds: flags.timeout,
    signal: interruption(),
  };
}
