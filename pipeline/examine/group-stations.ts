import type { Group } from "../../schemas/filing.js";
import { remark, type Remark } from "../../schemas/problem.js";
import type { GroupResult, StationResult } from "../../schemas/result.js";
import { hasExaminedClass } from "../itu/rules.js";
import type { AntennaRemark, KnownAntenna } from "./limits/antenna.js";
import type { Table7 } from "./limits/table7.js";

/** A remark on the antenna of the station with this index. */
export type StationRemark = AntennaRemark & { station: number };

export const remarkOnStation = (
  { stations }: Group,
  { station, code, field, message }: StationRemark,
): Remark => remark(code, message, stations[station]?.location, field);

/** The stations of a group, with the antennas of those that are aircraft. */
export interface GroupStations {
  readonly stations: StationResult[];
  /** By the index of the station. */
  readonly antennas: Map<number, KnownAntenna>;
  readonly faults: StationRemark[];
}

export function stationsOf(group: Group, table7: Table7): GroupStations {
  const found: GroupStations = { stations: [], antennas: new Map(), faults: [] };
  group.stations.forEach((station, index) => {
    const { stn_name, stn_cls, gain, pattern, apl_name, coefa, coefb, coefc, coefd, phi1 } =
      station;
    // Where the loader has barred the group, it has already named what is absent.
    const isTold = group.fault !== undefined && (gain === null || (apl_name ?? pattern) === "");
    if (hasExaminedClass(stn_cls, table7.parameters.rules) && !isTold) {
      const antenna = table7.antenna(station);
      if ("curve" in antenna) {
        found.antennas.set(index, antenna);
      } else {
        found.faults.push({ ...antenna, station: index });
      }
    }
    found.stations.push({
      stn_name,
      stn_cls,
      gain,
      pattern,
      apl_name,
      coefa,
      coefb,
      coefc,
      coefd,
      phi1,
      attch_e: station.attch_e,
      examined_as: found.antennas.get(index)?.name ?? null,
    });
  });
  return found;
}

/** The antennas that a group was examined with, by the index of the station. */
export function examinedAntennas(group: GroupResult, table7: Table7): Map<number, KnownAntenna> {
  const antennas = new Map<number, KnownAntenna>();
  group.stations.forEach((station, index) => {
    const antenna = station.examined_as === null ? undefined : table7.antenna(station);
    if (antenna && "curve" in antenna) antennas.set(index, antenna);
  });
  return antennas;
}
