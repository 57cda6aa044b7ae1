import type { Emission } from "../../../schemas/filing.js";
import { emissionBandwidthMhz, hasLongBandwidth } from "../../itu/designator.js";
import { compareIds, quoted } from "../../support/text.js";
import { type Row, found } from "../fields/row.js";
import { WRONG, type Judge } from "./judge.js";

const PLAUSIBLE_DBW_HZ = { from: -110, to: -20 };

type Rows = [Row, ...Row[]];

/** Rows with the same seq_no are one emission. Where the file has none, it counts up. */
function bySequence(rows: readonly Row[]): [string, Rows][] {
  const countsUp = rows.every((row) => row.cell("seq_no") === undefined);
  const numbered = new Map<string, Rows>();
  const unnumbered: [string, Rows][] = [];
  for (const [i, row] of rows.entries()) {
    const seqNo = countsUp ? String(i + 1) : row.text("seq_no");
    const same = numbered.get(seqNo);
    if (seqNo === "") unnumbered.push([seqNo, [row]]);
    else if (same === undefined) numbered.set(seqNo, [row]);
    else same.push(row);
  }
  return [...numbered].sort((a, b) => compareIds(a[0], b[0])).concat(unnumbered);
}

function checkDensity(
  judge: Judge,
  rows: Rows,
  field: "pwr_ds_min" | "pwr_ds_max",
  dbwHz: number,
): void {
  if (dbwHz >= PLAUSIBLE_DBW_HZ.from && dbwHz <= PLAUSIBLE_DBW_HZ.to) return;
  const row = rows.find((one) => one.has(field)) ?? rows[0];
  const is = `${field} is ${found(row, field)}`;
  if (dbwHz >= 0) {
    const message = `${is}, and no density reaches 0 dB(W/Hz). Restore its minus sign.`;
    judge.report("density-sign", row, field, message);
  } else {
    const message = `${is}, far from the usual -80 to -40 dB(W/Hz). Check the value and its unit.`;
    judge.report("implausible-value", row, field, message);
  }
}

function emissionOf(seq_no: string, rows: Rows, judge: Judge): Emission {
  const [row] = rows;
  if (seq_no === "") judge.missing(row, "seq_no", "Number every emission of the group, or none.");

  const designator = judge.required(rows, "design_emi");
  if (designator !== null && emissionBandwidthMhz(designator) === null) {
    const message =
      `design_emi is ${quoted(designator)}, which does not start with a bandwidth. ` +
      `Write three digits and H, K, M or G for the decimal point, as in 6M00G7W--.`;
    judge.report("invalid-value", row, "design_emi", message);
  } else if (designator !== null && hasLongBandwidth(designator)) {
    const message =
      `design_emi is ${quoted(designator)}, but a bandwidth has three digits, so it is read as ` +
      `${designator.slice(0, 4)}. Round it to three digits.`;
    judge.report("implausible-value", row, "design_emi", message);
  }

  const filedMin = judge.agreed(rows, "pwr_ds_min");
  const min = filedMin === WRONG ? null : (filedMin ?? null);
  const max = judge.required(rows, "pwr_ds_max");
  if (min !== null) checkDensity(judge, rows, "pwr_ds_min", min);
  if (max !== null) checkDensity(judge, rows, "pwr_ds_max", max);
  if (min !== null && max !== null && min > max && min < 0) {
    const message = `pwr_ds_min is ${min}, above the pwr_ds_max of ${max}. Swap or correct them.`;
    judge.report("density-order", row, "pwr_ds_min", message);
  }

  let { fault } = judge;
  if (min === null && filedMin !== WRONG) {
    const message = "pwr_ds_min is empty. That is lawful, but the test needs it: file one.";
    judge.report("no-minimum-density", row, "pwr_ds_min", message);
    fault ??= "no-minimum-density";
  }
  const emission: Emission = {
    seq_no,
    design_emi: designator ?? "",
    pwr_ds_min: min,
    pwr_ds_max: max,
    location: row.location(),
  };
  if (fault !== undefined) emission.fault = fault;
  return emission;
}

/** A fault in one emission bars that emission alone. */
export function validateEmissions(rows: readonly Row[], judge: Judge): Emission[] {
  return bySequence(rows).map(([seqNo, same]) =>
    emissionOf(seqNo, same, judge.part(`emission ${seqNo || "with no number"}`)),
  );
}
