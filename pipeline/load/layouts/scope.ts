import type { Scope } from "../../../schemas/parameters.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import type { OutOfScopeReason } from "../../../schemas/vocabulary.js";
import { isWiderThan } from "../../itu/designator.js";
import { examinedFrequencyGhz, hasExaminedClass } from "../../itu/rules.js";
import type { Field } from "../fields/fields.js";
import type { Row } from "../fields/row.js";
import type { DraftGroup, DraftNotice, DraftStation } from "./draft.js";

// A group is left out only on a value that is sound. One that is missing, unreadable or disputed
// leaves the group in, where validation then names it.

/** No aircraft transmits to a satellite outside these, so the number is in another unit. */
export const PLAUSIBLE_MHZ = { from: 100, to: 1e6 } as const;

/** The value that every row which states this field gives it, if there is one such. */
export function soleText(rows: readonly Row[], field: Field): string | undefined {
  let sole: string | undefined;
  for (const row of rows) {
    const reading = row.read(field);
    if (reading === null || reading === undefined) continue;
    if (typeof reading !== "string" || reading !== (sole ?? reading)) return undefined;
    sole = reading;
  }
  return sole;
}

export const isSuppressed = (rows: readonly Row[]): boolean => soleText(rows, "act_code") === "S";

/** Whether a row gives one of the classes that are examined. */
export const isAircraftClass = (row: Row, scope: Scope): boolean =>
  hasExaminedClass(row.text("stn_cls").split(" "), scope);

/** Whether a row gives a sound class, and none that is examined. */
export const isOtherClass = (row: Row, scope: Scope): boolean =>
  row.text("stn_cls") !== "" && !isAircraftClass(row, scope);

export const isOtherStation = (station: DraftStation, scope: Scope): boolean =>
  station.isSuppressed === true ||
  (station.classRows.length > 0 && station.classRows.every((row) => isOtherClass(row, scope)));

function isOutsideBand({ rows, assignments }: DraftGroup, scope: Scope): boolean {
  const assignedMhz: number[] = [];
  for (const row of assignments) {
    const mhz = row.read("freq_mhz");
    if (typeof mhz !== "number" || mhz < PLAUSIBLE_MHZ.from || mhz > PLAUSIBLE_MHZ.to) return false;
    assignedMhz.push(mhz);
  }
  if (assignedMhz.length === 0) return false;
  const misses = (khz: unknown): boolean =>
    (khz === null || typeof khz === "number") &&
    examinedFrequencyGhz(assignedMhz, khz, scope) === null;
  return rows.some((row) => row.has("bdwdth"))
    ? rows.every((row) => !row.has("bdwdth") || misses(row.read("bdwdth")))
    : misses(null);
}

export const isFlaggedWithdrawn = (rows: readonly Row[]): boolean =>
  ["W", "Z"].includes(soleText(rows, "f_int_ext") ?? "");

export const isWithdrawn = ({ rows, ownRows }: DraftNotice): boolean =>
  soleText(ownRows, "act_code") === "W" || isFlaggedWithdrawn(rows);

/** Why no group of a notice is in scope, if that is so. */
export function noticeReason(notice: DraftNotice, { orbit }: Scope): OutOfScopeReason | undefined {
  const { rows, ownRows } = notice;
  if (isSuppressed(ownRows)) return "suppressed";
  if (isWithdrawn(notice)) return "withdrawn";

  const type = soleText(rows, "ntc_type");
  if (type === "S") return "earth-station-notice";
  if (orbit === "geostationary") return type === "N" ? "non-geostationary" : undefined;
  const isUnstated =
    notice.remarks.length === 0 && rows.every((row) => row.cell("ntc_type") === undefined);
  return orbit === "non-geostationary" && (type === "G" || isUnstated)
    ? "geostationary"
    : undefined;
}

export const isNotLive = (reason: OutOfScopeReason | undefined): boolean =>
  reason === "suppressed" || reason === "withdrawn";

/** Why a live group of a notice in scope is out of scope, if it is. */
export function groupReason(group: DraftGroup, scope: Scope): OutOfScopeReason | undefined {
  if (group.id === "" || group.isIncomplete) return undefined;
  if (soleText(group.rows, "emi_rcp") === "E") return "downlink";
  if (group.stations.length > 0 && group.stations.every((one) => isOtherStation(one, scope)))
    return "no-uo-station";
  return isOutsideBand(group, scope) ? "outside-band" : undefined;
}

export function hasAircraft({ stations }: DraftGroup, scope: Scope): boolean {
  return stations.some(
    ({ classRows, isSuppressed }) =>
      isSuppressed !== true &&
      classRows.some((row) => row.cell("stn_cls") === undefined || isAircraftClass(row, scope)),
  );
}

/** Warns of a group that misses the band only with a `bdwdth` too narrow for its own emissions. */
export function bandwidthWarnings(group: DraftGroup, scope: Scope): Remark[] {
  const { rows, assignments, emissions } = group;
  const row = rows.find((one) => one.has("bdwdth"));
  const khz = row?.read("bdwdth");
  if (row === undefined || typeof khz !== "number") return [];
  const assignedMhz = assignments.map((one) => Number(one.read("freq_mhz")));
  const isTooNarrow = emissions.some((one) => isWiderThan(one.text("design_emi"), khz));
  if (!isTooNarrow || examinedFrequencyGhz(assignedMhz, 1000 * khz, scope) === null) return [];
  const message = `bdwdth is ${khz} kHz, narrower than its emissions. It is outside the band as filed, and inside if MHz was meant.`;
  return [remark("implausible-value", message, row.location("bdwdth"), "bdwdth")];
}
