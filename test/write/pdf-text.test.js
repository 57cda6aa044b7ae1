import fc from "fast-check";
import { expect, test } from "vitest";
import { Typesetter, widthPtOf } from "../../pipeline/write/publication/pdf/text.js";

const text = fc.string({ unit: fc.constantFrom(..."Wi.é−  \n"), maxLength: 60, size: "max" });
const spans = fc.array(fc.record({ text, style: fc.constantFrom(undefined, "strong") }));
const ink = (parts) => parts.map((part) => part.text.replace(/\s/g, "")).join("");

test("lines keep every character, in order, and none is too wide", () => {
  const holds = (given, widthPt) => {
    const lines = new Typesetter().lines(given, widthPt, { sizePt: 8 });
    expect(ink(lines.flatMap(({ runs }) => runs))).toBe(ink(given));
    expect(lines.filter(({ runs }) => widthPtOf(runs) > widthPt + 1e-6)).toEqual([]);
  };
  fc.assert(fc.property(spans, fc.integer({ min: 10, max: 200 }), holds), { seed: 1 });
});

test("what the font lacks is shown as its code point, and reported", () => {
  const typesetter = new Typesetter();
  const [{ text: shown }] = typesetter.runs("e\u0301 中 😀 א", { sizePt: 8 });
  expect(shown).toBe("é [U+4E2D] [U+1F600] [U+05D0]");
  expect([...typesetter.missing]).toEqual(["中", "😀", "א"]);
});
