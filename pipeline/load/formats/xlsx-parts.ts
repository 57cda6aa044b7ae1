import { posix } from "node:path";
import { zipSync } from "fflate";
import type { InputFile } from "../files/input-file.js";
import { within } from "../files/refusal.js";
import { pastLimit, SIZE_LIMITS } from "../files/size-limits.js";
import { withZip } from "../files/zip.js";
import { glimpse } from "./encoding.js";
import { strictXmlParser } from "./xml-stream.js";

// What read-excel-file does not check or does not tell, taken from the parts of the workbook.

/** A cell's row and column, counted from 0. */
export type CellPlace = readonly [row: number, column: number];

export interface SheetFacts {
  readonly isHidden: boolean;
  /** The first and last cell of each merged range. */
  readonly merges: readonly (readonly [CellPlace, CellPlace])[];
}

type Attributes = Partial<Record<string, string>>;

function placeOf(reference = ""): CellPlace {
  const [, letters = "", digits = ""] = /^([A-Z]*)(\d*)/.exec(reference) ?? [];
  return [
    Number(digits) - 1,
    Array.from(letters).reduce((n, letter) => n * 26 + parseInt(letter, 36) - 9, 0) - 1,
  ];
}

/** Checks that a part is well formed and would fit in memory, and gives its elements of note. */
function scanPart(xml: string): Record<"sheet" | "relationship" | "mergecell", Attributes[]> {
  const found: ReturnType<typeof scanPart> = { sheet: [], relationship: [], mergecell: [] };
  let [rows, columns] = [0, 1];
  const parser = strictXmlParser({
    open(name, _, attributes) {
      if (name === "c") columns = Math.max(columns, placeOf(attributes.r)[1] + 1);
      else if (name === "row") rows = Math.max(rows + 1, Number(attributes.r) || 0);
      else if (Object.hasOwn(found, name)) found[name as keyof typeof found].push(attributes);
    },
  });
  parser.write(xml).close();
  if (rows * columns <= SIZE_LIMITS.sheetCells && rows <= 2 ** 20) return found;
  throw pastLimit(
    `A sheet spans ${rows} rows and ${columns} columns; the limit is ${SIZE_LIMITS.sheetCells} cells`,
  );
}

/**
 * read-excel-file gives an error such as #REF!, and a formula that was never calculated, as an
 * empty cell, which would then mean "as above" or "not filed". This turns both into text.
 */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^>]*\bt=["'])e(["'])/g, "$1str$2")
    .replace(
      /<((?:\w+:)?)c\s(?![^>]*\bt="str")[^>]*?\b(r="\w+")[^>]*>\s*<\1f\b[^>]*(?:\/>|>[^<]*<\/\1f>)\s*(?:<\1v\s*\/>|<\1v><\/\1v>)?\s*<\/\1c>/g,
      '<$1c $2 t="str"><$1v>#UNCALCULATED!</$1v></$1c>',
    );
}

/** The workbook's XML parts, each checked, in a zip of our own making; and its sheets by name. */
export async function checkedWorkbook(
  file: InputFile,
): Promise<{ bytes: Buffer; sheets: Map<string | undefined, SheetFacts> }> {
  const parts: Record<string, Uint8Array> = {};
  const scans = new Map<string, ReturnType<typeof scanPart>>();
  await withZip(file, SIZE_LIMITS.workbookUnpackedBytes, async (files) => {
    for (const [path, part] of files) {
      if (!/^xl\/.*\.(xml|rels)$/i.test(path)) continue;
      await within(path, async () => {
        const xml = glimpse(await part.bytes());
        scans.set(path, scanPart(xml));
        parts[path] = Buffer.from(withErrorsAsText(xml));
      });
    }
  });

  const relations = scans.get("xl/_rels/workbook.xml.rels")?.relationship ?? [];
  const sheets = new Map<string | undefined, SheetFacts>();
  for (const sheet of scans.get("xl/workbook.xml")?.sheet ?? []) {
    const id = Object.entries(sheet).find(([name]) => name.endsWith(":id"))?.[1];
    const { Target = "", Type = "" } = relations.find(({ Id }) => Id === id) ?? {};
    // A chart on a tab of its own is a sheet with no cells.
    if (!Type.endsWith("/worksheet") && Target !== "") continue;
    const merges = (scans.get(posix.resolve("/xl", Target).slice(1))?.mergecell ?? []).map(
      ({ ref = "" }) => {
        const [first, last = first] = ref.split(":");
        return [placeOf(first), placeOf(last)] as const;
      },
    );
    sheets.set(sheet.name, { isHidden: (sheet.state ?? "visible") !== "visible", merges });
  }
  return { bytes: Buffer.from(zipSync(parts, { level: 0 })), sheets };
}
