import type { ParameterOverrides, Parameters } from "../../schemas/parameters.js";
import { CannotRunError } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { MOST_SWEPT, valuesOf, type Swept } from "../support/swept.js";
import { limits, type AntennaQuery, type Limits } from "./library-calls.js";
import { resolveParameters } from "./parameters.js";

export type { Swept };

export interface SweepQuery extends Omit<AntennaQuery, "gainDbi" | "frequencyGhz"> {
  readonly gainDbi: Swept;
  /** By default the parameter minElevationDeg. */
  readonly elevationDeg?: Swept;
  /** By default as for `limits`. */
  readonly frequencyGhz?: Swept;
}

/** Table 7 for one gain, elevation and frequency. */
export interface SweepPoint extends Limits {
  gain_dbi: number;
  elevation_deg: number;
}

function pointAt(query: AntennaQuery, parameters: Parameters): SweepPoint {
  const [gain_dbi, elevation_deg] = [query.gainDbi, parameters.minElevationDeg];
  try {
    return { gain_dbi, elevation_deg, ...limits(query, parameters) };
  } catch (error) {
    if (!(error instanceof CannotRunError)) throw error;
    const message = `At ${gain_dbi} dBi and ${elevation_deg}°: ${error.message}`;
    throw new CannotRunError(message, { code: error.code, field: error.field, cause: error });
  }
}

/**
 * Table 7 for each combination of gain, elevation and frequency, in that order.
 * @throws CannotRunError if a value or a parameter is wrong, naming the first such combination.
 */
export function sweep(query: SweepQuery, overrides?: ParameterOverrides): SweepPoint[] {
  refuseStrayKeys(query, "the sweep", { read: ["gainDbi", "elevationDeg", "frequencyGhz"] });
  const base = resolveParameters(overrides);
  const { gainDbi, elevationDeg = base.minElevationDeg, frequencyGhz, ...antenna } = query;
  const gainsDbi = valuesOf(gainDbi, "gainDbi", "the gain");
  const elevationsDeg = valuesOf(elevationDeg, "elevationDeg", "the elevation");
  const frequenciesGhz =
    frequencyGhz === undefined
      ? [undefined]
      : valuesOf(frequencyGhz, "frequencyGhz", "the frequency");
  const count = gainsDbi.length * elevationsDeg.length * frequenciesGhz.length;
  if (count > MOST_SWEPT)
    throw new CannotRunError(
      `The sweep has ${count} combinations, and the limit is ${MOST_SWEPT}. Take larger steps.`,
    );

  const atElevations = elevationsDeg.map((minElevationDeg) =>
    resolveParameters({ minElevationDeg }, base, "the elevation"),
  );
  return gainsDbi.flatMap((dbi) =>
    atElevations.flatMap((parameters) =>
      frequenciesGhz.map((ghz) =>
        pointAt({ ...antenna, gainDbi: dbi, frequencyGhz: ghz }, parameters),
      ),
    ),
  );
}
