import type { ParameterOverrides } from "../../schemas/parameters.js";
import { resolveParameters } from "../examine/parameters.js";
import { orCannotRun } from "../load/files/refusal.js";
import { refuseStrayKeys } from "../support/stray-keys.js";

export interface VendorFileOptions {
  /** Those of the run. They decide which angles a pattern must cover, and which band it must be for. */
  readonly parameters?: ParameterOverrides | undefined;
  /** The pattern is for a schedule, so it may have no gap out to 180°. */
  readonly isEveryAzimuth?: boolean | undefined;
  /** For text that is not UTF-8 or Windows-1252. */
  readonly encoding?: string | undefined;
}

const KEYS = { read: ["parameters", "isEveryAzimuth", "encoding"] };

/**
 * Reads a CSV or workbook of angle and gain, as parameters that hold it under this name: in
 * `patterns` if it is in dBi, in `relativePatterns` if it peaks at 0 dB, and in `scanPatterns` if
 * it has a cut for each scan angle. Any warning is under the same name in `patternWarnings`.
 * @throws CannotRunError naming the place, the cause and the remedy, if the table cannot be used.
 */
export async function readPatternFile(
  name: string,
  path: string,
  options: VendorFileOptions = {},
): Promise<ParameterOverrides> {
  refuseStrayKeys(options, "the options", KEYS);
  const parameters = resolveParameters(options.parameters);
  const { readVendorFile } = await import("../load/vendor/angle-table.js");
  const { patternOf } = await import("../load/vendor/pattern.js");
  const use = { ...parameters, isEveryAzimuth: options.isEveryAzimuth ?? false };
  return orCannotRun("The pattern file", path, async () =>
    patternOf(name, await readVendorFile(path, "gain", options.encoding), use),
  );
}

/**
 * Reads a CSV or workbook of angle below the horizon and loss, as parameters that hold it in `fuselage`,
 * and any warning in `fuselageWarning`.
 * @throws CannotRunError as `readPatternFile` does.
 */
export async function readFuselageFile(
  path: string,
  options: Pick<VendorFileOptions, "encoding"> = {},
): Promise<ParameterOverrides> {
  refuseStrayKeys(options, "the options", KEYS);
  const { readVendorFile } = await import("../load/vendor/angle-table.js");
  const { fuselageOf } = await import("../load/vendor/fuselage.js");
  return orCannotRun("The fuselage file", path, async () =>
    fuselageOf(await readVendorFile(path, "loss", options.encoding)),
  );
}
