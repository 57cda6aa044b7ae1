import { InvalidArgumentError } from "commander";

// A command writes its own files, because Windows PowerShell 5.1 garbles output that is redirected.

/** A file that the user has named, in the format that its name ends in. */
export interface OutFile<Format extends string> {
  readonly path: string;
  readonly format: Format;
}

type Content = string | Uint8Array;

/** Reads an option such as --out, so that a wrong ending is refused before any work is done. */
export function asOutFile<const Format extends string>(
  ...formats: Format[]
): (path: string) => OutFile<Format> {
  return (path) => {
    const format = formats.find((one) => path.toLowerCase().endsWith(`.${one}`));
    if (format !== undefined) return { path, format };
    throw new InvalidArgumentError(`Its name must end in .${formats.join(" or .")}.`);
  };
}

/**
 * Writes the file whole, with the content for its format.
 * @throws CannotRunError if it cannot be written.
 */
export async function writeOutFile<Format extends string>(
  { path, format }: OutFile<Format>,
  contents: Record<NoInfer<Format>, () => Content | Promise<Content>>,
): Promise<void> {
  const { writeUserFile } = await import("../store/safe-files.js");
  writeUserFile(path, await contents[format]());
}
