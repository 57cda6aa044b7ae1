import { Option } from "commander";
import { asOutFile, writeOutFile, type OutFile } from "./out-file.js";
import { jsonText, print } from "./terminal.js";

type DataFormat = "json" | "csv";

export interface AnswerFlags<Format extends DataFormat = "json"> {
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly out?: OutFile<Format>;
}

export const csvOption = (row: string): Option =>
  new Option("--csv", `print CSV, a row for each ${row}`).conflicts("json");

export const outOption = (...formats: DataFormat[]): Option =>
  new Option("--out <file>", `also write a .${formats.join(" or a .")}`).argParser(
    asOutFile(...formats),
  );

/** Prints a command's answer in words, or in the format that is asked for, and writes it to --out. */
export async function answer<Format extends DataFormat>(
  flags: AnswerFlags<Format>,
  forms: { json: unknown; csv?: () => string[]; words: () => string[] | Promise<string[]> },
): Promise<void> {
  const { out } = flags;
  const texts = {
    json: () => jsonText(forms.json),
    csv: () => `${forms.csv?.().join("\n") ?? ""}\n`,
  };
  if (out !== undefined) await writeOutFile(out, texts);
  if (flags.json) process.stdout.write(texts.json());
  else if (flags.csv) process.stdout.write(texts.csv());
  else print([...(await forms.words()), ...(out === undefined ? [] : ["", `Wrote ${out.path}`])]);
}
