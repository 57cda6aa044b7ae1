import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { memoryForReadingBytes, ReadingQueue } from "../../pipeline/run/reading-queue.js";
import { folderWith } from "../helpers.js";

const GB = 1e9;
/** The queue is given a thousandth of the memory, so that a file of 60 kB stands for 60 MB. */
const SCALE = 1000;

function sourceOf(form, sizeMb) {
  const folder = folderWith({ file: Buffer.alloc((sizeMb * 1e6) / SCALE) });
  return { form, files: [{ diskPath: join(folder, "file") }] };
}

async function mostAtOnce(sources, memoryBytes) {
  const queue = new ReadingQueue(memoryBytes / SCALE);
  const started = [];
  let [reading, most] = [0, 0];
  const read = async (i) => {
    started.push(i);
    most = Math.max(most, ++reading);
    await setImmediate();
    reading--;
  };
  await Promise.all(sources.map((source, i) => queue.add(source, () => read(i))));
  expect(started).toEqual([...sources.keys()]);
  return most;
}

test.each([
  ["a laptop of 4 GB", 4 * GB, 0, 1],
  ["a laptop of 8 GB", 8 * GB, 0, 3],
  ["a server of 32 GB", 32 * GB, 2 ** 64, 13],
  ["a container of 5 GB on that server", 32 * GB, 5 * GB, 2],
  ["a container too small for one", 32 * GB, GB / 2, 1],
])(
  "how many zipped circulars of 60 MB are read at once on %s",
  async (_, machine, limit, count) => {
    const circulars = Array(20).fill(sourceOf("zip", 60));
    expect(await mostAtOnce(circulars, memoryForReadingBytes(machine, limit))).toBe(count);
  },
);

test("a source that is larger than the memory is read alone, and small ones together", async () => {
  const [small, large] = [sourceOf("csv", 1), sourceOf("csv", 500)];
  expect(await mostAtOnce([small, large, small, large], GB)).toBe(1);
  expect(await mostAtOnce([large, small, small, small], GB)).toBe(3);
});

test("a reading that fails makes room for the next, and a lost file reaches its reader", async () => {
  const queue = new ReadingQueue(1);
  const lost = { form: "csv", files: [{ diskPath: join(folderWith(), "lost.csv") }] };
  const failed = queue.add(sourceOf("zip", 60), () => Promise.reject(new Error("failed")));
  const next = queue.add(lost, () => Promise.resolve("read"));
  await expect(failed).rejects.toThrow("failed");
  expect(await next).toBe("read");
});
