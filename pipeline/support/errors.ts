import type { ProblemCode } from "../../schemas/problem.js";

/** What a program can act on, where the fault has it. */
export interface Fault {
  readonly code?: ProblemCode;
  readonly field?: string;
}

/** The job cannot run at all: bad usage or parameters, no input, or an unusable output folder. */
export class CannotRunError extends Error {
  override readonly name = "CannotRunError";
  /** The kind of fault, by the code that it would have as a problem in a filing. */
  declare readonly code?: ProblemCode;
  /** The field, parameter or option that is at fault. */
  declare readonly field?: string;

  constructor(message?: string, options: Fault & { cause?: unknown } = {}) {
    super(message, options);
    if (options.code) this.code = options.code;
    if (options.field) this.field = options.field;
  }
}

export const invalid = (field: string): Fault => ({ code: "invalid-value", field });

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function errorCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/**
 * What to tell the user about a file that could not be opened: `otherwise`, unless the error is how
 * Windows or a share says that another program keeps the file to itself.
 */
export function remedyFor(error: unknown, otherwise: string): string {
  return errorCodeOf(error) === "EBUSY"
    ? "It is open in another program, such as Excel or Access. Close it, and run again."
    : otherwise;
}

/** Whether the operating system raised the error, and not the content of a file. */
export function isSystemError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}
