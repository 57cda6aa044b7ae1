import type { BandMhz, Parameters, Rules, Scope } from "../../schemas/parameters.js";

/** The name of limits that someone has replaced and not named. */
export const USER_DEFINED = "user-defined limits";

export function scopeOf({ rules, elevation }: Parameters): Scope {
  return { bandsMhz: rules.bandsMhz, orbit: rules.orbit, classes: rules.classes, elevation };
}

export function hasExaminedClass(
  classes: readonly string[],
  rules: Pick<Rules, "classes">,
): boolean {
  return classes.some((one) => rules.classes.includes(one));
}

/** To the whole hertz. */
const ghzOf = (mhz: number): number => Math.round(mhz * 1e6) / 1e9;

function touches(
  [fromMhz, toMhz]: BandMhz,
  frequencyMhz: number,
  bandwidthKhz: number | null,
): boolean {
  if (bandwidthKhz === null) return frequencyMhz >= fromMhz && frequencyMhz <= toMhz;
  // In whole hertz, so that an edge exactly on the band's is not pushed inside by rounding.
  const edgeHz = (side: number): number =>
    Math.round(frequencyMhz * 1e6 + side * bandwidthKhz * 500);
  return edgeHz(1) > Math.round(fromMhz * 1e6) && edgeHz(-1) < Math.round(toMhz * 1e6);
}

/**
 * The frequency at which a group is examined, or null if no assignment overlaps a band. It is the
 * highest, or the lowest, of those that do, each clamped to its band.
 */
export function examinedFrequencyGhz(
  assignedMhz: readonly number[],
  bandwidthKhz: number | null,
  { bandsMhz, frequency }: Pick<Rules, "bandsMhz"> & Partial<Pick<Rules, "frequency">>,
): number | null {
  const tighter = frequency === "lowest" ? Math.min : Math.max;
  let examinedMhz: number | undefined;
  for (const band of bandsMhz) {
    for (const frequencyMhz of assignedMhz) {
      if (!touches(band, frequencyMhz, bandwidthKhz)) continue;
      const clampedMhz = Math.min(Math.max(frequencyMhz, band[0]), band[1]);
      examinedMhz = tighter(examinedMhz ?? clampedMhz, clampedMhz);
    }
  }
  return examinedMhz === undefined ? null : ghzOf(examinedMhz);
}

/** The edge of the bands that stands in for a frequency that is not given. */
export function assumedFrequencyGhz({ bandsMhz, frequency }: Rules): number {
  return (frequency === "lowest" ? Math.min : Math.max)(...bandsMhz.flat()) / 1000;
}

/** ε: the minimum elevation at which a group is examined. */
export function elevationDegOf(
  { aesim_elev_min }: { aesim_elev_min?: number },
  parameters: Parameters,
): number {
  return (
    (parameters.elevation === "filed" ? aesim_elev_min : undefined) ?? parameters.minElevationDeg
  );
}

/** "27.5–29.1 and 29.5–30 GHz". */
export function bandWords({ bandsMhz }: Pick<Rules, "bandsMhz">): string {
  return `${bandsMhz.map((band) => band.map(ghzOf).join("–")).join(" and ")} GHz`;
}
