import type { LimitRow, NetworkResult } from "../../schemas/result.js";

const micro = (value: number): number => Math.round(value * 1e6) / 1e6;

/** Six decimals, except for δ, which may lie 1e-9° past a breakpoint. */
function rounded(row: LimitRow): LimitRow {
  return {
    altitude_km: row.altitude_km,
    ref_bandwidth_mhz: row.ref_bandwidth_mhz,
    pj_dbw: micro(row.pj_dbw),
    delta_deg: row.delta_deg,
    gamma_deg: micro(row.gamma_deg),
    distance_km: micro(row.distance_km),
    pfd_dbw_m2: micro(row.pfd_dbw_m2),
    spreading_db: micro(row.spreading_db),
    fuselage_db: micro(row.fuselage_db),
    gas_db: micro(row.gas_db),
    gain_dbi: micro(row.gain_dbi),
  };
}

/** JSON with a line for each top-level value, and for each record of a top-level list. */
export function jsonByLines(document: object): string {
  const entries = Object.entries(document).map(([key, value]: [string, unknown]) => {
    const isRecords = Array.isArray(value) && typeof value[0] === "object";
    const text = isRecords
      ? `[\n    ${value.map((record) => JSON.stringify(record)).join(",\n    ")}\n  ]`
      : JSON.stringify(value);
    return `  "${key}": ${text}`;
  });
  return `{\n${entries.join(",\n")}\n}\n`;
}

export function resultJson(result: NetworkResult): string {
  const tables = result.tables.map((table) => ({ ...table, rows: table.rows.map(rounded) }));
  return jsonByLines({ ...result, tables });
}
