import { pt } from "../../plots/shapes.js";
import { PAGE, type Placed } from "./bands.js";
import { ref, textString, type ObjectId, type PdfFile } from "./file.js";

export interface Page {
  readonly id: ObjectId;
  readonly number: number;
  readonly body: readonly Placed[];
}

export interface Target {
  readonly page: Page;
  readonly topPt: number;
}

interface Bookmark {
  readonly id: ObjectId;
  readonly title: string;
  readonly target: Target;
  readonly kids: Bookmark[];
}

/** A link shows a little of what stands above its target. */
const VIEW_ABOVE_PT = 36;

/** ISO 32000-1, 12.3.2: where a link or a bookmark leads. */
export const destination = ({ page, topPt }: Target): string =>
  `/Dest[${ref(page.id)}/XYZ 0 ${pt(PAGE.heightPt - topPt + VIEW_ABOVE_PT)} null]`;

/** Where each anchor is. */
export function targetsOf(pages: readonly Page[]): Map<string, Target> {
  const targets = new Map<string, Target>();
  for (const page of pages) {
    for (const { band, topPt } of page.body) {
      for (const { lines } of band.cells) {
        for (const { runs } of lines) {
          for (const { span } of runs)
            if (span.anchor !== undefined && !targets.has(span.anchor))
              targets.set(span.anchor, { page, topPt });
        }
      }
    }
  }
  return targets;
}

/** 12.3.3: adds the bookmarks, with each section closed. */
export function addOutline(file: PdfFile, pages: readonly Page[]): ObjectId {
  const sections: Bookmark[] = [];
  for (const page of pages) {
    for (const { band, topPt } of page.body) {
      if (band.bookmark === undefined || band.tag === undefined) continue;
      const { level, title } = band.bookmark;
      const siblings = (level === 1 ? undefined : sections.at(-1)?.kids) ?? sections;
      siblings.push({ id: file.reserve(), title, target: { page, topPt }, kids: [] });
    }
  }
  const entry = (key: string, to: Bookmark | undefined): string =>
    to === undefined ? "" : `/${key} ${ref(to.id)}`;
  const add = (kids: readonly Bookmark[], parent: ObjectId): string => {
    kids.forEach(({ id, title, target, kids: own }, i) => {
      const around = entry("Prev", kids[i - 1]) + entry("Next", kids[i + 1]);
      const under = own.length === 0 ? "" : `${add(own, id)}/Count -${own.length}`;
      file.add(
        `<</Title${textString(title)}/Parent ${ref(parent)}${around}${under}${destination(target)}>>`,
        id,
      );
    });
    return entry("First", kids[0]) + entry("Last", kids.at(-1));
  };
  const root = file.reserve();
  return file.add(`<</Type/Outlines${add(sections, root)}/Count ${sections.length}>>`, root);
}
