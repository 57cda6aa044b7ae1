// What must hold whatever happens to a run. Each test uses real processes.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { writeFlatArchive } from "../bench/generate.js";
import {
  aesim,
  csvOf,
  EXAMPLE,
  filesUnder,
  flat,
  folderWith,
  MAIN,
  networkFolder,
  newOut,
  node,
  ON_WINDOWS,
  productCopy,
  published,
  start,
  textOf,
  withHook,
} from "../helpers.js";

const QUICK = ["--formats", "json", "--threads", "1"];
const SLOW_INPUT = folderWith();
writeFlatArchive(SLOW_INPUT, { files: 4, networksPerFile: 10, groupsPerNetwork: 20 });

describe("a run that is cut off", () => {
  const input = folderWith({ "a.csv": flat({}), "b.csv": flat({ sat_name: "B" }) });
  const next = (out) => [
    "examine",
    join(input, "a.csv"),
    EXAMPLE,
    "--out",
    out,
    "--set",
    "s580=envelope",
    ...QUICK,
  ];
  const [first, second] = [newOut(), newOut()];
  beforeAll(() => {
    aesim("examine", input, "--out", first, ...QUICK);
    aesim(...next(second));
  });

  function copyOfFirst() {
    const out = newOut();
    cpSync(first, out, { recursive: true });
    return out;
  }

  function expectWholeThenFinished(out) {
    const [before, after, now] = [first, second, out].map(published);
    expect(
      Object.keys(now).filter((path) => ![before[path], after[path]].includes(now[path])),
    ).toEqual([]);
    const isSettled = [before, after].some(
      (whole) => JSON.stringify(whole) === JSON.stringify(now),
    );
    if (now["run.json"] === after["run.json"]) expect(now).toEqual(after);
    if (!isSettled) expect(aesim("diff", first, out).stderr).toMatch(/in the middle of an update/);

    expect(aesim(...next(out)).status).toBe(0);
    expect(published(out)).toEqual(after);
    expect(existsSync(join(out, ".aesim/updating"))).toBe(false);
    return isSettled;
  }

  /** Preloaded, it does `action` in place of the nth rename of the main thread. */
  function atRename(n, action) {
    return withHook(`
      const rename = fs.renameSync;
      let count = 0;
      if (require("node:worker_threads").isMainThread)
        fs.renameSync = (...args) => { if (++count === ${n}) { ${action} } return rename(...args); };`);
  }

  // Windows does not tell a process that was killed from one that ended with exit 1.
  test.skipIf(ON_WINDOWS)(
    "by kill -9, at each step of the update, leaves whole files, and the next run finishes",
    () => {
      const settled = [];
      for (let n = 1; ; n++) {
        const out = copyOfFirst();
        if (
          node(...atRename(n, 'process.kill(process.pid, "SIGKILL")'), MAIN, ...next(out))
            .signal !== "SIGKILL"
        )
          break;
        settled.push(expectWholeThenFinished(out));
      }
      expect(settled.filter((isSettled) => !isSettled).length).toBeGreaterThanOrEqual(4);
    },
  );

  test("by a disk that fills during the update is exit 2, changes no result, and the next run finishes", () => {
    const out = copyOfFirst();
    const full =
      'throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: "rename" })';
    expect(node(...atRename(5, full), MAIN, ...next(out))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Free some space/),
    });
    expect(published(out)).toEqual(published(first));
    expectWholeThenFinished(out);
  });

  // Windows has no sh, and no limit on the size of a process's files.
  test.skipIf(ON_WINDOWS).each([0, 1, 8])(
    "by writes that fail past %d blocks is exit 2, and changes no result",
    (blocks) => {
      const out = copyOfFirst();
      const limited = spawnSync(
        "sh",
        ["-c", `ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, MAIN, ...next(out)],
        { encoding: "utf8" },
      );
      expect(limited).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/Cannot write the results.*Free some space/),
      });
      expect(published(out)).toEqual(published(first));
      expectWholeThenFinished(out);
    },
  );

  // On Windows, a signal from another process ends it at once.
  test.skipIf(ON_WINDOWS).each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("by %s ends with %d, and leaves the results and no lock", async (signal, status) => {
    const out = copyOfFirst();
    const run = start("examine", SLOW_INPUT, "--out", out);
    await run.logged("network examined");
    run.child.kill(signal);
    expect(await run.ended).toMatchObject({
      status,
      stderr: expect.stringContaining(`Stopped by ${signal}`),
    });
    expect(published(out)).toEqual(published(first));
    expect(filesUnder(out).filter((path) => /locks|staging/.test(path))).toEqual([]);
  });
});

describe("the lock", () => {
  // Windows has no SIGSTOP, with which to keep the holder from ending.
  test.skipIf(ON_WINDOWS)(
    "a second run is told who holds it, and a killed holder blocks nobody",
    async () => {
      const out = newOut();
      const holder = start("examine", SLOW_INPUT, "--out", out);
      await holder.logged("source parsed");
      holder.child.kill("SIGSTOP");
      expect(aesim("examine", EXAMPLE, "--out", out)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`process ${holder.child.pid} on`),
      });

      // This thread is busy until the next run ends, so the killed one is not even reaped yet.
      holder.child.kill("SIGKILL");
      expect(aesim("examine", EXAMPLE, "--out", out, ...QUICK).status).toBe(0);
      await holder.ended;
    },
  );

  test("a holder on another machine counts as alive until it falls silent", () => {
    const out = folderWith({
      ".aesim/locks/x.json": JSON.stringify({ pid: 1, host: "elsewhere", since: "today" }),
    });
    expect(aesim("examine", EXAMPLE, "--out", out).stderr).toMatch(/process 1 on elsewhere/);
    utimesSync(join(out, ".aesim/locks/x.json"), 0, 0);
    expect(aesim("examine", EXAMPLE, "--out", out, ...QUICK).status).toBe(0);
  });
});

test("where there is no /proc, the lock of a process whose id was reused lapses", () => {
  const claim = { pid: process.pid, host: hostname(), pidNamespace: "", birth: "", since: "today" };
  const out = folderWith({ ".aesim/locks/x.json": JSON.stringify(claim) });
  const noProc = withHook(`
    for (const name of ["readFileSync", "readlinkSync"]) {
      const real = fs[name];
      fs[name] = (path, ...rest) => { if (String(path).startsWith("/proc/")) throw fault("ENOENT"); return real(path, ...rest); };
    }`);
  const run = () => node(...noProc, MAIN, "examine", EXAMPLE, "--out", out, ...QUICK);
  expect(run()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`The lock is in ${join(out, ".aesim/locks")}`),
  });
  utimesSync(join(out, ".aesim/locks/x.json"), 0, 0);
  expect(run().status).toBe(0);
});

describe("what aesim did not write", () => {
  test("is kept when the results around it go", () => {
    const [input, out] = [folderWith({ "a.csv": flat({}) }), newOut()];
    aesim("examine", input, "--out", out, ...QUICK);
    const notes = [
      join(out, "notes.txt"),
      join(out, "index.html"),
      join(networkFolder(out), "publication.pdf"),
    ];
    for (const path of notes) writeFileSync(path, "mine");
    expect(aesim("examine", EXAMPLE, "--out", out, ...QUICK).status).toBe(0);
    expect(notes.map((path) => textOf(path))).toEqual(["mine", "mine", "mine"]);
    expect(Object.keys(published(out)).filter((path) => path.endsWith("result.json"))).toHaveLength(
      1,
    );
  });

  test("is not lost when it has taken the place of a result", () => {
    const out = newOut();
    aesim("examine", EXAMPLE, "--out", out, "--formats", "html");
    for (const name of ["index.html", "findings.csv"]) writeFileSync(join(out, name), "mine");
    const { stdout, stderr } = aesim("examine", EXAMPLE, "--out", out, ...QUICK);
    const copies = filesUnder(out).filter((path) => path.startsWith(".aesim/replaced"));
    expect([...copies, "index.html"].map((path) => textOf(out, path))).toEqual(["mine", "mine"]);
    expect(csvOf(out, "findings.csv")).toHaveLength(1);
    expect(stdout).toContain("1 file restored, 1 edited file kept in .aesim/replaced");
    expect(stderr).toContain("edited result written again");
    expect(aesim("examine", EXAMPLE, "--out", out, "--formats", "html").stdout).toContain(
      "1 edited file kept",
    );
  });

  test.each(["findings.csv", "run.json"])("is not replaced, even if it is called %s", (name) => {
    const out = folderWith({ [name]: "{}" });
    expect(aesim("examine", EXAMPLE, "--out", out, ...QUICK, "--force")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${name} was not written by aesim`),
    });
    expect([Object.keys(published(out)), textOf(out, name)]).toEqual([[name], "{}"]);
  });

  test("is not removed on the word of an altered run.json", () => {
    const root = folderWith({ "precious.txt": "mine" });
    const out = join(root, "out");
    aesim("examine", EXAMPLE, "--out", out, ...QUICK);
    writeFileSync(
      join(out, "run.json"),
      textOf(out, "run.json").replace('"files": {', '"files": {"../precious.txt":"0",'),
    );
    expect(aesim("examine", EXAMPLE, "--out", out, ...QUICK).status).toBe(0);
    expect(textOf(root, "precious.txt")).toBe("mine");
  });
});

