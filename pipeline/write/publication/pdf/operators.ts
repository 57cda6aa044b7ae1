import { Memo } from "../../../support/memo.js";
import {
  INK,
  LABEL_PT,
  pt,
  RING_PEN_PT,
  type Grey,
  type Plot,
  type Point,
  type Shape,
} from "../../plots/shapes.js";
import { embedded } from "./embedding.js";
import { deflated, ref, wideString, type ObjectId, type PdfFile } from "./file.js";
import { BOLD, REGULAR, type Face } from "./font.js";

// The operators of a page's content (ISO 32000-1, 8 and 9). Each page is mirrored so that y runs
// down, as in a plot, and text is mirrored back.

export const filled = (
  grey: Grey,
  x: number,
  y: number,
  widthPt: number,
  heightPt: number,
): string => `${grey} g ${pt(x)} ${pt(y)} ${pt(widthPt)} ${pt(heightPt)} re f\n`;

/** Two curves, which at the size of a mark cannot be told from a circle. */
function ring([x, y]: Point, radiusPt: number): string {
  const [left, right] = [pt(x - radiusPt), pt(x + radiusPt)];
  const [above, level, below] = [pt(y - (4 / 3) * radiusPt), pt(y), pt(y + (4 / 3) * radiusPt)];
  return (
    `${left} ${level} m ${left} ${above} ${right} ${above} ${right} ${level} c ` +
    `${right} ${below} ${left} ${below} ${left} ${level} c h `
  );
}

/** A plot's strokes and labels may reach this far beyond it. */
const BLEED_PT = 12;

export class Operators {
  /** The characters that the fonts must have. */
  readonly #characters = new Set<string>();
  readonly #strings = new Memo<string, string>();
  /** Each distinct plot is in the file once, as a form. */
  readonly #plots = new Map<Plot, ObjectId>();
  readonly #fonts: ObjectId;
  /** Names the fonts and the forms, for all pages. */
  readonly resources: ObjectId;

  constructor(private readonly file: PdfFile) {
    this.#fonts = file.reserve();
    this.resources = file.reserve();
  }

  readonly #encode = (text: string): string => {
    for (const character of text.replace(/[ -~]+/g, "")) this.#characters.add(character);
    return wideString(text);
  };

  text(text: string, face: Face, sizePt: number, x: number, y: number, isTurned = false): string {
    const matrix = isTurned ? "0 -1 -1 0" : "1 0 0 -1";
    return `BT/${face.key} ${sizePt} Tf ${matrix} ${pt(x)} ${pt(y)} Tm${this.#strings.get(text, this.#encode)}Tj ET\n`;
  }

  #shape(shape: Shape): string {
    switch (shape.kind) {
      case "lines": {
        const { widthPt, grey = INK, dashPt = [], isRound } = shape.pen;
        let path = "";
        for (const line of shape.lines)
          line.forEach(([x, y], i) => (path += `${pt(x)} ${pt(y)} ${i === 0 ? "m" : "l"} `));
        return (
          path &&
          `${grey} G ${pt(widthPt)} w[${dashPt.join(" ")}]0 d ${isRound ? 1 : 0} J ${path}S\n`
        );
      }
      case "rings":
        return `${INK} G ${RING_PEN_PT} w[]0 d ${shape.centres.map((at) => ring(at, shape.radiusPt)).join("")}S\n`;
      case "bars":
        return shape.boxes
          .map(({ left, top, right, bottom }) => filled(INK, left, top, right - left, bottom - top))
          .join("");
      case "label": {
        const { at, text, anchor, sizePt = LABEL_PT, isBold, isTurned } = shape;
        const face = isBold ? BOLD : REGULAR;
        const backPt =
          sizePt * face.widthEm(text) * { start: 0, middle: 0.5, end: 1 }[anchor ?? "start"];
        const [x, y] = isTurned ? [at[0], at[1] + backPt] : [at[0] - backPt, at[1]];
        return this.text(text, face, sizePt, x, y, isTurned);
      }
    }
  }

  #form({ shapes, widthPt, heightPt }: Plot): ObjectId {
    const box = [-BLEED_PT, -BLEED_PT, widthPt + BLEED_PT, heightPt + BLEED_PT];
    return this.file.addStream(
      deflated(`${INK} g ${shapes.map((one) => this.#shape(one)).join("")}`),
      `/Type/XObject/Subtype/Form/BBox[${box.join(" ")}]/Resources<</Font ${ref(this.#fonts)}>>`,
    );
  }

  plot(plot: Plot, x: number, y: number): string {
    const form = this.#plots.get(plot) ?? this.#form(plot);
    this.#plots.set(plot, form);
    return `q 1 0 0 1 ${pt(x)} ${pt(y)} cm/X${form} Do Q\n`;
  }

  /** Adds what the operators have named. */
  finish(): void {
    const { file } = this;
    const fonts = [REGULAR, BOLD].map(
      (face) => `/${face.key} ${ref(embedded(file, face, this.#characters))}`,
    );
    file.add(`<<${fonts.join("")}>>`, this.#fonts);
    const forms = [...this.#plots.values()].map((form) => `/X${form} ${ref(form)}`);
    file.add(`<</Font ${ref(this.#fonts)}/XObject<<${forms.join("")}>>>>`, this.resources);
  }
}
