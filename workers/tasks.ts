import { errorCodeOf, isSystemError, messageOf } from "../pipeline/support/errors.js";
import type { check } from "./check-source.js";
import { examine } from "./examine-network.js";
import type { load } from "./load-source.js";

// Piscina's entry point. Large data never crosses between threads: it goes through files.

const TASKS = {
  examine,
  // A run that takes its sources from the cache never loads the readers.
  load: async (task: Parameters<typeof load>[0]) => (await import("./load-source.js")).load(task),
  check: async (task: Parameters<typeof check>[0]) =>
    (await import("./check-source.js")).check(task),
};
export type TaskName = keyof typeof TASKS;
export type TaskInputs = { [Name in TaskName]: Parameters<(typeof TASKS)[Name]>[0] };
export type TaskResults = { [Name in TaskName]: Awaited<ReturnType<(typeof TASKS)[Name]>> };

/** A full disk is no fault of one input. It comes back as data, as a thrown error loses its fields. */
export type Reply<Value> =
  | { value: Value }
  | { systemError: { message: string; code: string | undefined; syscall: string } };

export default async function runTask({
  name,
  input,
}: {
  name: TaskName;
  input: never;
}): Promise<Reply<unknown>> {
  try {
    return { value: await TASKS[name](input) };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return {
      systemError: { message: messageOf(error), code: errorCodeOf(error), syscall: "worker" },
    };
  }
}
