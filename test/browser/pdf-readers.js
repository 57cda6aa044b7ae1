import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { examine } from "../../dist/pipeline/index.js";
import { jsonOf, networkFolder, newOut } from "../helpers.js";

/** What a tool prints. Poppler and qpdf mend a faulty file, but then complain. */
export function printed(tool, ...args) {
  const { stdout, stderr, status } = spawnSync(tool, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

export const pagesOf = (file) =>
  printed("pdftotext", "-layout", file, "-").split("\f").slice(0, -1);

export async function published(path, parameters) {
  const out = newOut();
  await examine({ paths: [path], out, formats: ["json", "pdf"], parameters });
  const file = join(networkFolder(out), "publication.pdf");
  return { file, pages: pagesOf(file), result: jsonOf(networkFolder(out), "result.json") };
}

/** The file's objects as qpdf reads them, without the marks that it puts before keys and texts. */
export function objectsOf(file) {
  const json = printed("qpdf", "--json=2", "--json-key=qpdf", "--json-stream-data=inline", file);
  const [, objects] = JSON.parse(json.replace(/"\/(\w+)":/g, '"$1":').replace(/"u:/g, '"')).qpdf;
  return {
    trailer: objects.trailer.value,
    at: (reference) => objects[`obj:${reference}`].value,
    streamAt: (reference) => Buffer.from(objects[`obj:${reference}`].stream.data, "base64"),
    where: (key, wanted) =>
      Object.values(objects).flatMap(({ value }) => (value?.[key] === wanted ? value : [])),
  };
}
