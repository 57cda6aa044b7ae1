import type { Station } from "../../../schemas/filing.js";
import type { Scope } from "../../../schemas/parameters.js";
import { COEFFICIENTS } from "../../../schemas/vocabulary.js";
import { patternNamed } from "../../itu/pattern-names.js";
import { hasExaminedClass } from "../../itu/rules.js";
import { quoted } from "../../support/text.js";
import type { Row } from "../fields/row.js";
import type { DraftStation } from "../layouts/draft.js";
import { WRONG, type Checker } from "./checker.js";

/** Aircraft antennas are about 5 to 100 cm across, which gives these gains in this band. */
const PLAUSIBLE = { bandMhz: [27_500, 29_500], dbi: [20, 55], usualDbi: [30, 45] } as const;

/** How much less and more gain other bands give: it goes with the square of the frequency. */
function shiftsDb(bandsMhz: Scope["bandsMhz"]): [low: number, high: number] {
  let [fromMhz, toMhz] = [Infinity, 0];
  for (const band of bandsMhz)
    [fromMhz, toMhz] = [Math.min(fromMhz, band[0]), Math.max(toMhz, band[1])];
  const db = (ratio: number): number => Math.round(20 * Math.log10(ratio));
  return [db(fromMhz / PLAUSIBLE.bandMhz[0]), db(toMhz / PLAUSIBLE.bandMhz[1])];
}

function checkGain(gain: number, row: Row, checker: Checker, { bandsMhz }: Scope): void {
  const { dbi, usualDbi } = PLAUSIBLE;
  const [lowDb, highDb] = shiftsDb(bandsMhz);
  if (gain >= dbi[0] + lowDb && gain <= dbi[1] + highDb) return;
  const message = `gain is ${gain} dBi, where aircraft antennas have about ${usualDbi[0] + lowDb} to ${usualDbi[1] + highDb}. Check it.`;
  checker.report("implausible-value", row, "gain", message);
}

function classesOf({ row, classRows }: DraftStation, checker: Checker, scope: Scope): string[] {
  if (classRows.length === 0)
    checker.missing(row, "stn_cls", "Add the station's class to the table e_srvcls.");
  const listed = classRows.map((one) => checker.required([one], "stn_cls", scope.classes[0]) ?? "");
  return [...new Set(listed.join(" ").split(" "))].filter((one) => one !== "").sort();
}

/** The database has a pattern called 52, whose id is 547. The id 52 is another pattern. */
function checkNameIsNoId(name: string, { row, patternRows }: DraftStation, checker: Checker): void {
  if (!/^\d+$/.test(name) || patternNamed(name) === undefined) return;
  const id = checker.optional(patternRows, "pattern_id");
  if (id === null || id === name) return;
  const message = `the antenna pattern ${quoted(name)}, with the pattern_id ${id}, is unknown. Give it another name, and a gain table under that.`;
  checker.report("unknown-pattern", patternRows[0] ?? row, "pattern", message);
}

function stationOf(draft: DraftStation, groupChecker: Checker, scope: Scope): Station {
  const { row, patternRows } = draft;
  const own = [row];
  const stn_cls = classesOf(draft, groupChecker, scope);
  const isAircraft = hasExaminedClass(stn_cls, scope);
  // The examination does not read the antenna of any other station, so a fault there bars nothing.
  const checker = isAircraft ? groupChecker : groupChecker.part();

  const gain = isAircraft ? checker.required(own, "gain") : checker.optional(own, "gain");
  if (isAircraft && gain !== null) checkGain(gain, row, checker, scope);

  const aplName = checker.optional(patternRows, "apl_name");
  const name = checker.agreed(patternRows, "pattern");
  const pattern =
    name === WRONG ? "" : (name ?? aplName ?? checker.optional(patternRows, "pattern_id") ?? "");
  if (isAircraft && aplName === null) checkNameIsNoId(pattern, draft, checker);
  const stn_name = groupChecker.part().optional(own, "stn_name") ?? "";
  if (checker.fault === undefined) checker.optional(own, "act_code");
  // Attachments are numbered from 1.
  const attachment = checker.optional(own, "attch_e")?.replace(/^0$/, "") ?? "";
  // The examination looks for a gain table under its name, and reports a diagram that has none.
  const hasNoLead = pattern === "" && stn_name === "" && attachment === "";
  if (isAircraft && draft.fault !== undefined) {
    checker.add(draft.fault);
  } else if (isAircraft && hasNoLead && name !== WRONG) {
    const advice = "Name the antenna pattern, such as REC-580-6.";
    checker.missing(patternRows[0] ?? row, "pattern", advice);
  }

  const station: Station = { stn_name, stn_cls, gain, pattern, location: row.location() };
  if (aplName !== null) station.apl_name = aplName;
  for (const coefficient of COEFFICIENTS) {
    const value = checker.optional(patternRows, coefficient);
    if (value !== null) station[coefficient] = value;
  }
  if (attachment !== "") station.attch_e = attachment;
  return station;
}

/** A fault in an aircraft's antenna, or in any station's class, bars the whole group. */
export function validateStations(
  drafts: readonly DraftStation[],
  checker: Checker,
  scope: Scope,
): Station[] {
  return drafts
    .filter(({ isMissing, isSuppressed }) => !isMissing && !isSuppressed)
    .map((draft) => stationOf(draft, checker, scope));
}
