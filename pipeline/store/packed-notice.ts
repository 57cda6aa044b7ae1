import type { Emission, Group, Notice, Station } from "../../schemas/filing.js";
import { isSameStation } from "../support/identity.js";

// A notice as the cache holds it. Plain JSON would spell out each key and each station for every
// group, and take an eighth of a run to write and read. Here the groups are one flat list of whole
// numbers. Any other fields of a record follow as an object, so a new one needs no change here.

interface Packed {
  readonly notice: Omit<Notice, "groups">;
  /** In turn, the length of a list, the index of one of `values`, or the length of a part of `text`. */
  readonly codes: number[];
  /** What recurs, each once. */
  readonly values: unknown[];
  /** The ids and locations, which do not recur, end to end. */
  readonly text: string;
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

/** A network has a few stations. One that has more stores some of them twice. */
const STATIONS_COMPARED = 16;

class Packer {
  readonly #codes: number[] = [];
  readonly #texts: string[] = [];
  readonly #indexes = new Map<unknown, number>([[null, 0]]);
  readonly #stations: Station[] = [];

  #value(value: unknown): void {
    let index = value === null ? 0 : this.#indexes.get(value);
    if (index === undefined) this.#indexes.set(value, (index = this.#indexes.size));
    this.#codes.push(index);
  }

  #text(text: string): void {
    this.#codes.push(text.length);
    this.#texts.push(text);
  }

  #others(record: object, usual: readonly string[]): void {
    const isUsual = Object.keys(record).length === usual.length;
    this.#value(
      isUsual
        ? null
        : Object.fromEntries(Object.entries(record).filter(([key]) => !usual.includes(key))),
    );
  }

  #station(station: Station): void {
    const same = this.#stations.find((one) => isSameStation(one, station));
    if (same === undefined && this.#stations.push(station) > STATIONS_COMPARED)
      this.#stations.shift();
    this.#value(same ?? station);
    this.#text(station.location);
  }

  #emission(emission: Emission): void {
    this.#value(emission.seq_no);
    this.#value(emission.design_emi);
    this.#value(emission.pwr_ds_min);
    this.#value(emission.pwr_ds_max);
    this.#text(emission.location);
    this.#others(emission, EMISSION_KEYS);
  }

  #group(group: Group): void {
    this.#text(group.grp_id);
    this.#value(group.beam_name);
    this.#value(group.bdwdth);
    this.#codes.push(group.freq_mhz.length);
    for (const mhz of group.freq_mhz) this.#value(mhz);
    this.#value(group.single_emission);
    this.#value(group.service_area);
    this.#text(group.location);
    this.#codes.push(group.stations.length);
    for (const station of group.stations) this.#station(station);
    this.#codes.push(group.emissions.length);
    for (const emission of group.emissions) this.#emission(emission);
    this.#others(group, GROUP_KEYS);
  }

  pack({ groups, ...notice }: Notice): Packed {
    this.#codes.push(groups.length);
    for (const group of groups) this.#group(group);
    const values = [...this.#indexes.keys()];
    return { notice, codes: this.#codes, values, text: this.#texts.join("") };
  }
}

export const packed = (notice: Notice): Buffer =>
  Buffer.from(JSON.stringify(new Packer().pack(notice)));

/** Reads the codes in the order in which `Packer` writes them. */
class Unpacker {
  #codeAt = 0;
  #textAt = 0;

  constructor(private readonly packed: Packed) {}

  #code(): number {
    return this.packed.codes[this.#codeAt++] ?? 0;
  }

  #value(): unknown {
    return this.packed.values[this.#code()];
  }

  #text(): string {
    return this.packed.text.slice(this.#textAt, (this.#textAt += this.#code()));
  }

  #list<Item>(item: (this: Unpacker) => Item): Item[] {
    const items = new Array<Item>(this.#code());
    for (let i = 0; i < items.length; i++) items[i] = item.call(this);
    return items;
  }

  #withOthers<Usual extends object>(usual: Usual): Usual {
    const others = this.#value() as object | null;
    return others === null ? usual : Object.assign(usual, others);
  }

  #station(): Station {
    const station = { ...(this.#value() as Station) };
    station.location = this.#text();
    return station;
  }

  #emission(): Emission {
    return this.#withOthers({
      seq_no: this.#value(),
      design_emi: this.#value(),
      pwr_ds_min: this.#value(),
      pwr_ds_max: this.#value(),
      location: this.#text(),
    }) as Emission;
  }

  #group(): Group {
    return this.#withOthers({
      grp_id: this.#text(),
      beam_name: this.#value(),
      bdwdth: this.#value(),
      freq_mhz: this.#list(this.#value),
      single_emission: this.#value(),
      service_area: this.#value(),
      location: this.#text(),
      stations: this.#list(this.#station),
      emissions: this.#list(this.#emission),
    }) as Group;
  }

  notice(): Notice {
    return { ...this.packed.notice, groups: this.#list(this.#group) };
  }
}

export const unpacked = (bytes: Buffer): Notice =>
  new Unpacker(JSON.parse(bytes.toString()) as Packed).notice();
