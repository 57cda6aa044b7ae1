import { utils } from "@e965/xlsx";
import { quoted } from "../../../support/text.js";
import { DATE_PREFIX } from "../cells.js";
import { unescaped } from "../xml/stream.js";
import { isTrue, type Attributes, type Parts } from "./parts.js";
import {
  checkSpan,
  errorShown,
  OTHER_ERROR,
  storedNumber,
  type Grid,
  type Range,
  type StoredCell,
  type StoredSheet,
} from "./stored.js";

/** What the cells of a workbook refer to by number. */
interface Shared {
  readonly strings: readonly string[];
  readonly formats: readonly (string | undefined)[];
}

/** An element `c`. Its `v` and its `is` are undefined if it has no such element. */
interface Markup {
  readonly attributes: Attributes;
  v?: string;
  is?: string;
  isFormula?: true;
}

/** A string is its plain text and its formatted runs, without the guide to its pronunciation. */
export const isOwnText = (path: readonly string[]): boolean =>
  path.at(-1) === "t" && !path.includes("rph");

function rangeOf(reference: string): Range {
  if (/^\$?[A-Z]{1,3}\$?0*[1-9]\d{0,6}(:\$?[A-Z]{1,3}\$?\d{1,7})?$/i.test(reference))
    return utils.decode_range(reference.toUpperCase());
  throw new Error(`${quoted(reference)} is not the address of a cell`);
}

/** Undefined if it refers to a string that the workbook lacks. */
function contentOf({ attributes, v, is }: Markup, shared: Shared): StoredCell | undefined {
  const { t: type = "n", s: style = 0 } = attributes;
  if (is !== undefined && (v === undefined || type === "inlineStr"))
    return { value: unescaped(is) };
  if (type === "str" || type === "inlineStr") return { value: v && unescaped(v) };
  if (type === "e") return { value: errorShown(v ?? "") };
  if (v === undefined || v.trim() === "") return { value: undefined };
  if (type === "n" || type === "") return storedNumber(v, shared.formats[Number(style)]);
  if (type === "b") return { value: String(isTrue(v)) };
  if (type === "d") return { value: DATE_PREFIX + v.trim().slice(0, 10) };
  if (type !== "s") return { value: OTHER_ERROR };
  const value = shared.strings[Number(v)];
  return value === undefined ? undefined : { value };
}

/** Only the first cell of an array formula says that it is one, and a script may write no other. */
function spreadFormula(grid: Grid, { s: first, e: last }: Range): void {
  checkSpan(last.r + 1, last.c + 1);
  const result = grid[first.r]?.[first.c]?.value;
  for (let r = first.r; r <= last.r; r++) {
    for (let c = first.c; c <= last.c; c++) {
      const cell = grid[r]?.[c] ?? (result ? undefined : { value: result });
      if (cell !== undefined) (grid[r] ??= [])[c] = { ...cell, isFormula: true };
    }
  }
}

/** Fills a sheet from its part. A row or a cell with no address follows the one before it. */
export async function readCells(
  parts: Parts,
  partPath: string,
  { name: sheetName, grid, merges, hiddenRows }: StoredSheet,
  shared: Shared,
): Promise<void> {
  const arrays: Range[] = [];
  let [row, column] = [-1, -1];
  let markup: Markup | undefined;

  function add(ended: Markup): void {
    const { r: reference } = ended.attributes;
    const { r, c } = reference ? rangeOf(reference).s : { r: row, c: column + 1 };
    [row, column] = [r, c];
    const fault = (what: string): Error =>
      new Error(`cell ${utils.encode_cell({ r, c })} of sheet ${quoted(sheetName)} ${what}`);
    const content = contentOf(ended, shared);
    if (content === undefined) throw fault("refers to a text that the file does not hold");
    if (content.value === undefined && !ended.isFormula) return;
    const cells = (grid[r] ??= []);
    const earlier = cells[c]?.value ?? "";
    if (earlier !== "" && earlier !== content.value) throw fault("has two values");
    cells[c] = ended.isFormula ? { ...content, isFormula: true } : content;
  }

  await parts.read(partPath, {
    open(name, attributes, path) {
      const { r, t, ref, hidden, ht } = attributes;
      if (name === "mergecell" && ref) merges.push(utils.decode_range(ref.toUpperCase()));
      if (path[1] !== "sheetdata") return;
      if (name === "row") {
        [row, column] = [r ? rangeOf(`A${r}`).s.r : row + 1, -1];
        if (isTrue(hidden) || Number(ht || 1) === 0) hiddenRows.add(row);
      } else if (name === "c") markup = { attributes };
      else if (markup === undefined) return;
      else if (name === "v" || name === "is") markup[name] = "";
      else if (name === "f") {
        markup.isFormula = true;
        if (t === "array" && ref) arrays.push(rangeOf(ref));
      }
    },
    text(text, path) {
      if (markup?.v !== undefined && path.at(-1) === "v") markup.v += text;
      else if (markup?.is !== undefined && isOwnText(path)) markup.is += text;
    },
    close(name) {
      if (name !== "c" || markup === undefined) return;
      add(markup);
      markup = undefined;
    },
  });
  for (const range of arrays) spreadFormula(grid, range);
}
