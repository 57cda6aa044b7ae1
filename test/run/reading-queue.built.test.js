import { expect, test } from "vitest";
import { fixture, MAIN, newOut, node, published, withHook } from "../helpers.js";

test("the results have the same bytes when the memory holds only one source at a time", () => {
  const [roomy, tight] = [[], withHook("process.constrainedMemory = () => 1;")].map((hook) => {
    const out = newOut();
    const flags = ["--out", out, "--threads", "2", "--formats", "json,xlsx"];
    expect(node(...hook, MAIN, "examine", fixture("mixed"), ...flags).status).toBe(0);
    return published(out);
  });
  expect(tight).toEqual(roomy);
});
