import { defineConfig } from "vitest/config";

/** These need more than Node, so `npm test` leaves them to .ci/run. */
const APART = ["browser", "package", "reference"];

// Tests import the compiled code, which is what the workers and the command run.
const project = (name, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    testTimeout: 240_000,
    hookTimeout: 240_000,
    setupFiles: ["test/setup.js"],
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project(
        "unit",
        ["test/**/*.test.js"],
        APART.map((name) => `test/${name}/**`),
      ),
      ...APART.map((name) => project(name, [`test/${name}/*.test.js`])),
    ],
  },
});
