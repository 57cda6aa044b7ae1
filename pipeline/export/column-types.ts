import type { ColumnType as AccessType } from "mdb-reader";
import { FIELDS, type Field } from "../load/fields/fields.js";
import { isQuantity } from "../load/fields/units.js";
import type { DecimalMark } from "../load/fields/values.js";
import { DATE_PREFIX } from "../load/formats/cells.js";
import type { ColumnType } from "./tables.js";

// What type a column has, and how its values are written so that no region reads them otherwise.

const HIGHEST_LONG = 2 ** 31 - 1;

export const isLong = (text: string): boolean =>
  /^(0|-?[1-9]\d*)$/.test(text) && Math.abs(Number(text)) <= HIGHEST_LONG;

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);

/** Any other type is written as text. So is a Large Number, which Access's text driver lacks. */
const DECLARED: Partial<Record<AccessType, ColumnType>> = {
  boolean: "Bit",
  byte: "Byte",
  integer: "Short",
  long: "Long",
  float: "Single",
  double: "Double",
  numeric: "Double",
  currency: "Currency",
  datetime: "DateTime",
  datetimextended: "DateTime",
};

export const declaredType = (type: AccessType): ColumnType => DECLARED[type] ?? "Text";

/** The fewest digits that give the same number in single precision. */
function shortestSingle(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

/**
 * A value of an Access file, or undefined for NULL.
 * @param isExamined The examination rounds a single to six digits, and the export must give the same.
 */
export function storedText(
  value: unknown,
  type: AccessType,
  isExamined: boolean,
): string | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number" && type === "float")
    return String(isExamined ? Number(value.toPrecision(6)) : shortestSingle(value));
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (typeof value === "string")
    return type === "datetimextended" ? value.slice(0, 19).replaceAll(".", "-") : value;
  if (value instanceof Date && !Number.isNaN(value.getTime()))
    return new Date(value.getTime() + 500).toISOString().slice(0, 19).replace("T", " ");
  return Buffer.isBuffer(value) ? value.toString("hex") : JSON.stringify(value);
}

/** Names and provisions, such as 9.10, may look like numbers. */
const TEXT_COLUMN = /(^|_)(prov|name|old)(_|$)/;

/** The type of a column that holds no value to tell by, or that is text whatever it holds. */
export function usualType(column: string): ColumnType | undefined {
  if (TEXT_COLUMN.test(column)) return "Text";
  if (/^((tgt_|spl_)?(ntc|grp)_id|seq_.*|pattern_id|wic_no)$/.test(column)) return "Long";
  if (column.startsWith("d_") && column !== "d_type") return "DateTime";
  const isField = Object.hasOwn(FIELDS, column);
  return isField && isQuantity(FIELDS[column as Field].kind) ? "Double" : undefined;
}

/** The type that fits values which are already as they are written. */
export function typeOfWritten(column: string, texts: readonly string[]): ColumnType {
  const usual = usualType(column);
  if (texts.length === 0 || usual === "Text") return usual ?? "Text";
  if (texts.every(isLong)) return usual === "Double" ? usual : "Long";
  return usual === "Double" && texts.every(isNumber) ? "Double" : "Text";
}

const ISO_DATE = new RegExp(
  String.raw`^(?:${DATE_PREFIX})?(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.0+)?)?$`,
);

function asDate(text: string): string | undefined {
  const [, day, minute = "00:00", second = ":00"] = ISO_DATE.exec(text) ?? [];
  return day && `${day} ${minute}${second}`;
}

function asNumber(text: string, mark: DecimalMark | undefined): string | undefined {
  const [, whole = "", own] = /^-?(0|[1-9]\d{0,14})(?:([.,])\d+)?(?:e[+-]?\d+)?$/i.exec(text) ?? [];
  if (whole === "") return undefined;
  const mayPartThousands = /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
  const isAmbiguous =
    own === "," ? mark === "." || mayPartThousands : mark === "," && mayPartThousands;
  return isAmbiguous && own !== mark ? undefined : text.replace(",", ".");
}

const BITS = new Map([
  ["true", "1"],
  ["false", "0"],
]);

/**
 * Reads a column of a format that declares no types. It stays text unless every value is plainly
 * of one other type.
 * @param mark The decimal mark of the numbers that were examined.
 */
export function inferredColumn(
  column: string,
  texts: readonly string[],
  mark: DecimalMark | undefined,
): { type: ColumnType | undefined; written: (text: string) => string | undefined } {
  const readings: [ColumnType, (text: string) => string | undefined][] = [
    ["Long", (text) => (isLong(text) ? text : undefined)],
    ["Double", (text) => asNumber(text, mark)],
    ["DateTime", asDate],
    ["Bit", (text) => BITS.get(text.toLowerCase())],
  ];
  const filled = texts.map((text) => text.trim()).filter((text) => text !== "");
  const [type, read] =
    readings.find(([, one]) => filled.every((text) => one(text) !== undefined)) ?? [];
  if (read === undefined || filled.length === 0 || usualType(column) === "Text")
    return { type: texts.length > 0 ? "Text" : undefined, written: (text) => text };
  return { type, written: (text) => read(text.trim()) };
}
