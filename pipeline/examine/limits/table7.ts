import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Parameters } from "../../../schemas/parameters.js";
import type { LimitRow, LimitTable } from "../../../schemas/result.js";
import { elevationDegOf } from "../../itu/rules.js";
import { Memo } from "../../support/memo.js";
import {
  antennaKey,
  antennaOf,
  type AntennaRemark,
  type FiledAntenna,
  type KnownAntenna,
} from "./antenna.js";
import { searchFor, type LimitSearch } from "./search.js";

/** Table 7 of a group, and for each of its rows the index of the antenna that sets it. */
export interface GroupLimits {
  readonly table: LimitTable;
  readonly binding: number[];
}

/** Names a table by its values, so that equal tables are one table wherever they come from. */
function tableOf(frequencyGhz: number, rows: LimitRow[]): LimitTable {
  const values = [frequencyGhz];
  for (const row of rows) {
    values.push(row.altitude_km, row.ref_bandwidth_mhz, row.delta_deg);
    values.push(Math.round(row.pj_dbw * 1e6), Math.round(row.gain_dbi * 1e6));
  }
  // Not Node's own hash, because aesim/core also runs in a browser.
  const hash = bytesToHex(sha256(new Uint8Array(new Float64Array(values).buffer)));
  return { table_id: `T${hash.slice(0, 16)}`, frequency_ghz: frequencyGhz, rows };
}

/** Table 7 at each minimum elevation that the groups of a network are examined at. */
export class Table7ByElevation {
  readonly #tables = new Memo<number, Table7>();

  constructor(private readonly parameters: Parameters) {}

  of(group: { aesim_elev_min?: number }): Table7 {
    const { parameters } = this;
    return this.#tables.get(
      elevationDegOf(group, parameters),
      (minElevationDeg) =>
        new Table7(
          minElevationDeg === parameters.minElevationDeg
            ? parameters
            : { ...parameters, minElevationDeg },
        ),
    );
  }
}

/** Table 7 under one set of parameters. It computes each antenna at each frequency once. */
export class Table7 {
  readonly #antennas = new Memo<string, KnownAntenna | AntennaRemark>();
  readonly #limits = new Memo<KnownAntenna, Memo<number, GroupLimits>>();
  #search: LimitSearch | undefined;

  constructor(readonly parameters: Parameters) {}

  get search(): LimitSearch {
    return (this.#search ??= searchFor(this.parameters));
  }

  antenna(filed: FiledAntenna): KnownAntenna | AntennaRemark {
    return this.#antennas.get(antennaKey(filed), () => antennaOf(filed, this.parameters));
  }

  #limitsOf(frequencyGhz: number, antenna: KnownAntenna): GroupLimits {
    const byFrequency = this.#limits.get(antenna, () => new Memo());
    return byFrequency.get(frequencyGhz, () => {
      const rows = this.search.rows(frequencyGhz, antenna.curve, this.parameters);
      return { table: tableOf(frequencyGhz, rows), binding: rows.map(() => 0) };
    });
  }

  /** No emission is tied to a station, so at each altitude the lowest P_j of all counts. */
  limits(frequencyGhz: number, [first, ...others]: readonly KnownAntenna[]): GroupLimits {
    if (first === undefined) throw new RangeError("Table 7 needs an antenna");
    const alone = this.#limitsOf(frequencyGhz, first);
    if (others.length === 0) return alone;

    const rows = [...alone.table.rows];
    const binding = [...alone.binding];
    others.forEach((antenna, other) => {
      this.#limitsOf(frequencyGhz, antenna).table.rows.forEach((row, j) => {
        if (row.pj_dbw < (rows[j]?.pj_dbw ?? Infinity)) [rows[j], binding[j]] = [row, other + 1];
      });
    });
    return { table: tableOf(frequencyGhz, rows), binding };
  }
}