test("an input folder that is missing, empty or holds no filing is exit 2, and the results stay", () => {
  const [input, out] = [folderWith({ "a.csv": flat({}) }), newOut()];
  aesim("examine", input, "--out", out, ...QUICK);
  const before = published(out);
  const steps = [
    () => rmSync(input, { recursive: true }),
    () => mkdirSync(input),
    () => writeFileSync(join(input, "NOT-MOUNTED.txt"), ""),
  ];
  for (const step of steps) {
    step();
    for (const paths of [[input], [input, EXAMPLE]])
      expect(aesim("examine", ...paths, "--out", out, ...QUICK).status).toBe(2);
    expect(published(out)).toEqual(before);
  }
});

test("a run that cannot even print why it failed still ends with exit 2", () => {
  const stderr = openSync(join(folderWith({ log: "" }), "log"), "r");
  const args = [MAIN, "examine", "nowhere", "--out", newOut()];
  expect(spawnSync(process.execPath, args, { stdio: ["ignore", "ignore", stderr] }).status).toBe(2);
  closeSync(stderr);
});

describe("a worker", () => {
  const input = folderWith({
    "a.csv": flat({}),
    "hard.csv": flat({ gain: 38 }),
    "z.csv": flat({}),
  });

  /** The product, with a worker that does `action` when it is given this task for hard.csv. */
  function withWorker(task, action) {
    const { folder, main } = productCopy();
    renameSync(join(folder, "dist/workers/tasks.js"), join(folder, "dist/workers/real.js"));
    writeFileSync(
      join(folder, "dist/workers/tasks.js"),
      `import real from "./real.js";
       export default (task) => {
         if (task.name === "${task}" && JSON.stringify(task).includes("hard.csv")) { ${action} }
         return real(task);
       };`,
    );
    return main;
  }

  test.each([
    ["throws", "load", 'throw new TypeError("boom")', /boom/],
    ["dies", "examine", "process.exit(7)", /Notice 1 is missing/],
    [
      "runs out of memory",
      "load",
      "for (const all = []; ; ) all.push(new Array(1000).fill(0))",
      /--worker-memory/,
    ],
    ["never ends", "examine", "for (;;);", /more than 5 s/],
  ])(
    "that %s is a problem for that input alone, and is tried again next time",
    (_, task, action, message) => {
      const [main, out] = [withWorker(task, action), newOut()];
      const run = () =>
        node(
          main,
          "examine",
          input,
          "--out",
          out,
          ...QUICK,
          "--worker-memory",
          "96",
          "--timeout",
          "5",
          "--json",
        );
      expect(run().status).toBe(1);
      expect(csvOf(out, "problems.csv")).toMatchObject([
        { code: "worker-failed", source: "hard.csv", message: expect.stringMatching(message) },
      ]);
      expect(csvOf(out, "findings.csv").map(({ source }) => source)).toEqual(["a.csv", "z.csv"]);
      if (task === "load") expect(JSON.parse(run().stdout).work.sourcesParsed).toBe(1);
    },
  );

  test("that fails on a PDF still gives that network's findings", () => {
    const [main, out] = [
      withWorker("examine", 'if (task.input.formats.includes("pdf")) process.exit(1)'),
      newOut(),
    ];
    expect(node(main, "examine", input, "--out", out).status).toBe(1);
    expect(csvOf(out, "problems.csv")).toMatchObject([
      { source: "hard.csv", message: expect.stringMatching(/^The PDF of notice 1/) },
    ]);
    expect(csvOf(out, "findings.csv")).toHaveLength(3);
    expect(textOf(out, "index.html").match(/publication\.pdf/g)).toHaveLength(2);
  });

  test.each([["1"], ["2"]])(
    "that fails to load ends the run with exit 2, with %s threads",
    (threads) => {
      const [main, out] = [withWorker("load", "a syntax error"), newOut()];
      expect(node(main, "examine", input, "--out", out, "--threads", threads)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/worker cannot start/),
      });
      expect(published(out)).toEqual({});
    },
  );

  test("that finds its input changed since it was hashed reports that, and caches nothing", () => {
    const own = folderWith({ "hard.csv": flat({}) });
    const main = withWorker(
      "load",
      `process.getBuiltinModule("fs").appendFileSync(${JSON.stringify(join(own, "hard.csv"))}, "\\n")`,
    );
    const out = newOut();
    node(main, "examine", own, "--out", out, ...QUICK);
    expect(csvOf(out, "problems.csv").map(({ code }) => code)).toEqual(["input-changed"]);
    expect(readdirSync(join(out, ".aesim/cache/v1"))).toEqual([]);
  });
});
