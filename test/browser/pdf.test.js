// Reads the PDF as a viewer does. Needs poppler's pdftotext, pdftohtml, pdfinfo and pdffonts.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { fixture, flat, folderWith, jsonOf, networkFolder, newOut } from "../helpers.js";

const NAME = `Ελλάς É <i>&中 ${"W".repeat(120)}`;
let pdf;

/** What a tool prints. Poppler mends a faulty file, but then complains. */
function poppler(tool, ...args) {
  const { stdout, stderr, status } = spawnSync(tool, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

const pagesOf = (file) => poppler("pdftotext", "-layout", file, "-").split("\f").slice(0, -1);

async function published(path, parameters) {
  const out = newOut();
  await examine({ paths: [path], out, formats: ["json", "pdf"], parameters });
  const file = join(networkFolder(out), "publication.pdf");
  return { file, pages: pagesOf(file), result: jsonOf(networkFolder(out), "result.json") };
}

beforeAll(async () => {
  const common = { sat_name: NAME, adm: "XYZ", ntc_id: "123456789" };
  const rows = Array.from({ length: 90 }, (_, i) => ({
    ...common,
    seq_no: i + 1,
    pwr_ds_max: -66 + i / 10,
  }));
  const tall = { ...common, grp_id: 2, stn_name: `${"word ".repeat(600)}LASTWORD` };
  pdf = (await published(folderWith({ "a.csv": flat(...rows, tall) }))).file;
});

test("it is A4, with its fonts embedded", () => {
  expect(poppler("pdfinfo", pdf)).toMatch(/\(A4\)/);
  expect(poppler("pdffonts", pdf).trim().split("\n").slice(2)).toEqual(
    Array(2).fill(expect.stringMatching(/DejaVu.* yes +yes +yes/)),
  );
});

test("every page has the running head and its number, and a long table repeats its header", () => {
  const pages = pagesOf(pdf);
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

test("it is tagged: headings, tables, and figures in words", () => {
  expect(poppler("pdfinfo", pdf)).toMatch(/Tagged: +yes/);
  const tree = poppler("pdfinfo", "-struct", pdf);
  expect(tree).toMatch(/^Document\n {2}H1 /);
  expect(tree).toMatch(
    /H3 \(block\)\n +P \(block\)\n +Table \(block\)\n +TR\n +TH:\n +\/Scope \/Column/,
  );
  // A strip for each emission, two scales and one plot. A repeated head is not tagged again.
  expect(tree.match(/Figure/g)).toHaveLength(91 + 2 + 1);

  const file = readFileSync(pdf, "latin1");
  const streams = [...file.matchAll(/>>\nstream\n([^]*?)\nendstream/g)].map(([, data]) =>
    inflateSync(Buffer.from(data, "latin1")).toString("latin1"),
  );
  expect(streams.join().match(/\/S\/Figure[^>]*\/Alt\(too strong from 0\.01 to/g)).toHaveLength(91);
});

test("a screen reader gets the text in order and with its spaces, and no running head", async () => {
  const { file } = await published(folderWith({ "a.csv": flat({ pattern: "NOSUCH" }) }));
  const tree = poppler("pdfinfo", "-struct-text", file);
  const texts = [...tree.matchAll(/^ +"(.*)"$/gm)].map(([, text]) => text).join("|");
  expect(texts).toMatch(/^Examination of.*\|A1a Satellite network SYNTH\|.*\|Case 1: group 1\|/);
  expect(texts).toContain("|C8a2/C8b2 Max. density (dB(W/Hz))|");
  expect(texts).not.toMatch(/Sat\. network|Page \d+ of/);
});

test.each(["as-filed", "assume"])(
  "the lifelike network takes at most 20 pages with singleEmission=%s, and has every id",
  async (singleEmission) => {
    const { file, pages, result } = await published(fixture("lifelike.csv"), { singleEmission });
    expect(pages.length).toBeLessThanOrEqual(20);
    expect(pages[0]).toMatch(/120 groups +119 favourable +1 unfavourable/);
    expect(pages[0]).toContain("Group 100058, beam KA10R, page 1");
    const words = new Set(pages.join().split(/[\s:]+/));
    const ids = [...result.groups, ...result.derived_groups].map(({ grp_id }) => grp_id);
    expect(ids.filter((id) => !words.has(id))).toEqual([]);

    const xml = poppler("pdftohtml", "-xml", "-stdout", "-i", file);
    const bookmarks = [...xml.matchAll(/<item page="(\d+)">(Case \d|Table 7-\d)/g)];
    expect(bookmarks).toHaveLength(7 + 6);
    expect(bookmarks.filter(([, page, name]) => !pages[page - 1].includes(`${name}: `))).toEqual(
      [],
    );
    const links = [...xml.matchAll(/<a href="[^"#]*#(\d+)">Table 7-\d, page (\d+)/g)];
    expect(links.map(([, to, said]) => to - said)).toEqual(Array(7).fill(0));
  },
);

test("page 1 names as many failing and unexamined groups as fit, each with its page", async () => {
  const rows = Array.from({ length: 700 }, (_, i) => ({
    grp_id: 900_000_000 + i,
    ...(i < 20 ? { single_emission: "" } : { pwr_ds_min: -30, pwr_ds_max: -20 }),
  }));
  const { pages } = await published(folderWith({ "a.csv": flat(...rows) }));
  const named = [...pages[0].matchAll(/(9000\d{5}), p(?:\.|age) (\d+)/g)];
  const [, more] = /And (\d+) more: see case 1, from page 2/.exec(pages[0]);
  expect(named.length).toBeGreaterThan(150);
  expect(named.length + Number(more)).toBe(700);
  expect(named.filter(([, id]) => id < 900_000_020)).toHaveLength(20);
  expect(named.filter(([, id, page]) => page < 2 || !pages[page - 1].includes(id))).toEqual([]);
});

test("a long id is printed whole, and characters that PDF gives a meaning stay text", async () => {
  const [grp_id, beam_name] = ["A-GROUP-ID-OF-THIRTY-LETTERS-X", "(a\\b))č"];
  const { pages } = await published(
    folderWith({ "a.csv": flat({ grp_id, beam_name }, { grp_id: 2 }) }),
  );
  expect(pages[0].replace(/ +/g, " ")).toContain(`${beam_name} ${grp_id} 29500`);
});
