import { Command } from "commander";
import type { Exported, ExportOptions } from "../../index.js";
import { counted } from "../../support/text.js";
import { answer } from "../answer.js";
import { addExamples, asNumber } from "../options.js";
import { progressBar } from "../progress.js";
import { interruption } from "../signals.js";

function openParentLines({ parentsWithoutFinding, parentsAwaitingNote2 }: Exported): string[] {
  const left = (count: number): string =>
    `${counted(count, "split parent")} ${count === 1 ? "is" : "are"} left with no finding`;
  const faulty = parentsWithoutFinding - parentsAwaitingNote2;
  return [
    parentsAwaitingNote2 > 0 &&
      `${left(parentsAwaitingNote2)}. Confirming Note 2 settles that: examine with --confirmed, and export again.`,
    faulty > 0 && `${left(faulty)} for a fault in an emission, which problems.csv names.`,
  ].filter((line) => line !== false);
}

/** Two exports of single networks would give out the same new ids, so this says where to go on. */
function takenIdLines({ ids }: Exported): string[] {
  const taken = ids.flatMap(({ new_grp_id }) => new_grp_id || []);
  const [first, last] = [taken[0], taken.at(-1)];
  if (first === undefined || last === undefined) return [];
  return [
    `This export took the group ${first === last ? `id ${first}` : `ids ${first} to ${last}`}. When you export another network, pass --first-group-id ${Number(last) + 1}, so that no id is given twice.`,
  ];
}

function summaryOf(exported: Exported, { out, network }: ExportOptions): string[] {
  const { notices, groups, newGroups, latestWicNo, replaced, ids, warnings } = exported;
  return [
    ...warnings.map(({ location, message }) => `warning: ${location}: ${message}`),
    `Wrote ${counted(groups, "group")} of ${counted(notices, "notice")} to ${out}${newGroups > 0 ? `, with ${counted(newGroups, "new group")} of passing emissions` : ""}.`,
    replaced && "This replaced the earlier export in that folder.",
    latestWicNo !== "" && `The results go up to BR IFIC ${latestWicNo}.`,
    ...openParentLines(exported),
    ids.length > 0 &&
      `ids.csv lists ${counted(ids.length, "provisional id")}. Only the Bureau allocates ids.`,
    ...(network === undefined ? [] : takenIdLines(exported)),
  ].filter((line) => line !== false);
}

async function run(
  folder: string,
  { json, ...flags }: ExportOptions & { json?: boolean },
): Promise<void> {
  const bar = progressBar();
  const { exportTables } = await import("../../export/export-tables.js");
  const options = { ...flags, onProgress: bar?.update, signal: interruption() };
  const exported = await exportTables(folder, options).finally(bar?.clear);
  await answer({ json }, { json: exported, words: () => summaryOf(exported, flags) });
}

export const exportCommand = new Command("export")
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
  .action(run);
addExamples(exportCommand, [
  "aesim export results --out tables",
  "aesim export results --out tables --network EXAMPLE-13E --first-group-id 900000001",
  "aesim export results --out tables --from archive",
]);
