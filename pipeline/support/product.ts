import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// The "imports" of package.json resolve alike from the sources, from dist/ and from node_modules.
const require = createRequire(import.meta.url);

export const PRODUCT_VERSION = (require("#package") as { version: string }).version;

/** Node 20 cannot load TypeScript in a worker, so this is always the compiled file. */
export function workerFile(name: string): string {
  return join(dirname(require.resolve("#package")), "dist", "workers", `${name}.js`);
}

let fingerprint: string | undefined;

/** Names this version and its very code, so that no other build's work is taken for its own. */
export function buildFingerprint(): string {
  if (fingerprint === undefined) {
    const dist = dirname(dirname(workerFile("any")));
    const hash = createHash("sha256").update(readFileSync(require.resolve("#package")));
    const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((file) =>
      file.endsWith(".js"),
    );
    for (const file of files.sort()) hash.update(readFileSync(join(dist, file)));
    fingerprint = hash.digest("hex");
  }
  return fingerprint;
}
