import type { Confirmation, Group } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Remark } from "../../schemas/problem.js";
import type { EmissionResult, GroupResult, LimitTable } from "../../schemas/result.js";
import { lowestElevationDeg } from "../itu/geometry.js";
import { assumedFrequencyGhz, examinedFrequencyGhz } from "../itu/rules.js";
import { findingOf } from "../itu/s2158-power.js";
import { convertedEmissions, isFiledAsEirp } from "./eirp.js";
import { FarLobes, type StationLobe } from "./far-lobes.js";
import { antennasOf, remarkAt, stationResultOf } from "./group-stations.js";
import { Table7ByElevation } from "./limits/table7.js";
import { examineEmission, notExamined } from "./table8.js";
import { SharedRemarks } from "./warnings.js";

/** What the examination of a group needs from outside the group. */
export interface GroupContext {
  /** The satellite's longitude, for the elevation over the service area. */
  readonly longitudeDeg: number | null;
  /** The administration's confirmations of Note 2 for this group, apart from the filing. */
  readonly confirmations: readonly Confirmation[];
}

interface ExaminedGroup {
  readonly group: GroupResult;
  /** Table 7, unless a fault in the group bars it. */
  readonly table: LimitTable | null;
  readonly remarks: Remark[];
  /** It is not among the remarks, because many groups may share it. */
  readonly farLobe: StationLobe | null;
}

function frequencyOf(
  group: Group,
  { frequencyGhz, rules }: Parameters,
): [number | null, GroupResult["frequency_from"]] {
  if (group.fault !== undefined) return [null, null];
  if (frequencyGhz !== null) return [frequencyGhz, "parameter"];
  if (group.freq_mhz.length === 0) return [assumedFrequencyGhz(rules), "assumed"];
  return [examinedFrequencyGhz(group.freq_mhz, group.bdwdth, rules), "filing"];
}

function note2Of(
  group: Group,
  isConfirmed: boolean,
  parameters: Parameters,
): GroupResult["note_2"] {
  if (group.single_emission === true) return "filed";
  if (isConfirmed) return "confirmed";
  return parameters.singleEmission === "assume" ? "assumed" : "unconfirmed";
}

/** Examines groups under one set of parameters, and shares the tables between them. */
export class Examiner {
  readonly #table7: Table7ByElevation;
  /** The warnings on the antennas of the groups examined so far, each once. */
  readonly antennaRemarks = new SharedRemarks();
  readonly #farLobes = new FarLobes();

  constructor(readonly parameters: Parameters) {
    this.#table7 = new Table7ByElevation(parameters);
  }

  examine(group: Group, { longitudeDeg, confirmations }: GroupContext): ExaminedGroup {
    const { parameters } = this;
    const [frequencyGhz, frequencyFrom] = frequencyOf(group, parameters);
    const note2 = note2Of(group, confirmations.length > 0, parameters);
    const references = new Set(confirmations.flatMap(({ reference }) => reference ?? []));
    const table7 = this.#table7.of(group);
    const { antennas, errors } = antennasOf(group, table7);
    const fault = group.fault ?? errors[0]?.code;
    for (const [index, { warnings }] of antennas) {
      const location = group.stations[index]?.location;
      for (const one of warnings)
        this.antennaRemarks.add(JSON.stringify(one), group.grp_id, remarkAt(location, one));
    }
    const converted = convertedEmissions(group, antennas, table7.parameters);

    let table: LimitTable | null = null;
    let farLobe: StationLobe | null = null;
    let bindingStations: number[] = [];
    let emissions: EmissionResult[];
    if (fault !== undefined) {
      emissions = converted.emissions.map((emission) => notExamined(emission, fault));
    } else if (frequencyGhz === null) {
      throw new RangeError(`Group ${group.grp_id} has no frequency in the band`);
    } else {
      const limits = table7.limits(frequencyGhz, [...antennas.values()]);
      const indexes = [...antennas.keys()];
      table = limits.table;
      bindingStations = limits.binding.map((antenna) => indexes[antenna] ?? -1);
      emissions = converted.emissions.map((one) =>
        examineEmission(one, limits.table, parameters, note2 !== "unconfirmed"),
      );
      farLobe = this.#farLobes.of(antennas, table, table7.parameters);
    }
    for (const emission of emissions.filter(isFiledAsEirp))
      emission.eirp_gain_dbi = converted.gainDbi;

    const finding = findingOf(emissions);
    const isSplit = finding === "favourable" && emissions.some(({ outcome }) => outcome !== "pass");
    const area = group.service_area;
    const result: GroupResult = {
      grp_id: group.grp_id,
      beam_name: group.beam_name,
      bdwdth: group.bdwdth,
      freq_mhz: group.freq_mhz,
      single_emission: group.single_emission,
      service_area: area,
      aesim_elev_min: group.aesim_elev_min,
      fdg_reg: group.fdg_reg,
      tgt_grp_id: group.tgt_grp_id,
      stations: group.stations.map((station, i) => stationResultOf(station, antennas.get(i))),
      frequency_ghz: frequencyGhz,
      frequency_from: frequencyFrom,
      lowest_elevation_deg:
        area === null || longitudeDeg === null
          ? null
          : lowestElevationDeg(longitudeDeg, area, parameters.earthRadiusKm),
      note_2: note2,
      note_2_reference: [...references].join("; ") || undefined,
      table_id: table?.table_id ?? null,
      binding_stations: bindingStations,
      finding,
      derived_grp_id: isSplit ? `${group.grp_id}-P` : null,
      emissions,
    };
    return { group: result, table, remarks: [...errors, ...converted.remarks], farLobe };
  }
}
