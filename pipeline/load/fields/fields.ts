import { EIRP_FIELD_OF, POWER_FIELDS } from "../../itu/eirp.js";
import type { Quantity } from "./units.js";
import type { WordKind } from "./values.js";

/** What a field holds, which decides how its cells and its units are read. */
export type Kind = WordKind | Quantity;

interface FieldFacts {
  readonly kind: Kind;
  /** Its Appendix 4 items. */
  readonly items?: readonly string[];
  /** Its plain names. Case, spaces and punctuation do not count, nor min against minimum. */
  readonly names?: readonly string[];
}

const densityNames = (end: string): string[] =>
  ["power density", "density", "psd", "power spectral density"].flatMap((name) => [
    `${end} ${name}`,
    `${name} ${end}`,
  ]);

const eirpNames = (end: string): string[] =>
  ["eirp density", "eirp spectral density", "eirp sd", "esd", "on-axis eirp density"].flatMap(
    (name) => [`${end} ${name}`, `${name} ${end}`],
  );

const boundNames = (axis: string, end: string): string[] =>
  ["", "service", "service area"].flatMap((of) => [`${of} ${axis} ${end}`, `${of} ${end} ${axis}`]);

// Every field that a reader takes, under its column name in the ITU's database.

const OF_NOTICE = {
  ntc_id: {
    kind: "text",
    items: ["BR6a"],
    names: ["notice", "notice id", "notice identifier", "notice no", "id no", "identification no"],
  },
  origin: { kind: "text" },
  sat_name: {
    kind: "text",
    items: ["A1a"],
    names: [
      "satellite",
      "satellite name",
      "satellite network",
      "satellite network name",
      "name of satellite network",
      "identity of the satellite network",
      "sat network",
      "network",
      "network name",
    ],
  },
  adm: {
    kind: "code",
    items: ["A1f1"],
    names: [
      "administration",
      "notifying administration",
      "responsible administration",
      "notif adm",
    ],
  },
  long_nom: {
    kind: "longitude",
    items: ["A4a1"],
    names: [
      "lon",
      "nominal lon",
      "satellite lon",
      "orbital lon",
      "nominal orbital lon",
      "nominal geographical lon",
      "gso lon",
      "gso satellite lon",
      "orbital position",
    ],
  },
  ntc_type: { kind: "noticeType", names: ["notice type"] },
  wic_no: { kind: "key", names: ["ific", "ific no", "br ific", "br ific no"] },
  wic_part: { kind: "key", names: ["ific part", "br ific part"] },
  ntf_rsn: { kind: "text", names: ["notification reason"] },
  f_int_ext: { kind: "code" },
  tgt_ntc_id: { kind: "text", names: ["target notice", "target notice id", "target ntc id"] },
  f_partial_sup: { kind: "yesNo", names: ["partial suppression"] },
} as const;

const OF_GROUP = {
  grp_id: {
    kind: "text",
    items: ["BR7a"],
    names: ["grp", "group", "group id", "group identifier", "group no"],
  },
  beam_name: { kind: "text", items: ["B1a"], names: ["beam", "beam designation"] },
  emi_rcp: {
    kind: "direction",
    items: ["B2"],
    names: ["direction", "link direction", "emission reception", "link", "uplink downlink"],
  },
  bdwdth: {
    kind: "bandwidth",
    items: ["C3a"],
    names: [
      "bandwidth",
      "assigned bandwidth",
      "group bandwidth",
      "assigned frequency band",
      "assigned freq band",
    ],
  },
  single_emission: {
    kind: "yesNo",
    names: ["note 2", "note 2 confirmed", "single emission confirmed"],
  },
  act_code: { kind: "action", names: ["action code"] },
  fdg_reg: { kind: "text" },
  aesim_elev_min: {
    kind: "elevation",
    items: ["A36a", "C10d10"],
    names: ["min elevation", "min elevation angle", "elevation min", "min elev", "elev min"],
  },
  tgt_grp_id: { kind: "text", names: ["target group", "target group id", "target grp id"] },
} as const;

