import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create, type Font } from "fontkit";

const fontFile = (name: string): string =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** DejaVu has Greek, Cyrillic and the Latin accents, which the fonts built into PDF garble. */
export const FONT_FILES = {
  normal: fontFile("DejaVuSansCondensed"),
  bold: fontFile("DejaVuSansCondensed-Bold"),
};

let fonts: Font[] | undefined;

// pdfmake lays words out from left to right, so it would print a name in these scripts in the
// wrong order even where the font has its letters.
const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Nko}]/u;

function canPrint(character: string): boolean {
  fonts ??= Object.values(FONT_FILES).map((file) => create(readFileSync(file)) as Font);
  return (
    !RIGHT_TO_LEFT.test(character) &&
    fonts.every((font) => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0))
  );
}

/** Writes each character that cannot be printed as its code point, and adds it to `missing`. */
export function printable(text: string, missing: Set<string>): string {
  return text.replace(/[^ -~\n]/gu, (character) => {
    if (character === "\t") return " ";
    if (canPrint(character)) return character;
    missing.add(character);
    return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}]`;
  });
}
