import type { Publication } from "../document.js";
import { BODY, PAGE, paginated } from "./bands.js";
import { PdfFile, ref, refs, textString } from "./file.js";
import { PdfLayout } from "./layout.js";
import { addOutline, targetsOf } from "./navigation.js";
import { Operators } from "./operators.js";
import { PdfPainter } from "./painter.js";
import { Structure } from "./structure.js";
import { Typesetter } from "./text.js";

const HEAD_PT = PAGE.topPt - 26;
const FOOTER_PT = PAGE.topPt + BODY.heightPt + 14;

/**
 * The PDF, and the characters that it had to show as code points. It holds no date, so the same
 * result gives the same bytes.
 */
export function publicationPdf(publication: Publication): { bytes: Buffer; missing: string[] } {
  const file = new PdfFile();
  const pageTree = file.reserve();
  const typesetter = new Typesetter();
  const layout = new PdfLayout(typesetter);
  const pages = paginated(layout.body(publication)).map((body, i) => ({
    id: file.reserve(),
    number: i + 1,
    body,
  }));

  const [structure, operators] = [new Structure(file), new Operators(file)];
  const painter = new PdfPainter(file, structure, operators, targetsOf(pages));
  const head = { band: layout.runningHead(publication.runningHead), topPt: HEAD_PT };
  for (const page of pages) {
    const band = layout.footer(publication.footer, `Page ${page.number} of ${pages.length}`);
    file.add(
      `<</Type/Page/Parent ${ref(pageTree)}/MediaBox[0 0 ${PAGE.widthPt} ${PAGE.heightPt}]` +
        `/Resources ${ref(operators.resources)}${painter.paint(page, head, { band, topPt: FOOTER_PT })}>>`,
      page.id,
    );
  }
  file.add(
    `<</Type/Pages/Count ${pages.length}/Kids${refs(pages.map(({ id }) => id))}>>`,
    pageTree,
  );
  operators.finish();

  const catalog = file.add(
    `<</Type/Catalog/Pages ${ref(pageTree)}/Outlines ${ref(addOutline(file, pages))}/PageMode/UseOutlines` +
      `/StructTreeRoot ${ref(structure.finish())}/MarkInfo<</Marked true>>/Lang(en)` +
      `/ViewerPreferences<</DisplayDocTitle true>>>>`,
  );
  const title = textString(`${publication.name}: ${publication.title}`);
  const info = file.add(`<</Title${title}/Creator(aesim)/Producer(aesim)>>`);
  return { bytes: file.finish(catalog, info), missing: [...typesetter.missing] };
}
