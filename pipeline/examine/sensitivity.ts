import type { Group } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import { Examiner, type GroupContext } from "./group.js";

/** The parameters with one open point of the Recommendation read the other way. */
interface OtherReading {
  readonly parameter: string;
  readonly value: string | number;
  readonly examiner: Examiner;
}

export function otherReadings(parameters: Parameters): OtherReading[] {
  const other = {
    gasPath: parameters.gasPath === "straight" ? "refracted" : "straight",
    s580: parameters.s580 === "bureau" ? "envelope" : "bureau",
    antennaEfficiency: parameters.antennaEfficiency === 0.6 ? 0.7 : 0.6,
    passRule: parameters.passRule === "literal" ? "minimum-power" : "literal",
  } satisfies Partial<Parameters>;
  return Object.entries(other).map(([parameter, value]) => ({
    parameter,
    value,
    examiner: new Examiner({ ...parameters, [parameter]: value }),
  }));
}

/** Notes beside each emission of `result` its outcome under each other reading. */
export function addSensitivity(
  result: GroupResult,
  filed: Group,
  context: GroupContext,
  readings: readonly OtherReading[],
): void {
  for (const { parameter, value, examiner } of readings) {
    examiner.examine(filed, context).group.emissions.forEach((other, i) => {
      const own = result.emissions[i];
      if (own === undefined) return;
      const { outcome, lowest_altitude_km, if_confirmed } = other;
      const turns = outcome !== own.outcome || if_confirmed !== own.if_confirmed;
      own.sensitivity ??= [];
      own.sensitivity.push({ parameter, value, outcome, lowest_altitude_km, if_confirmed, turns });
    });
  }
}
