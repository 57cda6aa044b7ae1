import type { Emission, Group } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import { remark, type Remark } from "../../schemas/problem.js";
import { EIRP_FIELD_OF, inputDensityDbwHz, POWER_FIELDS } from "../itu/eirp.js";
import { hasExaminedClass } from "../itu/rules.js";
import { about } from "../problems/subject.js";
import { distinct } from "../support/lists.js";
import { listed, quoted } from "../support/text.js";
import type { KnownAntenna } from "./limits/antenna.js";

// The one conversion of a filed e.i.r.p. into the density at the antenna's input, on which the
// findings, the advice, the derived groups and the export all rest.

const CONVERSIONS_SHOWN = 4;

export const isFiledAsEirp = (emission: Pick<Emission, "eirp_ds_min" | "eirp_ds_max">): boolean =>
  (emission.eirp_ds_min ?? emission.eirp_ds_max) !== undefined;

/** The lowest gain of the aircraft's antennas gives the highest power, which holds for them all. */
function lowestGain(
  { stations }: Group,
  antennas: ReadonlyMap<number, KnownAntenna>,
  { rules, minElevationDeg }: Parameters,
): { dbi: number; words: string } | undefined {
  const gains = stations.flatMap(({ gain, stn_cls }, i) => {
    if (gain === null || !hasExaminedClass(stn_cls, rules)) return [];
    const { name = "", peakDbi = gain } = antennas.get(i) ?? {};
    return peakDbi < gain
      ? {
          dbi: peakDbi,
          words: `, the peak of ${quoted(name)} at ${minElevationDeg}° of elevation,`,
        }
      : { dbi: gain, words: stations.length > 1 ? ", the lowest of its antennas," : "" };
  });
  return gains.sort((a, b) => a.dbi - b.dbi)[0];
}

/**
 * A group's emissions with their densities at the antenna's input, and what to say of that.
 * @param parameters With the elevation at which the group is examined.
 */
export function convertedEmissions(
  group: Group,
  antennas: ReadonlyMap<number, KnownAntenna>,
  parameters: Parameters,
): { emissions: readonly Emission[]; gainDbi?: number; remarks: Remark[] } {
  const first = group.emissions.find(isFiledAsEirp);
  const gain = first && lowestGain(group, antennas, parameters);
  if (first === undefined || gain === undefined) return { emissions: group.emissions, remarks: [] };

  const { grp_id } = group;
  const [conversions, errors] = [[] as string[], [] as Remark[]];
  const emissions = group.emissions.map((filed) => {
    const emission = { ...filed };
    for (const power of POWER_FIELDS) {
      const eirpDbwHz = filed[EIRP_FIELD_OF[power]];
      if (eirpDbwHz === undefined) continue;
      emission[power] = inputDensityDbwHz(eirpDbwHz, gain.dbi);
      conversions.push(`${eirpDbwHz} becomes ${emission[power]}`);
    }
    // Where one end is a power and the other an e.i.r.p., their order depends on the gain.
    const { pwr_ds_min: min, pwr_ds_max: max, seq_no, location } = emission;
    if (filed.fault !== undefined || min === null || max === null || min <= max) return emission;
    const message = `at the antenna's input, the minimum density is ${min}, above the maximum of ${max}. Correct them.`;
    errors.push(
      about({ grp_id, seq_no }, remark("density-order", message, location, "pwr_ds_min")),
    );
    return { ...emission, fault: "density-order" as const };
  });
  const message =
    `the gain of ${gain.dbi} dBi${gain.words} is subtracted from its e.i.r.p. densities, in dB(W/Hz): ` +
    `${listed(distinct(conversions), CONVERSIONS_SHOWN)}. The results give the densities at the antenna's input.`;
  const field = first.eirp_ds_min === undefined ? "eirp_ds_max" : "eirp_ds_min";
  const info = about({ grp_id }, remark("eirp-converted", message, first.location, field));
  return { emissions, gainDbi: gain.dbi, remarks: [...errors, info] };
}
