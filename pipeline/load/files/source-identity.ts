import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import type { Filing } from "../../../schemas/filing.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import type { InputFileRecord } from "../../../schemas/result.js";
import { onDisk } from "../../support/disk-names.js";
import { isSystemError } from "../../support/errors.js";
import { fileSha256, keyOf, signatureOf, type KnownHashes } from "../../support/hash.js";
import { buildFingerprint } from "../../support/product.js";
import type { Found, FoundSource, Unread } from "./discover.js";
import { partOf } from "./plan.js";
import { Refusal, unreadable } from "./refusal.js";
import { checkFileSize } from "./size-limits.js";

/** A source, known by its content. */
export interface HashedSource extends FoundSource {
  readonly inputs: InputFileRecord[];
  /** To tell whether a file changed between being hashed and being read. */
  readonly signatures: readonly string[];
  /** Names all that loading it depends on. */
  readonly key: string;
}

/** @param reading The options that it is read with. */
export async function hashSource(
  found: Found,
  reading: object,
  { known, signal }: { known: KnownHashes; signal: AbortSignal | undefined },
): Promise<HashedSource | Unread> {
  if ("remark" in found) return found;
  const { source, givenFolder } = found;
  const inputs: InputFileRecord[] = [];
  const signatures: string[] = [];
  try {
    for (const { name, diskPath } of found.files) {
      const stats = statSync(onDisk(diskPath), { bigint: true });
      checkFileSize(found.form, Number(stats.size));
      signatures.push(signatureOf(stats));
      inputs.push({
        file: name,
        size_bytes: Number(stats.size),
        sha256: await known.of(stats, () => fileSha256(onDisk(diskPath), signal)),
      });
    }
  } catch (error) {
    if (error instanceof Refusal) return { source, givenFolder, remark: error.remark };
    if (!isSystemError(error)) throw error;
    const diskPath = found.files[inputs.length]?.diskPath;
    return { source, givenFolder, diskPath, remark: unreadable(error, found.files.length > 1) };
  }
  // Locations name the file only where a source has several, so a lone file may be renamed.
  const isLone = inputs.length === 1 && partOf(source) === undefined;
  const files = inputs.map(({ file, sha256 }) => [isLone ? extname(file) : basename(file), sha256]);
  return {
    ...found,
    inputs,
    signatures,
    key: keyOf(buildFingerprint(), found.form, files, reading),
  };
}

/** Whether a file of the source has changed since it was hashed. */
export function hasChanged({ files, signatures }: HashedSource): boolean {
  return files.some(({ diskPath }, i) => {
    const stats = statSync(onDisk(diskPath), { bigint: true, throwIfNoEntry: false });
    return stats === undefined || signatureOf(stats) !== signatures[i];
  });
}

/** A fault of this moment and not of the content, so what it led to must not be kept. */
export const isPassing = ({ code }: Remark): boolean =>
  code === "unreadable-file" || code === "input-changed" || code === "worker-failed";

/** Gives a filing its full name. A file that the user named may not be skipped unremarked. */
export function underSource<F extends Pick<Filing, "source" | "remarks">>(
  filing: F,
  { source, isNamed, form }: FoundSource,
): F {
  const [first, ...others] = filing.remarks;
  const isNoFiling = first?.code === "skipped" && first.location === "" && others.length === 0;
  // A GIMS database comes with every filing, and is skipped however it is given.
  const mustBeFiling = isNamed && filing.source === "" && form !== "access";
  const remarks =
    isNoFiling && mustBeFiling
      ? [remark("unrecognised-file", `${first.message} Check that it is the right file.`)]
      : filing.remarks;
  return { ...filing, source: source + filing.source, remarks };
}
