import type { Emission, Group, Notice, ServiceArea, Station } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import {
  AREA_FIELDS,
  CLASS_SEPARATORS,
  COEFFICIENTS,
  STATION_CLASS,
  type Coefficient,
} from "../../schemas/vocabulary.js";
import { emissionBandwidthMhz } from "../itu/designator.js";
import { EIRP_FIELD_OF, inputDensityDbwHz, POWER_FIELDS } from "../itu/eirp.js";
import { bandWords, examinedFrequencyGhz, hasExaminedClass } from "../itu/rules.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { refuseStrayKeys, type Keys } from "../support/stray-keys.js";
import { PARAMETER_KEYS } from "./parameters.js";

// What a program gives the library has not been through the loader. It may leave out what a flat
// file may, and what the loader would have refused is refused here.

type Needing<Whole, Key extends keyof Whole> = Pick<Whole, Key> & Partial<Whole>;

export type EmissionInput = Needing<Emission, "design_emi" | "pwr_ds_max">;
export type EirpEmissionInput = Needing<Emission, "design_emi" | "eirp_ds_max">;
export type StationInput = Needing<Station, "gain">;
export interface GroupInput extends Needing<Omit<Group, "stations" | "emissions">, "grp_id"> {
  stations: readonly StationInput[];
  emissions: readonly (EmissionInput | EirpEmissionInput)[];
}
export interface NoticeInput extends Partial<Omit<Notice, "groups">> {
  groups: readonly GroupInput[];
}

/** Says where each parameter is to be given. */
const parametersGo = (where: string): Record<string, string> => ({
  ...Object.fromEntries(PARAMETER_KEYS.map((key) => [key, where])),
  elevation: `${where}, or minElevationDeg there for an angle`,
});
export const AMONG_THE_PARAMETERS = parametersGo("among the parameters");
const IN_SECOND_ARGUMENT = {
  ...parametersGo("in the second argument"),
  parameters: "in the second argument",
};
/** A group's keys. They may stand in a station, an emission or a notice, so that one flat row can be each. */
const OF_A_GROUP = ["single_emission", "freq_mhz"];

function shown(value: unknown): string {
  if (value === undefined || value === null) return "absent";
  if (typeof value === "number") return String(value);
  return JSON.stringify(value, (_, one: unknown) => (typeof one === "bigint" ? `${one}n` : one));
}

const isNumber = (value: unknown): value is number => Number.isFinite(value);

/** Reads the fields of one object, and throws at the first that is wrong. */
class Fields {
  readonly #values: Record<string, unknown>;

  constructor(
    given: unknown,
    readonly subject: string,
    keys: Keys,
  ) {
    refuseStrayKeys(given, subject, { misplaced: AMONG_THE_PARAMETERS, ...keys });
    this.#values = given as Record<string, unknown>;
  }

