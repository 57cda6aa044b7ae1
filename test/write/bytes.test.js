import fc from "fast-check";
import { expect, test } from "vitest";
import { Bytes } from "../../pipeline/write/bytes.js";
import { writeJsonByLines } from "../../pipeline/write/json.js";

const decimals = fc
  .tuple(fc.integer(), fc.nat(9))
  .map(([digits, places]) => Number(`${digits}e-${places}`));

test("numbers and text come out as String gives them", () => {
  const pieces = fc.array(
    fc.oneof(decimals, fc.double(), fc.string({ unit: "grapheme", maxLength: 40 }), fc.string()),
  );
  fc.assert(
    fc.property(pieces, (values) => {
      const bytes = new Bytes();
      for (const value of values) bytes[typeof value === "number" ? "number" : "text"](value);
      expect(bytes.content.toString()).toBe(values.join(""));
    }),
    { numRuns: 2000 },
  );
});

test("JSON by lines holds what JSON.stringify's does, shared lists included", () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ stringUnit: "binary" })), (stations) => {
      const document = {
        groups: [
          { stations, absent: undefined },
          { emissions: stations, stations },
        ],
      };
      const bytes = new Bytes();
      writeJsonByLines(document, bytes);
      expect(JSON.stringify(JSON.parse(bytes.content.toString()))).toBe(JSON.stringify(document));
      // It is the very same text, unless a key is beyond ASCII and so is escaped.
      const keys = [];
      const text = JSON.stringify(document, (key, value) => (keys.push(key), value));
      if (/^[\0-~]*$/.test(keys.join("")))
        expect(bytes.content.toString().replace(/\n */g, "")).toBe(text.replace(":", ": "));
    }),
  );
});
