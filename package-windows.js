// Writes the download for Windows from dist/. Node 20 cannot run TypeScript, so pipeline/download
// is bundled first, to a place from which it finds its libraries.
import { build } from "rolldown";

const file = "./node_modules/.cache/aesim/download.mjs";
await build({
  input: "./pipeline/download/zip.ts",
  external: /^[\w@](?!:[\\/])/,
  platform: "node",
  output: { file },
});
const { writeDownload } = await import(file);
console.log(`Wrote ${await writeDownload(import.meta.dirname)}`);
