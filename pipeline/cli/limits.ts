import type { Command } from "commander";
import { COEFFICIENTS, type Coefficient } from "../../schemas/vocabulary.js";
import {
  asNumber,
  examples,
  parametersFrom,
  withParameterFlags,
  type ParameterFlags,
} from "./options.js";
import { table7Lines } from "./tables.js";
import { print, printJson } from "./terminal.js";

interface Flags extends ParameterFlags, Partial<Record<Coefficient, number>> {
  readonly gain: number;
  readonly pattern: string;
  readonly frequency?: number;
}

async function run(flags: Flags): Promise<void> {
  const { gain, pattern, frequency, coefa, coefb, coefc, coefd, phi1 } = flags;
  const query = {
    gainDbi: gain,
    pattern,
    frequencyGhz: frequency,
    coefa,
    coefb,
    coefc,
    coefd,
    phi1,
  };
  const table = (await import("../index.js")).limits(query, await parametersFrom(flags));
  if (flags.json) printJson(table);
  else
    print([
      `Table 7 for ${gain} dBi, ${pattern} (${table.examined_as}), at ${table.frequency_ghz} GHz`,
      ...table7Lines(table),
    ]);
}

export function addLimits(program: Command): void {
  const command = program
    .command("limits")
    .description("print Table 7 for one antenna, with no filing")
    .requiredOption("--gain <dbi>", "the peak gain", asNumber)
    .requiredOption("--pattern <name>", "a code, a library name or a typed name")
    .option("--frequency <ghz>", "from 27.5 to 29.5 (default: 29.5)", asNumber);
  for (const name of COEFFICIENTS)
    command.option(`--${name} <n>`, `the pattern's ${name}, if it has one`, asNumber);
  withParameterFlags(command)
    .addHelpText(
      "after",
      examples(
        "aesim limits --gain 37.5 --pattern S.580",
        'aesim limits --gain 41 --pattern "29-25log(phi)" --frequency 28 --set gasPath=refracted',
      ),
    )
    .action(run);
}
