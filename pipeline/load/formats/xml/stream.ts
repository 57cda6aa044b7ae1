import { SaxesParser } from "saxes";
import { damaged, Refusal } from "../../files/refusal.js";
import { checkMemory, pastLimit, SIZE_LIMITS } from "../../files/size-limits.js";

/** A name without its namespace prefix, in lower case. */
export const localName = (name: string): string => name.slice(name.indexOf(":") + 1).toLowerCase();

/** Office writes a character that XML cannot hold by its code: _x000D_, or _x0020_ in a name. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export interface XmlListener {
  /** The root has depth 1. */
  open?(name: string, depth: number, attributes: Record<string, string>): void;
  close?(name: string, depth: number): void;
  text?(text: string): void;
}

/** `position` is how many characters of the whole text have been read. */
type XmlParser = Readonly<Pick<SaxesParser, "line" | "position">> & {
  readAll(pieces: AsyncIterable<string> | Iterable<string>): Promise<void>;
};

/** Two bytes a character, and a copy or two while it is trimmed and composed. */
const BYTES_PER_CHARACTER = 8;

/** A parser that refuses what is not well formed, declares entities or is nested too deep. */
export function strictXmlParser(listener: XmlListener): XmlParser {
  const parser = new SaxesParser({ xmlns: false });
  const location = (): string => `line ${parser.line}`;
  let depth = 0;
  let lastTagEnd = 0;

  parser.on("error", ({ message }) => {
    throw damaged("The XML", message.replace(/^\d+:\d+: /, ""), location());
  });
  parser.on("doctype", (doctype) => {
    if (!doctype.includes("<!ENTITY")) return;
    const message =
      "The XML declares entities, which are never expanded. Remove its DOCTYPE and write the values out.";
    throw new Refusal("unsafe-content", message, location());
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > SIZE_LIMITS.xmlDepth)
      throw pastLimit(`The XML is nested more than ${SIZE_LIMITS.xmlDepth} deep`, location());
    lastTagEnd = parser.position;
    listener.open?.(localName(name), depth, attributes);
  });
  parser.on("closetag", ({ name }) => {
    lastTagEnd = parser.position;
    listener.close?.(localName(name), depth);
    depth--;
  });
  if (listener.text !== undefined) {
    parser.on("text", (text) => listener.text?.(text));
    parser.on("cdata", (text) => listener.text?.(text));
  }
  async function readAll(pieces: AsyncIterable<string> | Iterable<string>): Promise<void> {
    let written = 0;
    for await (const piece of pieces) {
      checkMemory(BYTES_PER_CHARACTER * (written - lastTagEnd));
      parser.write(piece);
      written += piece.length;
    }
    parser.close();
  }
  return Object.assign(parser, { readAll });
}

/** Blank lines above the XML declaration are not well formed, but are common and harmless. */
export function withoutLateDeclaration(start: string): string {
  return start.replace(/^(\s+)<\?xml\s[^>\n]*>/, "$1");
}
