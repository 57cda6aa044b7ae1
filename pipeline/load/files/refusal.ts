import { basename } from "node:path";
import type { Filing } from "../../../schemas/filing.js";
import { remark, type ProblemCode, type Remark } from "../../../schemas/problem.js";
import { OUT_OF_SCOPE_REASONS } from "../../../schemas/vocabulary.js";
import { zeroCounts } from "../../support/counts.js";
import {
  CannotRunError,
  errorCodeOf,
  messageOf,
  isSystemError,
  remedyFor,
} from "../../support/errors.js";

/** Thrown by a reader when nothing in a source can be used, or when it is no filing at all. */
export class Refusal extends Error {
  readonly remark: Remark;

  constructor(code: ProblemCode, message: string, location = "", field = "") {
    super(message);
    this.remark = remark(code, message, location, field);
  }
}

/** A refusal of the whole zip, and not only of the entry that caused it. */
export class WholeRefusal extends Refusal {}

/** Whether an error comes from the machine at this moment, and so says nothing about the file. */
export function isPassingFault(error: unknown): boolean {
  return (
    isSystemError(error) ||
    /MEM(ORY|_ERROR)|ENOMEM|ERR_STRING_TOO_LONG/.test(errorCodeOf(error) ?? "") ||
    /allocation failed|(failed|unable) to allocate|out of memory/i.test(messageOf(error))
  );
}

/** `what` is the file, such as "The database". */
export function damaged(what: string, cause: string, location = "", kind = Refusal): Refusal {
  const message = `${what} is damaged or cut short: ${cause.replace(/\.$/, "")}. Mend it, or copy or export it again.`;
  return new kind("damaged-file", message, location);
}

export const hasPassword = (what: string): Refusal =>
  new Refusal("unrecognised-file", `The ${what} has a password. Save a copy without one.`);

export function notAFiling(why: string): Refusal {
  return new Refusal("skipped", `Not read as a filing: ${why}.`);
}

/** @param isOneOfSeveral The source has other files too, so this one is named. */
export function unreadable(error: unknown, isOneOfSeveral = false): Remark {
  const { path } = error as { path?: unknown };
  const cause = errorCodeOf(error) ?? messageOf(error);
  return remark(
    "unreadable-file",
    `Cannot be opened (${cause}). ${remedyFor(error, "Check that it exists and may be read.")}`,
    isOneOfSeveral && typeof path === "string" ? basename(path) : "",
  );
}

/**
 * Reads a file that an option names, without which the run cannot go on.
 * @param what Stands before its path in the message.
 */
export async function orCannotRun<T>(
  what: string,
  path: string,
  read: () => Promise<T>,
): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof Refusal) && !isSystemError(error)) throw error;
    const fault = error instanceof Refusal ? error.remark : unreadable(error);
    throw new CannotRunError(`${what} ${placeIn(path, fault.location)}: ${fault.message}`, fault);
  }
}

/** Runs a parser from a library, and turns what it throws into a refusal in the user's terms. */
export async function orDamaged<T>(what: string, parse: () => T | Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof Refusal || isPassingFault(error)) throw error;
    throw damaged(what, messageOf(error));
  }
}

/** Names the file, in a refusal that comes from one of a source's several files. */
export async function within<T>(fileName: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Refusal) error.remark.location = placeIn(fileName, error.remark.location);
    throw error;
  }
}

export function placeIn(outer: string, inner: string): string {
  return outer === "" || inner === "" ? outer + inner : `${outer}, ${inner}`;
}

/** A source that gave nothing but this remark. */
export function emptyFiling(source: string, remark: Remark): Filing {
  return {
    source,
    notices: [],
    noticesRead: 0,
    outOfScope: zeroCounts(OUT_OF_SCOPE_REASONS),
    remarks: [remark],
  };
}

export const isSkipped = (filing: Pick<Filing, "noticesRead" | "remarks">): boolean =>
  filing.noticesRead === 0 && filing.remarks.every(({ code }) => code === "skipped");
