import type { RegisterRecord } from "../../schemas/register.js";
import type { RunReport } from "../../schemas/reports.js";
import { differingKeys } from "../examine/parameters.js";
import { groupName, inPlace } from "./compare.js";
import { State } from "./history.js";
import { familiesOf } from "./modifications.js";
import { isConfirmedIn, type Baseline } from "./since-last-run.js";

/**
 * The baseline of an earlier version of aesim as this version would have written it, so that the
 * upgrade alone raises no alarm. Where that cannot be known, the stored groups stand.
 * @param unchanged This run's records from the files that the last run also read.
 * @param areAllLeft Whether those are all the files that the last run read.
 */
export function upgradedBaseline(
  stored: Baseline,
  run: Baseline,
  unchanged: readonly RegisterRecord[],
  areAllLeft: boolean,
): { last: Baseline } & Pick<RunReport, "corrected"> {
  if (differingKeys(run.parameters, stored.parameters).length > 0) return { last: stored };
  const replayed = familiesOf(unchanged).flatMap((family) => new State(family).current);
  const [then, today] = [stored.current, replayed].map(
    (groups) => new Map(groups.map((one) => [inPlace(one), one])),
  );
  // A file that was edited or removed may have superseded any group, so a replay needs them all.
  const current = (areAllLeft ? replayed : stored.current).map((one) => {
    const [old = one, now = one] = [then, today].map((groups) => groups?.get(inPlace(one)));
    const isAlike =
      isConfirmedIn(stored, one) === isConfirmedIn(run, one) &&
      [undefined, now.record.inputKey].includes(old.record.inputKey);
    return isAlike ? { ...one, record: now.record, group: now.group } : old;
  });
  const corrected = current.flatMap((one) => {
    const [was = null, { finding }] = [then?.get(inPlace(one))?.group.finding, one.group];
    return was === finding ? [] : { ...groupName(one), previous_finding: was, finding };
  });
  return { last: { ...stored, current }, corrected };
}
