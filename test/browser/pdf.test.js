// Reads the PDF as a viewer does. Needs poppler's pdftotext, pdfinfo and pdffonts.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { flat, folderWith, networkFolder, newOut } from "../helpers.js";

const NAME = `Ελλάς É <i>&中 ${"W".repeat(120)}`;
let pdf;
const poppler = (tool, ...args) =>
  execFileSync(tool, args, { encoding: "utf8", maxBuffer: 2 ** 28 });

beforeAll(async () => {
  const common = { sat_name: NAME, adm: "XYZ", ntc_id: "123456789" };
  const rows = Array.from({ length: 90 }, (_, i) => ({
    ...common,
    seq_no: i + 1,
    pwr_ds_max: -66 + i / 10,
  }));
  const tall = { ...common, grp_id: 2, stn_name: `${"word ".repeat(600)}LASTWORD` };
  const out = newOut();
  await examine({ paths: [folderWith({ "a.csv": flat(...rows, tall) })], out, formats: ["pdf"] });
  pdf = join(networkFolder(out), "publication.pdf");
});

test("it is A4, with its fonts embedded", () => {
  expect(poppler("pdfinfo", pdf)).toMatch(/\(A4\)/);
  expect(poppler("pdffonts", pdf).trim().split("\n").slice(2)).toEqual(
    Array(2).fill(expect.stringMatching(/DejaVu.* yes +yes +yes/)),
  );
});

test("every page has the running head and its number, and a long table repeats its header", () => {
  const pages = poppler("pdftotext", "-layout", pdf, "-").split("\f").slice(0, -1);
  pages.forEach((text, i) => {
    expect(text).toMatch(
      /A1a Sat\. network: Ελλάς É <i>&\[U\+4E2D\].*A1f1 Notif\. adm\.: XYZ.*BR6a Id\. no\.: 123456789/,
    );
    expect(text).toContain(`Page ${i + 1} of ${pages.length}`);
  });
  const withRows = pages.filter((text) => text.includes("6M00G7W--"));
  expect(withRows.length).toBeGreaterThan(2);
  expect(withRows.filter((text) => !text.includes("C8a2/C8b2"))).toEqual([]);
  expect([pages.join().match(/6M00G7W--/g).length, pages.join().includes("LASTWORD")]).toEqual([
    91,
    true,
  ]);
});

test("no word lies outside the margins", () => {
  const words = [
    ...poppler("pdftotext", "-bbox", pdf, "-").matchAll(
      /<word xMin="([\d.-]+)" yMin="[^"]+" xMax="([\d.]+)" yMax="([\d.]+)">(.*)</g,
    ),
  ];
  expect(words.length).toBeGreaterThan(1000);
  expect(
    words
      .filter(([, left, right, bottom]) => left < 39 || right > 557 || bottom > 825)
      .map((word) => word[4]),
  ).toEqual([]);
});
