import pLimit from "p-limit";
import { remark, type Remark } from "../../schemas/problem.js";
import type { Work } from "../../schemas/reports.js";
import { emptyFiling } from "../load/files/refusal.js";
import { underSource, type HashedSource, isPassing } from "../load/files/source-identity.js";
import type { Cache, StoredFiling, StoredNotice, StoredSource } from "../store/cache.js";
import { readNetworkRecord, readNetworkRows } from "../store/network-record.js";
import { provenanceOf } from "../store/provenance.js";
import { keyOf } from "../support/hash.js";
import { confirmationsFor } from "../support/identity.js";
import { buildFingerprint } from "../support/product.js";
import type { RunContext } from "./context.js";
import { cannotKeep, type EarlierResults, type KeptSource } from "./earlier-results.js";
import { type Progress, readOptionsOf } from "./options.js";
import { Failure } from "./pool.js";
import { ReadingQueue } from "./reading-queue.js";
import type { FilingOutline } from "./run-totals.js";

/** A filing whose networks are all done: each is the key of its record, or why it has none. */
interface DoneFiling extends FilingOutline {
  readonly networks: readonly (string | Remark)[];
}

export interface DoneSource {
  readonly source: StoredSource;
  /** Why it could not be read, if its results are kept from the last run. */
  readonly fault?: Remark;
  readonly filings: readonly DoneFiling[];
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

  constructor(
    private readonly context: RunContext,
    private readonly cache: Cache,
    private readonly earlier: EarlierResults,
  ) {
    const { parameters, sensitivity } = context.job;
    this.#jobKey = keyOf(buildFingerprint(), parameters, sensitivity);
  }

  #advance(counter: keyof Progress, by = 1): void {
    this.#progress[counter] += by;
    this.context.options.onProgress?.({ ...this.#progress });
  }

  async #parse(source: HashedSource): Promise<StoredFiling[]> {
    const { pool, job, options } = this.context;
    const loaded = await this.#reading.add(source, () =>
      pool.run("load", { source, reading: readOptionsOf(job), cacheFolder: this.cache.folder }),
    );
    this.work.sourcesParsed++;
    options.log?.debug({ source: source.source }, "source parsed");
    return loaded instanceof Failure
      ? [{ ...emptyFiling("", loaded.remarkThat("The input was not read")), notices: [] }]
      : loaded;
  }

  /**
   * The key of the network's record, or why it has none, or both if only its PDF failed.
   * @param name That of its filing, which may be one of several in the source.
   */
  async #network(
    source: HashedSource,
    name: string,
    stored: StoredNotice,
    formats = this.context.job.formats,
  ): Promise<(string | Remark)[]> {
    const { pool, folder, job, options } = this.context;
    const { ntc_id } = stored.network;
    const confirmed = confirmationsFor(job.confirmed, name, ntc_id);
    const key = keyOf(this.#jobKey, formats, name, source.inputs, stored.sha256, confirmed);

    const isInPlace = async (): Promise<boolean> => {
      const record = readNetworkRecord(folder.path, key);
      if (record === undefined || readNetworkRows(folder.path, key) === undefined) return false;
      return folder.holdsAll(record.files);
    };
    if (!options.force && folder.lastRun !== undefined && (await this.#reuseChecks(isInPlace))) {
      this.work.networksReused++;
      return [key];
    }
    const done = await pool.run("examine", {
      settings: { ...job, confirmed, source: name },
      cacheFolder: this.cache.folder,
      sourceKey: source.key,
      stored,
      provenance: provenanceOf(job.parameters, source.inputs),
      formats,
      out: folder.path,
      key,
    });
    if (done instanceof Failure) {
      const missing = (what: string): Remark => ({
        ...done.remarkThat(`${what} ${ntc_id} is missing from the results`),
        ntc_id,
      });
      if (!formats.includes("pdf")) return [missing("Notice")];
      // The PDF takes by far the most time and memory, and must not take the findings with it.
      const withoutPdf = formats.filter((format) => format !== "pdf");
      const rest = await this.#network(source, name, stored, withoutPdf);
      return typeof rest[0] === "string" ? [...rest, missing("The PDF of notice")] : rest;
    }
    if (!done) return [LOST_FROM_CACHE];
    this.work.networksExamined++;
    options.log?.debug({ source: name, ntc_id }, "network examined");
    return [key];
  }

  #networksOf(source: HashedSource, filings: readonly StoredFiling[]): Promise<DoneFiling[]> {
    return Promise.all(
      filings.map(async (filing) => {
        const { notices, ...named } = underSource(filing, source);
        this.#advance("networks", notices.length);
        const networks = notices.map(async (stored) => {
          const done = await this.#network(source, named.source, stored);
          this.#advance("networksDone");
          return done;
        });
        return { ...named, networks: (await Promise.all(networks)).flat() };
      }),
    );
  }

  async #keep({ fault, ...source }: KeptSource): Promise<DoneSource> {
    const filings = await this.#networksOf(source, source.filings);
    if (hasLost(filings)) throw cannotKeep(source.source, fault);
    this.context.options.log?.warn({ source: source.source }, "earlier results kept");
    return { source, fault, filings };
  }

  async #fromFiles(source: HashedSource): Promise<DoneSource> {
    const filings = await this.#parse(source);
    const fault = filings.flatMap(({ remarks }) => remarks).find(isPassing);
    const { source: name, givenFolder, files } = source;
    const [kept] = fault
      ? this.earlier.at({ source: name, diskPath: files[0]?.diskPath, remark: fault })
      : [];
    this.#advance("sourcesDone");
    if (kept !== undefined) return this.#keep({ ...kept, source: name, givenFolder });
    return { source: { ...source, filings }, filings: await this.#networksOf(source, filings) };
  }

  async process(source: HashedSource | KeptSource): Promise<DoneSource> {
    const { force, log } = this.context.options;
    this.#advance("sources");
    if ("fault" in source) {
      this.#advance("sourcesDone");
      return this.#keep(source);
    }
    const cached = force ? undefined : this.cache.filings(source.key);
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
