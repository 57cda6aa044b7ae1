import { join } from "node:path";
import { Command } from "commander";
import { answer } from "../answer.js";
import { addExamples } from "../options.js";
import { columns } from "../terminal.js";

const PURPOSES = {
  "filing.xlsx": "a synthetic filing to type over; its sheet Guide explains each column",
  "parameters.json": "the usual parameters at their defaults, for --params",
  "antenna.csv": "a synthetic antenna pattern, for --pattern-file NAME=FILE",
  "fuselage.csv": "a synthetic fuselage loss, for --fuselage-file",
};

async function run(folder: string, flags: { json?: boolean }): Promise<void> {
  const done = await (await import("../../index.js")).init(folder);
  // Double quotes mean the same in PowerShell, cmd and a Unix shell.
  const at = (name: string): string => join(folder, name).replace(/^.*[^\w./\\:-].*$/, '"$&"');
  const files = Object.entries(PURPOSES).map(([name, purpose]) =>
    done.written.includes(name)
      ? ["Wrote", name, purpose]
      : ["Kept", name, "it was there already, and is unchanged"],
  );
  const lines = [
    `In ${folder === "." ? "this folder" : folder}:`,
    ...columns(files, [0, 1, 2]),
    "",
    "Next, open filing.xlsx, enter your emissions, and save it. Then run:",
    `  aesim check ${at("filing.xlsx")}`,
    `  aesim examine ${at("filing.xlsx")} --out ${at("results")}`,
    "The last three files count only when their option is given.",
  ];
  await answer(flags, { json: done, words: () => lines });
}

export const initCommand = new Command("init")
  .description("write a workbook and other files to start a filing from; replaces nothing")
  .argument("[dir]", "the folder to write in", ".")
  .option("--json", "print JSON, for programs")
  .action(run);
addExamples(initCommand, ["aesim init", "aesim init my-filing"]);
