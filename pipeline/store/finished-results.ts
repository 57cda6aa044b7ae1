import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { NetworkResult } from "../../schemas/result.js";
import type { NetworkEntry, StoredRun } from "../../schemas/run.js";
import { FORMAT_VERSION, RESULT_FILES } from "../../schemas/vocabulary.js";
import { CannotRunError, messageOf, remedyFor } from "../support/errors.js";
import { sha256 } from "../support/hash.js";
import { ownCsvRecords, type CsvRecord } from "./csv-records.js";
import { hiddenPaths, resultJsonPath } from "./paths.js";
import { upgradedResult, upgradedRun } from "./upgrade.js";

/** A finished result folder, opened for reading. Each file is checked against run.json. */
export class FinishedResults {
  private constructor(
    readonly path: string,
    readonly run: StoredRun,
  ) {}

  /** @throws CannotRunError if it is no result folder, or is in the middle of an update. */
  static async open(path: string): Promise<FinishedResults> {
    if (existsSync(hiddenPaths(path).updating)) {
      throw new CannotRunError(
        `${path} is in the middle of an update. Wait for that run or, if it was killed, run it again.`,
      );
    }
    const giveOut = "Give the --out of aesim examine.";
    let json: unknown;
    try {
      json = JSON.parse(await readFile(join(path, RESULT_FILES.run), "utf8"));
    } catch (error) {
      throw new CannotRunError(
        `${path} is not a result folder: it has no run.json that can be read. ${remedyFor(error, giveOut)}`,
      );
    }
    if (((json as { format_version?: number } | null)?.format_version ?? 0) > FORMAT_VERSION)
      throw new CannotRunError(`${path} was written by a later aesim. Upgrade to read it.`);
    const parsed = (await import("../../schemas/run.js")).runRecordSchema.safeParse(json);
    if (!parsed.success)
      throw new CannotRunError(
        `${path} is not a result folder: its run.json is not one that aesim wrote. ${giveOut}`,
      );
    return new FinishedResults(path, upgradedRun(parsed.data));
  }

  async #bytes(file: string): Promise<Buffer> {
    const path = join(this.path, file);
    const again = "Run aesim examine into that folder again.";
    const bytes = await readFile(path).catch((error: unknown) => {
      throw new CannotRunError(
        `${path} cannot be read (${messageOf(error)}). ${remedyFor(error, again)}`,
      );
    });
    const hash = this.run.files[file];
    if (hash === undefined || sha256(bytes) === hash) return bytes;
    throw new CannotRunError(`${path} has been changed since run.json was written. ${again}`);
  }

  /** The networks that have this sat_name or ntc_id. */
  named(nameOrId: string): NetworkEntry[] {
    return this.run.networks.filter(({ sat_name, ntc_id }) =>
      [sat_name, ntc_id].includes(nameOrId),
    );
  }

  async csv(name: "findings" | "emissions" | "limits" | "derived"): Promise<CsvRecord[]> {
    return ownCsvRecords(await this.#bytes(RESULT_FILES[name]));
  }

  async result({ folder }: NetworkEntry): Promise<NetworkResult> {
    const file = resultJsonPath(folder, this.run.formats.includes("json"));
    const text = (await this.#bytes(file)).toString();
    const { networkResultSchema } = await import("../../schemas/result.js");
    try {
      return upgradedResult(networkResultSchema.parse(JSON.parse(text)));
    } catch (error) {
      throw new CannotRunError(
        `${join(this.path, file)} is damaged. Run aesim examine into that folder again.`,
        { cause: error },
      );
    }
  }
}
