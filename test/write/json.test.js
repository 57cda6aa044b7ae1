import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonByLines } from "../../pipeline/write/json.js";

test("JSON by lines is the text of JSON.stringify, with a line for each record of a list", () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ stringUnit: "binary" })), (stations) => {
      const document = { groups: [{ stations, absent: undefined }, { stations }] };
      const lines = jsonByLines(document).toString().split(/\n */);
      expect(lines.join("")).toBe(JSON.stringify(document).replace(":", ": "));
      expect(lines[2]).toBe(`${JSON.stringify({ stations })},`);
    }),
  );
});
