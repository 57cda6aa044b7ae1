import type { Group, Station } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import { remark, type ProblemCode, type Remark } from "../../schemas/problem.js";
import type {
  EmissionResult,
  GroupResult,
  LimitTable,
  StationResult,
} from "../../schemas/result.js";
import type { Finding } from "../../schemas/vocabulary.js";
import { lowestElevationDeg } from "../itu/geometry.js";
import { AIRCRAFT_CLASS, BAND_MHZ, examinedFrequencyGhz } from "../itu/s2158-band.js";
import type { KnownAntenna } from "./antenna.js";
import { Memo } from "./memo.js";
import { Table7 } from "./table7.js";
import { notExamined, Table8 } from "./table8.js";

/** What the examination of a group needs from outside the group. */
export interface GroupContext {
  /** The satellite's longitude, for the elevation over the service area. */
  readonly longitudeDeg: number | null;
  /** Whether the administration has confirmed Note 2 apart from the filing. */
  readonly isConfirmed: boolean;
}

export interface ExaminedGroup {
  readonly group: GroupResult;
  /** Table 7, unless a fault in the group bars it. */
  readonly table: LimitTable | null;
  readonly remarks: Remark[];
}

/** S.2158-0 Annex § 3.3 iii) e). */
function findingOf(emissions: readonly EmissionResult[]): Finding {
  if (emissions.some(({ outcome }) => outcome === "pass")) return "favourable";
  const allFail = emissions.length > 0 && emissions.every(({ outcome }) => outcome === "fail");
  return allFail ? "unfavourable" : "not-examined";
}

function frequencyOf(
  group: Group,
  { frequencyGhz }: Parameters,
): [number | null, GroupResult["frequency_from"]] {
  if (group.fault !== undefined) return [null, null];
  if (frequencyGhz !== null) return [frequencyGhz, "parameter"];
  if (group.freq_mhz.length === 0) return [BAND_MHZ.to / 1000, "assumed"];
  return [examinedFrequencyGhz(group.freq_mhz, group.bdwdth), "filing"];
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

function stationResult(station: Station, examinedAs: string | null): StationResult {
  const { stn_name, stn_cls, gain, pattern, apl_name, coefa, coefb, coefc, coefd, phi1 } = station;
  const antenna = { gain, pattern, apl_name, coefa, coefb, coefc, coefd, phi1 };
  return { stn_name, stn_cls, ...antenna, examined_as: examinedAs };
}

/** Examines groups under one set of parameters, and shares the tables between them. */
export class Examiner {
  readonly table7: Table7;
  readonly #table8 = new Memo<string, Table8>();

  constructor(readonly parameters: Parameters) {
    this.table7 = new Table7(parameters);
  }

  /** The antennas of the UO stations, each with its index among all the stations. */
  #antennas(
    group: Group,
    remarks: Remark[],
  ): { known: Map<number, KnownAntenna>; fault: ProblemCode | undefined } {
    const known = new Map<number, KnownAntenna>();
    let fault = group.fault;
    group.stations.forEach((station, index) => {
      // The loader has already named a gain or a pattern that is absent or unreadable.
      const isStated = station.gain !== null && (station.apl_name ?? station.pattern) !== "";
      if (!station.stn_cls.includes(AIRCRAFT_CLASS) || (group.fault && !isStated)) return;
      const antenna = this.table7.antenna(station);
      if ("curve" in antenna) {
        known.set(index, antenna);
      } else {
        const message = `Group ${group.grp_id}: ${antenna.message}`;
        remarks.push(remark(antenna.code, message, station.location, antenna.field));
        fault ??= antenna.code;
      }
    });
    return { known, fault };
  }

  examine(group: Group, { longitudeDeg, isConfirmed }: GroupContext): ExaminedGroup {
    const { parameters } = this;
    const remarks: Remark[] = [];
    const [frequencyGhz, frequencyFrom] = frequencyOf(group, parameters);
    const note2 = note2Of(group, isConfirmed, parameters);
    const { known, fault } = this.#antennas(group, remarks);

    let table: LimitTable | null = null;
    let bindingStations: number[] = [];
    let emissions: EmissionResult[];
    if (fault !== undefined) {
      emissions = group.emissions.map((emission) => notExamined(emission, fault));
    } else if (frequencyGhz === null || known.size === 0) {
      throw new RangeError(`Group ${group.grp_id} has no UO station or no frequency in the band`);
    } else {
      const limits = this.table7.limits(frequencyGhz, [...known.values()]);
      const stationIndexes = [...known.keys()];
      const table8 = this.#table8.get(
        limits.table.table_id,
        () => new Table8(limits.table, parameters),
      );
      table = limits.table;
      bindingStations = limits.binding.map((antenna) => stationIndexes[antenna] ?? -1);
      emissions = group.emissions.map((one) => table8.examine(one, note2 !== "unconfirmed"));
    }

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
      stations: group.stations.map((one, i) => stationResult(one, known.get(i)?.name ?? null)),
      frequency_ghz: frequencyGhz,
      frequency_from: frequencyFrom,
      lowest_elevation_deg:
        area === null || longitudeDeg === null
          ? null
          : lowestElevationDeg(longitudeDeg, area, parameters.earthRadiusKm),
      note_2: note2,
      table_id: table?.table_id ?? null,
      binding_stations: bindingStations,
      finding,
      derived_grp_id: isSplit ? `${group.grp_id}-P` : null,
      emissions,
    };
    return { group: result, table, remarks };
  }
}
