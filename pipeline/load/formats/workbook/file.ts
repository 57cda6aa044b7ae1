import type { InputFile } from "../../files/input-file.js";
import { orDamaged } from "../../files/refusal.js";
import { SIZE_LIMITS } from "../../files/size-limits.js";
import { withZip } from "../../files/zip.js";
import { containerOf } from "./container.js";
import { isOds, readOds } from "./ods.js";
import { Parts } from "./parts.js";
import type { SheetCheck, StoredBook } from "./stored.js";
import { readXlsx } from "./xlsx.js";

/** Reads an .xlsx, .xlsm, .xlsb, .xls or .ods, by what it is and not by what it is called. */
export function readWorkbook(file: InputFile, check?: SheetCheck): Promise<StoredBook> {
  return orDamaged("The workbook", async () => {
    if ((await containerOf(file)) === "compound")
      return (await import("./binary.js")).readXls(file, check);
    return withZip(file, SIZE_LIMITS.zipUnpackedBytes, async (files) => {
      const parts = new Parts(files);
      if (parts.has("xl/workbook.bin"))
        return (await import("./binary.js")).readXlsb(parts, [...files.keys()], check);
      return isOds(parts) ? readOds(parts, check) : readXlsx(parts, check);
    });
  });
}
