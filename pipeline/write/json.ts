import type {
  Advice,
  EmissionResult,
  GroupResult,
  LimitRow,
  LimitTable,
  NetworkResult,
} from "../../schemas/result.js";
import { Memo } from "../support/memo.js";
import type { Write } from "./bytes.js";

// result.json is most of what a run writes, and JSON.stringify would be a third of a run's time.
// Its many small records are therefore spelt out here. A test holds them equal to JSON.stringify's.

const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cs}]/u;

const text = (value: string | null): string =>
  value === null || NEEDS_ESCAPE.test(value) ? JSON.stringify(value) : `"${value}"`;
/** A word of ours, which needs no escape. */
const word = (value: string | null): string => (value === null ? "null" : `"${value}"`);
const micro = (value: number): number => Math.round(value * 1e6) / 1e6;

function lines<Item>(items: readonly Item[], json: (item: Item) => string): string {
  let list = "";
  for (const item of items) list += (list === "" ? "[\n      " : ",\n      ") + json(item);
  return list === "" ? "[]" : `${list}]`;
}

/** Six decimals, except for δ, which may lie 1e-9° past a breakpoint. */
function rowJson(row: LimitRow): string {
  return (
    `{"altitude_km":${row.altitude_km},"ref_bandwidth_mhz":${row.ref_bandwidth_mhz},` +
    `"pj_dbw":${micro(row.pj_dbw)},"delta_deg":${row.delta_deg},"gamma_deg":${micro(row.gamma_deg)},` +
    `"distance_km":${micro(row.distance_km)},"pfd_dbw_m2":${micro(row.pfd_dbw_m2)},` +
    `"spreading_db":${micro(row.spreading_db)},"fuselage_db":${micro(row.fuselage_db)},` +
    `"gas_db":${micro(row.gas_db)},"gain_dbi":${micro(row.gain_dbi)}}`
  );
}

function tableJson({ table_id, frequency_ghz, rows }: LimitTable): string {
  return `{"table_id":"${table_id}","frequency_ghz":${frequency_ghz},"rows":${lines(rows, rowJson)}}`;
}

function adviceJson(advice: Advice | null): string {
  if (advice === null) return "null";
  const { pwr_ds_min, pwr_ds_max, change_db, altitude_km } = advice;
  return `{"pwr_ds_min":${pwr_ds_min},"pwr_ds_max":${pwr_ds_max},"change_db":${change_db},"altitude_km":${altitude_km}}`;
}

/** The JSON of values that many groups and emissions share. */
type Shared = (value: unknown) => string;

function emissionJson(one: EmissionResult, shared: Shared): string {
  return (
    `{"seq_no":${text(one.seq_no)},"design_emi":${shared(one.design_emi)},"bandwidth_mhz":${one.bandwidth_mhz ?? "null"},` +
    `"pwr_ds_min":${one.pwr_ds_min ?? "null"},"pwr_ds_max":${one.pwr_ds_max ?? "null"},"outcome":"${one.outcome}",` +
    `"lowest_altitude_km":${one.lowest_altitude_km ?? "null"},"reason":${word(one.reason)},"if_confirmed":${word(one.if_confirmed)},` +
    `"min_power_from_km":${one.min_power_from_km ?? "null"},"full_power_from_km":${one.full_power_from_km ?? "null"},` +
    `"margin_db":${one.margin_db ?? "null"},"allowed_density_dbw_hz":${shared(one.allowed_density_dbw_hz)},"advice":${adviceJson(one.advice)}` +
    (one.sensitivity === undefined ? "}" : `,"sensitivity":${JSON.stringify(one.sensitivity)}}`)
  );
}

function groupJson(group: GroupResult, shared: Shared): string {
  return (
    `{"grp_id":${text(group.grp_id)},"beam_name":${shared(group.beam_name)},"bdwdth":${group.bdwdth ?? "null"},` +
    `"freq_mhz":[${group.freq_mhz.join()}],"single_emission":${String(group.single_emission)},` +
    `"service_area":${shared(group.service_area)},` +
    (group.aesim_elev_min === undefined ? "" : `"aesim_elev_min":${group.aesim_elev_min},`) +
    (group.fdg_reg === undefined ? "" : `"fdg_reg":${text(group.fdg_reg)},`) +
    `"stations":[${group.stations.map(shared).join()}],` +
    `"frequency_ghz":${group.frequency_ghz ?? "null"},"frequency_from":${word(group.frequency_from)},` +
    `"lowest_elevation_deg":${group.lowest_elevation_deg ?? "null"},"note_2":"${group.note_2}",` +
    `"table_id":${word(group.table_id)},"binding_stations":${shared(group.binding_stations)},` +
    `"finding":"${group.finding}","derived_grp_id":${text(group.derived_grp_id)},` +
    `"emissions":${lines(group.emissions, (one) => emissionJson(one, shared))}}`
  );
}

/**
 * JSON with a line for each top-level value, and for each record of a top-level list.
 * `spell` may give the JSON of a list's records, by the list's key.
 */
export function writeJsonByLines(
  document: object,
  write: Write,
  spell: Readonly<Record<string, (record: never) => string>> = {},
): void {
  Object.entries(document).forEach(([key, value]: [string, unknown], i) => {
    write(`${i === 0 ? "{" : ","}\n  "${key}": `);
    if (!Array.isArray(value) || typeof value[0] !== "object") {
      write(JSON.stringify(value));
      return;
    }
    const json = spell[key] ?? JSON.stringify;
    value.forEach((record, n) => {
      write(`${n === 0 ? "[" : ","}\n    ${json(record as never)}`);
    });
    write("]");
  });
  write("\n}\n");
}

export function writeResultJson(result: NetworkResult, write: Write): void {
  const known = new Memo<unknown, string>();
  const stringify: Shared = (value) => JSON.stringify(value);
  const shared: Shared = (value) => known.get(value, stringify);
  writeJsonByLines(result, write, {
    groups: (group: GroupResult) => groupJson(group, shared),
    derived_groups: ({
      grp_id,
      split_from,
      finding,
      seq_nos,
    }: NetworkResult["derived_groups"][number]) =>
      `{"grp_id":${text(grp_id)},"split_from":${text(split_from)},"finding":"${finding}","seq_nos":[${seq_nos.map(text).join()}]}`,
    tables: tableJson,
  });
}
