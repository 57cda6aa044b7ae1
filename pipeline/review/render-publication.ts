import type { NetworkResult } from "../../schemas/result.js";
import type { Format } from "../../schemas/vocabulary.js";
import { groundPfdPanels } from "../examine/limits/ground-pfd.js";
import { sixDecimals } from "../write/numbers.js";
import { compose } from "../write/publication/compose.js";
import { publicationHtml } from "../write/publication/html.js";

export interface PublicationFiles {
  html?: string;
  pdf?: Buffer;
  /** The characters that the PDF had to show as code points. */
  missing: string[];
}

/** Rounds what is printed or plotted as result.json does, so that it gives the same publication. */
function asStored(result: NetworkResult): NetworkResult {
  const tables = result.tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => ({
      ...row,
      pj_dbw: sixDecimals(row.pj_dbw),
      pfd_dbw_m2: sixDecimals(row.pfd_dbw_m2),
    })),
  }));
  return { ...result, tables };
}

/** The publication of one network, in those of these formats that it has. */
export async function publicationFiles(
  result: NetworkResult,
  formats: readonly Format[],
): Promise<PublicationFiles> {
  const stored = asStored(result);
  const publication = compose(stored, groundPfdPanels(stored));
  const html = formats.includes("html") ? publicationHtml(publication) : undefined;
  if (!formats.includes("pdf")) return { html, missing: [] };
  const { publicationPdf } = await import("../write/publication/pdf/render.js");
  const { bytes, missing } = publicationPdf(publication);
  return { html, pdf: bytes, missing };
}