const OF_STATION = {
  stn_name: {
    kind: "text",
    items: ["C10b1"],
    names: ["station", "station name", "earth station", "earth station name"],
  },
  stn_cls: {
    kind: "classes",
    items: ["C10d1"],
    names: [
      "class",
      "station class",
      "class of station",
      "class of earth station",
      "earth station class",
    ],
  },
  gain: {
    kind: "gain",
    items: ["C10d3"],
    names: [
      "antenna gain",
      "station gain",
      "earth station gain",
      "peak gain",
      "antenna peak gain",
      "peak antenna gain",
      "max gain",
      "max antenna gain",
      "max isotropic gain",
      "gmax",
    ],
  },
  pattern: {
    kind: "text",
    items: ["C10d5a", "C10d5a1"],
    names: [
      "antenna pattern",
      "radiation pattern",
      "antenna radiation pattern",
      "gain pattern",
      "antenna gain pattern",
      "reference pattern",
    ],
  },
  apl_name: { kind: "text" },
  pattern_id: { kind: "key" },
  attch_e: { kind: "key", names: ["pattern attachment"] },
  coefa: { kind: "coefficient", names: ["coefficient a"] },
  coefb: { kind: "coefficient", names: ["coefficient b"] },
  coefc: { kind: "coefficient", names: ["coefficient c"] },
  coefd: { kind: "coefficient", names: ["coefficient d"] },
  phi1: { kind: "angle", names: ["φ1"] },
} as const;

export const FIELDS = {
  ...OF_NOTICE,
  ...OF_GROUP,
  ...OF_STATION,
  srv_lat_min: { kind: "latitude", names: boundNames("lat", "min") },
  srv_lat_max: { kind: "latitude", names: boundNames("lat", "max") },
  srv_lon_min: { kind: "longitude", names: boundNames("lon", "min") },
  srv_lon_max: { kind: "longitude", names: boundNames("lon", "max") },
  aesim_fault: { kind: "text" },
  freq_mhz: {
    kind: "frequency",
    items: ["C2a1"],
    names: [
      "freq",
      "frequency",
      "assigned frequency",
      "uplink frequency",
      "carrier frequency",
      "frequency assignment",
      "centre frequency",
      "center frequency",
    ],
  },
  freq_assgn: { kind: "text" },
  freq_sym: { kind: "code" },
  seq_no: {
    kind: "sequence",
    names: ["seq", "sequence", "sequence no", "emission no", "emission"],
  },
  seq_e_as: { kind: "sequence" },
  design_emi: {
    kind: "designator",
    items: ["C7a"],
    names: [
      "designator",
      "designation",
      "emission designator",
      "emission designation",
      "designation of emission",
    ],
  },
  pwr_ds_min: { kind: "density", items: ["C8c3"], names: densityNames("min") },
  pwr_ds_max: { kind: "density", items: ["C8a2", "C8b2"], names: densityNames("max") },
  eirp_ds_min: { kind: "density", names: eirpNames("min") },
  eirp_ds_max: { kind: "density", names: eirpNames("max") },
  source: { kind: "text" },
} as const satisfies Record<string, FieldFacts>;

export type Field = keyof typeof FIELDS;

type KindOf<F extends Field> = (typeof FIELDS)[F]["kind"];
/** What a sound cell of this field is read as. */
export type ValueOf<F extends Field> =
  KindOf<F> extends Quantity ? number : KindOf<F> extends "yesNo" ? boolean : string;

export const factsOf = (field: Field): FieldFacts => FIELDS[field];

export const NOTICE_FIELDS = Object.keys(OF_NOTICE) as (keyof typeof OF_NOTICE)[];
export const GROUP_FIELDS = Object.keys(OF_GROUP) as (keyof typeof OF_GROUP)[];
/** The database derives freq_mhz from the filed number, freq_assgn, and its K, M or G, freq_sym. */
export const FREQUENCY_FIELDS = ["freq_mhz", "freq_assgn", "freq_sym"] as const;
export const STATION_FIELDS = Object.keys(OF_STATION) as (keyof typeof OF_STATION)[];
/** Fields that many of the ITU's tables have, or that few filings do. They tell nothing of a file. */
export const SIDE_FIELDS: readonly Field[] = [
  "wic_part",
  "ntf_rsn",
  "f_int_ext",
  "tgt_ntc_id",
  "tgt_grp_id",
  "f_partial_sup",
  "act_code",
  "fdg_reg",
  "aesim_elev_min",
  "aesim_fault",
  "attch_e",
  "freq_assgn",
  "freq_sym",
];
export { EIRP_FIELD_OF, POWER_FIELDS };
export const EIRP_FIELDS = ["eirp_ds_min", "eirp_ds_max"] as const;
export const EMISSION_FIELDS = ["seq_no", "design_emi", ...POWER_FIELDS, ...EIRP_FIELDS] as const;

export type PowerField = (typeof POWER_FIELDS)[number];
export type EirpField = (typeof EIRP_FIELDS)[number];

export const eirpFieldOf = (field: Field | undefined): EirpField | undefined =>
  field === "pwr_ds_min" || field === "pwr_ds_max" ? EIRP_FIELD_OF[field] : undefined;

/** Whether a table has this field, or the one that may stand for it. */
export const gives = (given: Pick<ReadonlySet<Field>, "has">, field: Field): boolean =>
  given.has(field) || given.has(eirpFieldOf(field) ?? field);
