import { existsSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";
import type { InputFileRecord, NetworkResult } from "../../schemas/result.js";
import { discover, type FoundFile, type FoundSource } from "../load/files/discover.js";
import { liesBeside } from "../load/files/plan.js";
import { hashSource, type HashedSource } from "../load/files/source-identity.js";
import type { StoredSource } from "../store/cache.js";
import { onDisk } from "../support/disk-names.js";
import { CannotRunError } from "../support/errors.js";
import { KnownHashes } from "../support/hash.js";
import type { ExportedRecord } from "./ids.js";

/** The files that some results were made from. */
export interface Original {
  readonly found: HashedSource;
  /** The files that may be more of its tables. The run did not read them, or note their hashes. */
  readonly beside: readonly FoundFile[];
  /** Where the filing lies in a zip: "/ENTRY", or nothing. */
  readonly entry: string;
}

/** The file or the folder that leads to a source. */
export function placeOf({ form, files: [first] }: FoundSource): string {
  const path = first?.diskPath ?? "";
  return form === "tables" ? dirname(path) : path;
}

/** The folders in which the run looked for filings, or that hold the tables of one. */
export function inputFolders(sources: readonly FoundSource[]): string[] {
  return sources.flatMap((source) => {
    const { name, diskPath } = source.files[0] ?? { name: "", diskPath: "" };
    if (source.givenFolder === undefined) return source.form === "tables" ? placeOf(source) : [];
    const given = source.givenFolder.split(/[\\/]/).findLast((one) => one !== "");
    // Where two sources had one name, the folders in front of it lie above the one that was given.
    const folders = diskPath.split(sep).slice(0, -1);
    const least = folders.length - name.split("/").length + 1;
    const at = folders[least - 1] === given ? least : folders.indexOf(given ?? "", least) + 1;
    return folders.slice(0, at || least).join(sep) + sep;
  });
}

function lastPlaceOf(
  inputs: readonly InputFileRecord[],
  stored: readonly StoredSource[],
): string | undefined {
  const own = stored.find((one) => one.inputs[0]?.file === inputs[0]?.file);
  return own && placeOf(own);
}

/** What messages call a source. Tables in the given folder itself are "." in the results, so they get its path. */
export function sourceNameOf(
  { source, inputs }: NetworkResult,
  stored: readonly StoredSource[],
): string {
  return source === "." ? (lastPlaceOf(inputs, stored) ?? "folder of tables") : source;
}

const missingFrom = (name: string, place: string): string =>
  name === place ? "is missing" : `is missing from ${place}`;

const sorted = (values: readonly unknown[]): string => values.map(String).sort().join();
const hashesOf = (inputs: readonly InputFileRecord[]): string =>
  sorted(inputs.map(({ sha256 }) => sha256));
const lastPart = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

/** Finds sources by their content, where the run found them or under another path. */
export class SourceFinder {
  readonly #listed = new Map<string, FoundSource[]>();
  readonly #hashed = new Map<FoundSource, Awaited<ReturnType<typeof hashSource>>>();

  constructor(
    private readonly stored: readonly StoredSource[],
    private readonly from: string | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {}

  #sourcesAt(path: string): FoundSource[] {
    const sources = this.#listed.get(path) ?? discover(path).filter((one) => "files" in one);
    this.#listed.set(path, sources);
    return sources;
  }

  #placeFor(inputs: readonly InputFileRecord[], name: string): string {
    if (this.from !== undefined) return this.from;
    const place = lastPlaceOf(inputs, this.stored);
    if (place !== undefined && existsSync(onDisk(place))) return place;
    const why = place ? missingFrom(name, place) : "lay at a place that these results do not tell";
    throw new CannotRunError(
      `The source ${name} ${why}, and the export reads it again. Give its file or folder with --from.`,
    );
  }

  /** @throws CannotRunError if it is missing, or has changed since it was examined. */
  async find({ source, sourceName, inputs }: ExportedRecord): Promise<Original> {
    const place = this.#placeFor(inputs, sourceName);
    const all = this.#sourcesAt(place);
    const isNamesake = ({ files }: FoundSource): boolean =>
      files.some(({ name }) => inputs.some(({ file }) => lastPart(file) === lastPart(name)));
    const isSameSize = ({ files }: FoundSource): boolean =>
      sorted(
        files.map(({ diskPath }) => statSync(onDisk(diskPath), { throwIfNoEntry: false })?.size),
      ) === sorted(inputs.map(({ size_bytes }) => size_bytes));
    const namesakes = all.filter(isNamesake);
    // Two folders may hold equal tables and differ in those beside them, so the same name is tried first.
    const likeliest = new Set([
      ...namesakes.filter((one) => one.source === source),
      ...namesakes,
      ...all,
    ]);
    for (const candidate of likeliest) {
      if (!isSameSize(candidate)) continue;
      const hashing = { known: new KnownHashes(), signal: this.signal };
      const found = this.#hashed.get(candidate) ?? (await hashSource(candidate, {}, hashing));
      this.#hashed.set(candidate, found);
      if ("remark" in found)
        throw new CannotRunError(`${placeOf(candidate)}: ${found.remark.message}`);
      if (hashesOf(found.inputs) !== hashesOf(inputs)) continue;
      const beside = all.flatMap(({ form, files }) =>
        files.filter(({ diskPath }) => liesBeside(form, diskPath, found.files[0]?.diskPath)),
      );
      const entry = found.form === "zip" ? source.slice(inputs[0]?.file.length) : "";
      return { found, beside, entry };
    }
    const [namesake] = namesakes;
    throw new CannotRunError(
      namesake === undefined
        ? `The source ${sourceName} ${missingFrom(sourceName, place)}. Give its file or folder with --from.`
        : `The source ${sourceName} has changed since it was examined: ${placeOf(namesake)} has another hash. Examine it again, or give the original with --from.`,
    );
  }
}
