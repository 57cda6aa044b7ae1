import { SaxesParser } from "saxes";
import { damaged, Refusal } from "../files/refusal.js";
import { pastLimit, SIZE_LIMITS } from "../files/size-limits.js";

/** A name without its namespace prefix, in lower case. */
export const localName = (name: string): string => name.slice(name.indexOf(":") + 1).toLowerCase();

export interface XmlListener {
  /** The root has depth 1. */
  open?(name: string, depth: number, attributes: Record<string, string>): void;
  close?(name: string, depth: number): void;
  text?(text: string): void;
}

/** A parser that refuses what is not well formed, declares entities or is nested too deep. */
export function strictXmlParser(listener: XmlListener): SaxesParser<{ xmlns: false }> {
  const parser = new SaxesParser({ xmlns: false });
  const location = (): string => `line ${parser.line}`;
  let depth = 0;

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
    if (++depth > SIZE_LIMITS.xmlDepth) {
      throw pastLimit(`The XML is nested more than ${SIZE_LIMITS.xmlDepth} deep`, location());
    }
    listener.open?.(localName(name), depth, attributes);
  });
  parser.on("closetag", ({ name }) => {
    listener.close?.(localName(name), depth);
    depth--;
  });
  parser.on("text", (text) => listener.text?.(text));
  parser.on("cdata", (text) => listener.text?.(text));
  return parser;
}

/** Blank lines above the XML declaration are not well formed, but are common and harmless. */
export function withoutLateDeclaration(start: string): string {
  return start.replace(/^(\s+)<\?xml\s[^>\n]*>/, "$1");
}
