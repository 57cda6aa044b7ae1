import { getHeapStatistics } from "node:v8";
import { mayBeUnrelated, type Form } from "./plan.js";
import { notAFiling, Refusal, WholeRefusal } from "./refusal.js";

export const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** The most that a reader takes on. docs/inputs.md states each figure. */
export const SIZE_LIMITS = {
  fileBytes: {
    // Access itself stops at 2 GiB.
    access: 3 * GIB,
    csv: 512 * MIB,
    text: 512 * MIB,
    "text-beside-tables": 512 * MIB,
    tables: 4 * GIB,
    xml: 2 * GIB,
    workbook: 256 * MIB,
    "workbook-beside-tables": 256 * MIB,
    zip: 16 * GIB,
  } satisfies Record<Form, number>,
  nestedXmlBytes: 256 * MIB,
  workbookUnpackedBytes: 256 * MIB,
  sheetCells: 50_000_000,
  recordBytes: MIB,
  xmlDepth: 32,
  zipUnpackedBytes: 32 * GIB,
  zipEntries: 100_000,
  zipDepth: 3,
  innerZipBytes: GIB,
  /** Text of more than `bytes` that was packed `ratio` to one is a zip bomb: filings reach 50. */
  zipBomb: { bytes: 16 * MIB, ratio: 400 },
} as const;

export function pastLimit(what: string, location = ""): Refusal {
  return new Refusal("limit-exceeded", `${what}. Split the input into smaller files.`, location);
}

export function checkSize(what: string, sizeBytes: number, limitBytes: number): void {
  if (sizeBytes <= limitBytes) return;
  throw pastLimit(
    `${what} has ${Math.ceil(sizeBytes / MIB)} MiB; the limit is ${limitBytes / MIB} MiB`,
  );
}

/** The part of V8's heap that is kept for new objects, and holds nothing for long. */
const YOUNG_HEAP_BYTES = 48 * MIB;

/**
 * Call this before work that allocates in large pieces. A worker that fills its heap bit by bit
 * fails alone, but one large piece that does not fit makes V8 abort the whole process.
 */
export function checkMemory(neededBytes: number): void {
  if (neededBytes < 16 * MIB) return;
  const heap = getHeapStatistics();
  if (neededBytes <= heap.heap_size_limit - YOUNG_HEAP_BYTES - heap.used_heap_size) return;
  const message =
    "It needs more memory than its worker has. Raise --worker-memory, or split the input.";
  throw new WholeRefusal("worker-failed", message);
}

export function checkFileSize(form: Form, sizeBytes: number): void {
  const limitBytes = SIZE_LIMITS.fileBytes[form];
  if (mayBeUnrelated(form) && sizeBytes > limitBytes)
    throw notAFiling("it is larger than a flat table may be");
  checkSize("The file", sizeBytes, limitBytes);
}