  wrong(field: string, need: string): CannotRunError {
    return new CannotRunError(
      `In ${this.subject}, ${field} is ${shown(this.#values[field])}: give ${need}.`,
      { code: (this.#values[field] ?? null) === null ? "missing-value" : "invalid-value", field },
    );
  }

  text(field: string, byDefault?: string): string {
    const value = this.#values[field] ?? byDefault;
    if (typeof value === "string" || isNumber(value)) return String(value);
    throw this.wrong(field, "it as text");
  }

  number(
    field: string,
    need: string,
    isSound: (value: number) => boolean = () => true,
  ): number | undefined {
    const value = this.#values[field] ?? undefined;
    if (value === undefined || (isNumber(value) && isSound(value))) return value;
    throw this.wrong(field, need);
  }

  code(field: string): string {
    return this.text(field, "").trim().toUpperCase();
  }

  /** A single value is a list of one. */
  list(field: string): unknown[] {
    return [this.#values[field] ?? []].flat();
  }
}

type Densities = Pick<Emission, "pwr_ds_min" | "pwr_ds_max" | "eirp_ds_min" | "eirp_ds_max">;
type Antenna = Pick<Station, "gain" | "pattern" | "apl_name" | Coefficient>;

const PATTERN_KEYS = ["pattern", "apl_name", ...COEFFICIENTS];
const DENSITY = "a density in dB(W/Hz), below 0";
const GAIN = "a peak gain in dBi, above 0 and up to 100";

function patternIn(fields: Fields): Omit<Antenna, "gain"> {
  const apl_name = fields.text("apl_name", "") || undefined;
  const own: ReturnType<typeof patternIn> = {
    pattern: fields.text("pattern", apl_name ?? fields.text("pattern_id", "")),
    apl_name,
  };
  for (const name of COEFFICIENTS) own[name] = fields.number(name, "a number");
  return own;
}

function antennaIn(fields: Fields, gainField: string): Antenna {
  const gain = fields.number(gainField, GAIN, (dbi) => dbi > 0 && dbi <= 100);
  if (gain === undefined) throw fields.wrong(gainField, GAIN);
  return { gain, ...patternIn(fields) };
}

/** The antenna in the first argument of `limits` or `schedule`, which has `otherKeys` besides. */
export function queriedAntenna(query: unknown, subject: string, otherKeys: string[]): Antenna {
  const read = ["gainDbi", ...PATTERN_KEYS, ...otherKeys];
  return antennaIn(new Fields(query, subject, { read, misplaced: IN_SECOND_ARGUMENT }), "gainDbi");
}

function classesIn(fields: Fields): string[] {
  const classes = fields
    .list("stn_cls")
    .flatMap((one) =>
      typeof one === "string" ? one.toUpperCase().split(CLASS_SEPARATORS).filter(Boolean) : "",
    );
  if (classes.every((one) => STATION_CLASS.test(one))) return classes;
  throw fields.wrong("stn_cls", 'a list such as ["UO"]');
}

/** None if it is suppressed. */
function stationOf(given: unknown, subject: string, { rules }: Parameters): Station | [] {
  const harmless = ["pattern_id", ...OF_A_GROUP];
  const fields = new Fields(given, subject, {
    read: ["stn_cls"],
    harmless: [...harmless, "pattern"],
  });
  if (fields.code("act_code") === "S") return [];
  const classes = classesIn(fields);
  const stn_cls = classes.length > 0 ? classes : rules.classes.slice(0, 1);
  // The examination does not read the antenna of any other station.
  const read = ["gain", ...PATTERN_KEYS, "stn_cls"];
  const antenna = hasExaminedClass(stn_cls, rules)
    ? antennaIn(new Fields(given, subject, { read, harmless }), "gain")
    : { gain: fields.number("gain", GAIN) ?? null, ...patternIn(fields) };
  return {
    stn_name: fields.text("stn_name", ""),
    stn_cls,
    ...antenna,
    attch_e: fields.text("attch_e", "") || undefined,
    location: fields.text("location", ""),
  };
}

/** @param groupGainDbi What the loader has subtracted from e.i.r.p., if it loaded the group. */
function densitiesIn(fields: Fields, groupGainDbi: number | undefined): Densities {
  const densities: Densities = { pwr_ds_min: null, pwr_ds_max: null };
  const gainDbi = fields.number("eirp_gain_dbi", "a gain in dBi") ?? groupGainDbi;
  for (const power of POWER_FIELDS) {
    const eirp = EIRP_FIELD_OF[power];
    const dbwHz = (densities[power] = fields.number(power, DENSITY, (db) => db < 0) ?? null);
    // Where both are given the power counts, unless it is only the e.i.r.p. less the gain.
    if (dbwHz !== null && gainDbi === undefined) continue;
    const eirpDbwHz = fields.number(eirp, DENSITY, (db) => db < 0);
    if (eirpDbwHz === undefined) continue;
    if (dbwHz === null || dbwHz === inputDensityDbwHz(eirpDbwHz, gainDbi ?? NaN))
      densities[eirp] = eirpDbwHz;
  }
  if ((densities.pwr_ds_max ?? densities.eirp_ds_max) === undefined)
    throw fields.wrong("pwr_ds_max", `${DENSITY}, or eirp_ds_max`);
  for (const [min, max] of [POWER_FIELDS, ["eirp_ds_min", "eirp_ds_max"] as const])
    if ((densities[min] ?? -Infinity) > (densities[max] ?? 0))
      throw fields.wrong(min, `a density in dB(W/Hz), up to the ${max} of ${densities[max] ?? 0}`);
  return densities;
}

function emissionOf(given: unknown, subject: string, number: number, group: GroupInput): Emission {
  const fields = new Fields(given, subject, {
    read: ["design_emi", ...POWER_FIELDS, ...Object.values(EIRP_FIELD_OF)],
    harmless: OF_A_GROUP,
  });
  if ((given as Emission).fault !== undefined) return given as Emission;
  const design_emi = fields.text("design_emi");
  if (emissionBandwidthMhz(design_emi) === null)
    throw fields.wrong(
      "design_emi",
      "a designator that starts with its bandwidth, as in 6M00G7W--",
    );
  const densities = densitiesIn(fields, group.eirp_gain_dbi);
  const hasMinimum = (densities.pwr_ds_min ?? densities.eirp_ds_min) !== undefined;
  return {
    seq_no: fields.text("seq_no", String(number)),
    design_emi,
    ...densities,
    location: fields.text("location", ""),
    ...(!hasMinimum && { fault: "no-minimum-density" }),
  };
}

function areaOf(given: unknown, subject: string): ServiceArea {
  const fields = new Fields(given, `the service_area of ${subject}`, { read: AREA_FIELDS });
  for (const field of AREA_FIELDS) {
    if (fields.number(field, "degrees") === undefined)
      throw fields.wrong(field, "all four bounds, or no service_area");
  }
  return given as ServiceArea;
}

function groupOf(given: GroupInput, parameters: Parameters): Group {
  const { rules } = parameters;
  const id: unknown = (given as GroupInput | null | undefined)?.grp_id;
  const subject = `group ${typeof id === "string" || isNumber(id) ? id : "with no id"}`;
  const fields = new Fields(given, subject, {
    read: ["grp_id", "freq_mhz", "single_emission", "aesim_elev_min", "stations", "emissions"],
    harmless: (given as GroupInput | null | undefined)?.freq_mhz ? ["frequency_ghz"] : [],
    misplaced: { ...AMONG_THE_PARAMETERS, parameters: "in the options" },
  });
  // The loader has barred it, and has said why.
  if (given.fault !== undefined && given.location !== undefined) return given as Group;

  if (fields.code("act_code") === "S")
    throw fields.wrong("act_code", "a group that is not suppressed");
  if (fields.code("emi_rcp") === "E") throw fields.wrong("emi_rcp", "an uplink, R");
  const bdwdth = fields.number("bdwdth", "a bandwidth in kHz, above 0", (khz) => khz > 0) ?? null;
  const freq_mhz = fields.list("freq_mhz");
  if (
    !freq_mhz.every(isNumber) ||
    (freq_mhz.length > 0 && examinedFrequencyGhz(freq_mhz, bdwdth, rules) === null)
  )
    throw fields.wrong("freq_mhz", `numbers of MHz, one of them in ${bandWords(rules)}`);
  const single_emission: unknown = given.single_emission ?? null;
  if (single_emission !== null && typeof single_emission !== "boolean")
    throw fields.wrong("single_emission", "true or false");

  const stations = fields
    .list("stations")
    .flatMap((one, i) => stationOf(one, `station ${i + 1} of ${subject}`, parameters));
  if (!stations.some(({ stn_cls }) => hasExaminedClass(stn_cls, rules)))
    throw new CannotRunError(
      `In ${subject}, stations has none to examine: give a station of class ${rules.classes.join(" or ")}.`,
      invalid("stations"),
    );
  const emissions = fields
    .list("emissions")
    .map((one, i) => emissionOf(one, `emission ${i + 1} of ${subject}`, i + 1, given));
  if (emissions.length === 0) throw fields.wrong("emissions", "at least one");
  return {
    ...given,
    grp_id: fields.text("grp_id"),
    beam_name: fields.text("beam_name", ""),
    bdwdth,
    freq_mhz,
    single_emission,
    service_area: given.service_area ? areaOf(given.service_area, subject) : null,
    aesim_elev_min: fields.number(
      "aesim_elev_min",
      "an elevation from 0 to 90 degrees",
      (deg) => deg >= 0 && deg <= 90,
    ),
    stations,
    emissions,
    location: fields.text("location", ""),
  };
}

/** @throws CannotRunError naming the first field that is wrong. */
export function noticeOf(given: NoticeInput, parameters: Parameters): Notice {
  const fields = new Fields(given, "the notice", { read: ["groups"], harmless: OF_A_GROUP });
  if (!Array.isArray(given.groups)) throw fields.wrong("groups", "a list of groups");
  const { orbit } = parameters.rules;
  const type = fields.code("ntc_type");
  if (!["", "G", "N"].includes(type))
    throw fields.wrong("ntc_type", "a notice of a satellite network, G or N");
  if (orbit === { G: "non-geostationary", N: "geostationary" }[type])
    throw fields.wrong("ntc_type", "the parameters under which it was loaded");
  if (["S", "W"].includes(fields.code("act_code")))
    throw fields.wrong("act_code", "a notice that is neither suppressed nor withdrawn");
  const sat_name = fields.text("sat_name", "");
  return {
    ...given,
    ntc_id: fields.text("ntc_id", sat_name),
    origin: fields.text("origin", ""),
    sat_name,
    adm: fields.text("adm", ""),
    long_nom: fields.number("long_nom", "degrees east") ?? null,
    wic_no: fields.text("wic_no", ""),
    groups: given.groups.map((group: GroupInput) => groupOf(group, parameters)),
    remarks: fields.list("remarks") as Notice["remarks"],
  };
}
