// The library, on which the command line is built. docs/library.md describes it.

export * from "./core.js";
export { exportTables } from "./export/export-tables.js";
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
export { FORMAT_VERSION } from "../schemas/vocabulary.js";

export type { GroupScheduleChoice } from "./review/schedule-group.js";
export type { Exported, ExportOptions, ExportProgress } from "./export/export-tables.js";
export type { MadeId } from "./export/ids.js";
export type { ExportWarning } from "./export/tables.js";
export type { DiffOptions, EmissionState, LimitShift, RunDiff } from "./review/diff.js";
export type { Explanation, GroupChoice, Verdict } from "./review/explain.js";
export type { Question, Target, WhatToFile } from "./review/what-to-file.js";
export type { Published, PublishOptions } from "./review/publish.js";
export type { CheckOptions, ExamineOptions, Log, Progress } from "./run/options.js";
export type { Initialised } from "./run/init.js";
export type { Loaded } from "./run/load.js";
export type { VendorFileOptions } from "./run/vendor-files.js";
export type { Counts, CurrentCounts, NetworkEntry, RunRecord } from "../schemas/run.js";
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
