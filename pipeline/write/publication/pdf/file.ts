import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

// The file structure of ISO 32000-1, 7.5: numbered objects, and a table of where they are.
// A tagged table has an object for each cell, so objects are given as text that is ready to
// write. Libraries that build them from values spend most of a run on that.

export type ObjectId = number;

/** How an object refers to another. */
export const ref = (id: ObjectId): string => `${id} 0 R`;
export const refs = (ids: readonly ObjectId[]): string => `[${ids.map(ref).join(" ")}]`;

/** Each byte as it stands in a string. In all objects, a character stands for one byte. */
const IN_STRING = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return character === "\r" ? "\\r" : "()\\".includes(character) ? `\\${character}` : character;
});

/** A string of two bytes for each unit of UTF-16. */
export function wideString(text: string): string {
  const bytes = ["("];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes.push(IN_STRING[code >> 8] ?? "", IN_STRING[code & 0xff] ?? "");
  }
  bytes.push(")");
  return bytes.join("");
}

/** Text that a viewer shows or reads out, such as a bookmark. */
export const textString = (text: string): string =>
  /^[\w .,:;-]*$/.test(text) ? `(${text})` : wideString(`\ufeff${text}`);

/** The quickest compression takes a third of the time, and is nearly as good. */
export const deflated = (data: string | Uint8Array): Buffer =>
  deflateSync(typeof data === "string" ? Buffer.from(data, "latin1") : data, { level: 1 });

const OBJECTS_PER_STREAM = 400;
const ENTRY_BYTES = 7;

export class PdfFile {
  readonly #chunks: Buffer[] = [];
  #length = 0;
  /** For each object: its offset in the file, or the stream that holds it. */
  readonly #places: number[] = [0];
  /** For each object: its index in that stream, or −1. */
  readonly #indexes: number[] = [-1];
  #packed = { ids: [] as ObjectId[], offsets: "", bodies: "" };

  constructor() {
    this.#write("%PDF-1.7\n%\xff\xff\xff\xff\n");
  }

  #write(data: string | Buffer): void {
    const chunk = typeof data === "string" ? Buffer.from(data, "latin1") : data;
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  /** The id of an object that others refer to before it is added. */
  reserve(): ObjectId {
    this.#indexes.push(-1);
    return this.#places.push(0) - 1;
  }

  add(body: string, id = this.reserve()): ObjectId {
    const packed = this.#packed;
    packed.offsets += `${id} ${packed.bodies.length} `;
    packed.bodies += `${body}\n`;
    if (packed.ids.push(id) === OBJECTS_PER_STREAM) this.#pack();
    return id;
  }

  /** `entries` go into the stream's dictionary. */
  addStream(deflatedData: Buffer, entries = "", id = this.reserve()): ObjectId {
    this.#places[id] = this.#length;
    this.#write(
      `${id} 0 obj\n<<${entries}/Filter/FlateDecode/Length ${deflatedData.length}>>\nstream\n`,
    );
    this.#write(deflatedData);
    this.#write("\nendstream\nendobj\n");
    return id;
  }

  /** 7.5.7: many small objects in one compressed stream. */
  #pack(): void {
    const { ids, offsets, bodies } = this.#packed;
    const entries = `/Type/ObjStm/N ${ids.length}/First ${offsets.length}`;
    const stream = this.addStream(deflated(offsets + bodies), entries);
    ids.forEach((id, index) => {
      this.#places[id] = stream;
      this.#indexes[id] = index;
    });
    this.#packed = { ids: [], offsets: "", bodies: "" };
  }

  /** 7.5.8: ends the file with its cross-reference stream. Its id follows from its content. */
  finish(catalog: ObjectId, info: ObjectId): Buffer {
    if (this.#packed.ids.length > 0) this.#pack();
    const [id, offset] = [this.reserve(), this.#length];
    this.#places[id] = offset;
    const table = Buffer.alloc(this.#places.length * ENTRY_BYTES);
    table.writeUInt16BE(0xffff, 5);
    for (let one = 1; one <= id; one++) {
      const [place = 0, index = -1] = [this.#places[one], this.#indexes[one]];
      if (place === 0) throw new RangeError(`The PDF's object ${one} was never added`);
      table[one * ENTRY_BYTES] = index < 0 ? 1 : 2;
      table.writeUInt32BE(place, one * ENTRY_BYTES + 1);
      table.writeUInt16BE(Math.max(0, index), one * ENTRY_BYTES + 5);
    }
    const hash = createHash("sha256");
    for (const chunk of this.#chunks) hash.update(chunk);
    const name = `<${hash.digest("hex").slice(0, 32)}>`;
    const entries = `/Type/XRef/Size ${id + 1}/W[1 4 2]/Root ${ref(catalog)}/Info ${ref(info)}/ID[${name}${name}]`;
    this.addStream(deflated(table), entries, id);
    this.#write(`startxref\n${offset}\n%%EOF\n`);
    return Buffer.concat(this.#chunks);
  }
}
