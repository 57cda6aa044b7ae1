import { distance } from "fastest-levenshtein";
import { CannotRunError } from "./errors.js";
import { quoted } from "./text.js";

const SHORT_FORMS: Readonly<Record<string, string>> = {
  frequency: "freq",
  frequencies: "freq",
  elevation: "elev",
  group: "grp",
  class: "cls",
  station: "stn",
  params: "parameters",
  preset: "parameters",
  overrides: "parameters",
  confirmation: "confirmed",
  confirmations: "confirmed",
};
const UNIT = /^(deg|km|dbi?|[kmg]hz)$/;

const bare = (key: string): string => key.toLowerCase().replace(/[^a-z0-9]/g, "");

/** A key without its unit, and with one spelling of each word: freq_mhz and frequencyGhz are freq. */
function stem(key: string): string {
  const words = key
    .replace(/([kMG])Hz/, " $1hz")
    .split(/[^A-Za-z0-9]+|(?<=[a-z])(?=[A-Z])/)
    .map(bare);
  return words
    .filter((word, i) => i === 0 || !UNIT.test(word))
    .map((word) => (Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word))
    .join("");
}

/** "close": another spelling. "part": only its start or its end, as single of single_emission. */
type Likeness = "same" | "close" | "part" | "none";

function likeness(key: string, other: string): Likeness {
  const [a, b, part, whole] = [bare(key), bare(other), stem(key), stem(other)];
  if (a === b) return "same";
  if (part === whole || distance(a, b) <= Math.min(2, (b.length - 1) >> 1)) return "close";
  return part.length > 2 && (whole.startsWith(part) || whole.endsWith(part)) ? "part" : "none";
}

export interface Keys {
  /** Those that are read, and that change the result. */
  readonly read: readonly string[];
  /** Those that look like them, and may stand there. */
  readonly harmless?: readonly string[];
  /** Those that change the result only if they stand elsewhere, each with where that is. */
  readonly misplaced?: Readonly<Record<string, string>>;
}

/**
 * From JavaScript, a misspelt or misplaced key would leave a default in force and say nothing.
 * Any other key is the caller's own, such as a label, and is let be.
 * @param what The object, as in "the antenna".
 */
export function refuseStrayKeys(
  given: unknown,
  what: string,
  { read, harmless = [], misplaced = {} }: Keys,
): void {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new CannotRunError(`Give ${what} as an object.`);
  const values = given as Record<string, unknown>;
  for (const key in values) {
    if (read.includes(key) || harmless.includes(key) || values[key] === undefined) continue;
    const meant = read
      .filter((one) => likeness(key, one) !== "none")
      .sort((a, b) => distance(bare(key), bare(a)) - distance(bare(key), bare(b)))[0];
    // Text under a key that only resembles a parameter is a label, as in antenna: "Model X".
    const mayResemble = meant === undefined && typeof values[key] !== "string";
    const elsewhere = Object.entries(misplaced).find(
      ([one]) => likeness(key, one) === "same" || (mayResemble && likeness(key, one) === "close"),
    );
    const stray = `The key ${quoted(key)} of ${what} is not read`;
    if (elsewhere !== undefined)
      throw new CannotRunError(`${stray}. Give ${elsewhere.join(" ")}.`, { field: key });
    if (meant !== undefined && values[meant] === undefined)
      throw new CannotRunError(`${stray}. Write ${meant}.`, { field: key });
  }
}
