import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create, type Font, type Glyph, type GlyphPosition } from "fontkit";
import { Memo } from "../../../support/memo.js";

/** Glyphs side by side, as fontkit's `layout` returns them. pdfkit scales the positions in place. */
class PlainRun {
  readonly positions: GlyphPosition[];

  constructor(readonly glyphs: readonly Glyph[]) {
    this.positions = glyphs.map((one) => ({
      xAdvance: one.advanceWidth,
      yAdvance: 0,
      xOffset: 0,
      yOffset: 0,
    }));
  }

  get advanceWidth(): number {
    return this.positions.reduce((sum, { xAdvance }) => sum + xAdvance, 0);
  }
}

/**
 * A font, read once for all the documents of a thread. Each character has one glyph and one
 * width: with no kerning and no ligatures, text is measured by addition and a search finds it.
 */
export class Face {
  /** What pdfkit takes as a font: one of fontkit's, here with the plain layout. */
  readonly font: Font;
  /** Asking fontkit each time would add a tenth to a run of 1,000 distinct groups. */
  readonly #glyphs = new Memo<string, Glyph>();

  constructor(name: string) {
    const file = createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
    const layout = (text: string) => new PlainRun(Array.from(text, (one) => this.#glyphOf(one)));
    this.font = Object.create(create(readFileSync(file)), { layout: { value: layout } }) as Font;
  }

  #glyphOf(character: string): Glyph {
    return this.#glyphs.get(character, () => this.font.glyphForCodePoint(character.charCodeAt(0)));
  }

  widthEm(text: string): number {
    let width = 0;
    for (const character of text) width += this.#glyphOf(character).advanceWidth;
    return width / this.font.unitsPerEm;
  }
}

/** DejaVu has Greek, Cyrillic and the Latin accents, which the fonts built into PDF garble. */
export const REGULAR = new Face("DejaVuSansCondensed");
export const BOLD = new Face("DejaVuSansCondensed-Bold");

// Text is set from left to right, so a name in these scripts would be in the wrong order even
// where the font has its letters.
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Nko}]/u;

/** Emoji, of which the font has only a few, take two units of UTF-16. */
const canPrint = (character: string): boolean =>
  character.length === 1 &&
  !RIGHT_TO_LEFT.test(character) &&
  [REGULAR, BOLD].every(({ font }) => font.hasGlyphForCodePoint(character.charCodeAt(0)));

/** Writes each character that cannot be printed as its code point, and adds it to `missing`. */
export function printable(text: string, missing: Set<string>): string {
  return text.normalize().replace(/[^ -~\n]/gu, (character) => {
    if (character === "\t") return " ";
    if (canPrint(character)) return character;
    missing.add(character);
    return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}]`;
  });
}
