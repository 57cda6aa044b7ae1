import type { Group } from "../../schemas/filing.js";
import { quoted } from "../support/text.js";
import type { StationRemark } from "./group-stations.js";
import type { KnownAntenna } from "./limits/antenna.js";

const TOLERANCE_DB = 0.5;

const inHundredths = (db: number): number => Number(db.toFixed(2));

/**
 * Warns if e.i.r.p. was converted with more gain than the applied pattern has, as when a flat panel
 * is filed with its gain at broadside. The input densities may then be too low, and a pass false.
 */
export function eirpGainWarnings(
  { eirp_gain_dbi: gainDbi }: Group,
  antennas: ReadonlyMap<number, KnownAntenna>,
  elevationDeg: number,
): StationRemark[] {
  if (gainDbi === undefined) return [];
  return [...antennas].flatMap(([station, antenna]) => {
    const [peakDbi, shortDb] = [
      inHundredths(antenna.peakDbi),
      inHundredths(gainDbi - antenna.peakDbi),
    ];
    if (shortDb <= TOLERANCE_DB) return [];
    const message =
      `the filed gain of ${gainDbi} dBi was subtracted from its e.i.r.p., but at ${elevationDeg}° of elevation the pattern ${quoted(antenna.name)} peaks at ${peakDbi} dBi. ` +
      `If the e.i.r.p. is meant there, the power is ${shortDb} dB higher than was examined, and the finding may be wrong. ` +
      `File the densities at the antenna's input, as pwr_ds_min and pwr_ds_max: in that case, the e.i.r.p. less ${peakDbi} dB.`;
    return { code: "eirp-gain-above-peak", field: "gain", message, station };
  });
}
