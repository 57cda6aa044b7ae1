import type { z } from "zod";
import {
  parameterSchemas,
  type ParameterOverrides,
  type Parameters,
} from "../../schemas/parameters.js";
import { patternKey, patternNamed } from "../itu/pattern-names.js";
import { TABLE_4, TABLE_7_ALTITUDES_KM, TABLES_5_AND_6 } from "../itu/s2158-tables.js";
import { CannotRunError } from "../support/errors.js";
import { compareText, quoted } from "../support/text.js";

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
});

const KEYS = Object.keys(DEFAULT_PARAMETERS) as (keyof Parameters)[];

function describeIssue(issue: z.core.$ZodIssue): string {
  const path = issue.path.join(".");
  if (issue.code === "unrecognized_keys") {
    const names = issue.keys.map(quoted).join(", ");
    return path === ""
      ? `unknown parameter ${names}; the parameters are ${KEYS.join(", ")}`
      : `${path}: unknown key ${names}`;
  }
  const { input } = issue;
  const found =
    typeof input === "string" || typeof input === "number" ? ` is ${quoted(input)}` : "";
  return `${path === "" ? "the parameters" : path}${found}: ${issue.message}`;
}

/** A gain table may not take a name that is in use: the filing would no longer say which it means. */
function patternClashes(names: readonly string[]): string[] {
  return names.flatMap((name, i) => {
    const other =
      patternNamed(name)?.libraryName ??
      names.slice(0, i).find((earlier) => patternKey(earlier) === patternKey(name));
    return other === undefined ? [] : [`patterns.${name}: that name means ${other}; take another`];
  });
}

/**
 * Checks `overrides` and lays them over `base`.
 * @throws CannotRunError naming each key that is unknown or out of range, and `origin`.
 */
export function resolveParameters(
  overrides: ParameterOverrides = {},
  base: Parameters = DEFAULT_PARAMETERS,
  origin = "the parameters",
): Parameters {
  if (resolved.has(overrides)) return overrides as Parameters;
  if (JSON.stringify(overrides) === "{}") return base;

  const parsed = parameterSchemas().overrides.safeParse(overrides, { reportInput: true });
  const faults = parsed.success
    ? patternClashes(Object.keys(parsed.data.patterns ?? {}))
    : parsed.error.issues.map(describeIssue);
  if (!parsed.success || faults.length > 0) {
    throw new CannotRunError([`Correct ${origin}:`, ...faults].join("\n  "));
  }

  const given = parsed.data;
  const merged = Object.fromEntries(
    KEYS.map((key) => [key, given[key] === undefined ? base[key] : given[key]]),
  ) as unknown as Parameters;
  return sealed({
    ...merged,
    altitudesKm: [...new Set(merged.altitudesKm)].sort((a, b) => a - b),
    masks: {
      boundaryKm: given.masks?.boundaryKm ?? base.masks.boundaryKm,
      table5: given.masks?.table5 ?? base.masks.table5,
      table6: given.masks?.table6 ?? base.masks.table6,
    },
    patterns: Object.fromEntries(
      Object.entries(merged.patterns).sort(([a], [b]) => compareText(a, b)),
    ),
  });
}

/** The keys whose values differ between two sets of parameters. */
export function differingKeys(a: Parameters, b = DEFAULT_PARAMETERS): (keyof Parameters)[] {
  return KEYS.filter((key) => JSON.stringify(a[key]) !== JSON.stringify(b[key]));
}
