import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { read, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { csvOf, folderWith, MAIN, ROOT, slashed, textOf } from "../helpers.js";
import { recordsOf, sheetsOf } from "../workbooks.js";

function type(path, cell, value) {
  const book = read(readFileSync(path));
  book.Sheets.Filing[cell] = isNaN(value) ? { t: "s", v: value } : { t: "n", v: Number(value) };
  writeFileSync(path, write(book, { type: "buffer" }));
}

test("the walk-through prints what the manual shows, and ends in a filing that passes", () => {
  const page = textOf(ROOT, "docs/first-filing.md");
  const steps = [...page.matchAll(/```(sh|text|csv)\n([^]*?)\n```|`([-\w.]+)` in ([A-Z]\d)/g)];
  let [cwd, printed] = [folderWith(), ""];
  let ofDish;
  const run = (line) => {
    const [command, ...args] = line.split(" ");
    if (command === "cd") return void (cwd = join(cwd, args[0]));
    const done = spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8" });
    expect([command, done.status]).toEqual(["aesim", 0]);
    if (args[0] === "schedule") ofDish = sheetsOf(readFileSync(join(cwd, "results/results.xlsx")));
    return slashed(done.stdout);
  };
  for (const [, kind, block, value, cell] of steps) {
    if (kind === "sh") printed = block.split("\n").map(run).join("");
    else if (kind === "text")
      for (const lines of block.split("  …\n")) expect(printed).toContain(lines);
    else if (kind === "csv") writeFileSync(join(cwd, "panel.csv"), `${block}\n`);
    else type(join(cwd, "filing.xlsx"), cell, value);
  }
  expect(steps.filter(([, kind]) => kind === "text")).toHaveLength(6);
  expect(csvOf(cwd, "results/findings.csv").map(({ finding }) => finding)).toEqual([
    "favourable",
    "favourable",
  ]);

  // What the page says of the dish at 10° of elevation.
  const allowed = recordsOf(ofDish.Schedule).find(({ Groups }) => Groups === "2");
  expect(allowed["Highest at 15 km dB(W/Hz)"]).toBeLessThan(-50);
  expect(allowed["Highest at 5 km dB(W/Hz)"]).toBeLessThan(-66.6);
});
