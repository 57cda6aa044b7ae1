import type { Command } from "commander";
import type { ExportOptions } from "../../index.js";
import { counted } from "../../support/text.js";
import { asNumber, examples } from "../options.js";
import { progressBar } from "../progress.js";
import { interruption } from "../signals.js";
import { print, printJson } from "../terminal.js";

async function run(
  folder: string,
  { json, ...flags }: ExportOptions & { json?: boolean },
): Promise<void> {
  const bar = progressBar();
  const { exportTables } = await import("../../export/export-tables.js");
  const options = { ...flags, onProgress: bar?.update, signal: interruption() };
  const exported = await exportTables(folder, options).finally(bar?.clear);
  if (json) {
    printJson(exported);
    return;
  }
  const { notices, groups, newGroups, ids, warnings } = exported;
  print([
    ...warnings.map(({ location, message }) => `warning: ${location}: ${message}`),
    `Wrote ${counted(groups, "group")} of ${counted(notices, "notice")} to ${flags.out}${newGroups > 0 ? `, with ${counted(newGroups, "new group")} of passing emissions` : ""}.`,
    ...(ids.length > 0
      ? [`ids.csv lists ${counted(ids.length, "provisional id")}. Only the Bureau allocates ids.`]
      : []),
  ]);
}

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write the findings and the split groups as rows of the ITU's tables")
    .argument("<results>", "a result folder, which is not changed")
    .requiredOption("--out <dir>", "a folder that is new or empty, or holds an earlier export")
    .option("--network <name-or-id>", "only this sat_name or ntc_id")
    .option(
      "--first-group-id <n>",
      "the first new group id (default: above the highest in the sources)",
      asNumber,
    )
    .option("--from <path>", "the file or folder of the sources, if they have moved")
    .option("--json", "print what was written as JSON")
    .addHelpText(
      "after",
      examples(
        "aesim export results --out tables",
        "aesim export results --out tables --network EXAMPLE-13E --first-group-id 900000001",
        "aesim export results --out tables --from archive",
      ),
    )
    .action(run);
}
