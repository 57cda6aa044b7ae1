import { mkdir, open, rm } from "node:fs/promises";
import { join } from "node:path";
import { DEFAULT_PARAMETERS } from "../examine/parameters.js";
import { CannotRunError, errorCodeOf, messageOf } from "../support/errors.js";

/** The names of the files that `init` wrote, and of those that were there and are left as they were. */
export interface Initialised {
  readonly written: string[];
  readonly kept: string[];
}

function parametersJson(): string {
  const keys = ["minElevationDeg", "altitudesKm", "gasPath", "passRule", "singleEmission"] as const;
  const lines = keys.map(
    (key) => `  "${key}": ${JSON.stringify(DEFAULT_PARAMETERS[key]).replaceAll(",", ", ")}`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** A title, a header, and a row for each angle. */
function tableCsv(title: string, header: string, valuesDb: Record<number, number>): string {
  const rows = Object.entries(valuesDb).map((cells) => cells.join());
  return `${[title, header, ...rows].join("\n")}\n`;
}

const STARTERS = {
  "filing.xlsx": async () => (await import("../write/workbook/template.js")).filingTemplate(),
  "parameters.json": parametersJson,
  "antenna.csv": () =>
    tableCsv(
      "A synthetic antenna pattern. Replace its rows with the vendor's.",
      "Off-axis angle (deg),Gain (dB)",
      // prettier-ignore
      {
        0: 0, 1: -3, 2: -11, 3: -17, 5: -22, 7: -25.5, 10: -29.5, 15: -34, 20: -37, 30: -41.5,
        40: -44.5, 50: -47, 70: -47.5, 90: -47.5, 120: -47.5, 150: -47.5, 180: -47.5,
      },
    ),
  "fuselage.csv": () =>
    tableCsv(
      "A synthetic fuselage. Replace its rows with the vendor's.",
      "Angle below the horizon (deg),Loss (dB)",
      { 0: 4, 10: 6.5, 20: 14, 30: 22, 40: 29, 50: 34, 60: 36, 70: 36, 80: 36, 90: 36 },
    ),
};

/** False if something has that name already. A file that could not be finished is removed. */
async function create(path: string, content: string | Uint8Array): Promise<boolean> {
  const file = await open(path, "wx").catch((error: unknown) => {
    if (errorCodeOf(error) !== "EEXIST") throw error;
  });
  if (file === undefined) return false;
  try {
    await file.writeFile(content).finally(() => file.close());
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }
  return true;
}

type Starter = keyof typeof STARTERS;

/**
 * Writes one of the files of `init`. False if it is there already.
 * @throws CannotRunError if the folder cannot be made or written in.
 */
export async function writeStarter(folderPath: string, name: Starter): Promise<boolean> {
  const content = await STARTERS[name]();
  try {
    await mkdir(folderPath, { recursive: true });
    return await create(join(folderPath, name), content);
  } catch (error) {
    throw new CannotRunError(
      `Cannot write ${name} in ${folderPath} (${errorCodeOf(error) ?? messageOf(error)}). Name a folder that you may write in.`,
      { cause: error },
    );
  }
}

/**
 * Writes a filing, parameters, an antenna pattern and a fuselage loss to start from. It replaces nothing.
 * @throws CannotRunError if the folder cannot be made or written in.
 */
export async function init(folderPath = "."): Promise<Initialised> {
  const done: Initialised = { written: [], kept: [] };
  for (const name of Object.keys(STARTERS) as Starter[])
    done[(await writeStarter(folderPath, name)) ? "written" : "kept"].push(name);
  return done;
}
