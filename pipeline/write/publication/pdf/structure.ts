import type { Tag } from "./bands.js";
import { ref, refs, type ObjectId, type PdfFile } from "./file.js";

/** ISO 32000-1, 14.7: the tree of tags that a screen reader follows. */
export class Structure {
  readonly #root: ObjectId;
  readonly #tops: ObjectId[] = [];
  readonly #groups = new Map<Tag, { id: ObjectId; parent: ObjectId; kids: ObjectId[] }>();
  /** What leads back from a page's marked content, or from a link, to its element. */
  readonly #parents: string[] = [];

  constructor(private readonly file: PdfFile) {
    this.#root = file.reserve();
  }

  /** Gives an element its place as the last under a tag. Returns the id of that tag's element. */
  place(kid: ObjectId, tag: Tag | undefined): ObjectId {
    if (tag === undefined) {
      this.#tops.push(kid);
      return this.#root;
    }
    let group = this.#groups.get(tag);
    if (group === undefined) {
      const id = this.file.reserve();
      this.#groups.set(tag, (group = { id, parent: this.place(id, tag.parent), kids: [] }));
    }
    group.kids.push(kid);
    return group.id;
  }

  add(id: ObjectId, type: string, parent: ObjectId, entries: string): void {
    this.file.add(`<</S/${type}/P ${parent} 0 R${entries}>>`, id);
  }

  /** The key under which a page finds the elements of its content, or a link its element. */
  keyOf(elements: ObjectId | readonly ObjectId[]): number {
    const key = this.#parents.length;
    const value = typeof elements === "number" ? elements : this.file.add(refs(elements));
    this.#parents.push(`${key} ${ref(value)}`);
    return key;
  }

  finish(): ObjectId {
    for (const [{ type }, { id, parent, kids }] of this.#groups)
      this.add(id, type, parent, `/K${refs(kids)}`);
    const parents = this.file.add(`<</Nums[${this.#parents.join(" ")}]>>`);
    return this.file.add(
      `<</Type/StructTreeRoot/K${refs(this.#tops)}/ParentTree ${ref(parents)}/ParentTreeNextKey ${this.#parents.length}>>`,
      this.#root,
    );
  }
}
