import type { Parameters } from "../../../schemas/parameters.js";
import type { Problem } from "../../../schemas/problem.js";
import { findingIfConfirmed, roundedDownDb } from "../../itu/s2158-power.js";
import { feetOf } from "../../support/altitudes.js";
import { angle } from "../numbers.js";
import { farLobeWords, inWords, reasonWords } from "../result-words.js";
import type { Column } from "./packed-rows.js";
import {
  bestMarginDb,
  groupReason,
  lowestAltitudeKm,
  type CaseRow,
  type EmissionRow,
  type GroupRow,
  type LimitsRow,
  type ScheduleRow,
  type SharedRow,
} from "./result-rows.js";
import type { CellValue } from "./rows.js";
import type { Style } from "./styles.js";
import type { Table } from "./table-sheets.js";

// The columns of each sheet of results.xlsx. A later run knows this workbook by the names of its
// sheets (load/read-tabular.ts), and so does not take it for a filing.

interface TableOf<Row> extends Table {
  readonly columns: readonly Column<Row>[];
}

export const MARKS = new Map<CellValue, Style>([
  ["unfavourable", "failed"],
  ["fail", "failed"],
  ["error", "failed"],
  ["not examined", "warned"],
  ["warning", "warned"],
]);

function column<Row>(header: string, of: Column<Row>["of"], style?: Style): Column<Row> {
  return { header, of, style };
}

function verdict<Row>(header: string, of: (row: Row) => string | null): Column<Row> {
  return { header, of: (row) => inWords(of(row) ?? ""), markOf: (value) => MARKS.get(value) };
}

/** A star marks a finding that a warning can turn. */
const FINDING: Column<GroupRow> = {
  ...verdict("Finding", ({ group }) => group.finding),
  markOf(value, { group, warnings }) {
    if (warnings === "") return MARKS.get(value);
    return group.finding === "unfavourable" ? "failedStarred" : "starred";
  },
};

const NETWORK = column<CaseRow>("Network", ({ at }) => at.network.sat_name);
const GROUP = column<GroupRow>("Group", ({ group }) => group.grp_id);
const BEAM = column<GroupRow>("Beam", ({ group }) => group.beam_name);
const FREQUENCY_AND_ELEVATION: readonly Column<CaseRow>[] = [
  column("Frequency\n(GHz)", ({ at }) => at.frequencyGhz),
  column("Elevation\n(°)", ({ at }) => at.elevationDeg),
];
const CASE: readonly Column<CaseRow>[] = [
  column("Antenna", ({ at }) => at.antennas, "prose"),
  ...FREQUENCY_AND_ELEVATION,
];
/** A warning stands under the antenna, because a column at the end would be off the screen. */
const CASE_OF_LIMITS: readonly Column<CaseRow>[] = [
  column(
    "Antenna",
    ({ at }) => (at.farLobe ? `${at.antennas}\n${farLobeWords(at.farLobe)}` : at.antennas),
    "prose",
  ),
  ...FREQUENCY_AND_ELEVATION,
];
const BEAMS_AND_GROUPS: readonly Column<SharedRow>[] = [
  column("Beams", ({ names }) => names.beams),
  column("Groups", ({ names }) => names.groups),
];
const RECORD: readonly Column<CaseRow>[] = [
  column("Table 7", ({ at }) => at.table?.table_id),
  column("Notice", ({ at }) => at.network.ntc_id),
  column("BR IFIC", ({ at }) => at.network.wic_no),
  column("Source", ({ at }) => at.source),
];

const count = (header: string, outcome: string): Column<GroupRow> =>
  column(header, ({ group }) => group.emissions.filter((one) => one.outcome === outcome).length);

export const GROUPS: TableOf<GroupRow> = {
  name: "Groups",
  frozenColumns: 2,
  columns: [
    NETWORK,
    GROUP,
    BEAM,
    FINDING,
    verdict("If Note 2 is\nconfirmed", ({ group }) => findingIfConfirmed(group.emissions)),
    count("Emissions\nthat pass", "pass"),
    count("Emissions\nthat fail", "fail"),
    count("Not\nexamined", "not-examined"),
    column("Passes\nfrom (km)", ({ group }) => lowestAltitudeKm(group)),
    column("Best margin\n(dB)", ({ group }) => bestMarginDb(group), "twoDecimals"),
    column("Reason and advice", ({ group, warnings }) => warnings + groupReason(group), "prose"),
    column("Derived\ngroup", ({ group }) => group.derived_grp_id),
    column("Finding that the\nBureau recorded", ({ group }) => group.fdg_reg),
    ...CASE,
    ...RECORD,
  ],
};

const density = (header: string, of: Column<EmissionRow>["of"]): Column<EmissionRow> =>
  column(`${header}\ndB(W/Hz)`, of, "filed");

