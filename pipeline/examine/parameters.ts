import type { z } from "zod";
import { overridesSchema } from "../../schemas/parameter-checks.js";
import type {
  Mask,
  ParameterKey,
  ParameterOverrides,
  Parameters,
  StoredParameters,
  TableWarnings,
} from "../../schemas/parameters.js";
import { patternKey, reservedPattern } from "../itu/pattern-names.js";
import { bandWords, examinedFrequencyGhz, USER_DEFINED } from "../itu/rules.js";
import {
  RESOLUTION_169,
  TABLE_4,
  TABLE_7_ALTITUDES_KM,
  TABLES_5_AND_6,
} from "../itu/s2158-tables.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { inOrderOfKeys, quoted } from "../support/text.js";
import { PRESETS } from "./presets.js";

const resolved = new WeakSet<object>();

function deepFreeze(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
}

/** Frozen, because tables are remembered by the parameters that gave them. */
function sealed(parameters: Parameters): Parameters {
  deepFreeze(parameters);
  resolved.add(parameters);
  return parameters;
}

export const DEFAULT_PARAMETERS: Parameters = sealed({
  minElevationDeg: 10,
  earthRadiusKm: 6371,
  angleStepDeg: 0.01,
  altitudesKm: TABLE_7_ALTITUDES_KM,
  frequencyGhz: null,
  gasPath: "straight",
  s580: "bureau",
  antennaEfficiency: 0.7,
  passRule: "literal",
  singleEmission: "as-filed",
  fuselage: TABLE_4,
  masks: TABLES_5_AND_6,
  patterns: {},
  relativePatterns: {},
  scanPatterns: {},
  gasLoss: true,
  elevation: "fixed",
  rules: RESOLUTION_169,
});

export const PARAMETER_KEYS = Object.keys(DEFAULT_PARAMETERS) as ParameterKey[];

interface ParameterFault {
  /** The path of its key, as in "rules.bandsMhz". */
  readonly field: string;
  readonly words: string;
}

function faultOf(issue: z.core.$ZodIssue): ParameterFault {
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const names = issue.keys.map(quoted).join(", ");
    const words =
      path === ""
        ? `unknown parameter ${names}; the parameters are ${PARAMETER_KEYS.join(", ")}`
        : `${path}: unknown key ${names}`;
    return { field: [...issue.path, issue.keys[0]].join("."), words };
  }
  const { input } = issue;
  const found =
    typeof input === "string" || typeof input === "number" ? ` is ${quoted(input)}` : "";
  return { field: path, words: `${path || "the parameters"}${found}: ${issue.message}` };
}

/** A gain table may not take a name that is in use: the filing would no longer say which it means. */
function patternClashes(names: readonly string[]): ParameterFault[] {
  return names.flatMap((name, i) => {
    const other =
      reservedPattern(name) ??
      names.slice(0, i).find((earlier) => patternKey(earlier) === patternKey(name));
    const field = `patterns.${name}`;
    if (other === undefined) return [];
    return { field, words: `${field}: that name means ${other}; take another` };
  });
}

