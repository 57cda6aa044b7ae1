export const SEVERITIES = ["error", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Every fault that an input can have, with its severity. docs/problems.md explains each. */
export const PROBLEM_CODES = {
  "unreadable-file": "error",
  "damaged-file": "error",
  "unrecognised-file": "error",
  "unknown-encoding": "error",
  "limit-exceeded": "error",
  "unsafe-content": "error",
  "missing-part": "error",
  "missing-table": "error",
  "missing-column": "error",
  "duplicate-column": "error",
  "unknown-unit": "error",
  "ragged-row": "error",
  "unexpected-element": "error",
  "missing-value": "error",
  "invalid-value": "error",
  "ambiguous-number": "error",
  "conflicting-rows": "error",
  "density-sign": "error",
  "density-order": "error",
  "gains-differ": "error",
  "frequency-unit": "error",
  "no-emission": "error",
  "broken-reference": "error",
  "unknown-pattern": "error",
  "invalid-antenna": "error",
  "input-changed": "error",
  "worker-failed": "error",
  "frequency-assumed": "warning",
  "no-minimum-density": "warning",
  "single-emission-unconfirmed": "warning",
  "could-meet-limits": "warning",
  "low-elevation": "warning",
  "implausible-value": "warning",
  "possibly-cut": "warning",
  "possibly-uncalculated": "warning",
  "hidden-rows": "warning",
  "suspect-mark": "warning",
  "uneven-rows": "warning",
  "orphan-rows": "warning",
  "no-groups": "warning",
  "missing-glyph": "warning",
  "confirmation-unused": "warning",
  "confirmation-ambiguous": "warning",
  "suspect-column": "warning",
  "suspect-eirp": "warning",
  "suspect-table": "warning",
  "eirp-gain-above-peak": "warning",
  "pattern-in-attachment": "warning",
  "elevation-assumed": "warning",
  "records-differ": "warning",
  "far-lobe": "warning",
  "groups-absent": "warning",
  skipped: "info",
  "elevation-differs": "info",
  "near-pattern-step": "info",
  "eirp-converted": "info",
  "ignored-column": "info",
  "encoding-assumed": "info",
  "non-geostationary": "info",
  "target-not-read": "info",
  "modification-returned": "info",
} as const satisfies Record<string, Severity>;

export type ProblemCode = keyof typeof PROBLEM_CODES;

/** What a problem is about. Each id is absent where the problem is about more than that. */
export interface Subject {
  ntc_id?: string | undefined;
  grp_id?: string | undefined;
  seq_no?: string | undefined;
  /** In place of `grp_id`, where one problem stands for several groups of a network. */
  grp_ids?: string[] | undefined;
}

/** A problem before it is tied to a source, so that a renamed file keeps its cache entry. */
export interface Remark extends Subject {
  code: ProblemCode;
  /** Line, or table and row. Empty when the whole file is meant. */
  location: string;
  field: string;
  /** What was found, and what to do about it. */
  message: string;
}

/** A fault in the input, as a row of problems.csv. */
export interface Problem extends Remark {
  severity: Severity;
  source: string;
}

export function remark(code: ProblemCode, message: string, location = "", field = ""): Remark {
  return { code, location, field, message };
}

export function problemIn(source: string, one: Remark): Problem {
  const { code, location, field, message } = one;
  const problem = { severity: PROBLEM_CODES[code], code, source, location, field, message };
  for (const key of ["ntc_id", "grp_id", "seq_no", "grp_ids"] as const)
    if (one[key] !== undefined) Object.assign(problem, { [key]: one[key] });
  return problem;
}
