// The library, on which the command line is built. docs/library.md describes it.

export { examineGroup, examineNetwork, limits } from "./examine/library-calls.js";
export { DEFAULT_PARAMETERS, resolveParameters } from "./examine/parameters.js";
export { PRESETS } from "./examine/presets.js";
export { schedule } from "./examine/schedule.js";
export { sweep } from "./examine/sweep.js";
export { diff } from "./review/diff.js";
export { explain, readResults } from "./review/explain.js";
export { publish } from "./review/publish.js";
export { scheduleGroup } from "./review/schedule-group.js";
export { check } from "./run/check.js";
export { examine } from "./run/examine.js";
export { init } from "./run/init.js";
export { load } from "./run/load.js";
export { readFuselageFile, readPatternFile } from "./run/vendor-files.js";
export { PRODUCT_VERSION } from "./support/product.js";
export { CannotRunError } from "./support/errors.js";
export { PROBLEM_CODES } from "../schemas/problem.js";
export { FORMAT_VERSION } from "../schemas/vocabulary.js";

export type {
  AntennaQuery,
  GroupOptions,
  Limits,
  NetworkOptions,
} from "./examine/library-calls.js";
export type { EmissionInput, GroupInput, NoticeInput, StationInput } from "./examine/hand-built.js";
export type { PresetName } from "./examine/presets.js";
export type { Examination } from "./examine/network.js";
export type { SweepPoint, SweepQuery, Swept } from "./examine/sweep.js";
export type { ScheduleGrid, ScheduleQuery } from "./examine/schedule.js";
export type { GroupScheduleChoice } from "./review/schedule-group.js";
export type { Schedule, ScheduleRow, ScheduleSet } from "../schemas/schedule.js";
export type { DiffOptions, EmissionState, LimitShift, RunDiff } from "./review/diff.js";
export type { Explanation, GroupChoice, Verdict } from "./review/explain.js";
export type { Question, Target, WhatToFile } from "./review/what-to-file.js";
export type { Published, PublishOptions } from "./review/publish.js";
export type { CheckOptions, ExamineOptions, Log, Progress } from "./run/options.js";
export type { Initialised } from "./run/init.js";
export type { Loaded } from "./run/load.js";
export type { VendorFileOptions } from "./run/vendor-files.js";
export type {
  Confirmation,
  Emission,
  Filing,
  Group,
  Network,
  Notice,
  NoticeRecord,
  ServiceArea,
  Station,
} from "../schemas/filing.js";
export type {
  FuselageRow,
  GainPoint,
  Mask,
  MaskRow,
  Masks,
  ParameterOverrides,
  RelativeGainPoint,
  Rules,
  ScanCut,
  StoredParameters as Parameters,
  Parameters as ResolvedParameters,
} from "../schemas/parameters.js";
export type { PowerRange } from "./itu/s2158-power.js";
export type { Problem, ProblemCode, Remark, Severity } from "../schemas/problem.js";
export type {
  Advice,
  Alternative,
  EmissionResult,
  GroupResult,
  LimitRow,
  LimitTable,
  NetworkResult,
  StationResult,
} from "../schemas/result.js";
export type { Counts, CurrentCounts, NetworkEntry, RunRecord } from "../schemas/run.js";
export type { Finding, Format, Outcome, OutOfScopeReason, Status } from "../schemas/vocabulary.js";
export type {
  Cause,
  ChangedGroup,
  Changes,
  CheckReport,
  FailingEmission,
  GroupName,
  RunReport,
  Work,
} from "../schemas/reports.js";
