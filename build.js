// Bundles the command, the library and the worker into dist/. Dependencies stay outside, and tsc
// adds the library's types.
import { chmodSync, rmSync } from "node:fs";
import { isAbsolute } from "node:path";
import { build } from "rolldown";

// Node takes a millisecond or two for each module, in each thread. So what is always loaded
// together is one file: a part holds the modules that match, and all they import that is not yet taken.
const RUN = /run[\\/]examine\.ts$/;
const BUNDLES = {
  command: {
    entries: ["pipeline/cli/main"],
    parts: { commands: /cli[\\/]commands[\\/](?!program)|product\.ts$/, run: RUN },
  },
  dropped: { entries: ["pipeline/cli/dropped"], parts: {} },
  // One bundle, so that both entries have the same CannotRunError.
  library: {
    entries: ["pipeline/index", "pipeline/core"],
    parts: { core: /pipeline[\\/]core\.ts$/, run: RUN },
  },
  worker: {
    entries: ["workers/tasks"],
    parts: { examine: /examine-network\.ts$/, load: /(load|check)-source\.ts$/ },
  },
};

rmSync("dist", { recursive: true, force: true });
await build(
  Object.entries(BUNDLES).map(([bundle, { entries, parts }]) => ({
    input: Object.fromEntries(entries.map((entry) => [entry, `./${entry}.ts`])),
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
    platform: "node",
    transform: { target: "node20" },
    output: {
      dir: "dist",
      chunkFileNames: `chunks/${bundle}/[name].js`,
      comments: false,
      codeSplitting: { groups: Object.entries(parts).map(([name, test]) => ({ name, test })) },
    },
  })),
);
chmodSync(`dist/${BUNDLES.command.entries[0]}.js`, 0o755);
