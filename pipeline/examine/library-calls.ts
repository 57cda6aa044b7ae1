import type { Confirmation } from "../../schemas/filing.js";
import type { ParameterOverrides, Parameters } from "../../schemas/parameters.js";
import type { Problem, Remark } from "../../schemas/problem.js";
import type { GroupResult, LimitTable } from "../../schemas/result.js";
import type { Coefficient } from "../../schemas/vocabulary.js";
import { assumedFrequencyGhz } from "../itu/rules.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { checkedConfirmations } from "./confirmations.js";
import { remarkAt } from "./group-stations.js";
import {
  AMONG_THE_PARAMETERS,
  noticeOf,
  queriedAntenna,
  type GroupInput,
  type NoticeInput,
} from "./hand-built.js";
import { examineNotice, type Examination } from "./network.js";
import { resolveParameters } from "./parameters.js";
import { farLobeCheck } from "./limits/far-lobe.js";
import { Table7 } from "./limits/table7.js";
import { parameterWarnings } from "./warnings.js";

// The library's way into the examination: in this thread, and with no I/O.

export interface NetworkOptions {
  readonly parameters?: ParameterOverrides;
  readonly confirmed?: readonly Confirmation[];
  readonly sensitivity?: boolean;
  /** The name for problems to carry, and for `confirmed` to match. */
  readonly source?: string;
}

function refuseStrayOptions(options: object): void {
  refuseStrayKeys(options, "the options", {
    read: ["parameters", "confirmed", "sensitivity", "source", "longitudeDeg"],
    misplaced: AMONG_THE_PARAMETERS,
  });
}

/**
 * Examines one notice.
 * @throws CannotRunError if an option is wrong, or a group has a fault that the loader has not marked.
 */
export function examineNetwork(notice: NoticeInput, options: NetworkOptions = {}): Examination {
  refuseStrayOptions(options);
  const { confirmed = [], sensitivity = false, source = "" } = options;
  const parameters = resolveParameters(options.parameters);
  return examineNotice(noticeOf(notice, parameters), {
    parameters,
    confirmed: checkedConfirmations(confirmed),
    sensitivity,
    source,
  });
}

export interface GroupOptions extends Pick<NetworkOptions, "parameters" | "sensitivity"> {
  /** Whether Note 2 is confirmed apart from the filing. */
  readonly confirmed?: boolean;
  /** The satellite's longitude, for the elevation over the service area. */
  readonly longitudeDeg?: number;
}

/** `confirmed` is true or false, or a list where a program reuses the options of `examineNetwork`. */
function confirmationsOf(confirmed: unknown): Confirmation[] {
  if (Array.isArray(confirmed))
    return checkedConfirmations(confirmed).map(({ grp_id }) => ({ ntc_id: "", grp_id }));
  const isWord = typeof confirmed === "string" && !/^(yes|true|)$/i.test(confirmed);
  if (isWord || (typeof confirmed === "object" && confirmed !== null))
    throw new CannotRunError("Give confirmed as true or false.", invalid("confirmed"));
  return confirmed ? [{ ntc_id: "" }] : [];
}

/** As `examineNetwork`, for one group. `table` is its Table 7, unless a fault bars it. */
export function examineGroup(
  group: GroupInput,
  options: GroupOptions = {},
): GroupResult & { table: LimitTable | null; problems: Problem[] } {
  refuseStrayOptions(options);
  const { groups, tables, problems } = examineNetwork(
    { long_nom: options.longitudeDeg, groups: [group] },
    { ...options, confirmed: confirmationsOf(options.confirmed) },
  );
  const [result] = groups as [GroupResult];
  return { ...result, table: tables[0] ?? null, problems };
}

export interface AntennaQuery extends Partial<Record<Coefficient, number>> {
  readonly gainDbi: number;
  /** A code, a library name, a typed name, or the name of a gain table in the parameters. */
  readonly pattern: string;
  /** By default the parameter frequencyGhz, or else the tighter edge of the band. */
  readonly frequencyGhz?: number;
}

export interface Limits extends LimitTable {
  /** The library pattern or the gain table that was applied. */
  examined_as: string;
  /** The warnings and infos on the antenna or the parameters. */
  remarks: Remark[];
}

/** The parameters with the query's frequency laid over them, and the frequency to work at. */
export function settingsOf(
  { frequencyGhz }: AntennaQuery,
  overrides: ParameterOverrides | undefined,
): { parameters: Parameters; frequencyGhz: number } {
  const own = frequencyGhz === undefined ? {} : { frequencyGhz };
  const parameters = resolveParameters(own, resolveParameters(overrides));
  return {
    parameters,
    frequencyGhz: parameters.frequencyGhz ?? assumedFrequencyGhz(parameters.rules),
  };
}

/**
 * Table 7 for one antenna.
 * @throws CannotRunError if the antenna, the frequency or a parameter is wrong.
 */
export function limits(query: AntennaQuery, overrides?: ParameterOverrides): Limits {
  const filed = queriedAntenna(query, "the antenna", ["frequencyGhz"]);
  const { parameters, frequencyGhz } = settingsOf(query, overrides);
  const table7 = new Table7(parameters);
  const antenna = table7.antenna(filed);
  if (!("curve" in antenna)) throw new CannotRunError(`No Table 7: ${antenna.message}`, antenna);
  const { table } = table7.limits(frequencyGhz, [antenna]);
  const farLobe = farLobeCheck(antenna, parameters)(frequencyGhz);
  const warnings = antenna.warnings.concat(farLobe ?? []).map((one) => remarkAt("", one));
  const remarks = [...warnings, ...parameterWarnings(parameters, antenna.name)];
  return { ...table, examined_as: antenna.name, remarks };
}
