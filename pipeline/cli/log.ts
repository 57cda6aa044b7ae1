import { mkdirSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Logger, pino as Pino } from "pino";
import type { Log } from "../index.js";
import { CannotRunError, messageOf, remedyFor } from "../support/errors.js";

export const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export type RunLog = Log & { error: Log["warn"] };

/**
 * JSON logs, to a file or to standard error. By default a file takes `info`, cron gets `warn`, and
 * a terminal gets none, as the summary says the same in words.
 */
export function openLog({ logLevel, logFile }: { logLevel?: LogLevel; logFile?: string }): RunLog {
  const level =
    logLevel ?? (logFile !== undefined ? "info" : process.stderr.isTTY ? "silent" : "warn");
  let descriptor = 2;
  try {
    if (logFile !== undefined) {
      mkdirSync(dirname(logFile), { recursive: true });
      descriptor = openSync(logFile, "a");
    }
  } catch (error) {
    throw new CannotRunError(
      `--log-file ${logFile} cannot be written: ${messageOf(error)}. ${remedyFor(error, "Name another file.")}`,
      { cause: error },
    );
  }

  // Most nights log nothing, and need not load pino.
  let logger: Logger | undefined;
  function start(): Logger {
    const pino = createRequire(import.meta.url)("pino") as typeof Pino;
    const destination = pino.destination({ fd: descriptor, sync: true });
    // A log that fills its disk must not end a run that can still write its results.
    destination.on("error", () => undefined);
    return pino({ level, name: "aesim", timestamp: pino.stdTimeFunctions.isoTime }, destination);
  }
  const at =
    (own: keyof RunLog): Log["warn"] =>
    (fields, message) => {
      if (LOG_LEVELS.indexOf(own) >= LOG_LEVELS.indexOf(level))
        (logger ??= start())[own](fields, message);
    };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}
