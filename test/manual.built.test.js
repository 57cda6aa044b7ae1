import { mkdirSync, symlinkSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, textOf } from "./helpers.js";

test("the programs on the library's page run", () => {
  const programs = [...textOf(ROOT, "docs/library.md").matchAll(/```ts\n([^]*?)```/g)].map(
    (found) => found[1],
  );
  const printed = programs.map((program) => {
    const cwd = folderWith({ "use.mjs": program });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/aesim"), "junction");
    return spawnSync(process.execPath, ["use.mjs"], { cwd, encoding: "utf8" }).stdout;
  });
  expect(printed).toEqual([
    expect.stringContaining("pj_dbw: 8.45"),
    "favourable 4\n",
    "unknown-pattern pattern\n",
  ]);
});
