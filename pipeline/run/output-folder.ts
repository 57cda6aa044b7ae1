import {
  existsSync,
  lstatSync,
  mkdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { CannotRunError } from "../../schemas/problem.js";
import type { RunRecord } from "../../schemas/run.js";
import { FORMAT_VERSION, RESULT_FILES } from "../../schemas/vocabulary.js";
import { makeFolder, prune } from "./cache.js";
import { fileSha256, sha256, signatureOf } from "./hash.js";
import { hiddenPaths, stagedPath } from "./layout.js";
import { readIfThere, readSealed, writeSealed, writeWhole } from "./sealed.js";

/** The SHA-256 of each file, by its path in the folder. */
export type FileHashes = Readonly<Record<string, string>>;

interface State {
  /** Names all that the run depended on. Null if it met a fault that may pass. */
  readonly runKey: string | null;
  readonly files: Readonly<Record<string, { sha256: string; signature: string }>>;
}

/** The only shapes of path that a run writes. A record that names another is not believed. */
const NETWORK_FILE =
  /^(networks\/[\w-]+\/(result|derived|publication)\.\w+|\.aesim\/results\/[\w-]+\.json)$/;
const isResultPath = (path: unknown): path is string =>
  typeof path === "string" &&
  (NETWORK_FILE.test(path) || Object.values<string>(RESULT_FILES).includes(path));

function jsonIn(path: string): unknown {
  try {
    return JSON.parse(readIfThere(path)?.toString() ?? "");
  } catch {
    return undefined;
  }
}

/** An output folder whose lock is held: what is in it, whose that is, and how it is replaced. */
export class OutputFolder {
  /** The run.json that is there, if aesim wrote it. */
  readonly lastRun: RunRecord | undefined;
  readonly wasInterrupted: boolean;
  readonly #hidden: ReturnType<typeof hiddenPaths>;
  readonly #state: State | undefined;
  /** The files that aesim wrote. Three records say so, and any one of them is enough. */
  readonly #owned: Set<string>;

  constructor(readonly path: string) {
    this.#hidden = hiddenPaths(path);
    const run = jsonIn(join(path, RESULT_FILES.run)) as
      | { product?: unknown; format_version?: number; files?: object; parameters?: object }
      | null
      | undefined;
    const isOurs = run?.product === "aesim";
    if (isOurs && (run.format_version ?? 0) > FORMAT_VERSION) {
      throw new CannotRunError(
        `${path} was written by a later aesim. Upgrade, or give another --out.`,
      );
    }
    this.lastRun = isOurs && run.files && run.parameters ? (run as RunRecord) : undefined;
    this.#state = readSealed(this.#hidden.state, "state") as State | undefined;
    this.wasInterrupted = existsSync(this.#hidden.updating);
    const interrupted = jsonIn(this.#hidden.updating);
    const claimed: unknown[] = [
      ...(isOurs ? [RESULT_FILES.run] : []),
      ...Object.keys({ ...this.lastRun?.files, ...this.#state?.files }),
      ...(Array.isArray(interrupted) ? (interrupted as unknown[]) : []),
    ];
    this.#owned = new Set(claimed.filter(isResultPath));
  }

  /** Whether the file is there with this content. It is read only if it was touched since. */
  async #holds(path: string, hash: string): Promise<boolean> {
    const stats = lstatSync(join(this.path, path), { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return false;
    const left = this.#state?.files[path];
    if (left?.signature === signatureOf(stats)) return left.sha256 === hash;
    return (await fileSha256(join(this.path, path))) === hash;
  }

  async holdsAll(files: FileHashes): Promise<boolean> {
    for (const [path, hash] of Object.entries(files))
      if (!(await this.#holds(path, hash))) return false;
    return true;
  }

  /** Whether the last run had this key, and all that it wrote is still as it left it. */
  async isUpToDate(runKey: string): Promise<boolean> {
    if (this.#state?.runKey !== runKey || this.wasInterrupted) return false;
    return this.holdsAll(
      Object.fromEntries(
        Object.entries(this.#state.files).map(([path, left]) => [path, left.sha256]),
      ),
    );
  }

  /** Clears what a killed run left, and makes room for a new one. */
  prepare(): void {
    for (const folder of [this.#hidden.staging, this.#hidden.digests]) makeFolder(folder);
    this.clearStaging();
  }

  clearStaging(): void {
    if (existsSync(this.#hidden.staging)) prune(this.#hidden.staging, new Set());
  }

  /** Stages a file, and returns its hash. */
  stage(path: string, content: string | Buffer): string {
    writeFileSync(stagedPath(this.path, path), content);
    return sha256(content);
  }

  #checkOwned(path: string): void {
    const stats = lstatSync(join(this.path, path), { throwIfNoEntry: false });
    if (
      stats === undefined ||
      (!stats.isDirectory() && (this.#owned.has(path) || path.startsWith(".")))
    )
      return;
    throw new CannotRunError(
      `${join(this.path, path)} was not written by aesim, and will not be replaced. Move it, or give another --out.`,
    );
  }

  #remove(path: string): void {
    const file = join(this.path, path);
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile()) rmSync(file);
    try {
      for (let folder = dirname(path); folder !== "."; folder = dirname(folder))
        rmdirSync(join(this.path, folder));
    } catch {
      // The folder holds something else, and stays.
    }
  }

  /**
   * Makes the folder hold these files, each of which is staged or already in place, and removes
   * those of earlier runs. A file that is the same stays untouched unless `force` is set.
   */
  async publish(
    files: FileHashes,
    run: { key: string | null; force: boolean; signal: AbortSignal | undefined },
  ): Promise<void> {
    const moves: string[] = [];
    for (const [path, hash] of Object.entries(files)) {
      const isInPlace = await this.#holds(path, hash);
      if (!isInPlace) this.#checkOwned(path);
      if (path !== RESULT_FILES.run && (run.force || !isInPlace)) moves.push(path);
    }
    run.signal?.throwIfAborted();

    // From here nothing waits, so a signal is handled only once the folder is whole again.
    const move = (path: string): void => {
      mkdirSync(dirname(join(this.path, path)), { recursive: true });
      renameSync(stagedPath(this.path, path), join(this.path, path));
    };
    writeWhole(
      this.#hidden.updating,
      JSON.stringify([...new Set([...this.#owned, ...Object.keys(files)])]),
    );
    moves.forEach(move);
    for (const path of this.#owned) if (!(path in files)) this.#remove(path);
    move(RESULT_FILES.run);

    const left = Object.entries(files).map(([path, hash]) => {
      const signature = signatureOf(lstatSync(join(this.path, path), { bigint: true }));
      return [path, { sha256: hash, signature }] as const;
    });
    writeSealed(this.#hidden.state, "state", {
      runKey: run.key,
      files: Object.fromEntries(left),
    } satisfies State);
    rmSync(this.#hidden.updating);
  }
}
