import { join } from "node:path";
import { expect, test } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { groundPfdPanels } from "../../pipeline/examine/ground-pfd.js";
import {
  csvOf,
  EXAMPLE,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  ROOT,
  textOf,
} from "../helpers.js";

async function publish(path, options) {
  const out = newOut();
  await examine({ paths: [path], out, formats: ["json", "html"], ...options });
  const html = textOf(networkFolder(out), "publication.html");
  const words = html
    .replace(/<\/?(sub|strong|a)\b[^>]*>/g, "")
    .replace(/<[^>]+>|&#10;/g, " ")
    .replace(/\s+/g, " ");
  return { out, html, words };
}

const count = (text, part) => text.split(part).length - 1;

test("the publication says what the Recommendation and the BR IFIC ask for", async () => {
  const { words, html, out } = await publish(join(ROOT, "data/filings/synthetic-atlantic.csv"));
  const said = [
    "A1a Sat. network: SYNTH-ATLANTIC",
    "A1f1 Notif. adm.: XYZ",
    "BR6a Id. no.: 2",
    "30° W",
    "Resolution 169, resolves 1.2.5",
    "not a finding of the Radiocommunication Bureau",
    "resolves 1.2.4",
    "B1a Beam KA1",
    "BR7a",
    "C2a1",
    "C3a",
    "C10d1",
    "C10d3",
    "C10d5a",
    "13A Finding A- favourable",
    "13A Finding N- unfavourable 13B1 Provision X/RS169",
    "Group 201-P, split from group 201",
    "lowered to −62.7 dB(W/Hz)",
    "If it were, it would pass",
    jsonOf(out, "run.json").inputs[0].sha256,
  ];
  expect(said.filter((part) => !words.includes(part))).toEqual([]);
  expect(words.indexOf("Summary of findings")).toBeLessThan(words.indexOf("Group 201"));
  expect(words).not.toContain("BR IFIC number");
  expect(html).not.toMatch(/https?:|src=|<script|NaN|undefined/);
});

test("Tables 7 and 8 of the example, and the marks of a changed parameter and of an outcome that turns", async () => {
  const { words } = await publish(EXAMPLE, { parameters: { s580: "envelope" }, sensitivity: true });
  expect(words).toMatch(/0\.01 −60\.72 1 −18\.41 2 −11\.41 2\.99 −7\.43 4 6\.77 /);
  expect(words).toContain("2 6M00G7W-- 6.0 −64.7 −61.0 4 †");
  expect(words).toContain("† Emission 2 would fail under gasPath=refracted");
  expect(words).toMatch(/s580 envelope[^.]*? changed /);
  expect(count(words, " changed ")).toBe(1);
});

test("each distinct table and case is printed and plotted once", async () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({
    grp_id: i,
    freq_mhz: 29000 + 100 * (i % 2),
    pwr_ds_max: -66 + (i % 3),
  }));
  const { html, words } = await publish(folderWith({ "a.csv": flat(...rows) }));
  expect([
    count(html, 'id="table-'),
    count(html, "<svg"),
    count(words, "The plot is that of group"),
  ]).toEqual([2, 2 + 6, 54]);
  const anchors = [...html.matchAll(/href="#([^"]+)"/g)].map((found) => found[1]);
  expect(anchors.filter((anchor) => count(html, `id="${anchor}"`) !== 1)).toEqual([]);
});

test("the plotted pfd touches the limit and never passes it", async () => {
  const { out } = await publish(join(ROOT, "data/filings/synthetic-pacific.xml"));
  const [panels] = groundPfdPanels(jsonOf(networkFolder(out), "result.json")).values();
  const excessesDb = panels.flatMap(({ curves, limitDbwM2 }) =>
    curves.map(({ pfdDbwM2 }) => Math.max(...pfdDbwM2.map((db, n) => db - limitDbwM2[n]))),
  );
  expect(excessesDb).toEqual(Array(4).fill(expect.closeTo(0, 5)));
});

test.each([[[1]], [[4, 20]], [[0.001, 0.002, 3, 3.001]]])(
  "the altitudes %j can be plotted",
  async (altitudesKm) => {
    const { html } = await publish(EXAMPLE, {
      parameters: { altitudesKm },
      formats: ["html", "pdf"],
    });
    expect(count(html, "<svg")).toBe(2);
    expect(html).not.toMatch(/NaN|Infinity|undefined/);
  },
);

test("a name that the PDF's font lacks gives a warning, and Greek and accents give none", async () => {
  const { out } = await publish(
    folderWith({ "a.csv": flat({ sat_name: "Ελλάς-É" }, { ntc_id: 2, sat_name: "中星" }) }),
    { formats: ["html", "pdf"] },
  );
  expect(csvOf(out, "problems.csv")).toMatchObject([
    { code: "missing-glyph", message: expect.stringMatching(/^Notice 2: .*中 星/) },
  ]);
});

test("a doubt about the whole file is published with its networks, and counted once", async () => {
  const { words, out } = await publish(
    folderWith({ "a.csv": flat({}, { ntc_id: 2 }).slice(0, -3) }),
  );
  expect(words).toContain("may be cut short");
  expect(csvOf(out, "problems.csv").map(({ code }) => code)).toEqual(["possibly-cut"]);
});
