/** The version of run.json, result.json and the CSV columns. Adding to them does not change it. */
export const FORMAT_VERSION = 1;

export const FORMATS = ["json", "csv", "xml", "html", "pdf", "xlsx"] as const;
export type Format = (typeof FORMATS)[number];

export const FINDINGS = ["favourable", "unfavourable", "not-examined"] as const;
export type Finding = (typeof FINDINGS)[number];

export const OUTCOMES = ["pass", "fail", "not-examined"] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const STATUSES = ["current", "superseded"] as const;
export type Status = (typeof STATUSES)[number];

/** Why a group is left out. The first reason that holds is the one counted. */
export const OUT_OF_SCOPE_REASONS = [
  "suppressed",
  "withdrawn",
  "earth-station-notice",
  "non-geostationary",
  "geostationary",
  "downlink",
  "no-uo-station",
  "outside-band",
] as const;
export type OutOfScopeReason = (typeof OUT_OF_SCOPE_REASONS)[number];
export type OutOfScopeCounts = Record<OutOfScopeReason, number>;

export const COEFFICIENTS = ["coefa", "coefb", "coefc", "coefd", "phi1"] as const;
export type Coefficient = (typeof COEFFICIENTS)[number];

export const AREA_FIELDS = ["srv_lat_min", "srv_lat_max", "srv_lon_min", "srv_lon_max"] as const;

/** The files at the top of a result folder. */
export const RESULT_FILES = {
  run: "run.json",
  index: "index.html",
  findings: "findings.csv",
  changes: "changes.csv",
  workbook: "results.xlsx",
  limits: "limits.csv",
  emissions: "emissions.csv",
  derived: "derived-groups.csv",
  problems: "problems.csv",
  sensitivity: "sensitivity.csv",
} as const;
export const NETWORKS_FOLDER = "networks";
export const HIDDEN_FOLDER = ".aesim";

/** A class of station, such as UO. U0, with a zero, is none, and would put a group out of scope unnoticed. */
export const STATION_CLASS = /^[A-Z][A-Z1-9]$/;
/** What may stand between several classes in one text. */
export const CLASS_SEPARATORS = /[\s,;/|+]+/;
