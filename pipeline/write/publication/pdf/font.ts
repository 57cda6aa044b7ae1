import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create, registerFormat, type Font } from "fontkit/core";
import { TTFFont } from "fontkit/formats/TTFFont";
import { Memo } from "../../../support/memo.js";

// The whole of fontkit, with its other formats and its shapers, takes twice as long to load.
registerFormat(TTFFont);

/**
 * A font, read once for all the documents of a thread. Each character has one glyph and one
 * width: with no kerning and no ligatures, text is measured by addition and a search finds it.
 */
export class Face {
  readonly font: Font;
  /** By character code. NaN until it is needed. */
  readonly #widthsEm = new Float64Array(2 ** 16).fill(NaN);

  /** @param key What a page's operators call it. */
  constructor(
    readonly key: string,
    name: string,
  ) {
    const file = createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
    this.font = create(readFileSync(file)) as Font;
  }

  widthEm(text: string): number {
    const widthsEm = this.#widthsEm;
    let width = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (Number.isNaN(widthsEm[code]))
        widthsEm[code] = this.font.glyphForCodePoint(code).advanceWidth / this.font.unitsPerEm;
      width += widthsEm[code] ?? 0;
    }
    return width;
  }
}

/** DejaVu has Greek, Cyrillic and the Latin accents, which the fonts built into PDF garble. */
export const REGULAR = new Face("R", "DejaVuSansCondensed");
export const BOLD = new Face("B", "DejaVuSansCondensed-Bold");

// Text is set from left to right, so a name in these scripts would be in the wrong order even
// where the font has its letters.
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Nko}]/u;
const BEYOND_ASCII = /[^ -~\n]/;

const printables = new Memo<string, boolean>();
/** A character's code in the PDF is one unit of UTF-16, which leaves out emoji. */
const canPrint = (character: string): boolean =>
  character.length === 1 &&
  !RIGHT_TO_LEFT.test(character) &&
  [REGULAR, BOLD].every(({ font }) => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0));

/** Writes each character that cannot be printed as its code point, and adds it to `missing`. */
export function printable(text: string, missing: Set<string>): string {
  if (!BEYOND_ASCII.test(text)) return text;
  return text.normalize().replace(/[^ -~\n]/gu, (character) => {
    if (character === "\t") return " ";
    if (printables.get(character, canPrint)) return character;
    missing.add(character);
    return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}]`;
  });
}
