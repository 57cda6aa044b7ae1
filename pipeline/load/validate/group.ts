import type { Group, ServiceArea } from "../../../schemas/filing.js";
import type { Scope } from "../../../schemas/parameters.js";
import type { ProblemCode, Remark } from "../../../schemas/problem.js";
import { AREA_FIELDS } from "../../../schemas/vocabulary.js";
import { isWiderThan } from "../../itu/designator.js";
import { hasExaminedClass } from "../../itu/rules.js";
import type { Field } from "../fields/fields.js";
import { found, type Row } from "../fields/row.js";
import { BadValue, spreadsheetAdvice } from "../fields/values.js";
import { isSpreadsheetError } from "../formats/cells.js";
import type { DraftGroup } from "../layouts/draft.js";
import { PLAUSIBLE_MHZ, soleText } from "../layouts/scope.js";
import { validateEmissions } from "./emissions.js";
import { Checker, WRONG } from "./checker.js";
import { validateStations } from "./stations.js";

function frequenciesOf({ assignments }: DraftGroup, checker: Checker): number[] {
  if (!assignments.some((row) => row.has("freq_mhz"))) return [];
  const frequenciesMhz: number[] = [];
  for (const row of assignments) {
    const mhz = checker.required([row], "freq_mhz");
    if (mhz === null || frequenciesMhz.includes(mhz)) continue;
    if (mhz < PLAUSIBLE_MHZ.from || mhz > PLAUSIBLE_MHZ.to) {
      const message =
        `freq_mhz is ${found(row, "freq_mhz")}, or ${mhz} MHz, which looks like ` +
        `${mhz < PLAUSIBLE_MHZ.from ? "GHz" : "kHz or Hz"} taken for MHz. Write 29.5 GHz as 29500, ` +
        `or give the true unit in the header, as in "Frequency (GHz)".`;
      checker.report("frequency-unit", row, "freq_mhz", message);
    }
    frequenciesMhz.push(mhz);
  }
  return frequenciesMhz.sort((a, b) => a - b);
}

/** Each bound from the group's own rows, or else from those of its notice. */
function areaOf(
  own: readonly Row[],
  inherited: readonly Row[],
  checker: Checker,
): ServiceArea | null {
  const area: Partial<ServiceArea> = {};
  let stating: Row | undefined;
  for (const field of AREA_FIELDS) {
    const rows = own.some((row) => row.has(field)) ? own : inherited;
    const bound = checker.agreed(rows, field);
    if (bound === WRONG) return null;
    if (typeof bound !== "number") continue;
    area[field] = bound;
    stating ??= rows.find((row) => row.has(field));
  }
  if (stating === undefined) return null;

  const absent = AREA_FIELDS.find((field) => area[field] === undefined);
  if (absent !== undefined) {
    checker.missing(stating, absent, "Give all four bounds of the service area, or none.");
    return null;
  }
  const whole = area as ServiceArea;
  if (whole.srv_lat_min <= whole.srv_lat_max) return whole;
  const message = `srv_lat_min is ${whole.srv_lat_min}, above the srv_lat_max of ${whole.srv_lat_max}. Swap them.`;
  checker.report("invalid-value", stating, "srv_lat_min", message);
  return null;
}

/** The lowest minimum elevation that the rows give. A wrong one matters only where it is used. */
function elevationOf(
  rows: readonly Row[],
  checker: Checker,
  scope: Scope,
): number | typeof WRONG | null {
  const field = "aesim_elev_min";
  let lowestDeg: number | null = null;
  for (const row of rows) {
    const reading = row.read(field);
    if (typeof reading === "number") lowestDeg = Math.min(lowestDeg ?? reading, reading);
    if (!(reading instanceof BadValue)) continue;
    if (scope.elevation === "filed") return checker.wrong(row, field, reading);
    const advice = `${reading.advice}. It is used only with elevation=filed`;
    return checker.wrong(row, field, new BadValue(advice, "implausible-value"));
  }
  return lowestDeg;
}

