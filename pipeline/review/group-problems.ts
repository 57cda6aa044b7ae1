import { problemIn, remark, type Problem, type Remark } from "../../schemas/problem.js";
import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import { farLobesIn } from "../examine/far-lobes.js";
import { examinedAntennas } from "../examine/group-stations.js";
import type { AntennaRemark } from "../examine/limits/antenna.js";
import { Table7ByElevation } from "../examine/limits/table7.js";
import { elevationWarnings } from "../examine/warnings.js";

/**
 * The problems that bear on one group. A result tells a doubt on an antenna or an elevation once,
 * under one of the groups that share it, so those are worked out again for this one.
 */
export function problemsOfGroup(result: NetworkResult, group: GroupResult): Problem[] {
  const { source, parameters } = result;
  const subject = `Group ${group.grp_id}`;
  const named = result.problems.filter(({ message }) =>
    ["Notice ", `${subject}:`, `${subject},`, `${subject} `].some((one) => message.startsWith(one)),
  );
  if (group.table_id === null) return named;

  const antennas = examinedAntennas(group, new Table7ByElevation(parameters).of(group));
  const doubts = new Set([...antennas.values()].flatMap(({ warning }) => warning ?? []));
  const ofGroup = ({ code, message, field }: AntennaRemark): Remark =>
    remark(code, `${subject}: ${message}`, "", field);
  const lobe = farLobesIn(result)(group);
  // A group may have several doubts of one code on its antennas, but only one of each of these.
  const single = [
    ...(lobe ? [ofGroup(lobe)] : []),
    ...elevationWarnings([group], [group], parameters),
  ];
  const unnamed = [
    ...[...doubts]
      .map(ofGroup)
      .filter(({ message }) => !named.some((one) => one.message === message)),
    ...single.filter(({ code }) => !named.some((one) => one.code === code)),
  ];
  return [...named, ...unnamed.map((one) => problemIn(source, one))];
}
