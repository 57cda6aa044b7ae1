import { copyFileSync, existsSync, lstatSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { StoredRun, WrittenRun } from "../../schemas/run.js";
import { FORMAT_VERSION, HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { CannotRunError, errorCodeOf } from "../support/errors.js";
import { sha256, signatureOf } from "../support/hash.js";
import type { StoredSource } from "./cache.js";
import { FileSwap } from "./file-swap.js";
import { hiddenPaths } from "./paths.js";
import {
  flush,
  isHeldOpen,
  makeFolder,
  readIfThere,
  readSealed,
  writeSealed,
  writeWhole,
} from "./safe-files.js";
import { upgradedRun } from "./upgrade.js";
import { WrittenFiles, type FileStamps } from "./written-files.js";

/** The SHA-256 of each file, by its path in the folder. */
export type FileHashes = Readonly<Record<string, string>>;

/** What a run leaves for the next, besides its results. */
export interface RunMemory {
  /** Names all that the run depended on. Null if it met a fault that may pass. */
  readonly runKey: string | null;
  /** Names the build and the options with which its sources were read. */
  readonly readingKey: string;
  readonly sources: readonly StoredSource[];
  readonly inputHashes: ReadonlyMap<string, string>;
}

/** The first release wrote only the runKey of the memory. */
interface State extends Partial<RunMemory> {
  readonly files: FileStamps;
  /** Results of earlier runs that someone edited, and that were therefore left in place. */
  readonly left: readonly string[];
}

const stateIn = (out: string): State | undefined =>
  readSealed(hiddenPaths(out).state, "state") as State | undefined;

/** The sources of a folder's last run, and where they lay. The first release did not note them. */
export const lastSourcesOf = (out: string): readonly StoredSource[] => stateIn(out)?.sources ?? [];

/** The only shapes of path that a run writes. A record that names another is not believed. */
const NETWORK_FILE =
  /^(networks\/[\w-]+\/(result|derived|publication)\.\w+|\.aesim\/results\/[\w-]+\.json)$/;
const isResultPath = (path: unknown): path is string =>
  typeof path === "string" &&
  (NETWORK_FILE.test(path) || Object.values<string>(RESULT_FILES).includes(path));

/** The first release did not write these, so in its folders the user may have files of these names. */
const LATER_FILES: readonly string[] = [RESULT_FILES.changes, RESULT_FILES.workbook];

function jsonIn(bytes: Buffer | null): unknown {
  try {
    return JSON.parse(bytes?.toString() ?? "");
  } catch {
    return undefined;
  }
}

/** Undefined if someone has edited it out of shape. */
function readable(run: Partial<WrittenRun>): StoredRun | undefined {
  if (!(run.files && run.parameters && run.counts?.problems && run.networks)) return undefined;
  try {
    return upgradedRun(run as WrittenRun);
  } catch {
    return undefined;
  }
}

/** An output folder whose lock is held: what is in it, whose that is, and how it is replaced. */
export class OutputFolder {
  /** The run.json that is there, if aesim wrote it. */
  readonly lastRun: StoredRun | undefined;
  /** The files that it lists, and run.json itself. */
  readonly lastFiles: FileHashes;
  /** Some run has finished here, whether or not its run.json can be read. */
  readonly hasHeldResults: boolean;
  readonly wasInterrupted: boolean;
  readonly #hidden: ReturnType<typeof hiddenPaths>;
  readonly #state: State | undefined;
  readonly #files: WrittenFiles;
  /** For each path that aesim wrote, the hashes of what it may have left there. */
  readonly #written = new Map<string, Set<string>>();

  constructor(readonly path: string) {
    this.#hidden = hiddenPaths(path);
    const runBytes = readIfThere(join(path, RESULT_FILES.run));
    const run = jsonIn(runBytes) as Partial<WrittenRun> | null | undefined;
    const isOurs = run?.product === "aesim";
    if (isOurs && (run.format_version ?? 0) > FORMAT_VERSION) {
      throw new CannotRunError(
        `${path} was written by a later aesim. Upgrade, or give another --out.`,
      );
    }
    this.lastRun = isOurs ? readable(run) : undefined;
    this.#state = stateIn(path);
    this.lastFiles = {
      ...(isOurs && { [RESULT_FILES.run]: sha256(runBytes ?? "") }),
      ...this.lastRun?.files,
    };
    this.hasHeldResults = isOurs || this.#state !== undefined;
    this.#files = new WrittenFiles(path, this.#state?.files ?? {});
    this.wasInterrupted = existsSync(this.#hidden.updating);
    const interrupted = jsonIn(readIfThere(this.#hidden.updating));
    // run.json, the state and the list of an interrupted update each say what aesim wrote.
    const claims = [
      ...Object.entries(this.lastFiles),
      ...Object.entries(this.#state?.files ?? {}).map(([file, left]) => [file, left.sha256]),
      ...(this.#state?.left ?? []).map((file) => [file, "edited"]),
      ...(Array.isArray(interrupted) ? interrupted.filter(Array.isArray) : []),
    ] as [unknown, string][];
    for (const [file, hash] of claims) {
      if (isResultPath(file))
        this.#written.set(file, (this.#written.get(file) ?? new Set<string>()).add(hash));
    }
  }

  get memory(): Partial<RunMemory> {
    return this.#state ?? {};
  }

  async holdsAll(files: FileHashes): Promise<boolean> {
    const holds = Object.entries(files).map(
      async ([path, hash]) => (await this.#files.at(path))?.sha256 === hash,
    );
    return (await Promise.all(holds)).every(Boolean);
  }

  /** A file of the last run, if it is as that run left it. */
  lastResult(path: string): Buffer | undefined {
    const bytes = readIfThere(join(this.path, path));
    const hash = this.lastRun?.files[path] ?? this.#state?.files[path]?.sha256;
    return bytes !== null && sha256(bytes) === hash ? bytes : undefined;
  }

  /** Whether the last run had this key, and all that it wrote is still as it left it. */
  async isUpToDate(runKey: string): Promise<boolean> {
    if (this.#state?.runKey !== runKey || this.wasInterrupted) return false;
    const stamps = Object.entries(this.#state.files);
    return this.holdsAll(Object.fromEntries(stamps.map(([path, stamp]) => [path, stamp.sha256])));
  }

  /** Clears what a killed run left, and makes room for a new one. */
  prepare(): void {
    this.clearStaging();
    [this.#hidden.staging, this.#hidden.digests].forEach(makeFolder);
  }

  clearStaging(): void {
    try {
      rmSync(this.#hidden.staging, { recursive: true, force: true });
    } catch (error) {
      // The spare of a result that is open in another program stays until a later run.
      if (!isHeldOpen(error) && errorCodeOf(error) !== "ENOTEMPTY") throw error;
    }
  }

  /** What must be moved, removed or set aside for the folder to hold these files. */
  async #plan(files: FileHashes, force: boolean) {
    const plan = { moves: [] as string[], removals: [] as string[], edited: [] as string[] };
    // Where the disk ignores case, a folder whose name changes only in case is the same folder.
    const oldSpellings = new Map(
      [...this.#written.keys()]
        .filter((path) => !(path in files))
        .map((path) => [path.toLowerCase(), path]),
    );
    const isFirstRelease = this.lastRun !== undefined && this.lastRun.current === undefined;
    const paths = [...new Set([...Object.keys(files), ...this.#written.keys()])];
    const all = await Promise.all(paths.map((path) => this.#files.at(path)));
    paths.forEach((path, i) => {
      const wanted = files[path];
      const found = all[i] ?? null;
      const oldSpelling = oldSpellings.get(path.toLowerCase());
      const written = this.#written.get(path) ?? this.#written.get(oldSpelling ?? "");
      const isOurs =
        found === null ||
        found.sha256 === wanted ||
        found.isLost ||
        written?.has(found.sha256) ||
        path.startsWith(HIDDEN_FOLDER);
      if (wanted === undefined) {
        if (isOurs) plan.removals.push(path);
        return;
      }
      const maySetAside = written !== undefined || (isFirstRelease && LATER_FILES.includes(path));
      if (!isOurs && (!maySetAside || found.sha256 === "")) {
        throw new CannotRunError(
          `${join(this.path, path)} was not written by aesim, and will not be replaced. Move it, or give another --out.`,
        );
      }
      if (!isOurs) plan.edited.push(path);
      if (force || found?.sha256 !== wanted) plan.moves.push(path);
      // A file that stays must not be removed under its old spelling.
      else if (oldSpelling !== undefined) this.#written.delete(oldSpelling);
    });
    return { ...plan, removals: plan.removals.filter((path) => this.#written.has(path)) };
  }

  /** Keeps copies of results that someone has changed, such as a signed PDF, and gives their folder. */
  #setAside(paths: readonly string[]): string {
    const folder = join(this.#hidden.replaced, new Date().toISOString().replaceAll(":", ""));
    for (const path of paths) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      copyFileSync(join(this.path, path), join(folder, path));
    }
    return folder;
  }

  /**
   * Makes the folder hold these files, each of which is staged or already in place, and removes
   * those of earlier runs. A file that is the same stays untouched unless `force` is set.
   * Gives the files that it wrote, and those of them that someone had edited.
   * @param beforeChanging Is called last, and throws if the run must not change the folder after all.
   * @throws CannotRunError if a file cannot be replaced. The folder is then as it was.
   */
  async publish(
    files: FileHashes,
    memory: RunMemory,
    { force, beforeChanging }: { force: boolean; beforeChanging: () => void },
  ): Promise<{ written: string[]; edited: string[] }> {
    const { moves, removals, edited } = await this.#plan(files, force);
    beforeChanging();

    // From here nothing yields, so a signal is handled only once the folder is whole again.
    const copies = this.#setAside(edited);
    const earlier = [...this.#written].flatMap(([path, hashes]) =>
      [...hashes].map((hash) => [path, hash]),
    );
    const swap = new FileSwap(this.path);
    writeWhole(this.#hidden.updating, JSON.stringify([...earlier, ...Object.entries(files)]));
    flush(this.#hidden.updating);
    try {
      for (const path of removals) swap.remove(path);
      for (const path of moves) if (path !== RESULT_FILES.run) swap.replace(path);
      if (moves.includes(RESULT_FILES.run)) swap.replace(RESULT_FILES.run);
    } catch (error) {
      const isWhole = swap.undo();
      if (isWhole) rmSync(copies, { recursive: true, force: true });
      if (isWhole && !this.wasInterrupted) rmSync(this.#hidden.updating);
      if (!isHeldOpen(error)) throw error;
      throw new CannotRunError(
        `${swap.current} cannot be replaced (${errorCodeOf(error) ?? ""}). If it is open in Excel or another program, close it; ` +
          `if not, check that it may be written. Then run again. ${isWhole ? "The earlier results are as they were." : "Until then the results are of two runs."}`,
        { cause: error },
      );
    }

    const placed = Object.entries(files).map(([path, hash]) => {
      const signature = signatureOf(lstatSync(join(this.path, path), { bigint: true }));
      return [path, { sha256: hash, signature }] as const;
    });
    const wanted = new Set(Object.keys(files).map((path) => path.toLowerCase()));
    writeSealed(this.#hidden.state, "state", {
      ...memory,
      files: Object.fromEntries(placed),
      left: [...this.#written.keys()].filter(
        (path) => !wanted.has(path.toLowerCase()) && existsSync(join(this.path, path)),
      ),
    } satisfies State);
    flush(this.#hidden.state);
    rmSync(this.#hidden.updating);
    return { written: moves, edited };
  }

  /** Notes hashes of inputs that a run with nothing else to do has computed. */
  rememberHashes(inputHashes: ReadonlyMap<string, string>): void {
    const known = this.#state?.inputHashes;
    if (this.#state === undefined || [...inputHashes.keys()].every((key) => known?.has(key)))
      return;
    writeSealed(this.#hidden.state, "state", { ...this.#state, inputHashes } satisfies State);
  }
}
