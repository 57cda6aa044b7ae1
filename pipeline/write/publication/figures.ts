import type { PfdPanel } from "../../../schemas/curves.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../../schemas/result.js";
import { wasCompared } from "../../itu/s2158-power.js";
import { compareIds, counted } from "../../support/text.js";
import { fixed, typeset } from "../numbers.js";
import { pfdPlot } from "../plots/pfd-plot.js";
import { EMISSIONS_PER_PLOT, powerPlot } from "../plots/power-plot.js";
import { patternWords } from "../wording.js";
import { NONE, note, prose, strong, type Block, type Table, type Text } from "./document.js";

interface NumberedTable {
  readonly table: LimitTable;
  readonly number: number;
  readonly groups: GroupResult[];
}

/** Numbers the tables and the plots, and gives each distinct one once. */
export class Figures {
  readonly #tables = new Map<string | null, NumberedTable>();
  readonly #cases = new Map<string, Block[]>();
  #count = 0;

  /** @param groups In the order in which they are printed, which is that of the tables too. */
  constructor(
    private readonly result: NetworkResult,
    groups: readonly GroupResult[],
  ) {
    const byId = new Map<string | null, LimitTable>(
      result.tables.map((table) => [table.table_id, table]),
    );
    for (const group of groups) {
      const table = byId.get(group.table_id);
      if (table === undefined) continue;
      const numbered = this.#tables.get(table.table_id) ?? {
        table,
        number: this.#tables.size + 1,
        groups: [],
      };
      this.#tables.set(table.table_id, numbered);
      numbered.groups.push(group);
    }
  }

  limitsOf(group: GroupResult): Text {
    const number = this.#tables.get(group.table_id)?.number;
    return number === undefined ? NONE : [{ text: `Table 7-${number}`, link: `table-${number}` }];
  }

  /** The plots of a group's emissions or, if an earlier group has the same, a link to those. */
  plotsOf(group: GroupResult, anchor: string): Block[] {
    const numbered = this.#tables.get(group.table_id);
    const compared = group.emissions.filter(wasCompared);
    if (numbered === undefined || compared.length === 0) return [];
    const key = JSON.stringify([
      numbered.number,
      compared.map((one) => [
        one.seq_no,
        one.bandwidth_mhz,
        one.pwr_ds_min,
        one.pwr_ds_max,
        one.outcome,
      ]),
    ]);
    const reference = this.#cases.get(key);
    if (reference !== undefined) return reference;

    const figures: Block[] = [];
    for (let first = 0; first < compared.length; first += EMISSIONS_PER_PLOT) {
      const shown = compared.slice(first, first + EMISSIONS_PER_PLOT);
      const numbers = shown.map((one) => one.seq_no).join(", ");
      const which =
        shown.length === 1 ? `emission ${numbers}` : `emissions ${numbers} (left to right)`;
      figures.push({
        kind: "figure",
        plot: powerPlot(numbered.table.rows, shown, this.result.parameters),
        caption: [
          strong(`Figure ${++this.#count}`),
          ...prose(`  P_j of Table 7-${numbered.number} against the power of `),
          { text: `${which} of group ${group.grp_id}` },
        ],
      });
    }
    const link = { text: `group ${group.grp_id}`, link: anchor };
    this.#cases.set(key, [
      note([
        { text: "The plot is that of " },
        link,
        { text: ", which has the same limits and emissions." },
      ]),
    ]);
    return figures;
  }

  #limitBlocks(
    { table, number, groups }: NumberedTable,
    panels: readonly PfdPanel[],
    before: Block[],
  ): Block[] {
    // The curves are drawn for the first group, as filed, that has this table.
    const first = groups.reduce((a, b) => (compareIds(a.grp_id, b.grp_id) <= 0 ? a : b));
    const stations = [...new Set(first.binding_stations)].flatMap(
      (index) => first.stations[index] ?? [],
    );
    const antennas = stations
      .map((one) => `${one.gain ?? ""} dBi, ${patternWords(one)}`)
      .join("; ");
    const ids = groups
      .slice(0, 6)
      .map((group) => group.grp_id)
      .join(", ");
    const users = groups.length > 6 ? `${ids} and ${groups.length - 6} more` : ids;
    const bandwidths = panels
      .map((panel) => `${panel.refBandwidthMhz} MHz under ${panel.maskName}`)
      .join(" and ");

    const head: Block[] = [
      ...before,
      {
        kind: "heading",
        level: 3,
        text: `Table 7-${number}: ${table.frequency_ghz} GHz`,
        anchor: `table-${number}`,
      },
      note(
        `For ${counted(groups.length, "group")}: ${users}. BW is ${bandwidths}. In limits.csv: ${table.table_id}.`,
      ),
    ];
    const rows: Table = {
      kind: "table",
      columns: [
        { title: prose("H_j\nAltitude\n(km)"), weight: 2, align: "right" },
        { title: prose("P_j\nMaximum power\n(dB(W/BW))"), weight: 3, align: "right" },
      ],
      rows: table.rows.map((row) => [String(row.altitude_km), typeset(fixed(row.pj_dbw, 2))]),
    };
    const caption = [
      strong(`Figure ${++this.#count}`),
      ...prose("  The pfd at the ground at P_j, for "),
      { text: antennas },
    ];
    const figure = { kind: "figure", plot: pfdPlot(panels), caption } as const;
    return [{ kind: "together", blocks: [...head, { kind: "beside", table: rows, figure }] }];
  }

  /** Each distinct Table 7 with its plot. `opening` stays on the page of the first. */
  limitSection(panels: ReadonlyMap<string, readonly PfdPanel[]>, opening: Block[]): Block[] {
    if (this.#tables.size === 0) {
      return [
        {
          kind: "together",
          blocks: [...opening, note("None could be computed: see the problems.")],
        },
      ];
    }
    return [...this.#tables.values()].flatMap((one, i) =>
      this.#limitBlocks(one, panels.get(one.table.table_id) ?? [], i === 0 ? opening : []),
    );
  }
}
