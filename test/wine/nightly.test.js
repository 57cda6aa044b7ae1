import { cpSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { csvOf, ROOT, textOf } from "../helpers.js";
import { DOWNLOAD, here, put, windows } from "./windows.js";

test("the manual's nightly.cmd keeps a journal, and gives Task Scheduler the exit code", () => {
  const [, lines] = /```bat\n([^]*?)```/.exec(textOf(ROOT, "docs/nightly.md"));
  put({ "C:\\aesim\\nightly.cmd": lines.replaceAll("\n", "\r\n") });
  symlinkSync(here(DOWNLOAD), join(here("C:\\aesim"), basename(here(DOWNLOAD))));
  cpSync(join(ROOT, "data/circulars"), here("\\\\server\\itu\\circulars"), { recursive: true });

  const night = () => [
    windows("C:\\aesim\\nightly.cmd").status,
    csvOf(here("C:\\aesim\\journal.csv")).length,
  ];
  const [first, second] = [night(), night()];
  const current = csvOf(here("C:\\aesim\\results"), "findings.csv").filter(
    ({ status }) => status === "current",
  );
  expect([first, second]).toEqual([
    [3, current.length],
    [0, current.length],
  ]);
  expect(textOf(here("C:\\aesim\\run.log"))).toContain("run finished");
});
