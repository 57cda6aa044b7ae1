import { defineConfig } from "vitest/config";

/** These need more than Node, so `npm test` leaves them to .ci/run. */
const APART = ["access", "browser", "office", "package", "reference", "wine"];
/** Tests of real processes and workers, which run what the build has put in dist/. */
const BUILT = "test/**/*.built.test.js";

const project = (name, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // Pure code keeps no state that a test can see, so its modules are loaded once.
    isolate: name !== "pure",
    // Packing builds dist/ afresh, which no other test may be running from. Wine takes both cores.
    fileParallelism: name !== "package" && name !== "wine",
    setupFiles: ["test/setup.js"],
    globalSetup: name === "wine" ? ["test/wine/setup.js"] : [],
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    coverage: { include: ["pipeline/**", "workers/**", "schemas/*.ts"] },
    projects: [
      project("pure", ["test/**/*.test.js"], [BUILT, ...APART.map((name) => `test/${name}/**`)]),
      project("built", [BUILT]),
      ...APART.map((name) => project(name, [`test/${name}/*.test.js`])),
    ],
  },
});
