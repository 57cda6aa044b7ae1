import { remark, type Remark } from "../../../schemas/problem.js";
import type { OutOfScopeReason } from "../../../schemas/vocabulary.js";
import { isWiderThan } from "../../itu/designator.js";
import { AIRCRAFT_CLASS, examinedFrequencyGhz } from "../../itu/s2158-band.js";
import type { Field } from "../fields/fields.js";
import type { Row } from "../fields/row.js";
import type { DraftGroup, DraftStation } from "./draft.js";

// A group is left out only on a value that is sound. One that is missing, unreadable or disputed
// leaves the group in, where validation then names it.

/** No aircraft transmits to a satellite outside these, so the number is in another unit. */
export const PLAUSIBLE_MHZ = { from: 100, to: 1e6 } as const;

/** Whether the rows state this field, and every one that does gives it this value. */
export function allSay(rows: readonly Row[], field: Field, value: string): boolean {
  let isStated = false;
  for (const row of rows) {
    if (!row.has(field)) continue;
    if (row.read(field) !== value) return false;
    isStated = true;
  }
  return isStated;
}

export const isAircraftClass = (row: Row): boolean => row.text("stn_cls").includes(AIRCRAFT_CLASS);

/** Whether a row gives a sound class, and one other than UO. */
export const isOtherClass = (row: Row): boolean =>
  row.text("stn_cls") !== "" && !isAircraftClass(row);

const isOtherStation = ({ classRows }: DraftStation): boolean =>
  classRows.length > 0 && classRows.every(isOtherClass);

function isOutsideBand({ rows, assignments }: DraftGroup): boolean {
  const assignedMhz: number[] = [];
  for (const row of assignments) {
    const mhz = row.read("freq_mhz");
    if (typeof mhz !== "number" || mhz < PLAUSIBLE_MHZ.from || mhz > PLAUSIBLE_MHZ.to) return false;
    assignedMhz.push(mhz);
  }
  const stated = rows.filter((row) => row.has("bdwdth"));
  return (
    assignedMhz.length > 0 &&
    (stated.length === 0 ? [null] : stated.map((row) => row.read("bdwdth"))).every(
      (khz) =>
        (khz === null || typeof khz === "number") &&
        examinedFrequencyGhz(assignedMhz, khz) === null,
    )
  );
}

/** Why a group of a geostationary notice is out of scope, if it is. */
export function outOfScopeReason(group: DraftGroup): OutOfScopeReason | undefined {
  if (group.id === "" || group.isIncomplete) return undefined;
  if (allSay(group.rows, "emi_rcp", "E")) return "downlink";
  if (group.stations.length > 0 && group.stations.every(isOtherStation)) return "no-uo-station";
  return isOutsideBand(group) ? "outside-band" : undefined;
}

export function hasAircraft({ stations }: DraftGroup): boolean {
  return stations.some(({ classRows }) =>
    classRows.some((row) => row.cell("stn_cls") === undefined || isAircraftClass(row)),
  );
}

/** Warns of a group that misses the band only with a `bdwdth` too narrow for its own emissions. */
export function bandwidthDoubt({ id, rows, assignments, emissions }: DraftGroup): Remark[] {
  const row = rows.find((one) => one.has("bdwdth"));
  const khz = row?.read("bdwdth");
  if (row === undefined || typeof khz !== "number") return [];
  const assignedMhz = assignments.map((one) => Number(one.read("freq_mhz")));
  const isTooNarrow = emissions.some((one) => isWiderThan(one.text("design_emi"), khz));
  if (!isTooNarrow || examinedFrequencyGhz(assignedMhz, 1000 * khz) === null) return [];
  const message = `Group ${id}: bdwdth is ${khz} kHz, narrower than its emissions. It is outside the band as filed, and inside if MHz was meant.`;
  return [remark("implausible-value", message, row.location("bdwdth"), "bdwdth")];
}
