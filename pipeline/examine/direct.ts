import type { Confirmation, Emission, Group, Notice } from "../../schemas/filing.js";
import type { ParameterOverrides } from "../../schemas/parameters.js";
import type { Problem } from "../../schemas/problem.js";
import type { GroupResult, LimitTable } from "../../schemas/result.js";
import { COEFFICIENTS, type Coefficient } from "../../schemas/vocabulary.js";
import { AIRCRAFT_CLASS, BAND_MHZ, examinedFrequencyGhz } from "../itu/s2158-band.js";
import { CannotRunError } from "../support/errors.js";
import { examineNotice, type Examination } from "./network.js";
import { resolveParameters } from "./parameters.js";
import { Table7 } from "./table7.js";

// The library's way into the examination. What comes in here may have been built by a program and
// not by the loader, so what the loader would have refused is refused again.

export interface NetworkOptions {
  readonly parameters?: ParameterOverrides;
  readonly confirmed?: readonly Confirmation[];
  readonly sensitivity?: boolean;
  /** The name for problems to carry, and for `confirmed` to match. */
  readonly source?: string;
}

const isNumber = (value: unknown): value is number => Number.isFinite(value);
const isGain = (dbi: unknown): boolean => isNumber(dbi) && dbi > 0 && dbi <= 100;
const hasSoundCoefficients = (antenna: Partial<Record<Coefficient, number>>): boolean =>
  COEFFICIENTS.every((name) => isNumber(antenna[name] ?? 0));

function hasSoundDensities({ fault, pwr_ds_min: min, pwr_ds_max: max }: Emission): boolean {
  return fault !== undefined || (isNumber(min) && isNumber(max) && min <= max && max < 0);
}

function checkGroup(group: Group): void {
  if (group.fault !== undefined) return;
  const aircraft = group.stations.filter(({ stn_cls }) => stn_cls.includes(AIRCRAFT_CLASS));
  const isInBand =
    group.freq_mhz.length === 0 || examinedFrequencyGhz(group.freq_mhz, group.bdwdth) !== null;
  const needs = [
    aircraft.length === 0 && "a station of class UO",
    !aircraft.every((one) => isGain(one.gain) && hasSoundCoefficients(one)) &&
      "a gain from 0 to 100 dBi and finite coefficients",
    !(isInBand && group.freq_mhz.every(isNumber)) && "a freq_mhz in 27500–29500",
    !group.emissions.every(hasSoundDensities) && "pwr_ds_min ≤ pwr_ds_max < 0 in every emission",
  ].filter((need) => need !== false);
  if (needs.length > 0)
    throw new CannotRunError(
      `Group ${group.grp_id} cannot be examined: it needs ${needs.join(", and ")}.`,
    );
}

/**
 * Examines one notice in this thread, with no I/O.
 * @throws CannotRunError if a parameter is wrong, or a group is not as the loader would give it.
 */
export function examineNetwork(notice: Notice, options: NetworkOptions = {}): Examination {
  const { confirmed = [], sensitivity = false, source = "" } = options;
  notice.groups.forEach(checkGroup);
  return examineNotice(notice, {
    parameters: resolveParameters(options.parameters),
    confirmed,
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

/** As `examineNetwork`, for one group. `table` is its Table 7, unless a fault bars it. */
export function examineGroup(
  group: Group,
  options: GroupOptions = {},
): GroupResult & { table: LimitTable | null; problems: Problem[] } {
  const network = {
    ntc_id: "",
    origin: "",
    sat_name: "",
    adm: "",
    wic_no: "",
    long_nom: options.longitudeDeg ?? null,
  };
  const { groups, tables, problems } = examineNetwork(
    { ...network, groups: [group], remarks: [] },
    { ...options, confirmed: options.confirmed ? [{ ntc_id: "" }] : [] },
  );
  const [result] = groups as [GroupResult];
  return { ...result, table: tables[0] ?? null, problems };
}

export interface AntennaQuery extends Partial<Record<Coefficient, number>> {
  readonly gainDbi: number;
  /** A code, a library name, a typed name, or the name of a gain table in the parameters. */
  readonly pattern: string;
  /** By default the parameter frequencyGhz, or else 29.5. */
  readonly frequencyGhz?: number;
}

/**
 * Table 7 for one antenna, with the name of the pattern that was applied.
 * @throws CannotRunError if the antenna, the frequency or a parameter is wrong.
 */
export function limits(
  query: AntennaQuery,
  overrides?: ParameterOverrides,
): LimitTable & { examined_as: string } {
  const { gainDbi, frequencyGhz, ...filed } = query;
  const parameters = resolveParameters(
    frequencyGhz === undefined ? {} : { frequencyGhz },
    resolveParameters(overrides),
  );
  if (!isGain(gainDbi))
    throw new CannotRunError("The gain must be a number of dBi, above 0 and up to 100.");
  if (!hasSoundCoefficients(query))
    throw new CannotRunError(`Each of ${COEFFICIENTS.join(", ")} must be a number.`);

  const table7 = new Table7(parameters);
  const antenna = table7.antenna({ ...filed, gain: gainDbi });
  if (!("curve" in antenna)) throw new CannotRunError(`No Table 7: ${antenna.message}`);
  const { table } = table7.limits(parameters.frequencyGhz ?? BAND_MHZ.to / 1000, [antenna]);
  return { ...table, examined_as: antenna.name };
}
