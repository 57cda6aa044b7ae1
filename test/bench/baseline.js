// What reading the input costs with the library alone: node baseline.js csv FOLDER | mdb FILE
import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { finished } from "node:stream/promises";

const [form, path] = process.argv.slice(2);
let rows = 0;
if (form === "csv") {
  const { parse } = await import("csv-parse");
  for (const file of readdirSync(path)) {
    await finished(
      createReadStream(join(path, file))
        .pipe(parse())
        .on("data", () => rows++),
    );
  }
} else {
  const database = new (await import("mdb-reader")).default(readFileSync(path));
  for (const name of database.getTableNames().filter((table) => table !== "unread")) {
    rows += database.getTable(name).getData().length;
  }
}
console.log(rows);
