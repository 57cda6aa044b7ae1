// What the tests of the export share. They use the built library, whose examination has workers.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { examine, exportTables } from "../../dist/pipeline/index.js";
import { csvOf, examined, folderWith, newOut, textOf } from "../helpers.js";

export { FAILS, PASSES } from "./emissions.js";

/** Examines a folder, or these files, and exports the results. */
export async function exported(input, { parameters, confirmed, ...options } = {}) {
  const paths = typeof input === "string" ? input : folderWith(input);
  const [results, out] = [newOut(), newOut()];
  await examine({ paths, out: results, parameters, confirmed, formats: ["csv"], threads: 1 });
  const report = await exportTables(results, { out, ...options });
  return { ...report, paths, results, out, parameters, table: (name) => csvOf(out, `${name}.csv`) };
}

export const contentOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, textOf(join(folder, name))]));

/** Each current emission is there once, with its outcome, in a group that does not split. */
export async function expectSameOutcomes(
  { results, out, parameters, table },
  files = contentOf(out),
) {
  const made = new Map(
    table("ids").map((row) => [[row.source, row.ntc_id, row.grp_id].join(), row.new_grp_id]),
  );
  const before = csvOf(results, "emissions.csv")
    .filter(({ status }) => status === "current")
    .map(({ source, ntc_id, grp_id, seq_no, outcome }) => {
      const key = [source, ntc_id, grp_id].join();
      const id = (outcome === "pass" && made.get(`${key}-P`)) || made.get(key) || grp_id;
      return `${id}/${seq_no} ${outcome}`;
    });
  const again = await examined(files, { parameters });
  expect(again.outcomes.toSorted()).toEqual(before.toSorted());
  expect(again.groups.filter(({ derived_grp_id }) => derived_grp_id !== null)).toEqual([]);
  return again;
}
