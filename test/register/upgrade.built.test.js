import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { aesim, csvOf, fixture, folderWith, newOut, textOf } from "../helpers.js";
import { nested } from "./register.js";

const copyOf = (name) => {
  const copy = newOut();
  cpSync(fixture(`upgrade/${name}`), copy, { recursive: true });
  return copy;
};
const QUICK = { formats: [], threads: 1, parameters: { altitudesKm: [4] } };
const rowsOf = ({ groupChanges }) =>
  groupChanges.map(({ grp_id, change }) => `${grp_id} ${change}`);
const FOURTH = nested({
  wic_no: 4,
  ntc_id: 100000004,
  tgt_ntc_id: 100000001,
  groups: [{ id: 41, tgt: 13 }],
});

describe.each(["9a7a756", "f844e64", "d521b92"])("the first run in a folder of %s", (release) => {
  test("reports nothing, although groups of a chain are now superseded", () => {
    const [out, journal] = [copyOf(release), join(folderWith(), "journal.csv")];
    const current = () =>
      csvOf(out, "findings.csv").flatMap(({ grp_id, status }) =>
        status === "superseded" ? [] : grp_id,
      );
    expect(current()).toContain("12");
    const { status, stdout } = aesim(
      ...["examine", fixture("upgrade/circulars"), "--out", out, "--formats", "csv", "--json"],
      ...[
        "--set",
        "altitudesKm=4",
        "--journal",
        journal,
        "--fail-on",
        "changed,newly-unfavourable",
      ],
    );
    expect([status, csvOf(journal), current()]).toEqual([0, [], ["13", "31", "32"]]);
    expect(JSON.parse(stdout)).toMatchObject({ group_changes: [] });
    expect(JSON.parse(stdout).corrected).toContainEqual(
      expect.objectContaining({ grp_id: "32", change: "turned", cause: ["version"] }),
    );
  });

  test("reports what a circular of the same night does, even if it must be run twice", async () => {
    const [paths, out] = [copyOf("circulars"), copyOf(release)];
    writeFileSync(join(paths, "4.xml"), FOURTH);
    const onReport = () => Promise.reject(new Error("stopped"));
    await expect(examine({ ...QUICK, paths, out, onReport })).rejects.toThrow("stopped");
    const report = await examine({ ...QUICK, paths, out });
    expect(rowsOf(report)).toEqual(["41 amended"]);
    expect(rowsOf({ groupChanges: report.corrected })).toContain("32 turned");
    expect((await examine({ ...QUICK, paths, out, force: true })).corrected).toBeUndefined();
  });

  test("reports what an edited file does", async () => {
    const [paths, out] = [copyOf("circulars"), copyOf(release)];
    writeFileSync(
      join(paths, "1.csv"),
      textOf(paths, "1.csv").replace(/-69.7,-66\n$/, "-39.7,-36\n"),
    );
    expect(rowsOf(await examine({ ...QUICK, paths, out }))).toContain("13 turned");
  });

  test("reports what a removed file does", async () => {
    const [paths, out] = [copyOf("circulars"), copyOf(release)];
    rmSync(join(paths, "3.csv"));
    expect(rowsOf(await examine({ ...QUICK, paths, out }))).toEqual(
      expect.arrayContaining(["21 turned", "32 gone"]),
    );
  });
});
