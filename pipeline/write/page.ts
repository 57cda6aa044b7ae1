import { escaped } from "./markup.js";

const STYLE = `
body { font: 14px/1.45 "DejaVu Sans Condensed", "Segoe UI", Helvetica, Arial, sans-serif; color: #000;
  background: #fff; max-width: 62em; margin: 0 auto; padding: 1.5em; overflow-wrap: anywhere }
h1 { font-size: 1.7em; margin: .8em 0 .1em }
h2 { font-size: 1.25em; margin: 1.7em 0 .5em; border-bottom: 1px solid }
a { color: inherit }
sub { line-height: 0 }
.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; margin: .5em 0; font-variant-numeric: tabular-nums }
th, td { border: 1px solid #999; padding: .2em .5em; text-align: left; vertical-align: top; white-space: pre-line }
th { background: #eee; vertical-align: bottom; font-size: .9em; overflow-wrap: normal }
.right { text-align: right }
.center { text-align: center }
.note { font-size: .93em; margin: .3em 0 }
footer { margin-top: 2.5em; padding-top: .4em; border-top: 1px solid #999; font-size: .85em }`;

/** A page that needs nothing but itself. `body`, `style` and `script` are markup already. */
export function htmlPage(page: {
  title: string;
  body: string;
  style: string;
  script?: string;
}): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(page.title)}</title>
<style>${STYLE}${page.style}
</style>
</head>
<body>
${page.body}
${page.script === undefined ? "" : `<script>${page.script}</script>\n`}</body>
</html>
`;
}
