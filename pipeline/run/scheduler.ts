import pLimit from "p-limit";
import { remark, type Remark } from "../../schemas/problem.js";
import type { Work } from "../../schemas/reports.js";
import { emptyFiling } from "../load/files/refusal.js";
import { underSource, type HashedSource, isPassing } from "../load/files/source-identity.js";
import type { Cache, StoredFiling, StoredNotice, StoredSource } from "../store/cache.js";
import { readNetworkRecord, readNetworkRows } from "../store/network-record.js";
import type { OutputFolder } from "../store/output-folder.js";
import { provenanceOf } from "../store/provenance.js";
import { keyOf } from "../support/hash.js";
import { confirmationsFor } from "../support/identity.js";
import { buildFingerprint } from "../support/product.js";
import { cannotKeep, type EarlierResults, type KeptSource } from "./earlier-results.js";
import { type Job, type Log, type Progress, readOptionsOf } from "./options.js";
import { Failure, type Pool } from "./pool.js";
import { ReadingQueue } from "./reading-queue.js";
import type { FilingOutline } from "./run-totals.js";

/** A filing whose networks are all done: each is the key of its record, or why it has none. */
export interface DoneFiling extends FilingOutline {
  readonly networks: readonly (string | Remark)[];
}

export interface DoneSource {
  readonly source: StoredSource | KeptSource;
  readonly filings: readonly DoneFiling[];
}

interface Context {
  readonly job: Job;
  readonly pool: Pool;
  readonly cache: Cache;
  readonly folder: OutputFolder;
  readonly earlier: EarlierResults;
  readonly force: boolean;
  readonly log: Log | undefined;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

const LOST_FROM_CACHE = remark(
  "worker-failed",
  "The cache lost a notice while it was in use. Run again.",
);

const hasLost = (filings: readonly DoneFiling[]): boolean =>
  filings.some(({ networks }) => networks.includes(LOST_FROM_CACHE));

/** Gets each source loaded and each of its networks examined, unless that is already done. */
export class Scheduler {
  readonly work: Work = {
    sourcesParsed: 0,
    sourcesFromCache: 0,
    networksExamined: 0,
    networksReused: 0,
  };
  readonly #progress = { sourcesDone: 0, sources: 0, networksDone: 0, networks: 0 };
  readonly #reading = new ReadingQueue();
  /** Each holds a file open, and a process may open only so many. */
  readonly #reuseChecks = pLimit(4);
  readonly #jobKey: string;

  constructor(private readonly context: Context) {
    const { parameters, sensitivity } = context.job;
    this.#jobKey = keyOf(buildFingerprint(), parameters, sensitivity);
  }

  #advance(counter: keyof Progress, by = 1): void {
    this.#progress[counter] += by;
    this.context.onProgress?.({ ...this.#progress });
  }

  async #parse(source: HashedSource): Promise<StoredFiling[]> {
    const { pool, cache, job, log } = this.context;
    const loaded = await this.#reading.add(source, () =>
      pool.run("load", { source, reading: readOptionsOf(job), cacheFolder: cache.folder }),
    );
    this.work.sourcesParsed++;
    log?.debug({ source: source.source }, "source parsed");
    return loaded instanceof Failure
      ? [{ ...emptyFiling("", loaded.remarkThat("The input was not read")), notices: [] }]
      : loaded;
  }

  /** The key of the network's record, or why it has none, or both if only its PDF failed. */
  async #network(
    source: HashedSource,
    filing: Omit<StoredFiling, "notices">,
    stored: StoredNotice,
    formats = this.context.job.formats,
  ): Promise<(string | Remark)[]> {
    const { pool, cache, folder, job, force, log } = this.context;
    const { ntc_id } = stored.network;
    const confirmed = confirmationsFor(job.confirmed, filing.source, ntc_id);
    const key = keyOf(
      this.#jobKey,
      formats,
      filing.source,
      source.inputs,
      stored.sha256,
      confirmed,
    );

    const isInPlace = async (): Promise<boolean> => {
      const record = readNetworkRecord(folder.path, key);
      if (record === undefined || readNetworkRows(folder.path, key) === undefined) return false;
      return folder.holdsAll(record.files);
    };
    if (!force && folder.lastRun !== undefined && (await this.#reuseChecks(isInPlace))) {
      this.work.networksReused++;
      return [key];
    }
    const render = {
      ...job,
      formats,
      confirmed,
      source: filing.source,
      provenance: provenanceOf(job.parameters, source.inputs),
      out: folder.path,
      key,
    };
    const done = await pool.run("examine", {
      cacheFolder: cache.folder,
      sourceKey: source.key,
      stored,
      job: render,
    });
    if (done instanceof Failure) {
      if (!formats.includes("pdf"))
        return [{ ...done.remarkThat(`Notice ${ntc_id} is missing from the results`), ntc_id }];
      // The PDF takes by far the most time and memory, and must not take the findings with it.
      const rest = await this.#network(
        source,
        filing,
        stored,
        formats.filter((format) => format !== "pdf"),
      );
      return typeof rest[0] === "string"
        ? [
            ...rest,
            {
              ...done.remarkThat(`The PDF of notice ${ntc_id} is missing from the results`),
              ntc_id,
            },
          ]
        : rest;
    }
    if (!done) return [LOST_FROM_CACHE];
    this.work.networksExamined++;
    log?.debug({ source: filing.source, ntc_id }, "network examined");
    return [key];
  }

  #networksOf(source: HashedSource, filings: readonly StoredFiling[]): Promise<DoneFiling[]> {
    return Promise.all(
      filings.map(async (filing) => {
        const { notices, ...named } = underSource(filing, source);
        this.#advance("networks", notices.length);
        const networks = notices.map(async (stored) => {
          const done = await this.#network(source, named, stored);
          this.#advance("networksDone");
          return done;
        });
        return { ...named, networks: (await Promise.all(networks)).flat() };
      }),
    );
  }

  async #keep(source: KeptSource): Promise<DoneSource> {
    const filings = await this.#networksOf(source, source.filings);
    if (hasLost(filings)) throw cannotKeep(source.source, source.fault);
    this.context.log?.warn({ source: source.source }, "earlier results kept");
    return { source, filings };
  }

  async #fromFiles(source: HashedSource): Promise<DoneSource> {
    const filings = await this.#parse(source);
    const fault = filings.flatMap(({ remarks }) => remarks).find(isPassing);
    const { source: name, givenFolder, files } = source;
    const [kept] = fault
      ? this.context.earlier.at({ source: name, diskPath: files[0]?.diskPath, remark: fault })
      : [];
    this.#advance("sourcesDone");
    if (kept !== undefined) return this.#keep({ ...kept, source: name, givenFolder });
    return { source: { ...source, filings }, filings: await this.#networksOf(source, filings) };
  }

  async process(source: HashedSource | KeptSource): Promise<DoneSource> {
    const { cache, force, log } = this.context;
    this.#advance("sources");
    if ("fault" in source) {
      this.#advance("sourcesDone");
      return this.#keep(source);
    }
    const cached = force ? undefined : cache.filings(source.key);
    if (cached === undefined) return this.#fromFiles(source);

    this.#advance("sourcesDone");
    const filings = await this.#networksOf(source, cached);
    if (hasLost(filings)) {
      log?.warn({ source: source.source }, "cache entry damaged, rebuilding it");
      this.#advance("sources");
      return this.#fromFiles(source);
    }
    this.work.sourcesFromCache++;
    log?.debug({ source: source.source }, "source taken from the cache");
    return { source: { ...source, filings: cached }, filings };
  }
}
