import { availableParallelism } from "node:os";
import type { Confirmation } from "../../schemas/filing.js";
import type { ParameterOverrides, Parameters, Scope } from "../../schemas/parameters.js";
import type { RunReport } from "../../schemas/reports.js";
import { FORMATS, type Format } from "../../schemas/vocabulary.js";
import { checkedConfirmations } from "../examine/confirmations.js";
import { resolveParameters } from "../examine/parameters.js";
import { scopeOf } from "../itu/rules.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { quoted } from "../support/text.js";

/** The part of a pino logger that a run uses. */
export type Log = Record<"debug" | "info" | "warn", (fields: object, message: string) => void>;

export interface Progress {
  readonly sourcesDone: number;
  readonly sources: number;
  readonly networksDone: number;
  /** Those found so far. */
  readonly networks: number;
}

export interface CheckOptions {
  /** Files, and folders to search. */
  readonly paths: string | readonly string[];
  readonly parameters?: ParameterOverrides;
  /** The confirmations of Note 2, or the path of a CSV that lists them. */
  readonly confirmed?: readonly Confirmation[] | string;
  /** For text that is not UTF-8 and does not say what it is, such as "gbk". */
  readonly encoding?: string;
  /** By default one for each core, up to 8. */
  readonly threads?: number;
  readonly workerMemoryMb?: number;
  /** The longest that one source or one network may take. By default 1800. */
  readonly timeoutSeconds?: number;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ExamineOptions extends CheckOptions {
  readonly out: string;
  /** By default all. run.json and the CSV files are always written. */
  readonly formats?: readonly Format[];
  readonly sensitivity?: boolean;
  /** Does all the work again, whatever is cached or in place. */
  readonly force?: boolean;
  /** A folder for the cache of loaded sources, which runs into several folders can share. */
  readonly cache?: string;
  /** Files that the caller writes during the run, such as a log, and that are no input. */
  readonly exclude?: readonly string[];
  /** A CSV file that gets a row for each group that is new, turned, amended or gone. */
  readonly journal?: string;
  readonly log?: Log;
  readonly onProgress?: (progress: Progress) => void;
  /** Passes the report on. If it throws, or the process dies in it, the next run has the same changes. */
  readonly onReport?: (report: RunReport) => void | Promise<void>;
}

const OPTION_NAMES: Record<keyof ExamineOptions, true> = {
  paths: true,
  parameters: true,
  confirmed: true,
  encoding: true,
  threads: true,
  workerMemoryMb: true,
  timeoutSeconds: true,
  signal: true,
  out: true,
  formats: true,
  sensitivity: true,
  force: true,
  cache: true,
  exclude: true,
  journal: true,
  log: true,
  onReport: true,
  onProgress: true,
};

/** All besides the inputs that the results depend on, checked and in one fixed form. */
export interface Job {
  readonly parameters: Parameters;
  readonly confirmed: Confirmation[];
  readonly encoding: string | undefined;
  readonly formats: Format[];
  readonly sensitivity: boolean;
}

/** Not the loader's own type, which would make the public types depend on those of Node. */
type ReadOptions = Pick<Job, "encoding"> & { scope: Scope };

export function readOptionsOf(job: Pick<Job, "encoding" | "parameters">): ReadOptions {
  return { encoding: job.encoding, scope: scopeOf(job.parameters) };
}

export async function checkedEncoding(encoding: string | undefined): Promise<string | undefined> {
  if (encoding === undefined) return undefined;
  const { isKnownEncoding } = await import("../load/formats/encoding.js");
  if (isKnownEncoding(encoding)) return encoding.toLowerCase();
  throw new CannotRunError(
    `--encoding ${quoted(encoding)} is unknown. Try one such as gbk, shift_jis or windows-1251.`,
    { code: "unknown-encoding", field: "encoding" },
  );
}

async function confirmationsOf(options: CheckOptions): Promise<Confirmation[]> {
  const { confirmed = [], encoding } = options;
  if (typeof confirmed !== "string") return checkedConfirmations(confirmed);
  const { readConfirmations } = await import("../load/confirmations.js");
  return checkedConfirmations(await readConfirmations(confirmed, encoding));
}

export async function jobOf(options: CheckOptions & Partial<ExamineOptions>): Promise<Job> {
  refuseStrayKeys(options, "the options", { read: [] });
  // From JavaScript, a misspelt option would otherwise run with the defaults and say nothing.
  const stray = Object.keys(options).find((name) => !Object.hasOwn(OPTION_NAMES, name));
  if (stray !== undefined) {
    throw new CannotRunError(
      `The option ${quoted(stray)} is unknown. The options are ${Object.keys(OPTION_NAMES).join(", ")}.`,
      { field: stray },
    );
  }
  if (!Array.isArray(options.formats ?? []))
    throw new CannotRunError('Give formats as a list, such as ["json"].', invalid("formats"));
  const formats = options.formats ?? FORMATS;
  const unknown = formats.find((format) => !FORMATS.includes(format));
  if (unknown !== undefined) {
    throw new CannotRunError(
      `--formats ${quoted(unknown)} is unknown. Choose from ${FORMATS.join(", ")}.`,
      invalid("formats"),
    );
  }
  return {
    parameters: resolveParameters(options.parameters),
    encoding: await checkedEncoding(options.encoding),
    confirmed: await confirmationsOf(options),
    formats: FORMATS.filter((format) => format === "csv" || formats.includes(format)),
    sensitivity: options.sensitivity ?? false,
  };
}

export interface PoolOptions {
  readonly threads: number;
  /** The heap of each worker. Undefined: Node's own limit, which follows the machine's memory. */
  readonly workerMemoryMb: number | undefined;
  readonly timeoutSeconds: number;
  readonly signal: AbortSignal | undefined;
}

export function poolOptionsOf(options: CheckOptions): PoolOptions {
  function check(field: keyof PoolOptions, flag: string, min: number, max: number): void {
    const value = options[field] ?? min;
    if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max)
      return;
    throw new CannotRunError(
      `${flag} must be a whole number from ${min} to ${max}.`,
      invalid(field),
    );
  }
  check("threads", "--threads", 1, 256);
  check("workerMemoryMb", "--worker-memory", 32, 1e6);
  check("timeoutSeconds", "--timeout", 1, 1e6);
  const threads = options.threads ?? Math.min(availableParallelism(), 8);
  const { workerMemoryMb, timeoutSeconds = 1800, signal } = options;
  return { threads, workerMemoryMb, timeoutSeconds, signal };
}
