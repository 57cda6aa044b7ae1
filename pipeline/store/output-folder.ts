import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { RunRecord } from "../../schemas/run.js";
import { FORMAT_VERSION, HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { CannotRunError } from "../support/errors.js";
import { fileSha256, sha256, signatureOf } from "../support/hash.js";
import { hiddenPaths, stagedPath } from "./paths.js";
import { makeFolder, readIfThere, readSealed, writeSealed, writeWhole } from "./safe-files.js";

/** The SHA-256 of each file, by its path in the folder. */
export type FileHashes = Readonly<Record<string, string>>;

interface State {
  /** Names all that the run depended on. Null if it met a fault that may pass. */
  readonly runKey: string | null;
  readonly files: Readonly<Record<string, { sha256: string; signature: string }>>;
  /** Results of earlier runs that someone edited, and that were therefore left in place. */
  readonly left: readonly string[];
}

/** The only shapes of path that a run writes. A record that names another is not believed. */
const NETWORK_FILE =
  /^(networks\/[\w-]+\/(result|derived|publication)\.\w+|\.aesim\/results\/[\w-]+\.json)$/;
const isResultPath = (path: unknown): path is string =>
  typeof path === "string" &&
  (NETWORK_FILE.test(path) || Object.values<string>(RESULT_FILES).includes(path));

/** A run.json of which nothing is known yet. */
type Loose = Partial<Omit<RunRecord, "product" | "counts">> & {
  product?: unknown;
  counts?: Partial<RunRecord["counts"]>;
};

function jsonIn(bytes: Buffer | null): unknown {
  try {
    return JSON.parse(bytes?.toString() ?? "");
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
  /** For each path that aesim wrote, the hashes of what it may have left there. */
  readonly #written = new Map<string, Set<string>>();

  constructor(readonly path: string) {
    this.#hidden = hiddenPaths(path);
    const runBytes = readIfThere(join(path, RESULT_FILES.run));
    const run = jsonIn(runBytes) as Loose | null | undefined;
    const isOurs = run?.product === "aesim";
    if (isOurs && (run.format_version ?? 0) > FORMAT_VERSION) {
      throw new CannotRunError(
        `${path} was written by a later aesim. Upgrade, or give another --out.`,
      );
    }
    const isWhole = isOurs && run.files && run.parameters && run.counts?.problems && run.networks;
    this.lastRun = isWhole ? (run as RunRecord) : undefined;
    this.#state = readSealed(this.#hidden.state, "state") as State | undefined;
    this.wasInterrupted = existsSync(this.#hidden.updating);
    const interrupted = jsonIn(readIfThere(this.#hidden.updating));
    // Three records say what was written, and any one of them is enough.
    const claims = [
      ...(isOurs ? [[RESULT_FILES.run, sha256(runBytes ?? "")]] : []),
      ...Object.entries(this.lastRun?.files ?? {}),
      ...Object.entries(this.#state?.files ?? {}).map(([file, left]) => [file, left.sha256]),
      ...(this.#state?.left ?? []).map((file) => [file, "edited"]),
      ...(Array.isArray(interrupted) ? interrupted.filter(Array.isArray) : []),
    ] as [unknown, string][];
    for (const [file, hash] of claims) {
      if (isResultPath(file))
        this.#written.set(file, (this.#written.get(file) ?? new Set<string>()).add(hash));
    }
  }

  /** The hash of a file, which is read only if it was touched since. Null: absent. "": no file. */
  async #hashOf(path: string): Promise<string | null> {
    const stats = lstatSync(join(this.path, path), { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return stats === undefined ? null : "";
    const left = this.#state?.files[path];
    return left?.signature === signatureOf(stats) ? left.sha256 : fileSha256(join(this.path, path));
  }

  async holdsAll(files: FileHashes): Promise<boolean> {
    for (const [path, hash] of Object.entries(files))
      if ((await this.#hashOf(path)) !== hash) return false;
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
    this.clearStaging();
    [this.#hidden.staging, this.#hidden.digests].forEach(makeFolder);
  }

  clearStaging(): void {
    rmSync(this.#hidden.staging, { recursive: true, force: true });
  }

  /** Stages a file, and returns its hash. */
  stage(path: string, content: string | Uint8Array): string {
    writeFileSync(stagedPath(this.path, path), content);
    return sha256(content);
  }

  /** What must be moved, removed or set aside for the folder to hold these files. */
  async #plan(
    files: FileHashes,
    force: boolean,
  ): Promise<Record<"moves" | "removals" | "edited", string[]>> {
    const plan = { moves: [] as string[], removals: [] as string[], edited: [] as string[] };
    for (const path of new Set([...Object.keys(files), ...this.#written.keys()])) {
      const [wanted, found, written] = [
        files[path],
        await this.#hashOf(path),
        this.#written.get(path),
      ];
      const isOurs =
        found === null || found === wanted || written?.has(found) || path.startsWith(HIDDEN_FOLDER);
      if (wanted === undefined) {
        if (isOurs) plan.removals.push(path);
        continue;
      }
      if (!isOurs && (written === undefined || found === "")) {
        throw new CannotRunError(
          `${join(this.path, path)} was not written by aesim, and will not be replaced. Move it, or give another --out.`,
        );
      }
      if (!isOurs) plan.edited.push(path);
      if (force || found !== wanted) plan.moves.push(path);
    }
    return plan;
  }

  /** Keeps a copy of a result that someone has changed, such as a signed PDF. */
  #setAside(path: string): void {
    const copy = join(this.#hidden.replaced, new Date().toISOString().replaceAll(":", ""), path);
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(join(this.path, path), copy);
  }

  #remove(path: string): void {
    rmSync(join(this.path, path), { force: true });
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
   * Gives the files that it wrote, and those of them that someone had edited.
   */
  async publish(
    files: FileHashes,
    run: { key: string | null; force: boolean; signal: AbortSignal | undefined },
  ): Promise<{ written: string[]; edited: string[] }> {
    const { moves, removals, edited } = await this.#plan(files, run.force);
    run.signal?.throwIfAborted();
    for (const path of edited) this.#setAside(path);

    // From here nothing waits, so a signal is handled only once the folder is whole again.
    const move = (path: string): void => {
      mkdirSync(dirname(join(this.path, path)), { recursive: true });
      renameSync(stagedPath(this.path, path), join(this.path, path));
    };
    const earlier = [...this.#written].flatMap(([path, hashes]) =>
      [...hashes].map((hash) => [path, hash]),
    );
    writeWhole(this.#hidden.updating, JSON.stringify([...earlier, ...Object.entries(files)]));
    moves.filter((path) => path !== RESULT_FILES.run).forEach(move);
    for (const path of removals) this.#remove(path);
    move(RESULT_FILES.run);

    const placed = Object.entries(files).map(([path, hash]) => {
      const signature = signatureOf(lstatSync(join(this.path, path), { bigint: true }));
      return [path, { sha256: hash, signature }] as const;
    });
    writeSealed(this.#hidden.state, "state", {
      runKey: run.key,
      files: Object.fromEntries(placed),
      left: [...this.#written.keys()].filter(
        (path) => !(path in files) && existsSync(join(this.path, path)),
      ),
    } satisfies State);
    rmSync(this.#hidden.updating);
    return { written: moves, edited };
  }
}
