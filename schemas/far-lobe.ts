import type { GroupResult } from "./result.js";

/** Why a group's Table 7 does not hold in every azimuth. */
export interface FarLobe {
  /** The library pattern or the gain table. */
  readonly pattern: string;
  /** The most by which Table 7 allows more than is safe. */
  readonly excessDb: number;
}

/** Gives the far lobe of a group of one result, if it has one. */
export type FarLobeOf = (group: GroupResult) => FarLobe | null;

export const worstLobe = <Lobe extends FarLobe>(lobes: readonly (Lobe | null)[]): Lobe | null =>
  lobes.reduce((worst, one) => ((one?.excessDb ?? 0) > (worst?.excessDb ?? 0) ? one : worst), null);
