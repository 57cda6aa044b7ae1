import { InvalidArgumentError } from "commander";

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
