import type { Command } from "commander";
import { exitCodeOf } from "./exit-code.js";
import { examples } from "./options.js";
import { checkOptionsFrom, withReadingFlags, type ReadingFlags } from "./reading-flags.js";
import {
  note2Lines,
  print,
  printJson,
  problemCountWords,
  problemLine,
  scopeLines,
} from "./terminal.js";

async function run(paths: string[], flags: ReadingFlags): Promise<void> {
  const options = await checkOptionsFrom(paths, flags);
  const report = await (await import("../index.js")).check(options);
  const { counts, problems } = report;
  if (flags.json) printJson(report);
  else
    print([
      ...problems.map(problemLine),
      ...scopeLines(counts, options.parameters),
      ...note2Lines(counts),
      `  Problems:     ${problemCountWords(counts)}`,
    ]);
  process.exitCode = exitCodeOf(counts);
}

export function addCheck(program: Command): void {
  withReadingFlags(
    program.command("check").description("read and validate filings, and write nothing"),
  )
    .addHelpText(
      "after",
      examples("aesim check filings", "aesim check draft.csv --encoding gbk --json"),
    )
    .action(run);
}
