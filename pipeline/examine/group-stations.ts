import type { Group, Station } from "../../schemas/filing.js";
import { remark, type Remark } from "../../schemas/problem.js";
import type { GroupResult, StationResult } from "../../schemas/result.js";
import { hasExaminedClass } from "../itu/rules.js";
import { about } from "../problems/subject.js";
import type { AntennaRemark, KnownAntenna } from "./limits/antenna.js";
import type { Table7 } from "./limits/table7.js";

export const remarkAt = (location: string | undefined, one: AntennaRemark): Remark =>
  remark(one.code, one.message, location, one.field);

/** The antennas of a group's aircraft by the index of the station, and an error for each unknown one. */
export function antennasOf(
  group: Group,
  table7: Table7,
): { antennas: Map<number, KnownAntenna>; errors: Remark[] } {
  const antennas = new Map<number, KnownAntenna>();
  const errors: Remark[] = [];
  group.stations.forEach((station, index) => {
    const { stn_cls, gain, pattern, apl_name, location } = station;
    // Where the loader has barred the group, it has already named what is absent.
    const isTold = group.fault !== undefined && (gain === null || (apl_name ?? pattern) === "");
    if (isTold || !hasExaminedClass(stn_cls, table7.parameters.rules)) return;
    const antenna = table7.antenna(station);
    if ("curve" in antenna) antennas.set(index, antenna);
    else errors.push(about({ grp_id: group.grp_id }, remarkAt(location, antenna)));
  });
  return { antennas, errors };
}

export const stationResultOf = (station: Station, antenna?: KnownAntenna): StationResult => ({
  stn_name: station.stn_name,
  stn_cls: station.stn_cls,
  gain: station.gain,
  pattern: station.pattern,
  apl_name: station.apl_name,
  coefa: station.coefa,
  coefb: station.coefb,
  coefc: station.coefc,
  coefd: station.coefd,
  phi1: station.phi1,
  attch_e: station.attch_e,
  examined_as: antenna?.name ?? null,
});

/** The antennas that a group was examined with, by the index of the station. */
export function examinedAntennas(group: GroupResult, table7: Table7): Map<number, KnownAntenna> {
  const antennas = new Map<number, KnownAntenna>();
  group.stations.forEach((station, index) => {
    const antenna = station.examined_as === null ? undefined : table7.antenna(station);
    if (antenna && "curve" in antenna) antennas.set(index, antenna);
  });
  return antennas;
}
