import { join } from "node:path";
import { expect, test } from "vitest";
import { examine, explain, limits } from "../../dist/pipeline/index.js";
import { aesim, EXAMPLE, flat, folderWith, newOut } from "../helpers.js";

const QUICK = { formats: [], threads: 1 };

test("a run that cannot start, and a group that is not there, name the option at fault", async () => {
  const out = newOut();
  const file = join(folderWith({ file: "" }), "file");
  await examine({ ...QUICK, paths: EXAMPLE, out });
  await expect(examine({ ...QUICK, paths: folderWith(), out })).rejects.toMatchObject({
    field: "paths",
  });
  await expect(examine({ ...QUICK, paths: EXAMPLE, out: file })).rejects.toMatchObject({
    field: "out",
  });
  await expect(explain(out, { group: "nine" })).rejects.toMatchObject({ field: "group" });
});

test("an elevation inside the antenna is sent to the parameter that takes degrees", () => {
  expect(() => limits({ gainDbi: 37.5, pattern: "S.580", elevationDeg: 20 })).toThrow(
    /minElevationDeg/,
  );
});

test("the summary shows a confirmation that matches no group", () => {
  const folder = folderWith({ "a.csv": flat({}), "confirmed.txt": "ntc_id,grp_id\n1,9\n" });
  const flags = [
    "--out",
    newOut(),
    "--formats",
    "csv",
    "--confirmed",
    join(folder, "confirmed.txt"),
  ];
  expect(aesim("examine", join(folder, "a.csv"), ...flags).stdout).toMatch(
    /confirmation-unused: .*group "9"/,
  );
});
