import { distance } from "fastest-levenshtein";
import { CannotRunError } from "./errors.js";
import { Memo } from "./memo.js";
import { quoted } from "./text.js";

// Every emission of a network has the same keys, so each answer is remembered.
const [bareKeys, likenesses] = [
  new Memo<string, string>(1024),
  new Memo<string, Memo<string, boolean>>(1024),
];

const bare = (key: string): string =>
  bareKeys.get(key, () => key.toLowerCase().replace(/[^a-z0-9]/g, ""));

function isLike(key: string, other: string): boolean {
  return likenesses
    .get(key, () => new Memo())
    .get(other, () => {
      const [a, b] = [bare(key), bare(other)];
      return a.slice(0, 4) === b.slice(0, 4) || distance(a, b) <= Math.min(2, (b.length - 1) >> 1);
    });
}

export interface Keys {
  /** Those that are read, and that change the result. */
  readonly read: readonly string[];
  /** Those that look like them, and may stand there. */
  readonly harmless?: readonly string[];
  /** Those that change the result only if they stand elsewhere, and where that is. */
  readonly misplaced?: { readonly keys: readonly string[]; readonly where: string };
}

/**
 * From JavaScript, a misspelt or misplaced key would leave a default in force and say nothing.
 * Any other key is the caller's own, such as a label, and is let be.
 * @param what The object, as in "the antenna".
 */
export function refuseStrayKeys(
  given: unknown,
  what: string,
  { read, harmless = [], misplaced }: Keys,
): void {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new CannotRunError(`Give ${what} as an object.`);
  const values = given as Record<string, unknown>;
  for (const key in values) {
    if (read.includes(key) || harmless.includes(key) || values[key] === undefined) continue;
    const meant = read
      .filter((one) => isLike(key, one))
      .sort((a, b) => distance(bare(key), bare(a)) - distance(bare(key), bare(b)))[0];
    // Text under a key that only resembles a parameter is a label, as in antenna: "Model X".
    const mayResemble = meant === undefined && typeof values[key] !== "string";
    const elsewhere = misplaced?.keys.find(
      (one) => bare(one) === bare(key) || (mayResemble && isLike(key, one)),
    );
    const stray = `The key ${quoted(key)} of ${what} is not read`;
    if (elsewhere !== undefined)
      throw new CannotRunError(`${stray}. Give ${elsewhere} ${misplaced?.where ?? ""}.`);
    if (meant !== undefined && values[meant] === undefined)
      throw new CannotRunError(`${stray}. Write ${meant}.`);
  }
}
