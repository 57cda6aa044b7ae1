import type { StoredParameters } from "../../schemas/parameters.js";
import type { LimitTable, NetworkResult } from "../../schemas/result.js";
import type { StoredRun, WrittenRun } from "../../schemas/run.js";
import { completeParameters } from "../examine/parameters.js";
import { byNotice } from "../register/records.js";
import { powerRanges, roundedMarginDb, wasCompared } from "../itu/s2158-power.js";

// What an earlier release did not write is worked out when its files are read. They are not changed.

export function upgradedRun(run: WrittenRun): StoredRun {
  const records = run.networks.map((network) => ({ source: network.source, network }));
  // Whether two records of one circular are equal was not stored, so both count.
  const superseded = new Set(byNotice(records, () => false).flatMap((notice) => notice.earlier));
  return {
    ...run,
    parameters: completeParameters(run.parameters),
    networks: records.map((record) => ({
      ...record.network,
      status: record.network.status ?? (superseded.has(record) ? "superseded" : "current"),
    })),
  };
}

export function upgradedResult(
  stored: Omit<NetworkResult, "parameters"> & { parameters: StoredParameters },
): NetworkResult {
  const parameters = completeParameters(stored.parameters);
  const tables = new Map<string | null, LimitTable>(
    stored.tables.map((table) => [table.table_id, table]),
  );
  for (const { table_id, emissions } of stored.groups) {
    for (const emission of emissions.filter((one) => one.margin_db === null && wasCompared(one))) {
      const ranges = powerRanges(emission, tables.get(table_id)?.rows ?? [], parameters);
      emission.margin_db = roundedMarginDb(
        Math.max(...ranges.map((one) => one.pj_dbw - one.min_dbw)),
      );
    }
  }
  return { ...stored, parameters };
}
