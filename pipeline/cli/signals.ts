/** The reason with which Ctrl-C or SIGTERM aborts the work. */
export class Interrupted extends Error {
  constructor(readonly signal: "SIGINT" | "SIGTERM") {
    super(`Stopped by ${signal}.`);
  }
}

/** Aborts at the first Ctrl-C or SIGTERM. A second one ends the process at once, as usual. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.once(signal, () => {
      controller.abort(new Interrupted(signal));
    });
  }
  return controller.signal;
}
