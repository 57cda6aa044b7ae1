import { Command } from "commander";
import type { PublishOptions } from "../../index.js";
import { counted } from "../../support/text.js";
import { sourceWords } from "../../write/result-words.js";
import { addExamples } from "../options.js";
import { print } from "../terminal.js";

async function run(folder: string, flags: PublishOptions): Promise<void> {
  const { entry, missing } = await (await import("../../index.js")).publish(folder, flags);
  const lines = [
    `Wrote ${flags.out}: ${entry.sat_name} (notice ${entry.ntc_id} in ${sourceWords(entry.source, entry)}).`,
    entry.status === "superseded" && "This record is superseded, and is marked so.",
    entry.superseded_groups !== undefined &&
      `It marks ${counted(entry.superseded_groups.length, "group")} as superseded by a modification.`,
    missing.length > 0 &&
      `The PDF's font lacks ${missing.slice(0, 20).join(" ")}, which it shows as code points. An .html has them.`,
  ];
  print(lines.filter((line) => line !== false));
}

export const publishCommand = new Command("publish")
  .description("write one network's publication from stored results")
  .argument("<dir>", "a result folder, which is not changed")
  .requiredOption("--network <name-or-id>", "its sat_name or ntc_id")
  .requiredOption("--out <file>", "a .pdf or an .html")
  .option("--source <name>", "the record of this source, and not the current one")
  .option("--notice <id>", "its ntc_id, if the network has several notices")
  .option("--origin <name>", "its origin, for derived groups examined again")
  .action(run);
addExamples(publishCommand, [
  "aesim publish results --network EXAMPLE-13E --out example.pdf",
  "aesim publish results --network 126500001 --source ific3050.zip --out old.html",
]);
