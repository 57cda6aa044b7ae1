export const BAND_MHZ = { from: 27_500, to: 29_500 } as const;

/** The class of an aeronautical earth station in motion. */
export const AIRCRAFT_CLASS = "UO";

function touchesBand(frequencyMhz: number, bandwidthKhz: number | null): boolean {
  if (bandwidthKhz === null) return frequencyMhz >= BAND_MHZ.from && frequencyMhz <= BAND_MHZ.to;
  // In whole hertz, so that an edge exactly on the band's is not pushed inside by rounding.
  const edgeHz = (side: number): number =>
    Math.round(frequencyMhz * 1e6 + side * bandwidthKhz * 500);
  return edgeHz(1) > BAND_MHZ.from * 1e6 && edgeHz(-1) < BAND_MHZ.to * 1e6;
}

/**
 * The frequency at which a group is examined, or null if no assignment overlaps the band. It is
 * the highest one that does, clamped to the band: absorption falls with frequency here, so the
 * highest gives the lowest P_j.
 */
export function examinedFrequencyGhz(
  assignedMhz: readonly number[],
  bandwidthKhz: number | null,
): number | null {
  let highestMhz = -Infinity;
  for (const frequencyMhz of assignedMhz) {
    if (frequencyMhz > highestMhz && touchesBand(frequencyMhz, bandwidthKhz)) {
      highestMhz = frequencyMhz;
    }
  }
  if (highestMhz === -Infinity) return null;
  return Math.round(Math.min(Math.max(highestMhz, BAND_MHZ.from), BAND_MHZ.to) * 1e6) / 1e9;
}