function checked(overrides: ParameterOverrides, origin: string): ParameterOverrides {
  const parsed = overridesSchema.safeParse(overrides, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw refusal(origin, parsed.error.issues.map(faultOf));
}

const refusal = (origin: string, faults: readonly ParameterFault[]): Error =>
  new CannotRunError(
    [`Correct ${origin}:`, ...faults.map(({ words }) => words)].join("\n  "),
    invalid(faults[0]?.field ?? ""),
  );

/** `base` in its own order of keys, with each value that `given` has. */
function over<Whole extends object>(base: Whole, given: object = {}): Whole {
  const values = given as Record<string, unknown>;
  return Object.fromEntries(
    Object.entries(base).map(([key, value]) => [
      key,
      values[key] === undefined ? value : values[key],
    ]),
  ) as Whole;
}

function plainMask({ refBandwidthMhz, rows }: Mask): Mask {
  return {
    refBandwidthMhz,
    rows: rows.map(({ upToDeg, baseDbwM2, dbPerDecade, dbPerDeg = 0 }) => ({
      upToDeg,
      baseDbwM2,
      dbPerDecade,
      ...(dbPerDeg !== 0 && { dbPerDeg }),
    })),
  };
}

const TABLE_KEYS = ["patterns", "relativePatterns", "scanPatterns"] as const;
const tableNamesIn = (given: ParameterOverrides): string[] =>
  TABLE_KEYS.flatMap((key) => Object.keys(given[key] ?? {}));

/** A table's warning comes from the layer that the table came from, so it goes when the table does. */
function warningsOf(base: Parameters, given: ParameterOverrides): TableWarnings {
  const warnings = TABLE_KEYS.flatMap((key) => {
    const { [key]: tables = {}, patternWarnings = {} } = given[key] === undefined ? base : given;
    return Object.entries(patternWarnings).filter(([name]) => Object.hasOwn(tables, name));
  });
  const { fuselageWarning } = given.fuselage === undefined ? base : given;
  return {
    ...(warnings.length > 0 && { patternWarnings: inOrderOfKeys(Object.fromEntries(warnings)) }),
    ...(fuselageWarning && { fuselageWarning }),
  };
}

/** In one fixed form, so that equal parameters have equal JSON. */
function laidOver(base: Parameters, given: ParameterOverrides): Parameters {
  const merged = over(over(DEFAULT_PARAMETERS, base), given);
  const [masks, rules] = [over(base.masks, given.masks), over(base.rules, given.rules)];
  return {
    ...merged,
    altitudesKm: [...new Set(merged.altitudesKm)].sort((a, b) => a - b),
    masks: { ...masks, table5: plainMask(masks.table5), table6: plainMask(masks.table6) },
    patterns: inOrderOfKeys(merged.patterns),
    relativePatterns: inOrderOfKeys(merged.relativePatterns),
    scanPatterns: inOrderOfKeys(merged.scanPatterns),
    rules: { ...rules, bandsMhz: rules.bandsMhz.toSorted((a, b) => a[0] - b[0]) },
    ...warningsOf(base, given),
  };
}

const limitsOf = ({ masks, rules }: Parameters): string =>
  JSON.stringify([masks, rules.bandsMhz, rules.orbit, rules.classes]);
const NAMED_RULES = Object.values(PRESETS).map((preset) => laidOver(DEFAULT_PARAMETERS, preset));

/** A preset's name, provision and note hold only for that preset's own masks, bands, orbit and classes. */
function trulyNamed(parameters: Parameters): Parameters {
  let { name, provision, note } = parameters.rules;
  for (const preset of NAMED_RULES) {
    const isIt = limitsOf(preset) === limitsOf(parameters);
    if (isIt && name === USER_DEFINED && provision === "")
      ({ name, provision, note } = { ...preset.rules, note: note || preset.rules.note });
    if (!isIt && name === preset.rules.name) name = USER_DEFINED;
    if (!isIt && provision === preset.rules.provision) provision = "";
    if (!isIt && note === preset.rules.note) note = "";
  }
  return { ...parameters, rules: { ...parameters.rules, name, provision, note } };
}

/** What only the finished parameters can show to be wrong. */
function clashesIn(parameters: Parameters): ParameterFault[] {
  const { frequencyGhz, rules } = parameters;
  const isInBand =
    frequencyGhz === null ||
    examinedFrequencyGhz([Math.round(frequencyGhz * 1e9) / 1e6], null, rules) !== null;
  const faults = patternClashes(tableNamesIn(parameters));
  if (isInBand) return faults;
  const words = `frequencyGhz is ${quoted(frequencyGhz)}: must lie in rules.bandsMhz, ${bandWords(rules)}`;
  return [...faults, { field: "frequencyGhz", words }];
}

/** Parameters as one file or option gives them, and its name for a message. */
export interface ParameterLayer {
  readonly overrides: ParameterOverrides;
  readonly origin: string;
  /** Its gain tables join those below it, and replace only their namesakes. */
  readonly addsTables?: boolean;
}

function withTablesOf(base: Parameters, given: ParameterOverrides): ParameterOverrides {
  const names = tableNamesIn(given).map(patternKey);
  const others = <Table>(tables: Readonly<Record<string, Table>>): Record<string, Table> =>
    Object.fromEntries(
      Object.entries(tables).filter(([name]) => !names.includes(patternKey(name))),
    );
  return {
    ...given,
    patterns: { ...others(base.patterns), ...given.patterns },
    relativePatterns: { ...others(base.relativePatterns), ...given.relativePatterns },
    scanPatterns: { ...others(base.scanPatterns), ...given.scanPatterns },
    patternWarnings: { ...others(base.patternWarnings ?? {}), ...given.patternWarnings },
  };
}

/**
 * Checks each layer, and lays it over those before it.
 * @throws CannotRunError naming each key that is unknown or out of range, and where it was given.
 */
export function resolveLayers(
  layers: readonly ParameterLayer[],
  base = DEFAULT_PARAMETERS,
): Parameters {
  if (layers.length === 0) return base;
  let parameters = base;
  for (const { overrides, origin, addsTables } of layers) {
    const given = checked(overrides, origin);
    parameters = laidOver(parameters, addsTables ? withTablesOf(parameters, given) : given);
  }
  const faults = clashesIn(parameters);
  if (faults.length > 0) throw refusal(layers.map(({ origin }) => origin).join(" or "), faults);
  return sealed(trulyNamed(parameters));
}

/** Whole parameters of any release, with the defaults for what that release did not know. */
export function completeParameters(stored: StoredParameters): Parameters {
  if (resolved.has(stored)) return stored as Parameters;
  return sealed(trulyNamed(laidOver(DEFAULT_PARAMETERS, structuredClone(stored))));
}

/**
 * Checks `overrides` and lays them over `base`.
 * @throws CannotRunError naming each key that is unknown or out of range, and `origin`.
 */
export function resolveParameters(
  overrides: ParameterOverrides = {},
  base: StoredParameters = DEFAULT_PARAMETERS,
  origin = "the parameters",
): Parameters {
  if (resolved.has(overrides)) return overrides as Parameters;
  const layers = JSON.stringify(overrides) === "{}" ? [] : [{ overrides, origin }];
  return resolveLayers(layers, completeParameters(base));
}

/** The keys whose values differ. Rules that lost their name only because a mask was replaced do not. */
export function differingKeys(a: Parameters, b = DEFAULT_PARAMETERS): ParameterKey[] {
  const given = ({ rules, ...rest }: Parameters): Parameters => {
    const { name, provision } =
      rules.name === USER_DEFINED && rules.provision === "" ? RESOLUTION_169 : rules;
    return { ...rest, rules: { ...rules, name, provision } };
  };
  const [own, other] = [given(a), given(b)];
  return PARAMETER_KEYS.filter((key) => JSON.stringify(own[key]) !== JSON.stringify(other[key]));
}
