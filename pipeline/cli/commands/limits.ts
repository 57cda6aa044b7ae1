import { Command } from "commander";
import { answer, outOption, type AnswerFlags } from "../answer.js";
import { addExamples, asNumber } from "../options.js";
import {
  addAntennaFlags,
  coefficientsFrom,
  parametersFrom,
  type AntennaFlags,
} from "../parameter-flags.js";
import { table7Lines } from "../tables.js";
import { basisLines, remarkLine } from "../terminal.js";

interface Flags extends AntennaFlags, AnswerFlags {
  readonly gain: number;
  readonly pattern: string;
  readonly frequency?: number;
}

async function run(flags: Flags): Promise<void> {
  const { gain, pattern, frequency } = flags;
  const query = { gainDbi: gain, pattern, frequencyGhz: frequency, ...coefficientsFrom(flags) };
  const parameters = await parametersFrom(flags);
  const table = (await import("../../index.js")).limits(query, parameters);
  const changed = (await import("../../examine/parameters.js")).differingKeys(parameters);
  await answer(flags, {
    json: { ...table, non_default_parameters: changed },
    words: () => [
      `Table 7 for ${gain} dBi, ${pattern} (${table.examined_as}), at ${table.frequency_ghz} GHz`,
      ...basisLines(parameters, changed),
      ...table7Lines(table),
      ...table.remarks.map(remarkLine),
    ],
  });
}

export const limitsCommand = new Command("limits")
  .description("print Table 7 for one antenna, with no filing")
  .requiredOption("--gain <dbi>", "the peak gain", asNumber)
  .requiredOption("--pattern <name>", "a code, a library name or a typed name")
  .option("--frequency <ghz>", "one in the band (default: its top, 29.5)", asNumber)
  .addOption(outOption("json"))
  .action(run);
addAntennaFlags(limitsCommand);
addExamples(limitsCommand, [
  "aesim limits --gain 37.5 --pattern S.580",
  'aesim limits --gain 41 --pattern "29-25log(phi)" --frequency 28 --set gasPath=refracted',
]);
