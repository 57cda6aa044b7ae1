// What reading the input costs with the library alone:
// node baseline.js zip FOLDER | csv FOLDER | mdb FILE
import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";

const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

const READERS = {
  async zip(folder) {
    const { default: yauzl } = await import("yauzl");
    for (const file of filesIn(folder)) {
      const zip = await yauzl.openPromise(file, { lazyEntries: true });
      for await (const entry of zip.eachEntry())
        await finished((await zip.openReadStreamPromise(entry)).resume());
    }
  },

  async csv(folder) {
    const { parse } = await import("csv-parse");
    for (const file of filesIn(folder))
      await finished(createReadStream(file).pipe(parse()).resume());
  },

  async mdb(file) {
    const { default: MDBReader } = await import("mdb-reader");
    const database = new MDBReader(readFileSync(file));
    for (const name of database.getTableNames().filter((table) => table !== "unread"))
      database.getTable(name).getData();
  },
};

const [form, path] = process.argv.slice(2);
await READERS[form](path);
