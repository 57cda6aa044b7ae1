import type { ScheduleSet } from "../../schemas/schedule.js";
import { groupSchedules } from "../examine/group-schedule.js";
import { differingKeys } from "../examine/parameters.js";
import type { ScheduleGrid } from "../examine/schedule.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { listed } from "../support/text.js";
import { derivedGroupOf } from "../write/derived.js";
import { inWords } from "../write/result-words.js";
import type { RecordChoice } from "./choice.js";
import { explain } from "./explain.js";

export interface GroupScheduleChoice extends RecordChoice, ScheduleGrid {
  /** A filed group's id, or that of the group derived from it. */
  readonly group: string;
}

/**
 * The schedules of a group in a result folder, under that run's parameters.
 * @throws CannotRunError as `explain` and `schedule` do, and if a fault leaves the group no Table 7.
 */
export async function scheduleGroup(
  folderPath: string,
  choice: GroupScheduleChoice,
): Promise<ScheduleSet> {
  refuseStrayKeys(choice, "the choice", {
    read: ["group", "source", "notice", "origin", "elevationDeg", "altitudeKm"],
  });
  const { elevationDeg, altitudeKm, ...record } = choice;
  const { network, status, group, parameters, warnings } = await explain(folderPath, record);
  const derived = group.grp_id === choice.group ? undefined : derivedGroupOf(group);
  const asked = { ...group, emissions: [...(derived ?? group).emissions] };
  const { schedules, remarks } = groupSchedules(asked, parameters, { elevationDeg, altitudeKm });
  const states = [status, group.finding].filter((one) => !["current", "favourable"].includes(one));
  return {
    subject: `group ${choice.group} of ${network.sat_name}${states.length === 0 ? "" : `, which is ${inWords(listed(states))}`}`,
    parameters,
    non_default_parameters: differingKeys(parameters),
    schedules,
    // The table rests on the filing as the finding does.
    remarks: [...warnings.flatMap(({ problems }) => problems), ...remarks],
  };
}
