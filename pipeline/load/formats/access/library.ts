import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Column } from "mdb-reader";

// The layers of mdb-reader that lie under its tables: pages, the map of a table's pages, and the
// value of a field. Its package does not export them, which is one reason why its version is pinned.

/** Where things stand in the pages of this version of Access. */
export interface JetFormat {
  readonly pageSize: number;
  readonly dataPage: {
    readonly recordCountOffset: number;
    readonly record: { readonly columnCountSize: 1 | 2 };
  };
  readonly tableDefinitionPage: {
    readonly realIndexCountOffset: number;
    readonly realIndexStartOffset: number;
    readonly realIndexEntrySize: number;
    readonly usageMapOffset: number;
    readonly columnsDefinition: {
      readonly entrySize: number;
      readonly indexOffset: number;
      readonly variableIndexOffset: number;
      readonly fixedIndexOffset: number;
    };
  };
}

export interface JetPages {
  readonly format: JetFormat;
  getPage(number: number): Buffer;
  findPageRow(pointer: number): Buffer;
}

async function layer<Exports>(path: string): Promise<Exports> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve("mdb-reader"));
  return (await import(new URL(path, entry).href)) as Exports;
}

export const { Database: JetFile } = await layer<{
  Database: new (file: Buffer, password: string) => JetPages;
}>("Database.js");

export const { findMapPages } = await layer<{
  findMapPages: (map: Buffer, pages: JetPages) => number[];
}>("usage-map.js");

export const { readFieldValue } = await layer<{
  readFieldValue: (bytes: Buffer, column: Column, pages: JetPages) => unknown;
}>("data/index.js");
