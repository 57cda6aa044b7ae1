// Bundles the command, the library and the worker into dist/. Each thread then loads a few files
// and not a hundred. Dependencies stay outside, and tsc adds the library's types.
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["pipeline/cli/main.ts", "pipeline/index.ts", "workers/tasks.ts"],
  outdir: "dist",
  outbase: ".",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
chmodSync("dist/pipeline/cli/main.js", 0o755);
