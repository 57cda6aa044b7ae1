import { setFlagsFromString } from "node:v8";

// Each worker compiles the same code for itself and then runs for seconds, not hours. With V8's
// usual settings, compiling and collecting take a third of a large run.
const FLAGS = [
  // What a worker builds lives for one task: long enough to be taken for long-lived, and kept late.
  "--no-allocation-site-pretenuring",
  // An inlined `map` returns another kind of array, for which all that reads it is compiled again.
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  "--max-inlined-bytecode-size-cumulative=300",
  // The workers keep every core busy, so helpers of the collector would only wait for each other.
  "--no-parallel-scavenge",
  // In megabytes. A full collection of a small heap throws away compiled code.
  "--initial-old-space-size=64",
  // Left to itself, a heap grows to four times what is alive.
  "--heap-growing-percent=60",
];
/** Most of what a short run would compile comes too late to be used. Later Nodes lack this flag. */
const NODE_20_FLAGS = ["--interrupt-budget=350000"];
/** V8 complains of a flag that it no longer has, so a later Node is left as it is. */
const LATEST_NODE_TRIED = 24;

/** The flags hold for the whole process, so the library leaves them to its caller. */
export function tuneV8(): void {
  const major = parseInt(process.versions.node);
  if (major > LATEST_NODE_TRIED) return;
  for (const flag of FLAGS.concat(major === 20 ? NODE_20_FLAGS : [])) setFlagsFromString(flag);
}
