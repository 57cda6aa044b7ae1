import { quoted } from "../../../support/text.js";
import { headOf, memoryFile, type InputFile } from "../../files/input-file.js";
import { damaged, Refusal } from "../../files/refusal.js";
import { checkMemory, checkSize, SIZE_LIMITS } from "../../files/size-limits.js";
import { textOf } from "../encoding.js";
import { localName, strictXmlParser, withoutLateDeclaration } from "../xml/stream.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** `path` holds the names of the open elements, in lower case, the innermost last. */
export interface PartListener {
  open?(name: string, attributes: Attributes, path: readonly string[]): void;
  close?(name: string, path: readonly string[]): void;
  text?(text: string, path: readonly string[]): void;
}

/** What the cells take for a byte of XML, with room to spare. */
const HEAP_BYTES_PER_BYTE = 4;

/** An attribute by its name, whatever prefix the file gives its namespace. */
export function attribute(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (localName(key) === name) return attributes[key];
  return undefined;
}

export const isTrue = (text: string | undefined): boolean => /^\s*(1|true)\s*$/i.test(text ?? "");

async function* xmlOf(file: InputFile): AsyncGenerator<string> {
  let isFirst = true;
  for await (const piece of textOf(file, await headOf(file), "utf-8", [])) {
    yield isFirst ? withoutLateDeclaration(piece) : piece;
    isFirst = false;
  }
}

/** The parts of a workbook that is a zip. Case does not count in their paths. */
export class Parts {
  readonly #files: ReadonlyMap<string, InputFile>;
  #unpackedBytes = 0;

  constructor(files: ReadonlyMap<string, InputFile>) {
    this.#files = new Map([...files].map(([path, file]) => [path.toLowerCase(), file]));
  }

  has(path: string): boolean {
    return this.#files.has(path.toLowerCase());
  }

  /** @param heapBytesPerByte What the reader will need for each byte of it. */
  bytes(path: string, heapBytesPerByte: number): Promise<Buffer> {
    const file = this.#files.get(path.toLowerCase());
    if (file === undefined) throw damaged("The workbook", `it lacks its part ${quoted(path)}`);
    this.#unpackedBytes += file.sizeBytes;
    checkSize("Unpacked, it", this.#unpackedBytes, SIZE_LIMITS.workbookUnpackedBytes);
    checkMemory(file.sizeBytes * heapBytesPerByte);
    return file.bytes();
  }

  /** The text of an element that only describes the file. Empty if it is absent or unreadable. */
  async property(partPath: string, element: string): Promise<string> {
    if (!this.has(partPath)) return "";
    const xml = (await this.bytes(partPath, 0)).toString();
    return new RegExp(`<(?:\\w+:)?${element}\\b[^>]*>([^<]*)`).exec(xml)?.[1] ?? "";
  }

  /** Reads a part that must be well-formed XML to its end. */
  async read(partPath: string, listener: PartListener): Promise<void> {
    const file = memoryFile(partPath, await this.bytes(partPath, HEAP_BYTES_PER_BYTE));
    const path: string[] = [];
    // Where a part offers a choice, it has the same again as a fallback that every reader knows.
    let choices = 0;
    const parser = strictXmlParser({
      open(name, _, attributes) {
        path.push(name);
        if (name === "choice") choices++;
        if (choices === 0) listener.open?.(name, attributes, path);
      },
      close(name) {
        if (choices === 0) listener.close?.(name, path);
        if (name === "choice") choices--;
        path.pop();
      },
      text(text) {
        if (choices === 0) listener.text?.(text, path);
      },
    });
    try {
      await parser.readAll(xmlOf(file));
    } catch (error) {
      const code = error instanceof Refusal ? error.remark.code : undefined;
      if (code !== "damaged-file" && code !== "unknown-encoding") throw error;
      throw damaged("The workbook", `its part ${quoted(partPath)} is not well-formed XML`);
    }
  }
}
