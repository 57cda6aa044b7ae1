import type { EmissionResult, LimitTable } from "../index.js";
import { angle, filed, fixed } from "../write/numbers.js";
import { table8Words } from "../write/result-words.js";
import { columns } from "./terminal.js";

export function table7Lines({ rows }: LimitTable): string[] {
  return columns([
    ["Altitude (km)", "P_j (dBW)", "in (MHz)", "binds at δ (°)"],
    ...rows.map((row) => [
      String(row.altitude_km),
      fixed(row.pj_dbw, 2),
      String(row.ref_bandwidth_mhz),
      angle(row.delta_deg),
    ]),
  ]);
}

export function table8Lines(emissions: readonly EmissionResult[]): string[] {
  const number = (value: number | null): string => (value === null ? "-" : filed(value));
  return columns([
    ["No.", "C7a", "BW (MHz)", "C8c3", "C8a2/C8b2", "Lowest altitude (km)"],
    ...emissions.map((one) => [
      one.seq_no,
      one.design_emi,
      ...[one.bandwidth_mhz, one.pwr_ds_min, one.pwr_ds_max].map(number),
      table8Words(one),
    ]),
  ]);
}
