import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { aesim, EXAMPLE, flat, folderWith, newOut, textOf } from "../helpers.js";

const ANTENNA = ["--gain", "37.5", "--pattern", "S.580"];
const [first, second] = [newOut(), newOut()];
beforeAll(() => {
  aesim("examine", EXAMPLE, "--out", first, "--formats", "json");
  const other = folderWith({ "é.csv": flat({ sat_name: "Ελλάς" }) });
  aesim("examine", other, "--out", second, "--formats", "json");
});

test.each([
  ["check", "json", [EXAMPLE]],
  ["limits", "json", ANTENNA],
  ["sweep", "csv", ANTENNA],
  ["explain", "json", [second, "--group", "1"]],
  ["diff", "csv", [first, second]],
])("%s --out writes the %s that it would print", (command, format, args) => {
  const path = join(folderWith(), `answer.${format}`);
  const [printing, writing] = [[`--${format}`], ["--out", path]].map((flags) =>
    aesim(command, ...args, ...flags),
  );
  expect(printing.stdout.length).toBeGreaterThan(100);
  expect([textOf(path), writing.status]).toEqual([printing.stdout, printing.status]);
  expect(writing.stdout).toContain(`Wrote ${path}`);
});
