import type { ParameterOverrides } from "../../schemas/parameters.js";
import { CannotRunError } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { limits, type AntennaQuery, type Limits } from "./library-calls.js";
import { resolveParameters } from "./parameters.js";

/** One value, a list, or a range that includes both ends. */
export type Swept =
  | number
  | readonly number[]
  | { readonly from: number; readonly to: number; readonly step: number };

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

const MOST_TABLES = 50_000;

function valuesOf(swept: Swept, name: string): readonly number[] {
  if (typeof swept !== "object") return [swept];
  if (!("step" in swept)) {
    if (swept.length > 0) return swept;
    throw new CannotRunError(
      `Give ${name} a value, a list of values, or a range with from, to and step.`,
    );
  }
  const { from, to, step } = swept;
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && count <= MOST_TABLES))
    throw new CannotRunError(
      `The range of ${name} must ascend, in up to ${MOST_TABLES} steps above 0.`,
    );
  return Array.from({ length: count }, (_, i) => Number((from + i * step).toPrecision(12)));
}

/**
 * Table 7 for each combination of gain, elevation and frequency, in that order.
 * @throws CannotRunError if a value or a parameter is wrong, naming the first such combination.
 */
export function sweep(query: SweepQuery, overrides?: ParameterOverrides): SweepPoint[] {
  refuseStrayKeys(query, "the sweep", { read: ["gainDbi", "elevationDeg", "frequencyGhz"] });
  const base = resolveParameters(overrides);
  const { gainDbi, elevationDeg = base.minElevationDeg, frequencyGhz, ...antenna } = query;
  const [gainsDbi, elevationsDeg] = [
    valuesOf(gainDbi, "the gain"),
    valuesOf(elevationDeg, "the elevation"),
  ];
  const frequenciesGhz =
    frequencyGhz === undefined ? [undefined] : valuesOf(frequencyGhz, "the frequency");
  const count = gainsDbi.length * elevationsDeg.length * frequenciesGhz.length;
  if (count > MOST_TABLES)
    throw new CannotRunError(
      `The sweep has ${count} combinations, and the limit is ${MOST_TABLES}. Take larger steps.`,
    );

  const atElevations = elevationsDeg.map((minElevationDeg) =>
    resolveParameters({ minElevationDeg }, base, "the elevation"),
  );
  return gainsDbi.flatMap((gain_dbi) =>
    atElevations.flatMap((parameters) =>
      frequenciesGhz.map((ghz) => {
        const elevation_deg = parameters.minElevationDeg;
        try {
          return {
            gain_dbi,
            elevation_deg,
            ...limits({ ...antenna, gainDbi: gain_dbi, frequencyGhz: ghz }, parameters),
          };
        } catch (error) {
          if (!(error instanceof CannotRunError)) throw error;
          throw new CannotRunError(`At ${gain_dbi} dBi and ${elevation_deg}°: ${error.message}`, {
            cause: error,
          });
        }
      }),
    ),
  );
}
