import { posix } from "node:path";
import { ROOT, textOf } from "./helpers.js";

/** The files that a Markdown page links to. Each path is from the project's root. */
export const linksIn = (page) =>
  [...textOf(ROOT, page).matchAll(/\]\(([^)#:]+)[)#]/g)].map((found) =>
    posix.join(posix.dirname(page), found[1]),
  );
