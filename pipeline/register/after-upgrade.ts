import type { RegisterRecord } from "../../schemas/register.js";
import type { ChangedGroup } from "../../schemas/reports.js";
import type { StoredRun } from "../../schemas/run.js";
import { differingKeys } from "../examine/parameters.js";
import { inPlace } from "./compare.js";
import { State } from "./history.js";
import { familiesOf } from "./modifications.js";
import { baselineOf, isConfirmedIn, sinceLastRun, type Baseline } from "./since-last-run.js";

type Inputs = Readonly<StoredRun["inputs"]>;

const fileKey = ({ file, sha256 }: Inputs[number]): string => `${file}\0${sha256}`;
const byPlace = (groups: Baseline["current"]): Map<string, Baseline["current"][number]> =>
  new Map(groups.map((one) => [inPlace(one), one]));

/**
 * The baseline to compare `run` with. After an upgrade, it is what this version finds in the files
 * that the last run read, so that the upgrade alone raises no alarm. A group whose file or letter
 * has changed too keeps its stored finding, so that such a change is still reported.
 */
export function afterUpgrade(
  stored: Baseline | null,
  lastInputs: Inputs,
  run: StoredRun,
  records: readonly RegisterRecord[],
  inputsBySource: ReadonlyMap<string, Inputs>,
): Baseline | null {
  if (stored === null || stored.version === run.product_version) return stored;
  const now = baselineOf({ ...run, inputs: [...lastInputs] }, []);
  // The keys differ under another encoding, and if `lastInputs` are of a run that never reported.
  if (now.inputsKey !== stored.inputsKey || differingKeys(now.parameters, stored.parameters).length)
    return stored;
  const known = new Set(lastInputs.map(fileKey));
  const same = [...inputsBySource].filter(([, files]) =>
    files.every((one) => known.has(fileKey(one))),
  );
  const sources = new Set(same.map(([source]) => source));
  const unchanged = records.filter(({ source }) => sources.has(source));
  const replayed = familiesOf(unchanged).flatMap((family) => new State(family).current);
  const [then, today] = [byPlace(stored.current), byPlace(replayed)];
  // A file that was edited or removed may have superseded any group, so a replay needs them all.
  const isWhole = new Set(same.flatMap(([, files]) => files.map(fileKey))).size === known.size;
  const current = (isWhole ? replayed : stored.current).map((one) => {
    const [old = one, fresh = one] = [then.get(inPlace(one)), today.get(inPlace(one))];
    const isAlike =
      isConfirmedIn(stored, one) === isConfirmedIn(now, one) &&
      [undefined, fresh.record.inputKey].includes(old.record.inputKey);
    return isAlike ? { ...one, record: fresh.record, group: fresh.group } : old;
  });
  const { groupChanges } = sinceLastRun(stored, { ...stored, version: now.version, current });
  const corrected = groupChanges.map((one): ChangedGroup => ({ ...one, cause: ["version"] }));
  return { ...stored, current, corrected: [...(stored.corrected ?? []), ...corrected] };
}