const EMISSION: readonly Column<EmissionRow>[] = [
  column("Emission", ({ emission }) => emission.seq_no),
  column("Designator", ({ emission }) => emission.design_emi),
];
const RANGE: readonly Column<EmissionRow>[] = [
  column("Passes\nfrom (km)", ({ emission }) => emission.lowest_altitude_km),
  column("Margin\n(dB)", ({ emission }) => emission.margin_db, "twoDecimals"),
  density("Min density", ({ emission }) => emission.pwr_ds_min),
  density("Max density", ({ emission }) => emission.pwr_ds_max),
];
const BANDWIDTH = column<EmissionRow>("Bandwidth\n(MHz)", (row) => row.emission.bandwidth_mhz);

export const EMISSIONS: TableOf<EmissionRow> = {
  name: "Emissions",
  frozenColumns: 3,
  columns: [
    NETWORK,
    GROUP,
    ...EMISSION,
    verdict("Outcome", ({ emission }) => emission.outcome),
    verdict("If Note 2 is\nconfirmed", ({ emission }) => emission.if_confirmed),
    ...RANGE,
    column(
      "Reason and advice",
      ({ emission, warnings }) => `${warnings}It ${reasonWords(emission) ?? "passes."}`,
      "prose",
    ),
    density("Advice: min", ({ emission }) => emission.advice?.pwr_ds_min),
    density("Advice: max", ({ emission }) => emission.advice?.pwr_ds_max),
    column("Advice: passes\nfrom (km)", ({ emission }) => emission.advice?.altitude_km),
    BEAM,
    BANDWIDTH,
    ...CASE,
    ...RECORD,
  ],
};

export const scheduleTable = ({ altitudesKm }: Parameters): TableOf<ScheduleRow> => ({
  name: "Schedule",
  frozenColumns: 1,
  columns: [
    NETWORK,
    ...CASE_OF_LIMITS,
    column("Bandwidth\n(MHz)", ({ bandwidthMhz }) => bandwidthMhz),
    ...altitudesKm.map((km, j) =>
      column<ScheduleRow>(
        `Highest\nat ${km} km\ndB(W/Hz)`,
        ({ allowedDbwHz }) => allowedDbwHz[j],
        "threeDecimals",
      ),
    ),
    ...BEAMS_AND_GROUPS,
    ...RECORD,
    column("Peak gain\n(dBi)", ({ at }) => at.peakGainDbi),
    ...altitudesKm.map((km, j) =>
      column<ScheduleRow>(
        `Carrier e.i.r.p.\nat ${Math.round(feetOf(km))} ft, ${km} km\n(dBW)`,
        ({ at, allowedDbwHz, bandwidthMhz }) =>
          roundedDownDb(
            (allowedDbwHz[j] ?? NaN) + at.peakGainDbi + 10 * Math.log10(bandwidthMhz * 1e6),
          ),
        "threeDecimals",
      ),
    ),
  ],
});

export const LIMITS: TableOf<LimitsRow> = {
  name: "Limits",
  frozenColumns: 1,
  columns: [
    NETWORK,
    ...CASE_OF_LIMITS,
    column("Altitude\n(km)", ({ limit }) => limit.altitude_km),
    column("P_j\n(dBW)", ({ limit }) => Number(limit.pj_dbw.toFixed(3)), "threeDecimals"),
    column("In\n(MHz)", ({ limit }) => limit.ref_bandwidth_mhz),
    column("Binds at\nδ (°)", ({ limit }) => parseFloat(angle(limit.delta_deg))),
    ...BEAMS_AND_GROUPS,
    ...RECORD,
  ],
};

export const DERIVED: TableOf<EmissionRow> = {
  name: "Derived groups",
  frozenColumns: 3,
  columns: [
    NETWORK,
    column("Derived\ngroup", ({ group }) => group.derived_grp_id),
    ...EMISSION,
    column("Split from\ngroup", GROUP.of),
    ...RANGE,
    BEAM,
    BANDWIDTH,
    ...CASE,
    ...RECORD,
  ],
};

export const PROBLEMS: TableOf<Problem & { sat_name?: string }> = {
  name: "Problems",
  frozenColumns: 0,
  columns: [
    verdict("Severity", ({ severity }) => severity),
    column("Network", ({ sat_name }) => sat_name),
    column("What is wrong, and what to do", ({ message }) => message, "prose"),
    column("Source", ({ source }) => source),
    column("Place", ({ location }) => location),
    column("Field", ({ field }) => field),
    column("Code", ({ code }) => code),
    column("Notice", ({ ntc_id }) => ntc_id),
    column("Group", ({ grp_id }) => grp_id),
    column("Emission", ({ seq_no }) => seq_no),
  ],
};
