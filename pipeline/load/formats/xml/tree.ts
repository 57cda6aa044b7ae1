import { XMLParser } from "fast-xml-parser";
import { lineEndsIn } from "../encoding.js";
import { localName } from "./stream.js";

/** An element, or an attribute, which reads as an element that holds only text. */
export interface XmlNode {
  readonly name: string;
  readonly line: number;
  readonly text: string;
  readonly children: readonly XmlNode[];
}

type Parsed = Record<string | symbol, unknown>;

const [TEXT, CDATA, ATTRIBUTES] = ["#text", "#cdata", ":@"];
const METADATA = XMLParser.getMetaDataSymbol() as symbol;

const MARK = "·";
const marked = (name: string): string => (name.startsWith(MARK) ? name : MARK + name);

// Every value stays text, and no entity is touched: by default "007" would become 7.
const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  cdataPropName: CDATA,
  parseTagValue: false,
  processEntities: false,
  trimValues: false,
  // It refuses names such as "constructor", so every name is given a mark that those lack.
  transformTagName: marked,
  transformAttributeName: marked,
});

const PREDEFINED: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};

const decoded = (text: string): string =>
  text.replace(/&(#?\w+);/g, (_, name: string) =>
    name.startsWith("#")
      ? String.fromCodePoint(Number(`0${name.slice(1)}`))
      : (PREDEFINED[name] ?? ""),
  );

/** fast-xml-parser reads quotes in a processing instruction as markup. A comment keeps its lines. */
function withoutInstructions(xml: string): string {
  if (!xml.includes("<?")) return xml;
  return xml.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|<\?[^]*?\?>/g, (found) =>
    found.startsWith("<?") ? `<!--${"\n".repeat(lineEndsIn(found))}-->` : found,
  );
}

/** The tree of one element that is known to be well formed, and that starts at `firstLine`. */
export function xmlTree(element: string, firstLine: number): XmlNode {
  const xml = withoutInstructions(element);
  // Elements are met in the order of the text, so the line is counted on from the last one.
  const cursor = { index: 0, line: firstLine };

  function nodeOf(name: string, parsed: Parsed): XmlNode {
    const index =
      (parsed[METADATA] as { startIndex?: number } | undefined)?.startIndex ?? cursor.index;
    const line = (cursor.line += lineEndsIn(xml.slice(cursor.index, index)));
    cursor.index = index;

    const children: XmlNode[] = Object.entries((parsed[ATTRIBUTES] ?? {}) as Record<string, string>)
      .filter(([attribute]) => !/^.(xmlns|xsi:|xml:)/.test(attribute))
      .map(([attribute, value]) => ({
        name: localName(attribute.slice(MARK.length)),
        line,
        text: decoded(value),
        children: [],
      }));
    let text = "";
    for (const child of parsed[name] as Parsed[]) {
      const childName = Object.keys(child).find((key) => key !== ATTRIBUTES) ?? TEXT;
      if (childName === TEXT) text += decoded(child[TEXT] as string);
      else if (childName === CDATA)
        text += (child[CDATA] as Parsed[]).map((part) => part[TEXT] as string).join("");
      else children.push(nodeOf(childName, child));
    }
    return { name: localName(name.slice(MARK.length)), line, text, children };
  }
  const [tree] = nodeOf("root", { root: parser.parse(xml) as unknown }).children;
  if (tree === undefined) throw new Error("it holds no element");
  return tree;
}
