/** The job cannot run at all: bad usage or parameters, no input, or an unusable output folder. */
export class CannotRunError extends Error {
  override readonly name = "CannotRunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function errorCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Whether the operating system raised the error, and not the content of a file. */
export function isSystemError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}
