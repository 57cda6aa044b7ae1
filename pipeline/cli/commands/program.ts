import { Command, CommanderError } from "commander";
import { CannotRunError, errorCodeOf } from "../../support/errors.js";
import { PRODUCT_VERSION } from "../../support/product.js";
import { checkCommand } from "./check.js";
import { diffCommand } from "./diff.js";
import { examineCommand } from "./examine.js";
import { EXIT } from "../exit-code.js";
import { explainCommand } from "./explain.js";
import { exportCommand } from "./export.js";
import { initCommand } from "./init.js";
import { limitsCommand } from "./limits.js";
import { addExamples } from "../options.js";
import { publishCommand } from "./publish.js";
import { scheduleCommand } from "./schedule.js";
import { Interrupted } from "../signals.js";
import { sweepCommand } from "./sweep.js";
import { harmless } from "../terminal.js";
import { tuneV8 } from "../v8-tuning.js";

const EXIT_CODES = `
Exit codes:
  0  ran, and no input had an error       2  could not run
  1  some input had errors; runs differ   3  --fail-on matched`;

/** Says why a command ended early, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.cannotRun;
  const isExpected = error instanceof CannotRunError || error instanceof Interrupted;
  const text = isExpected
    ? error.message
    : `internal error, please report it: ${String((error as Error).stack)}`;
  process.stderr.write(`aesim: ${harmless(text)}\n`);
  return error instanceof Interrupted ? EXIT[error.signal] : EXIT.cannotRun;
}

tuneV8();

// A reader such as `head` may close the pipe before all is printed, which is no fault.
process.stdout.on("error", (error) => {
  if (errorCodeOf(error) !== "EPIPE")
    process.exitCode = report(new CannotRunError(`Cannot print: ${String(error)}`));
});
// With standard error on a full disk nothing more can be said, but the exit code must stay true.
process.stderr.on("error", () => undefined);

const program = new Command("aesim")
  .description("Examines aeronautical earth stations in motion by Rec. ITU-R S.2158-0.")
  .version(PRODUCT_VERSION)
  .exitOverride()
  .showHelpAfterError("Add --help to see the options, with examples.");
addExamples(program, [
  "aesim init my-filing",
  "aesim examine filings --out results",
  "aesim limits --gain 37.5 --pattern S.580",
  "aesim examine --help",
]).addHelpText("after", EXIT_CODES);
for (const command of [
  initCommand,
  examineCommand,
  checkCommand,
  limitsCommand,
  sweepCommand,
  scheduleCommand,
  explainCommand,
  diffCommand,
  publishCommand,
  exportCommand,
])
  program.addCommand(command.copyInheritedSettings(program));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