/** Ids are text and stay as they are, but one that a spreadsheet has rewritten is reported. */
export function checkId(id: string, row: Row, field: Field, checker: Checker): void {
  if (isSpreadsheetError(id)) {
    checker.report("invalid-value", row, field, `${field} is "${id}": ${spreadsheetAdvice(id)}.`);
  } else if (/^\d+\.0+$|^\d([.,]\d+)?E\+\d+$/i.test(id)) {
    const message = `${field} is "${id}", as if an id had been taken for a number. Format the column as text.`;
    checker.report("implausible-value", row, field, message);
  }
}

function checkAction(rows: DraftGroup["rows"], checker: Checker): void {
  if (checker.optional(rows, "act_code") !== "W") return;
  const message =
    "act_code is W, which withdraws only a whole notice, so the group is examined. " +
    "To end the group, write S. To withdraw the notice, give the notice W: in a flat table, on every row.";
  const row = rows.find((one) => one.has("act_code")) ?? rows[0];
  checker.report("implausible-value", row, "act_code", message);
}

function checkBandwidth(group: Group, row: Row, checker: Checker): void {
  const { bdwdth } = group;
  if (bdwdth === null) return;
  const wider = group.emissions.find(({ design_emi }) => isWiderThan(design_emi, bdwdth));
  if (wider === undefined) return;
  const message = `bdwdth is ${bdwdth} kHz, narrower than emission ${wider.seq_no} (${wider.design_emi}). Check that it is not in MHz.`;
  checker.report("implausible-value", row, "bdwdth", message);
}

/** Validates a group that is, or may be, in scope. Its problems are added to `remarks`. */
export function validateGroup(
  draft: DraftGroup,
  notice: {
    ntc_id: string;
    ownRows: readonly Row[];
    fault: ProblemCode | undefined;
    remarks: Remark[];
  },
  scope: Scope,
): Group {
  const { id, rows } = draft;
  const [row] = rows;
  const checker = new Checker({ ntc_id: notice.ntc_id, grp_id: id }, notice.remarks);
  // No step of the test reads these fields, so a wrong one is an error that bars nothing.
  // Rows that disagree are another matter: they may not be one group at all.
  const untested = checker.part();

  for (const one of draft.remarks) checker.add(one);
  if (id === "") checker.missing(row, "grp_id", "Give every group an id.");
  checkId(id, row, "grp_id", checker);
  checker.required(rows, "emi_rcp", "R");
  checkAction(rows, checker);
  if (draft.stations.length === 0)
    checker.missing(row, "gain", "The group has no earth station: add one.");

  const own = {
    grp_id: id,
    beam_name: untested.optional(rows, "beam_name") ?? "",
    bdwdth: checker.optional(rows, "bdwdth"),
    freq_mhz: frequenciesOf(draft, checker),
    single_emission: untested.optional(rows, "single_emission"),
    service_area: areaOf(rows, draft.areaRows ?? notice.ownRows, untested),
    stations: validateStations(draft.stations, checker, scope),
  };
  const aircraft = own.stations.filter(({ stn_cls }) => hasExaminedClass(stn_cls, scope));
  const emissions = validateEmissions(draft.emissions, aircraft, checker);
  const group: Group = { ...own, ...emissions, location: row.location() };
  const elevationDeg =
    elevationOf(draft.elevationRows?.concat(rows) ?? rows, checker, scope) ??
    elevationOf(notice.ownRows, checker, scope);
  if (typeof elevationDeg === "number") group.aesim_elev_min = elevationDeg;
  const recorded = soleText(rows, "fdg_reg");
  if (recorded !== undefined) group.fdg_reg = recorded;
  const target = untested.optional(rows, "tgt_grp_id");
  if (target !== null) {
    checkId(target, row, "tgt_grp_id", untested);
    group.tgt_grp_id = target;
  }
  checkBandwidth(group, row, checker);
  if (group.emissions.length === 0) {
    const message = "it has no emission to examine. Add its emissions.";
    checker.report("no-emission", row, "design_emi", message);
  }

  const fault = notice.fault ?? checker.fault ?? untested.conflict;
  if (fault !== undefined) group.fault = fault;
  return group;
}
