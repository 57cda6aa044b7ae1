// Some of what PDF/A-2b (ISO 19005-2) asks for, as qpdf reads the file. This is no validator.
import { SaxesParser } from "saxes";
import { beforeAll, expect, test } from "vitest";
import { flat, folderWith } from "../helpers.js";
import { objectsOf, printed, published } from "./pdf-readers.js";

const NAME = "Ελλάς </rdf:li> &amp; (\\ \u0001中";
/** Every character from U+00A1 to U+2FFF and from U+F000 up, whether the font has it or not. */
const CHARACTERS = Array.from({ length: 0xfffd }, (_, code) => String.fromCharCode(code))
  .filter((one) => (one > "\u00a0" && one < "\u3000") || one >= "\uf000")
  .join("");
let file, pdf, catalog;

beforeAll(async () => {
  const rows = [{ stn_name: CHARACTERS }, { grp_id: "é".repeat(17_000), pwr_ds_min: -70 }];
  const csv = flat(...rows.map((row) => ({ ...row, sat_name: NAME })));
  ({ file } = await published(folderWith({ "a.csv": csv })));
  pdf = objectsOf(file);
  catalog = pdf.at(pdf.trailer.Root);
});

test("the file is sound and not encrypted", () => {
  expect(printed("qpdf", "--check", file)).toMatch(/not encrypted[^]*No syntax or stream/);
});

test("the XMP names the level, and agrees with the file's properties whatever the name holds", () => {
  const xmp = {};
  const path = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name }) => path.push(name));
  parser.on("closetag", () => path.pop());
  // A property stands under x:xmpmeta, rdf:RDF and rdf:Description.
  parser.on("text", (text) => text.trim() && (xmp[path[3]] = text));
  parser.write(pdf.streamAt(catalog.Metadata).toString()).close();

  const info = Object.entries(pdf.at(pdf.trailer.Info)).map(([key, to]) => [key, pdf.at(to)]);
  expect(Object.fromEntries(info)).toEqual({
    Title: xmp["dc:title"],
    Subject: xmp["dc:description"],
    Creator: xmp["xmp:CreatorTool"],
    Producer: xmp["pdf:Producer"],
    CreationDate: `D:${xmp["xmp:CreateDate"].replace(/[-:T]/g, "")}`,
  });
  expect([xmp["pdfaid:part"], xmp["pdfaid:conformance"]]).toEqual(["2", "B"]);
  expect(xmp["dc:title"]).toContain(NAME.replace("\u0001", "\ufffd"));
});

test("its colours are those of an embedded RGB profile", () => {
  const [{ S, DestOutputProfile }, ...others] = catalog.OutputIntents.map(pdf.at);
  expect([S, others]).toEqual(["/GTS_PDFA1", []]);
  expect(pdf.streamAt(DestOutputProfile).toString("latin1", 12, 20)).toBe("mntrRGB ");
});

test("another filing or another parameter gives the same network another file id", async () => {
  const idOf = async (row, parameters) =>
    objectsOf((await published(folderWith({ "a.csv": flat(row) }), parameters)).file).trailer.ID[0];
  const ids = [await idOf({}), await idOf({ gain: 36 }), await idOf({}, { angleStepDeg: 5 })];
  expect(new Set(ids).size).toBe(3);
});

test("no page uses the glyph that stands for a missing one", () => {
  const content = pdf.where("Type", "/Page").map(({ Contents }) => pdf.streamAt(Contents));
  const glyphs = new Set(
    content
      .join()
      .match(/(?<=\[<)\w+/g)
      .join("")
      .match(/.{4}/g),
  );
  expect(glyphs.size).toBeGreaterThan(2000);
  expect(glyphs.has("0000")).toBe(false);
});

test("links are flagged to print and not as hidden, and no string passes 32,767 bytes", () => {
  const links = pdf.where("Type", "/Annot");
  expect(new Set(links.map(({ F }) => F))).toEqual(new Set([4]));
  const { outlines } = JSON.parse(printed("qpdf", "--json=2", "--json-key=outlines", file));
  const bookmarks = outlines.flatMap(({ kids }) => kids.map(({ title }) => title));
  const texts = [...bookmarks, ...links.map(({ Contents }) => Contents)];
  const longestBytes = 2 + 2 * Math.max(...texts.map((text) => text.length));
  expect(longestBytes).toBeGreaterThan(30_000);
  expect(longestBytes).toBeLessThanOrEqual(32_767);
});
