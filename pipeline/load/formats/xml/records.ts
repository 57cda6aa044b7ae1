import { messageOf } from "../../../support/errors.js";
import { eachThrough } from "../../../support/lists.js";
import { damaged, isPassingFault } from "../../files/refusal.js";
import { checkMemory } from "../../files/size-limits.js";
import { lineEndsIn } from "../encoding.js";
import { strictXmlParser } from "./stream.js";
import { xmlTree, type XmlNode } from "./tree.js";

export interface RecordListener {
  /** Asked of each element that lies in no record. */
  isRecord(name: string, depth: number, attributes: Record<string, string>, line: number): boolean;
  /** A record with some of its children, in their order. The first part has its attributes. */
  part(node: XmlNode, isLast: boolean): void;
}

/** A record that is longer is cut, between two of its children. */
const PART_CHARACTERS = 2 ** 17;
/** What fast-xml-parser takes at worst, which is for a long text. */
const TREE_BYTES_PER_CHARACTER = 40;

function treeOf(xml: string, line: number): XmlNode {
  try {
    return xmlTree(xml, line);
  } catch (error) {
    throw isPassingFault(error) ? error : damaged("The XML", messageOf(error), `line ${line}`);
  }
}

/** Checks a stream of XML whole, and builds the tree of no more than one record at a time. */
export async function readXmlRecords(
  pieces: AsyncIterable<string>,
  listener: RecordListener,
): Promise<void> {
  /** The text from `start` on. That before `done` is no longer needed. */
  const held = { text: "", start: 0, done: 0 };
  let record: { depth: number; tag: string; line: number; isCut: boolean } | undefined;
  const pending = (): string =>
    held.text.slice(held.done - held.start, parser.position - held.start);

  const parser = strictXmlParser({
    open(name, depth, attributes) {
      if (record !== undefined) return;
      if (!listener.isRecord(name, depth, attributes, parser.line)) {
        held.done = parser.position;
        return;
      }
      held.done += pending().lastIndexOf("<");
      const startTag = pending();
      const tag = /[^<\s/>]+/.exec(startTag)?.[0] ?? name;
      record = { depth, tag, line: parser.line - lineEndsIn(startTag), isCut: false };
    },
    close(_, depth) {
      if (record !== undefined) {
        const isLast = depth === record.depth;
        const isFull = depth === record.depth + 1 && parser.position - held.done > PART_CHARACTERS;
        if (!isLast && !isFull) return;
        const { tag, line, isCut } = record;
        const xml = (isCut ? `<${tag}>` : "") + pending() + (isLast ? "" : `</${tag}>`);
        listener.part(treeOf(xml, line), isLast);
        record = isLast ? undefined : { ...record, line: parser.line, isCut: true };
      }
      held.done = parser.position;
    },
  });

  const kept = eachThrough(pieces, (piece) => {
    if (held.done > held.start) held.text = held.text.slice(held.done - held.start);
    held.start = held.done;
    held.text += piece;
    checkMemory(TREE_BYTES_PER_CHARACTER * held.text.length);
    return piece;
  });
  await parser.readAll(kept);
}
