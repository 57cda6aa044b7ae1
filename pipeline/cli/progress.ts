import type { Progress } from "../index.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[2K";

export interface ProgressBar {
  readonly update: (progress: Progress) => void;
  readonly clear: () => void;
}

/** A bar on standard error if that is a terminal. In cron there is none. */
export function progressBar(): ProgressBar | undefined {
  const terminal = process.stderr;
  if (!terminal.isTTY || process.env.TERM === "dumb") return undefined;
  let drawnAtMs = -Infinity;
  return {
    update({ sourcesDone, sources, networksDone, networks }) {
      if (performance.now() - drawnAtMs < REDRAW_MS) return;
      drawnAtMs = performance.now();
      // Reading and examining count half each. How many networks there are is known only once all is read.
      const read = sourcesDone / Math.max(sources, 1);
      const filled = Math.round(
        (BAR_WIDTH * read * (1 + networksDone / Math.max(networks, 1))) / 2,
      );
      const line = `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${sourcesDone}/${sources} sources, ${networksDone}/${networks} networks`;
      terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
    },
    clear() {
      terminal.write(CLEAR_LINE);
    },
  };
}
