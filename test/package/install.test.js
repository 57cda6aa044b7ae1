// Installs the package outside the checkout, as a user would. Needs the npm registry and git.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { EXAMPLE, folderWith, jsonOf, networkFolder, published, ROOT } from "../helpers.js";
import { linksIn } from "../manual-links.js";

const sh = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PROGRAM = `
import { examineGroup, limits, load, type Finding } from "aesim";
import { CannotRunError, schedule, type Schedule } from "aesim/core";

const planned: Schedule = schedule({ gainDbi: 37.5, pattern: "S.580", bandwidthMhz: 6 });
try {
  limits({ gainDbi: 37.5, pattern: "none such" });
} catch (error) {
  if (error instanceof CannotRunError) console.log(error.code, error.field, planned.bandwidth_mhz);
}

const { filings } = await load(${JSON.stringify(EXAMPLE)});
const finding: Finding = examineGroup(filings[0].notices[0].groups[0]).finding;
const pjDbw: number = limits({ gainDbi: 37.5, pattern: "S.580" }).rows[15].pj_dbw;
// @ts-expect-error The types know the values of each parameter.
const wrong = () => limits({ gainDbi: 37.5, pattern: "S.580" }, { gasPath: "bent" });
console.log(finding, pjDbw.toFixed(2), typeof wrong);
`;

function expectWorksFrom(specifier) {
  const project = folderWith({ "package.json": '{"type": "module"}', "use.ts": PROGRAM });
  sh(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);

  sh(project, join(project, "node_modules/.bin/aesim"), "examine", EXAMPLE, "--out", "out");
  expect(Object.keys(published(networkFolder(join(project, "out"))))).toEqual([
    "derived.xml",
    "publication.html",
    "publication.pdf",
    "result.json",
    "result.xml",
  ]);
  sh(
    project,
    join(ROOT, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "use.ts",
  );
  expect(sh(project, process.execPath, "use.js")).toBe(
    "unknown-pattern pattern 6\nfavourable 8.45 function\n",
  );
}

test("the tarball holds only what it needs, and works once installed", () => {
  const folder = folderWith();
  sh(ROOT, "npm", "pack", "--silent", "--pack-destination", folder);
  const tarball = join(folder, `aesim-${jsonOf(ROOT, "package.json").version}.tgz`);
  const files = sh(folder, "tar", "tzf", tarball)
    .trim()
    .split("\n")
    .map((path) => path.replace("package/", ""));
  expect(
    files
      .filter((path) => !/^(dist\/.*\.(js|d\.ts)|docs\/.*\.(md|png)|data\/.*)$/.test(path))
      .sort(),
  ).toEqual([
    "LICENSE",
    "NOTICE.md",
    "README.md",
    "package.json",
    "schemas/filings.xsd",
    "schemas/parameters.schema.json",
    "schemas/result.schema.json",
    "schemas/run.schema.json",
  ]);
  const inRepository = sh(ROOT, "git", "ls-files", "data", "docs").trim().split("\n");
  expect(files.filter((path) => /^(data|docs)\//.test(path)).sort()).toEqual(inRepository.sort());
  const linked = files.filter((path) => path.endsWith(".md")).flatMap(linksIn);
  expect(linked.length).toBeGreaterThan(10);
  expect(
    linked.filter((path) => !files.some((file) => `${file}/`.startsWith(join(path, "/")))),
  ).toEqual([]);
  expectWorksFrom(tarball);
});

test("the last commit works when installed from its git URL", () => {
  expectWorksFrom(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
});
