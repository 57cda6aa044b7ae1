import { expect, test } from "vitest";
import { KnownHashes } from "../../pipeline/support/hash.js";

const OLD = {
  size: 2n ** 26n,
  dev: 1n,
  ino: 2n,
  mtimeMs: 5n,
  mtimeNs: 5n,
  ctimeMs: 6n,
  ctimeNs: 6n,
};

test.each([
  ["a large file that has not been touched", OLD, {}, "before"],
  ["one that was written again, with its time set back", OLD, { ctimeNs: 7n }, "now"],
  ["one that was replaced", OLD, { ino: 3n }, "now"],
  ["a small file", { ...OLD, size: 1000n }, {}, "now"],
  ["a file on a share with no inode numbers", { ...OLD, ino: 0n }, {}, "now"],
  [
    "a file that may still be changing",
    { ...OLD, ctimeMs: BigInt(Date.now() + 60_000) },
    {},
    "now",
  ],
])("%s is hashed again only if it may have changed", async (_, stats, change, expected) => {
  const first = new KnownHashes();
  await first.of(stats, async () => "before");
  expect(await new KnownHashes(first.used).of({ ...stats, ...change }, async () => "now")).toBe(
    expected,
  );
});
