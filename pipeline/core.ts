// aesim/core: the method alone. It imports nothing of Node, so it also runs in a browser.

export { examineGroup, examineNetwork, limits } from "./examine/library-calls.js";
export { DEFAULT_PARAMETERS, resolveParameters } from "./examine/parameters.js";
export { PRESETS } from "./examine/presets.js";
export { schedule } from "./examine/schedule.js";
export { sweep } from "./examine/sweep.js";
export { CannotRunError } from "./support/errors.js";
export { PROBLEM_CODES } from "../schemas/problem.js";

export type {
  AntennaQuery,
  GroupOptions,
  Limits,
  NetworkOptions,
} from "./examine/library-calls.js";
export type {
  EirpEmissionInput,
  EmissionInput,
  GroupInput,
  NoticeInput,
  StationInput,
} from "./examine/hand-built.js";
export type { PresetName } from "./examine/presets.js";
export type { Examination } from "./examine/network.js";
export type { SweepPoint, SweepQuery, Swept } from "./examine/sweep.js";
export type { ScheduleGrid, ScheduleQuery } from "./examine/schedule.js";
export type { Schedule, ScheduleRow, ScheduleSet } from "../schemas/schedule.js";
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
export type { Finding, Format, Outcome, OutOfScopeReason, Status } from "../schemas/vocabulary.js";
