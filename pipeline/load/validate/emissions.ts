import type { Emission, Group, Station } from "../../../schemas/filing.js";
import { emissionBandwidthMhz, hasLongBandwidth } from "../../itu/designator.js";
import { compareIds, quoted } from "../../support/text.js";
import type { Row } from "../fields/row.js";
import { GroupDensities } from "./densities.js";
import type { Checker } from "./checker.js";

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

function emissionOf(
  seq_no: string,
  rows: Rows,
  densities: GroupDensities,
  checker: Checker,
): Emission {
  const [row] = rows;
  if (seq_no === "") checker.missing(row, "seq_no", "Number every emission of the group, or none.");

  const designator = checker.required(rows, "design_emi");
  if (designator !== null && emissionBandwidthMhz(designator) === null) {
    const message =
      `design_emi is ${quoted(designator)}, which does not start with a bandwidth. ` +
      `Write three digits and H, K, M or G for the decimal point, as in 6M00G7W--.`;
    checker.report("invalid-value", row, "design_emi", message);
  } else if (designator !== null && hasLongBandwidth(designator)) {
    const message =
      `design_emi is ${quoted(designator)}, but a bandwidth has three digits, so it is read as ` +
      `${designator.slice(0, 4)}. Round it to three digits.`;
    checker.report("implausible-value", row, "design_emi", message);
  }

  return {
    seq_no,
    design_emi: designator ?? "",
    ...densities.of(rows, checker),
    location: row.location(),
  };
}

/** A fault in one emission bars that emission alone. */
export function validateEmissions(
  rows: readonly Row[],
  aircraft: readonly Station[],
  checker: Checker,
): Pick<Group, "emissions" | "eirp_gain_dbi"> {
  const densities = new GroupDensities(aircraft);
  const emissions = bySequence(rows).map(([seqNo, same]) =>
    emissionOf(seqNo, same, densities, checker.part({ seq_no: seqNo })),
  );
  densities.report(checker);
  const { eirpGainDbi } = densities;
  return { emissions, ...(eirpGainDbi !== undefined && { eirp_gain_dbi: eirpGainDbi }) };
}
