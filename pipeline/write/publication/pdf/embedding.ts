import { createHash } from "node:crypto";
import { Memo } from "../../../support/memo.js";
import { deflated, ref, type ObjectId, type PdfFile } from "./file.js";
import type { Face } from "./font.js";

// ISO 32000-1, 9.7: a subset of a TrueType font, in which a character's code is its UTF-16.

/** Every document embeds these, so that most have the same subset, which is then made once. */
const ASCII = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)).join("");
const USUAL = `${ASCII}°²×γδελ–†…−■□○`;

interface Subset {
  readonly name: string;
  readonly program: Buffer;
  readonly programBytes: number;
  readonly glyphMap: Buffer;
  readonly unicodeMap: Buffer;
  readonly widths: string;
}

/** 9.10.3: lets a viewer search and copy the text. A list holds 100 entries at most. */
function unicodeMap(codes: readonly number[]): string {
  let lists = "";
  for (let first = 0; first < codes.length; first += 100) {
    const pairs = codes
      .slice(first, first + 100)
      .map((code) => `<${code.toString(16).padStart(4, "0")}> `.repeat(2));
    lists += `${pairs.length} beginbfchar\n${pairs.join("\n")}\nendbfchar\n`;
  }
  return `/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange
<0000> <ffff>
endcodespacerange
${lists}endcmap
CMapName currentdict /CMap defineresource pop
end
end`;
}

function subsetOf(face: Face, characters: string): Subset {
  const { font } = face;
  const codes = Array.from(characters, (character) => character.charCodeAt(0));
  const subset = font.createSubset();
  const glyphMap = Buffer.alloc(2 * (codes.at(-1) ?? 0) + 2);
  for (const code of codes)
    glyphMap.writeUInt16BE(subset.includeGlyph(font.glyphForCodePoint(code)), 2 * code);
  const program = subset.encode();
  const widths = codes.map(
    (code) => `${code}[${(1000 * face.widthEm(String.fromCharCode(code))).toFixed(2)}]`,
  );
  // A subset's name starts with six capitals that tell it from others.
  const hash = createHash("sha256").update(characters).digest().subarray(0, 6);
  return {
    name: `${String.fromCharCode(...hash.map((byte) => 65 + (byte % 26)))}+${font.postscriptName}`,
    program: deflated(program),
    programBytes: program.length,
    glyphMap: deflated(glyphMap),
    unicodeMap: deflated(unicodeMap(codes)),
    widths: widths.join(""),
  };
}

const subsets = new Memo<string, Subset>(16);

/** Adds a font that has at least these characters. */
export function embedded(file: PdfFile, face: Face, used: Iterable<string>): ObjectId {
  const characters = [...new Set([...Array.from(USUAL), ...used])].sort().join("");
  const subset = subsets.get(face.key + characters, () => subsetOf(face, characters));
  const { bbox, ascent, descent, unitsPerEm } = face.font;
  const scaled = (...units: number[]): string =>
    units.map((one) => Math.round((1000 * one) / unitsPerEm)).join(" ");

  const program = file.addStream(subset.program, `/Length1 ${subset.programBytes}`);
  const descriptor = file.add(
    `<</Type/FontDescriptor/FontName/${subset.name}/Flags 4/ItalicAngle 0/StemV 0` +
      `/FontBBox[${scaled(bbox.minX, bbox.minY, bbox.maxX, bbox.maxY)}]/Ascent ${scaled(ascent)}` +
      `/Descent ${scaled(descent)}/CapHeight ${scaled(ascent)}/FontFile2 ${ref(program)}>>`,
  );
  const glyphs = file.add(
    `<</Type/Font/Subtype/CIDFontType2/BaseFont/${subset.name}/FontDescriptor ${ref(descriptor)}` +
      `/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>/W[${subset.widths}]` +
      `/CIDToGIDMap ${ref(file.addStream(subset.glyphMap))}>>`,
  );
  return file.add(
    `<</Type/Font/Subtype/Type0/BaseFont/${subset.name}/Encoding/Identity-H` +
      `/DescendantFonts[${ref(glyphs)}]/ToUnicode ${ref(file.addStream(subset.unicodeMap))}>>`,
  );
}
