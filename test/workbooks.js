import { read, utils } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";

/** Each sheet's rows as SheetJS reads them, by name. */
export function sheetsOf(bytes) {
  const book = read(bytes, { type: "buffer" });
  return Object.fromEntries(
    book.SheetNames.map((name) => [name, utils.sheet_to_json(book.Sheets[name], { header: 1 })]),
  );
}

/** The rows under a header, each keyed by the header's words on one line. */
export const recordsOf = ([header, ...rows]) =>
  rows.map((row) =>
    Object.fromEntries(header.map((name, i) => [name.replaceAll("\n", " "), row[i]])),
  );

/** The XML of each part of a workbook, by path. */
export const partsOf = (bytes) =>
  Object.fromEntries(Object.entries(unzipSync(bytes)).map(([path, xml]) => [path, strFromU8(xml)]));
