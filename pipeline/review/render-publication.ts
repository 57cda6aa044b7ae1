import type { RecordStatus } from "../../schemas/register.js";
import type { NetworkResult } from "../../schemas/result.js";
import type { Format } from "../../schemas/vocabulary.js";
import { farLobesIn } from "../examine/far-lobes.js";
import { groundPfdPanels } from "../examine/limits/ground-pfd.js";
import { asStored } from "../write/json.js";
import { compose } from "../write/publication/compose.js";
import { publicationHtml } from "../write/publication/html.js";

export interface PublicationFiles {
  html?: string;
  pdf?: Buffer;
  /** The characters that the PDF had to show as code points. */
  missing: string[];
}

/**
 * The publication of one network, in those of these formats that it has.
 * @param standing Marks what is superseded. A run gives none, so that a new circular rewrites no older file.
 */
export async function publicationFiles(
  result: NetworkResult,
  formats: readonly Format[],
  standing?: RecordStatus,
): Promise<PublicationFiles> {
  // So that `publish`, which reads result.json, gives the same publication as the run.
  const stored = asStored(result);
  const publication = compose(stored, groundPfdPanels(stored), standing, farLobesIn(stored));
  const html = formats.includes("html") ? publicationHtml(publication) : undefined;
  if (!formats.includes("pdf")) return { html, missing: [] };
  const { publicationPdf } = await import("../write/publication/pdf/render.js");
  const { bytes, missing } = await publicationPdf(publication);
  return { html, pdf: bytes, missing };
}
