import { headOf, type InputFile } from "../../files/input-file.js";

/** What holds a workbook's parts: a zip, or the compound file of an .xls. Undefined if neither does. */
export async function containerOf(file: InputFile): Promise<"zip" | "compound" | undefined> {
  const start = (await headOf(file)).toString("hex", 0, 4);
  if (start === "d0cf11e0") return "compound";
  return start.startsWith("504b") ? "zip" : undefined;
}
