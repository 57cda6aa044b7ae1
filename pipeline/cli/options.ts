import { InvalidArgumentError, type Command } from "commander";
import type { Swept } from "../support/swept.js";

// How the values of options are read. Commands import the library only when they run, so that
// --help does not wait for it.

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function asNumber(text: string): number {
  if (!NUMBER.test(text.trim()))
    throw new InvalidArgumentError("Write a number, with a point for decimals.");
  return Number(text);
}

/** PowerShell hands on an unquoted list with spaces for its commas. */
export const listItems = (text: string): string[] => text.trim().split(/\s*[,;\s]\s*/);

export function asSwept(text: string): Swept {
  const isRange = text.includes(":");
  const items = isRange ? text.split(":") : listItems(text);
  if (!items.every((item) => NUMBER.test(item.trim())) || (isRange && items.length !== 3))
    throw new InvalidArgumentError(
      "Write a number, a list such as 10,20,30, or FROM:TO:STEP, with a point for decimals.",
    );
  const [from = NaN, to = NaN, step = NaN] = items.map(Number);
  return isRange ? { from, to, step } : items.map(Number);
}

export function listOf<Choice extends string>(
  choices: readonly Choice[],
): (text: string, earlier?: Choice[]) => Choice[] {
  return (text, earlier = []) => {
    const items = text.split(",").map((item) => item.trim().toLowerCase() as Choice);
    if (items.every((item) => choices.includes(item))) return [...earlier, ...items];
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}, with commas between them.`);
  };
}

export const repeated = (one: string, earlier: string[] = []): string[] => [...earlier, one];

export function addExamples(command: Command, lines: readonly string[]): Command {
  return command.addHelpText(
    "after",
    ["", "Examples:", ...lines.map((one) => `  ${one}`)].join("\n"),
  );
}
