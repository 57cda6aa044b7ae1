import { InvalidArgumentError, type Command } from "commander";
import { COEFFICIENTS, type Coefficient } from "../../schemas/vocabulary.js";

// How the values of options are read. Commands import the library only when they run, so that
// --help does not wait for it.

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function asNumber(text: string): number {
  if (!NUMBER.test(text.trim()))
    throw new InvalidArgumentError("Write a number, with a point for decimals.");
  return Number(text);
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

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function withCoefficientFlags(command: Command): Command {
  for (const name of COEFFICIENTS)
    command.option(`--${name} <n>`, `the pattern's ${name}, if it has one`, asNumber);
  return command;
}

type Coefficients = Partial<Record<Coefficient, number>>;

export const coefficientsFrom = (flags: Coefficients): Coefficients =>
  Object.fromEntries(COEFFICIENTS.map((name) => [name, flags[name]]));
