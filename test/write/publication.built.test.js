import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { publicationFiles } from "../../pipeline/review/render-publication.js";
import { networkResultSchema } from "../../schemas/result.js";
import {
  csvOf,
  fixture,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  textOf,
} from "../helpers.js";
import { wordsOf } from "./published-words.js";

async function publish(path, options) {
  const out = newOut();
  await examine({ paths: [path], out, formats: ["json", "html"], ...options });
  return { out, words: wordsOf(textOf(networkFolder(out), "publication.html")) };
}

test.each([
  ["the lifelike network", () => fixture("lifelike.csv"), { sensitivity: true }],
  ["a name that the font lacks", () => folderWith({ "a.csv": flat({ sat_name: "中星" }) }), {}],
])("the stored result of %s gives the bytes that the run wrote", async (_, path, options) => {
  const { out, words } = await publish(path(), { formats: ["json", "html", "pdf"], ...options });
  const folder = networkFolder(out);
  const stored = networkResultSchema.parse(jsonOf(folder, "result.json"));
  const { html, pdf } = await publicationFiles(stored, ["html", "pdf"]);
  expect(html).toBe(textOf(folder, "publication.html"));
  expect(pdf.equals(readFileSync(join(folder, "publication.pdf")))).toBe(true);
  expect(words).toContain(jsonOf(out, "run.json").inputs[0].sha256);
});

test("the PDF's bytes depend on neither the clock, the time zone nor the PDFs written before", async () => {
  const folderOf = async (sat_name) => {
    const path = folderWith({ "a.csv": flat({ sat_name }) });
    return networkFolder((await publish(path, { formats: ["json", "html", "pdf"] })).out);
  };
  const pdfOf = async (folder) =>
    (await publicationFiles(jsonOf(folder, "result.json"), ["pdf"])).pdf;
  const [folder, other] = [await folderOf("Office É"), await folderOf("Oﬃce È Ж ´")];

  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  vi.stubEnv("TZ", "Pacific/Chatham").setSystemTime("2041-05-06");
  await pdfOf(other);
  expect((await pdfOf(folder)).equals(readFileSync(join(folder, "publication.pdf")))).toBe(true);
});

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
