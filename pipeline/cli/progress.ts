import type { ExportProgress as Progress } from "../index.js";
import { harmless } from "./terminal.js";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[2K";

export interface ProgressBar {
  readonly update: (progress: Progress) => void;
  readonly clear: () => void;
}

function lineFor({ sourcesDone, sources, networksDone, networks, table }: Progress): string {
  // Reading and examining count half each. How many networks there are is known only once all is read.
  const read = sourcesDone / Math.max(sources, 1);
  const filled = Math.round((BAR_WIDTH * read * (1 + networksDone / Math.max(networks, 1))) / 2);
  const bar = "#".repeat(filled).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${sourcesDone}/${sources} sources, ${networksDone}/${networks} networks${table === undefined ? "" : `, table ${harmless(table)}`}`;
}

/** A bar on standard error if that is a terminal. In cron there is none. */
export function progressBar(): ProgressBar | undefined {
  const terminal = process.stderr;
  if (!terminal.isTTY || process.env.TERM === "dumb") return undefined;
  let latest = "";
  let pause: NodeJS.Timeout | undefined;

  function draw(): void {
    const drawn = latest;
    terminal.write(CLEAR_LINE + drawn.slice(0, (terminal.columns || 80) - 1));
    pause = setTimeout(() => {
      pause = undefined;
      if (latest !== drawn) draw();
    }, REDRAW_MS).unref();
  }
  return {
    update(progress) {
      latest = lineFor(progress);
      if (pause === undefined) draw();
    },
    clear() {
      clearTimeout(pause);
      terminal.write(CLEAR_LINE);
    },
  };
}
