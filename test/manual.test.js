import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_PARAMETERS, PROBLEM_CODES } from "../pipeline/index.js";
import { ANTENNA_LIBRARY } from "../pipeline/itu/antenna-library.js";
import { CSV_HEADERS } from "../pipeline/write/csv.js";
import { ROOT, textOf } from "./helpers.js";
import { linksIn } from "./manual-links.js";

const page = (name) => textOf(ROOT, "docs", `${name}.md`);

test("the manual lists every problem code under its severity, and no other", () => {
  const sections = page("problems").split(/^## /m);
  const listed = Object.entries({
    Errors: "error",
    Warnings: "warning",
    Information: "info",
  }).flatMap(([title, severity]) =>
    [...sections.find((text) => text.startsWith(title)).matchAll(/^\| `([a-z-]+)`/gm)].map(
      (found) => [found[1], severity],
    ),
  );
  expect(Object.fromEntries(listed)).toEqual(PROBLEM_CODES);
});

test.each([
  ["parameters", Object.keys(DEFAULT_PARAMETERS)],
  ["method", Object.keys(ANTENNA_LIBRARY)],
  [
    "results",
    Object.entries(CSV_HEADERS).flatMap(([name, header]) =>
      name === "derived" ? [] : header.split(","),
    ),
  ],
])("docs/%s.md names all that it covers", (name, words) => {
  expect(words.filter((word) => !page(name).includes(word))).toEqual([]);
});

test("every link in the manual leads to a file", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(ROOT, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const links = pages.flatMap(linksIn);
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
