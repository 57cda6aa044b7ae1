import { expect, test } from "vitest";
import { asAccessXml, snsTables, xlsx } from "../forms.js";
import { aesim, fixture, flat, folderWith, textOf } from "../helpers.js";

const NESTED = textOf(fixture("mixed/nested.xml"));
const LONG_TEXT = "é卫x ".repeat(8e6);

function checked(files) {
  const folder = folderWith({ ...files, "good.csv": flat({}) });
  const { status, stdout } = aesim("check", folder, "--json", "--worker-memory", "100");
  return { status, ...JSON.parse(stdout) };
}

test("an input that does not fit in its worker fails alone, and the process goes on", () => {
  const { status, counts } = checked({
    "text.xml": NESTED.replace("SYNTH", LONG_TEXT),
    "comment.xml": NESTED.replace("<grp>", `<!--${LONG_TEXT}--><grp>`),
    "export.xml": asAccessXml(snsTables({ geo: { sat_name: LONG_TEXT } })),
    "book.xlsx": xlsx({
      A: Array.from({ length: 8000 }, (_, i) => [`${i}`.repeat(40).padEnd(4000, "x")]),
    }),
  });
  expect([status, counts.networks, counts.problems_by_code]).toEqual([
    1,
    1,
    { "worker-failed": 4 },
  ]);
});

test("nested XML whose text would fill the worker is read a notice at a time", () => {
  const [start, end] = [NESTED.indexOf("<notice>"), NESTED.lastIndexOf("</filings>")];
  const notices = NESTED.slice(start, end).replaceAll(
    "<grp>",
    `<!--${"卫".repeat(90_000)}--><grp>`,
  );
  const copies = Array.from({ length: 12 }, (_, i) => notices.replaceAll("<ntc_id>", `$&${i}`));
  const { status, counts } = checked({ "a.xml": `<filings>${copies.join("")}</filings>` });
  expect([status, counts.networks]).toEqual([0, 3 * 12 + 1]);
});
