import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { writeFlatArchive } from "../bench/generate.js";
import { fixture, folderWith, jsonOf, networkFolder, newOut } from "../helpers.js";
import { launched } from "./chromium.js";

const faults = [];
let browser, page;

beforeAll(async () => {
  browser = await launched();
  page = await browser.newPage({ offline: true });
  page.on("pageerror", (error) => faults.push(error.message));
});
afterAll(() => browser?.close());

async function published(path) {
  const out = newOut();
  await examine({ paths: [path], out, formats: ["json", "html"] });
  const url = pathToFileURL(join(networkFolder(out), "publication.html")).href;
  return { url, groups: jsonOf(networkFolder(out), "result.json").groups };
}

const ids = () => page.locator(".groups tbody tr:visible td:nth-child(2)").allTextContents();

/** The text of the link's target, once that is on the screen and clear of the running head. */
async function targetInView() {
  await page.waitForFunction(`(() => {
    const { top = 0, bottom } = document.querySelector(":target")?.getBoundingClientRect() ?? {};
    return top > document.querySelector("header").offsetHeight && bottom < innerHeight;
  })()`);
  return page.locator(":target").textContent();
}

test("the filter picks groups, and a link still finds one that it hides", async () => {
  const { url } = await published(fixture("lifelike.csv"));
  await page.goto(url);
  await page.getByLabel("Filter").fill("ka10r aero-2");
  expect(await ids()).toEqual(["100055", "100057", "100059"]);
  expect(await page.textContent("#shown")).toBe("3 of 120 groups shown");

  await page.getByRole("link", { name: "Group 100058" }).click();
  expect([await targetInView(), (await ids()).length]).toEqual(["100058", 120]);

  await page.locator("#filter select").selectOption("unfavourable");
  expect(await ids()).toEqual(["100058"]);
  await page.goto(`${url}#group-120-p`);
  expect(await targetInView()).toBe("100119-P");

  await page.getByRole("navigation", { name: "Contents" }).getByText("Parameters").click();
  expect([await targetInView(), faults]).toEqual(["4  Parameters, readings and input", []]);
});

test("a link into a long publication opens at its group", async () => {
  const folder = folderWith();
  writeFlatArchive(folder, { files: 1, networksPerFile: 1, groupsPerNetwork: 400 });
  const { url, groups } = await published(folder);
  const index = groups.findLastIndex(({ derived_grp_id }) => derived_grp_id !== null);
  await page.goto(`${url}#group-${index + 1}-p`);
  expect(await targetInView()).toBe(groups[index].derived_grp_id);
  await page.goto(`${url}#group-202`);
  expect([await targetInView(), faults]).toEqual([groups[201].grp_id, []]);
});

test.each([380, 1100])("no number of Table 7 is broken over two lines at %d px", async (width) => {
  const narrow = await browser.newPage({ viewport: { width, height: 800 } });
  await narrow.goto((await published(fixture("lifelike.csv"))).url);
  const heights = await narrow
    .locator(".beside tbody tr")
    .evaluateAll((rows) => rows.map((row) => row.offsetHeight));
  expect(heights).toHaveLength(6 * 16);
  expect(Math.max(...heights) / Math.min(...heights)).toBeLessThan(1.2);
  expect(Math.max(...heights)).toBeLessThan(35);
});
