import type { BaselineFiles } from "../store/baseline.js";
import type { Lock } from "../store/lock.js";
import type { OutputFolder } from "../store/output-folder.js";
import type { ExamineOptions, Job } from "./options.js";
import type { Pool } from "./pool.js";

/** What the steps of a run share, once it holds the lock of its output folder. */
export interface RunContext {
  readonly options: ExamineOptions;
  readonly job: Job;
  readonly pool: Pool;
  readonly lock: Lock;
  readonly folder: OutputFolder;
  readonly baseline: BaselineFiles;
}
