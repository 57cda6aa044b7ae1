// Runs the built command on other versions of Node, from the npm registry.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { aesim, fixture, folderWith, jsonOf, MAIN, newOut, published, ROOT } from "../helpers.js";

const INPUTS = [
  join(ROOT, "data/filings"),
  ...["flat.xlsx", "ific0001.zip"].map((name) => fixture(`mixed/${name}`)),
];
const LOWEST = jsonOf(ROOT, "package.json").engines.node.match(/\d+\.\d+\.\d+/g);
const own = newOut();
beforeAll(() => aesim("examine", ...INPUTS, "--out", own));

function examineOn(version) {
  const [folder, out] = [folderWith({ "package.json": "{}" }), newOut()];
  // The package "node" fetches this one in an install script, which npm may not be allowed to run.
  const binary = `node-${process.platform}-${process.arch}`;
  execFileSync(
    "npm",
    ["install", "--silent", "--no-audit", "--prefer-offline", `${binary}@${version}`],
    { cwd: folder },
  );
  const node = join(folder, "node_modules", binary, "bin/node");
  return {
    out,
    ...spawnSync(node, [MAIN, "examine", ...INPUTS, "--out", out], { encoding: "utf8" }),
  };
}

test.each([...LOWEST, "24"])("Node %s writes every format, with the same findings", (version) => {
  const { status, stderr, out } = examineOn(version);
  expect([status, stderr]).toEqual([0, ""]);
  expect(Object.keys(published(out))).toEqual(Object.keys(published(own)));
  for (const name of ["findings.csv", "emissions.csv", "limits.csv", "problems.csv"])
    expect(published(out)[name]).toBe(published(own)[name]);
});

test.each(["18.20.4", "20.18.3", "22.11.0"])("Node %s is refused in one line", (version) => {
  expect(examineOn(version)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(new RegExp(`^aesim: Node ${version} is too old: .*\n$`)),
  });
});
