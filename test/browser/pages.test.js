// Needs Chromium on the PATH, or its path in CHROMIUM.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { flat, folderWith, newOut, ROOT } from "../helpers.js";

const HOSTILE = `</script><img src=x onerror="document.title='run'">`;
const out = newOut();
const faults = [];
let browser, page;

beforeAll(async () => {
  const odd = folderWith({ "odd.csv": flat({ ntc_id: 10, sat_name: HOSTILE, long_nom: -100 }) });
  await examine({ paths: [join(ROOT, "data/filings"), odd], out });
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  page = await browser.newPage({ offline: true });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
});
afterAll(() => browser?.close());

const openIndex = () => page.goto(pathToFileURL(join(out, "index.html")).href);
const names = () => page.locator("#networks tbody tr:visible td:first-child").allTextContents();

test("the index can be filtered, and leads to a publication", async () => {
  await openIndex();
  await page.getByLabel("Filter").fill("synth");
  expect(await names()).toEqual(["SYNTH-ATLANTIC", "SYNTH-PACIFIC"]);
  await page.getByLabel("With a group that is").selectOption("unfavourable");
  expect([await names(), await page.textContent("#shown")]).toEqual([
    ["SYNTH-ATLANTIC"],
    "1 of 4 shown",
  ]);

  await page.getByRole("link", { name: "SYNTH-ATLANTIC" }).click();
  await page.getByRole("link", { name: "201-P" }).click();
  expect(await page.locator(":target").textContent()).toBe("Group 201-P, split from group 201");
  expect(await page.locator("figure svg").count()).toBe(5);
  expect(faults).toEqual([]);
});

test("the index sorts by number, in both directions", async () => {
  await openIndex();
  await page.getByRole("button", { name: "Longitude" }).click();
  expect(await names()).toEqual([HOSTILE, "SYNTH-ATLANTIC", "EXAMPLE-13E", "SYNTH-PACIFIC"]);
  await page.getByRole("button", { name: "Id. no." }).dblclick();
  expect(await names()).toEqual([HOSTILE, "SYNTH-PACIFIC", "SYNTH-ATLANTIC", "EXAMPLE-13E"]);
});

test("a name that is markup stays text, and a narrow window cuts nothing off", async () => {
  await openIndex();
  await page.getByRole("link", { name: HOSTILE }).click();
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.title()).toContain(HOSTILE);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  expect([await page.locator("img").count(), faults]).toEqual([0, []]);
});
