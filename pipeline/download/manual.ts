import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { Marked, type Token } from "marked";
import { getHeadingList, gfmHeadingId } from "marked-gfm-heading-id";
import { htmlPage } from "../write/page.js";

/** README.md opens with the commands for the source, which the download does not need. */
const FIRST_PAGE = "docs/windows.md";

const STYLE = `
body { font-size: 16px; line-height: 1.5; max-width: 56em; overflow-wrap: break-word }
a { color: #0645ad }
th, td { white-space: normal }
code { font: .9em Consolas, "DejaVu Sans Mono", monospace; background: #f3f3f3; padding: 0 .15em }
pre { background: #f3f3f3; padding: .7em; white-space: pre-wrap }
pre code { padding: 0 }
img { max-width: 100% }`;

/** Where a file or a folder of the project lies in the download. */
function placeOf(path: string): string {
  if (path === FIRST_PAGE) return "Manual.html";
  // Windows opens a file by its ending.
  const name = path.replace(/\.md$/, ".html").replace(/^LICENSE$/, "LICENSE.txt");
  // The manual's commands name the examples and the schemas by these paths.
  return /^(data|schemas)(\/|$)/.test(path) ? name : `manual/${name}`;
}

const hrefOf = (from: string, to: string): string =>
  posix.relative(posix.dirname(placeOf(from)), placeOf(to));

/** @param onLink Is told each file of the project that the page links to. */
function pageOf(path: string, markdown: string, onLink: (target: string) => void): string {
  function relink(token: Token): void {
    if (token.type !== "link" && token.type !== "image") return;
    const [file = "", ...anchor] = (token.href as string).split("#");
    if (file === "" || URL.canParse(file)) return;
    const target = posix.join(posix.dirname(path), decodeURI(file));
    onLink(target);
    token.href = [hrefOf(path, target), ...anchor].join("#");
  }
  const body = new Marked(gfmHeadingId(), { walkTokens: relink }).parse(markdown, { async: false });
  const home = `<nav><a href="${hrefOf(path, FIRST_PAGE)}">The manual of aesim</a></nav>\n`;
  return htmlPage({
    title: getHeadingList()[0]?.raw ?? path,
    body: path === FIRST_PAGE ? body : home + body,
    style: STYLE,
  });
}

function filesUnder(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((name) => posix.join(folder, name.replaceAll(sep, "/")))
    .filter((path) => statSync(join(root, path)).isFile());
}

/** The pages in docs/ as HTML, all that they link to, the examples and the schemas, by their places. */
export function manualOf(root: string): Map<string, string | Buffer> {
  const wanted = new Set([
    ...filesUnder(root, "docs"),
    ...filesUnder(root, "data"),
    ...filesUnder(root, "schemas").filter((path) => !path.endsWith(".ts")),
  ]);
  const files = new Map<string, string | Buffer>();
  for (const path of wanted) {
    const bytes = readFileSync(join(root, path));
    const want = (target: string): void => {
      const stats = statSync(join(root, target), { throwIfNoEntry: false });
      if (stats === undefined) throw new Error(`${path} links to ${target}, which does not exist.`);
      for (const file of stats.isFile() ? [target] : filesUnder(root, target)) wanted.add(file);
    };
    files.set(placeOf(path), path.endsWith(".md") ? pageOf(path, bytes.toString(), want) : bytes);
  }
  return files;
}
