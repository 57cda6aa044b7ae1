import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { flat, folderWith, newOut, ROOT } from "../helpers.js";
import { launched } from "./chromium.js";

const HOSTILE = `</script><img src=x onerror="document.title='run'">`;
const WARNED = "* a warning can turn a finding";
const ATLANTIC = `SYNTH-ATLANTIC${WARNED}`;
const out = newOut();
const faults = [];
let browser, page;

beforeAll(async () => {
  const odd = folderWith({
    "odd.csv": flat({ ntc_id: 10, grp_id: HOSTILE, sat_name: HOSTILE, long_nom: -100 }),
  });
  await examine({ paths: [join(ROOT, "data/filings"), odd], out });
  browser = await launched();
  page = await browser.newPage({ offline: true });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
});
afterAll(() => browser?.close());

const openIndex = (folder = out) => page.goto(pathToFileURL(join(folder, "index.html")).href);
const names = () => page.locator("#networks tbody tr:visible td:first-child").allTextContents();

test("the index can be filtered, and leads to a publication", async () => {
  await openIndex();
  await page.getByLabel("Filter").fill("synth");
  expect(await names()).toEqual([ATLANTIC, "SYNTH-PACIFIC"]);
  await page.getByLabel("With a group that is").selectOption("unfavourable");
  expect([await names(), await page.textContent("#shown")]).toEqual([
    [ATLANTIC],
    "1 of 4 notices shown",
  ]);

  await page.locator("#networks").getByRole("link", { name: "SYNTH-ATLANTIC" }).click();
  expect(await page.title()).toContain("SYNTH-ATLANTIC");
  expect(faults).toEqual([]);
});

test("the index sorts by number, in both directions", async () => {
  await openIndex();
  await page.getByRole("button", { name: "Longitude" }).click();
  expect(await names()).toEqual([HOSTILE, ATLANTIC, "EXAMPLE-13E", "SYNTH-PACIFIC"]);
  await page.getByRole("button", { name: "Id. no." }).dblclick();
  expect(await names()).toEqual([HOSTILE, "SYNTH-PACIFIC", ATLANTIC, "EXAMPLE-13E"]);
});

const rowsOf = async (id) =>
  (await page.locator(`#${id} tbody tr`).allInnerTexts()).map((text) => text.replace(/\s+/g, " "));

test("the index of a register answers the first questions, in order and in words", async () => {
  const register = newOut();
  await examine({
    paths: [join(ROOT, "data/circulars"), folderWith({ "cut.xml": "<filings>" })],
    out: register,
    formats: ["html"],
  });
  await openIndex(register);
  expect(await page.locator("h2").allTextContents()).toEqual([
    "Changed in BR IFIC 3053, the latest circular",
    "* Findings that a warning can turn",
    "Unfavourable now",
    "Recorded as favourable, and failing here",
    "What could not be examined, and why",
    "Networks, notice by notice",
    "Problems, by cause",
  ]);
  expect(await rowsOf("changes")).toEqual([
    expect.stringMatching(
      /^SYNTH-NORTH 14, .*Turned ✗ unfavourable was ✓ favourable in notice 11, BR IFIC 3052 1401$/,
    ),
  ]);
  await page.getByText("3 groups turned, amended or gone in earlier circulars").click();
  expect(await rowsOf("earlier-changes")).toEqual([
    expect.stringMatching(
      /^SYNTH-NORTH .*Turned ✓ favourable was ✗ unfavourable in BR IFIC 3051 1102$/,
    ),
    expect.stringMatching(/^SYNTH-SOUTH .*Gone \(suppressed\) .* 1201$/),
    expect.stringMatching(/^SYNTH-NORTH .*Turned ✗ unfavourable .* 3050 1102$/),
  ]);
  expect(await rowsOf("unfavourable")).toEqual([
    expect.stringMatching(/1 unfavourable of 1 since BR IFIC 3053 1401$/),
    expect.stringMatching(/unfavourable if Note 2 is confirmed 1302\*$/),
  ]);
  expect(await rowsOf("recorded")).toEqual([expect.stringMatching(/recorded as A- 1401$/)]);
  expect(await rowsOf("unexamined")).toEqual([
    expect.stringMatching(/damaged-file .*cut\.xml$/),
    expect.stringMatching(/^1 group .*Note 2.*SYNTH-EAST: 1302\*$/),
  ]);
  expect(await page.textContent("body")).toMatch(
    /Superseded, and not counted here: 5 groups\.\s+Suppressed, and not counted here: 1 group\./,
  );

  await page.getByText("2 earlier records", { exact: true }).click();
  expect(await page.locator("#networks details[open] a").allTextContents()).toEqual([
    "ific3051.csv, BR IFIC 3051",
    "ific3050.csv, BR IFIC 3050",
  ]);
  await page.getByLabel("Find a group").fill("1103");
  expect(await page.locator("#found li").innerText()).toMatch(/3052\), superseded$/);
  await page.getByLabel("Find a group").fill("1102");
  expect(await page.locator("#found li").allInnerTexts()).toEqual([
    "1102 ✓ favourable in SYNTH-NORTH (11, ific3052.csv, BR IFIC 3052)",
    expect.stringMatching(/3050\), superseded$/),
    expect.stringMatching(/✗ unfavourable .*3051\), superseded$/),
  ]);
  await page.locator("#found a").first().click();
  expect([await page.locator(":target").textContent(), faults]).toEqual([
    expect.stringContaining("1102"),
    [],
  ]);
});

test("an index of 2,000 networks lays out only what is asked for, and gathers their problems", async () => {
  const [large, rows] = [
    newOut(),
    Array.from({ length: 2000 }, (_, i) => ({
      ntc_id: i,
      sat_name: `SYNTH-${i}`,
      grp_id: `9000${i}`,
      wic_no: 3000,
      single_emission: "",
    })),
  ];
  await examine({ paths: folderWith({ "a.csv": flat(...rows) }), out: large, formats: ["html"] });
  await openIndex(large);
  expect([await page.textContent("#shown"), await rowsOf("problems")]).toEqual([
    "200 of 2000 notices shown",
    [expect.stringMatching(/single-emission-unconfirmed .*2000/)],
  ]);
  await page.getByLabel("Filter").fill("synth-1999");
  expect(await names()).toEqual([`SYNTH-1999${WARNED}`]);
  await page.getByLabel("Find a group").fill("90001999");
  expect(await page.locator("#found li").count()).toBe(1);
  await page.getByLabel("Filter").fill("");
  await page.getByRole("button", { name: "Show all" }).click();
  expect(await page.textContent("#shown")).toBe("2000 of 2000 notices shown");
});

test("a name that is markup stays text, and a narrow window cuts nothing off", async () => {
  await openIndex();
  await page.getByLabel("Find a group").fill("</");
  expect([await page.textContent("#found a"), await page.locator("img").count()]).toEqual([
    HOSTILE,
    0,
  ]);
  await page.locator("#networks").getByRole("link", { name: HOSTILE }).click();
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await page.title()).toContain(HOSTILE);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(400);
  expect([await page.locator("img").count(), faults]).toEqual([0, []]);
});
