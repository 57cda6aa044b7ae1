import type { Emission, Group, Notice, Station } from "../../schemas/filing.js";
import { Bytes } from "../write/bytes.js";
import { writeJsonString } from "../write/json.js";

// A notice as the cache holds it. Plain JSON would spell out each key and each station for every
// group, and take an eighth of a run to write and read. Here the groups are one flat list of their
// usual values. Any other fields of a record follow as an object, so a new one needs no change here.

const COMMA = 0x2c;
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

function isSameStation(a: Station | undefined, b: Station): boolean {
  if (a?.gain !== b.gain) return false;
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

class Packer {
  readonly #out = new Bytes();
  #stations: Station[] = [];

  #number(value: number | null): void {
    if (value === null) this.#out.text(",null");
    else {
      this.#out.byte(COMMA);
      this.#out.number(value);
    }
  }

  #text(value: string): void {
    this.#out.byte(COMMA);
    writeJsonString(value, this.#out);
  }

  #json(value: unknown): void {
    this.#out.text(value === null ? ",null" : `,${JSON.stringify(value)}`);
  }

  #others(record: object, usual: readonly string[]): void {
    const isUsual = Object.keys(record).length === usual.length;
    this.#json(
      isUsual
        ? null
        : Object.fromEntries(Object.entries(record).filter(([key]) => !usual.includes(key))),
    );
  }

  #station(station: Station): void {
    const recent = Math.max(0, this.#stations.length - STATIONS_COMPARED);
    let index = this.#stations.length - 1;
    while (index >= recent && !isSameStation(this.#stations[index], station)) index--;
    this.#number(index >= recent ? index : this.#stations.push(station) - 1);
    this.#text(station.location);
  }

  #emission(emission: Emission): void {
    this.#text(emission.seq_no);
    this.#text(emission.design_emi);
    this.#number(emission.pwr_ds_min);
    this.#number(emission.pwr_ds_max);
    this.#text(emission.location);
    this.#others(emission, EMISSION_KEYS);
  }

  #group(group: Group): void {
    this.#text(group.grp_id);
    this.#text(group.beam_name);
    this.#number(group.bdwdth);
    this.#number(group.freq_mhz.length);
    for (const mhz of group.freq_mhz) this.#number(mhz);
    this.#number(group.single_emission === null ? null : Number(group.single_emission));
    this.#json(group.service_area);
    this.#text(group.location);
    this.#number(group.stations.length);
    for (const station of group.stations) this.#station(station);
    this.#number(group.emissions.length);
    for (const emission of group.emissions) this.#emission(emission);
    this.#others(group, GROUP_KEYS);
  }

  pack({ groups, ...notice }: Notice): Buffer {
    this.#stations = [];
    this.#out.clear().text(`[${groups.length}`);
    for (const group of groups) this.#group(group);
    this.#json(this.#stations);
    this.#json(notice);
    this.#out.text("]");
    return this.#out.content;
  }
}

const packer = new Packer();

/** The bytes are valid until the next call. */
export const packed = (notice: Notice): Buffer => packer.pack(notice);

/** Reads the values in the order in which `Packer` writes them. */
class Unpacker {
  readonly #stations: Station[];
  #at = 0;

  constructor(private readonly values: readonly unknown[]) {
    this.#stations = values.at(-2) as Station[];
  }

  #next(): unknown {
    return this.values[this.#at++];
  }

  #list<Item>(item: (this: Unpacker) => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.#next() as number; left > 0; left--) items.push(item.call(this));
    return items;
  }

  #withOthers<Usual extends object>(usual: Usual): Usual {
    const others = this.#next() as object | null;
    return others === null ? usual : Object.assign(usual, others);
  }

  #station(): Station {
    const station = { ...this.#stations[this.#next() as number] } as Station;
    station.location = this.#next() as string;
    return station;
  }

  #emission(): Emission {
    return this.#withOthers({
      seq_no: this.#next(),
      design_emi: this.#next(),
      pwr_ds_min: this.#next(),
      pwr_ds_max: this.#next(),
      location: this.#next(),
    }) as Emission;
  }

  #flag(): boolean | null {
    const value = this.#next();
    return value === null ? null : value === 1;
  }

  #group(): Group {
    return this.#withOthers({
      grp_id: this.#next(),
      beam_name: this.#next(),
      bdwdth: this.#next(),
      freq_mhz: this.#list(this.#next),
      single_emission: this.#flag(),
      service_area: this.#next(),
      location: this.#next(),
      stations: this.#list(this.#station),
      emissions: this.#list(this.#emission),
    }) as Group;
  }

  notice(): Notice {
    return { ...(this.values.at(-1) as Omit<Notice, "groups">), groups: this.#list(this.#group) };
  }
}

export const unpacked = (bytes: Buffer): Notice =>
  new Unpacker(JSON.parse(bytes.toString()) as unknown[]).notice();
