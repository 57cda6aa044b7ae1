import type { NetworkResult } from "../../schemas/result.js";

const sixDecimals = (value: number): number => Math.round(value * 1e6) / 1e6;

/**
 * A result as result.json holds it, with the terms of P_j to six decimals. δ is not among them: it
 * may lie 1e-9° past a breakpoint.
 */
export function asStored(result: NetworkResult): NetworkResult {
  const tables = result.tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => ({
      ...row,
      pj_dbw: sixDecimals(row.pj_dbw),
      gamma_deg: sixDecimals(row.gamma_deg),
      distance_km: sixDecimals(row.distance_km),
      pfd_dbw_m2: sixDecimals(row.pfd_dbw_m2),
      spreading_db: sixDecimals(row.spreading_db),
      fuselage_db: sixDecimals(row.fuselage_db),
      gas_db: sixDecimals(row.gas_db),
      gain_dbi: sixDecimals(row.gain_dbi),
    })),
  }));
  return { ...result, tables };
}

/** JSON with a line for each top-level value, and for each record of a top-level list. */
export function jsonByLines(document: object): Buffer {
  const lines = Object.entries(document).flatMap(([key, value]: [string, unknown], i, all) => {
    const [name, end] = [`  ${JSON.stringify(key)}: `, i < all.length - 1 ? "," : ""];
    if (!Array.isArray(value) || typeof value[0] !== "object")
      return name + JSON.stringify(value) + end;
    const last = value.length - 1;
    return [
      `${name}[`,
      ...value.map((record, n) => `    ${JSON.stringify(record)}${n < last ? "," : `]${end}`}`),
    ];
  });
  return Buffer.concat(["{", ...lines, "}"].map((line) => Buffer.from(`${line}\n`)));
}
