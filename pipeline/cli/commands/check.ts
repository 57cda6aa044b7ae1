import { Command } from "commander";
import type { CheckReport } from "../../index.js";
import { problemCountWords, reasonWords } from "../../write/result-words.js";
import { answer, outOption, type AnswerFlags } from "../answer.js";
import { exitCodeOf } from "../exit-code.js";
import { addExamples } from "../options.js";
import { checkOptionsFrom, addReadingFlags, type ReadingFlags } from "../reading-flags.js";
import { findingLines } from "../summary.js";
import { problemLine, basisLines } from "../terminal.js";

const KEEP_TO_THE_TABLE =
  "A pass is not compliance at every altitude. Aircraft must keep to the power table: run aesim examine, then aesim schedule.";

function failingLines({ failing, current }: CheckReport): string[] {
  const lines = failing.flatMap(({ source, network, grp_id, emission }) => [
    `  ${network.sat_name || network.ntc_id}, group ${grp_id}, emission ${emission.seq_no} (${emission.design_emi}, in ${source})`,
    `    It ${reasonWords(emission) ?? ""}`,
  ]);
  if (lines.length > 0) lines.unshift("", "The first emissions that fail, each distinct one once:");
  if (current.emissions.pass > 0) lines.push("", KEEP_TO_THE_TABLE);
  return lines;
}

async function run(paths: string[], flags: ReadingFlags & AnswerFlags): Promise<void> {
  const options = await checkOptionsFrom(paths, flags);
  const report = await (await import("../../index.js")).check(options);
  const { differingKeys } = await import("../../examine/parameters.js");
  await answer(flags, {
    json: report,
    words: () => [
      ...report.problems.map(problemLine),
      ...findingLines(report, options.parameters),
      ...basisLines(options.parameters, differingKeys(options.parameters)),
      `  Problems:     ${problemCountWords(report.counts.problems)}`,
      ...failingLines(report),
    ],
  });
  process.exitCode = exitCodeOf(report);
}

export const checkCommand = new Command("check")
  .description("print the problems and findings of filings, and write no results")
  .addOption(outOption("json"))
  .action(run);
addReadingFlags(checkCommand);
addExamples(checkCommand, ["aesim check filings", "aesim check draft.csv --encoding gbk --json"]);
