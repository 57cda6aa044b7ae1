import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { listsBy } from "../../../support/lists.js";
import type { Publication } from "../document.js";
import { BODY, PAGE, paginated, type Placed } from "./bands.js";
import { PdfLayout } from "./layout.js";
import { PdfPainter } from "./painter.js";
import { plainText, Typesetter } from "./text.js";

const HEAD_PT = PAGE.topPt - 26;
const FOOTER_PT = PAGE.topPt + BODY.heightPt + 14;
/** A link or a bookmark shows a little of what stands above its target. */
const VIEW_ABOVE_PT = 36;

function emptyPdf({ name, title, origin }: Publication): PDFKit.PDFDocument {
  return new PDFDocument({
    // Levels a and u forbid the U+0000 to which pdfkit maps each font's unused first glyph.
    subset: "PDF/A-2b",
    pdfVersion: "1.7",
    objectStreams: true,
    tagged: true,
    lang: "en",
    displayTitle: true,
    size: [PAGE.widthPt, PAGE.heightPt],
    autoFirstPage: false,
    // pdfkit makes the file's id from these. It needs a date, and a result has none.
    info: {
      Title: plainText(`${name}: ${title}`),
      Subject: plainText(origin),
      Creator: "aesim",
      CreationDate: new Date(0),
    },
  });
}

/** Where each anchor first stands. */
function targetsOf(pages: readonly Placed[][]): Map<string, { page: number; topPt: number }> {
  const targets = new Map<string, { page: number; topPt: number }>();
  pages.forEach((body, i) => {
    for (const { band, topPt } of body) {
      for (const { span } of band.cells.flatMap(({ lines }) => lines.flatMap(({ runs }) => runs)))
        if (span.anchor !== undefined && !targets.has(span.anchor))
          targets.set(span.anchor, { page: i + 1, topPt });
    }
  });
  return targets;
}

/** The PDF, and the characters that it had to show as code points. */
export async function publicationPdf(
  publication: Publication,
): Promise<{ bytes: Buffer; missing: string[] }> {
  const pdf = emptyPdf(publication);
  const typesetter = new Typesetter();
  const layout = new PdfLayout(typesetter);
  const pages = paginated(layout.body(publication));
  const targets = targetsOf(pages);
  const painter = new PdfPainter(pdf, (anchor) => {
    const target = targets.get(anchor);
    if (target === undefined) throw new RangeError(`The publication has no ${anchor}`);
    return target.page;
  });
  const targetsByPage = listsBy([...targets], ([, { page }]) => page);

  const head = { band: layout.runningHead(publication.runningHead), topPt: HEAD_PT };
  let section = pdf.outline;
  pages.forEach((body, i) => {
    pdf.addPage();
    const footer = layout.footer(publication.footer, `Page ${i + 1} of ${pages.length}`);
    painter.paint([head, ...body, { band: footer, topPt: FOOTER_PT }]);
    for (const [anchor, { topPt }] of targetsByPage.get(i + 1) ?? [])
      pdf.addNamedDestination(anchor, "XYZ", 0, topPt - VIEW_ABOVE_PT, 0);
    for (const { band, topPt } of body) {
      const { bookmark } = band;
      if (bookmark === undefined) continue;
      // pdfkit counts `left` from the right edge.
      const view = { fit: false, top: topPt - VIEW_ABOVE_PT, left: PAGE.widthPt };
      if (bookmark.level === 1) section = pdf.outline.addItem(plainText(bookmark.title), view);
      else section.addItem(plainText(bookmark.title), view);
    }
  });
  pdf.end();
  // The stream must be seen to its end: until its callbacks have run, they hold the whole document.
  return { bytes: await buffer(pdf), missing: [...typesetter.missing] };
}
