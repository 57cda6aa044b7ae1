// Reads the PDF as a viewer does. Needs poppler and qpdf.
import { beforeAll, expect, test } from "vitest";
import { EXAMPLE, fixture, flat, folderWith } from "../helpers.js";
import { objectsOf, pagesOf, printed, published } from "./pdf-readers.js";

const NAME = `Ελλάς É <i>&中 ${"W".repeat(120)}`;
let pdf;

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
  expect(printed("pdfinfo", pdf)).toMatch(/\(A4\)/);
  expect(printed("pdffonts", pdf).trim().split("\n").slice(2)).toEqual(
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
    ...printed("pdftotext", "-bbox", pdf, "-").matchAll(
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
  expect(printed("pdfinfo", pdf)).toMatch(/Tagged: +yes/);
  const tree = printed("pdfinfo", "-struct", pdf);
  expect(tree).toMatch(/^Document\n {2}H1 /);
  expect(tree).toMatch(
    /H3 \(block\)\n +P \(block\)\n +Table \(block\)\n +TR\n +TH:\n +\/Scope \/Column/,
  );
  // A strip for each emission, two scales and one plot. A repeated head is not tagged again.
  expect(tree.match(/Figure/g)).toHaveLength(91 + 2 + 1);

  const figures = objectsOf(pdf).where("S", "/Figure");
  expect(figures.filter(({ Alt }) => Alt.startsWith("too strong from 0.01 to"))).toHaveLength(91);
});

test("a screen reader gets the text in order and with its spaces, and no running head", async () => {
  const { file } = await published(folderWith({ "a.csv": flat({ pattern: "NOSUCH" }) }));
  const tree = printed("pdfinfo", "-struct-text", file);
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

    const xml = printed("pdftohtml", "-xml", "-stdout", "-i", file);
    const bookmarks = [...xml.matchAll(/<item page="(\d+)">(Case \d|Table 7-\d)/g)];
    expect(bookmarks).toHaveLength(7 + 6);
    expect(bookmarks.filter(([, page, name]) => !pages[page - 1].includes(`${name}: `))).toEqual(
      [],
    );
    const links = [...xml.matchAll(/<a href="[^"#]*#(\d+)">Table 7-\d, page (\d+)/g)];
    expect(links.map(([, to, said]) => to - said)).toEqual(Array(7).fill(0));
  },
);

test("the example takes 2 pages, and the lifelike network 11", async () => {
  const paths = [EXAMPLE, fixture("lifelike.csv")];
  const all = await Promise.all(paths.map((path) => published(path)));
  expect(all.map(({ pages }) => pages.length)).toEqual([2, 11]);
});

test("each link is an element that holds its own words, and gives them to a screen reader", async () => {
  const failing = { grp_id: 7, beam_name: "KA1R", pwr_ds_min: -30, pwr_ds_max: -20 };
  const { file } = await published(folderWith({ "a.csv": flat({}, failing) }));
  const tree = printed("pdfinfo", "-struct-text", file);
  const shown = [...tree.matchAll(/Link \(inline\)\n +"(.*)"/g)].map(([, words]) => words);
  expect(shown).toContain("Group 7, beam KA1R, page 1");

  const { at, where } = objectsOf(file);
  const links = where("S", "/Link").map(({ K }) => K.slice(1).map(({ Obj }) => at(Obj)));
  expect(links.flat()).toHaveLength(where("Subtype", "/Link").length);
  expect(links.map(([{ Contents }]) => Contents).sort()).toEqual(shown.sort());
});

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
