// What the download holds besides the program.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launched } from "../browser/chromium.js";
import { filesUnder, jsonOf, ROOT, textOf } from "../helpers.js";
import { DOWNLOAD, here, windows } from "./windows.js";

const folder = here(DOWNLOAD);

test("the zip has one folder, with the licence of Node and of each package in it", () => {
  expect(readdirSync(join(folder, ".."))).toHaveLength(1);
  const [, ...parts] = textOf(folder, "Licences.txt").split(/^=+\r\n(.*\d)\r\n=+\r$/m);
  const textFor = (title) => (parts.includes(title) ? parts[parts.indexOf(title) + 1] : "");

  const version = windows(`${DOWNLOAD}\\program\\node.exe`, ["-p", "process.versions.node"]).stdout;
  expect(textFor(`Node.js ${version.trim()}`)).toMatch(/Copyright Node\.js contributors[^]*V8/);
  const titles = filesUnder(join(folder, "program"))
    .filter((path) => /^((.*\/)?node_modules\/(@[^/]+\/)?[^/]+\/)?package\.json$/.test(path))
    .map((path) => jsonOf(folder, "program", path))
    .map((manifest) => `${manifest.name} ${manifest.version}`);
  expect(titles.length).toBeGreaterThan(
    Object.keys(jsonOf(ROOT, "package.json").dependencies).length,
  );
  const grant = /permission|redistribution|licensed under|apache license/i;
  expect(titles.filter((title) => !grant.test(textFor(title)))).toEqual([]);
});

test("Manual.html opens with the way in on Windows, and with a link to aesim's limits", () => {
  const [opening] = textOf(folder, "Manual.html").split("Type a command");
  expect(opening).toContain("Double-click <code>Examine.cmd</code>");
  expect(opening).toContain('href="manual/README.html#before-you-rely-on-it"');
  expect(opening).not.toContain("npm");
});

test("in a browser, Manual.html leads to every page, and each link and picture is there", async () => {
  const browser = await launched();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const anchors = new Map([[join(folder, "Manual.html"), []]]);
  const links = [];
  for (const path of anchors.keys()) {
    await page.goto(pathToFileURL(path).href);
    anchors.set(path, await page.$$eval("[id]", (all) => all.map(({ id }) => id)));
    expect(await page.$$eval("img", (all) => all.filter((one) => !one.naturalWidth))).toEqual([]);
    for (const href of await page.$$eval("a", (all) => all.map((one) => one.href))) {
      if (!href.startsWith("file:")) continue;
      const [target, anchor] = [fileURLToPath(href), decodeURIComponent(new URL(href).hash)];
      links.push({ path, target, anchor: anchor.slice(1) });
      if (target.endsWith(".html") && existsSync(target) && !anchors.has(target))
        anchors.set(target, []);
    }
  }
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor !== "" && !anchors.get(target)?.includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
  const pages = filesUnder(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md") && name !== "windows.md")
    .map((name) => join(folder, "manual/docs", name.replace(/md$/, "html")));
  expect([...anchors.keys()]).toEqual(expect.arrayContaining(pages));
});
