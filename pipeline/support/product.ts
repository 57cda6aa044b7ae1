import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// The "imports" of package.json resolve alike from the sources, from dist/ and from node_modules.
const require = createRequire(import.meta.url);

const ROOT = dirname(require.resolve("#package"));

export const PRODUCT_VERSION = (require("#package") as { version: string }).version;

/** Node 20 cannot load TypeScript in a worker, so this is always the compiled file. */
export function workerFile(name: string): string {
  return join(ROOT, "dist", "workers", `${name}.js`);
}

interface Manifest {
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

const manifestIn = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;

/** The folder in which Node would find a package. Its "exports" may hide package.json from `resolve`. */
function packageFolder(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (existsSync(join(folder, "package.json"))) return realpathSync.native(folder);
  return dirname(from) === from ? undefined : packageFolder(name, dirname(from));
}

/** The installed version of each dependency, and of each of theirs. */
function dependencyVersions(root: string): string[] {
  const versions: string[] = [];
  const manifests = new Map([[root, manifestIn(root)]]);
  for (const [from, { dependencies = {} }] of manifests) {
    for (const name of Object.keys(dependencies)) {
      const folder = packageFolder(name, from);
      if (folder === undefined || manifests.has(folder)) continue;
      const manifest = manifestIn(folder);
      manifests.set(folder, manifest);
      versions.push(`${name}@${manifest.version}`);
    }
  }
  return versions;
}

let fingerprint: string | undefined;

/** Names this version, its very code and its dependencies, so that no other build's work is taken for its own. */
export function buildFingerprint(): string {
  if (fingerprint === undefined) {
    const dist = join(ROOT, "dist");
    const hash = createHash("sha256").update(readFileSync(require.resolve("#package")));
    hash.update(dependencyVersions(ROOT).join());
    const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).sort();
    for (const file of files) if (file.endsWith(".js")) hash.update(readFileSync(join(dist, file)));
    fingerprint = hash.digest("hex");
  }
  return fingerprint;
}
