import type { Emission, Group, Notice, ServiceArea, Station } from "../../schemas/filing.js";

// A notice as the cache holds it. Plain JSON would spell out each key and each station for every
// group, and take three times as long to write and read. Here a record is a list of its usual
// values, followed by an object of any others, so a new field is stored with no change here.

type Others = Record<string, unknown> | 0;
type PackedEmission = [string, string, number | null, number | null, string, Others];
type PackedGroup = [
  string,
  string,
  number | null,
  number[],
  boolean | null,
  ServiceArea | null,
  string,
  stations: [index: number, location: string][],
  PackedEmission[],
  Others,
];

interface PackedNotice extends Omit<Notice, "groups"> {
  readonly stations: Station[];
  readonly groups: PackedGroup[];
}

const EMISSION_KEYS = ["seq_no", "design_emi", "pwr_ds_min", "pwr_ds_max", "location"];
const GROUP_KEYS = [
  "grp_id",
  "beam_name",
  "bdwdth",
  "freq_mhz",
  "single_emission",
  "service_area",
  "location",
  "stations",
  "emissions",
];

function othersOf(record: object, usual: readonly string[]): Others {
  if (Object.keys(record).length === usual.length) return 0;
  return Object.fromEntries(Object.entries(record).filter(([key]) => !usual.includes(key)));
}

function isSameStation(a: Station, b: Station): boolean {
  const keys = Object.keys(a) as (keyof Station)[];
  return (
    keys.length === Object.keys(b).length &&
    keys.every(
      (key) =>
        key === "location" ||
        a[key] === b[key] ||
        (key === "stn_cls" && String(a[key]) === String(b[key])),
    )
  );
}

/** A network has a few stations. One that has more stores some of them twice. */
const STATIONS_COMPARED = 16;

export function packed(notice: Notice): string {
  const stations: Station[] = [];
  function indexOf(station: Station): number {
    for (let i = stations.length - 1; i >= Math.max(0, stations.length - STATIONS_COMPARED); i--) {
      const other = stations[i];
      if (other?.gain === station.gain && isSameStation(other, station)) return i;
    }
    return stations.push(station) - 1;
  }
  const groups = notice.groups.map((one): PackedGroup => [
    one.grp_id,
    one.beam_name,
    one.bdwdth,
    one.freq_mhz,
    one.single_emission,
    one.service_area,
    one.location,
    one.stations.map((station) => [indexOf(station), station.location]),
    one.emissions.map((own) => [
      own.seq_no,
      own.design_emi,
      own.pwr_ds_min,
      own.pwr_ds_max,
      own.location,
      othersOf(own, EMISSION_KEYS),
    ]),
    othersOf(one, GROUP_KEYS),
  ]);
  return JSON.stringify({ ...notice, stations, groups } satisfies PackedNotice);
}

const withOthers = <Usual extends object>(usual: Usual, others: Others): Usual =>
  others === 0 ? usual : Object.assign(usual, others);

const emissionOf = (one: PackedEmission): Emission =>
  withOthers(
    {
      seq_no: one[0],
      design_emi: one[1],
      pwr_ds_min: one[2],
      pwr_ds_max: one[3],
      location: one[4],
    },
    one[5],
  );

export function unpacked(text: string): Notice {
  const { stations, groups, ...notice } = JSON.parse(text) as PackedNotice;
  const groupOf = (one: PackedGroup): Group =>
    withOthers(
      {
        grp_id: one[0],
        beam_name: one[1],
        bdwdth: one[2],
        freq_mhz: one[3],
        single_emission: one[4],
        service_area: one[5],
        location: one[6],
        stations: one[7].map((own) => {
          const station = { ...stations[own[0]] } as Station;
          station.location = own[1];
          return station;
        }),
        emissions: one[8].map(emissionOf),
      },
      one[9],
    );
  return { ...notice, groups: groups.map(groupOf) };
}
