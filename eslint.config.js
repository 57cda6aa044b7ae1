import { dirname, relative, resolve, sep } from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each folder may import only those before it, so no two import each other. */
const FOLDERS = [
  "schemas",
  ...["support", "itu", "problems"].map((name) => `pipeline/${name}`),
  "pipeline/load/files",
  ...["", "/xml", "/access", "/workbook"].map((name) => `pipeline/load/formats${name}`),
  ...["fields", "layouts", "validate", "vendor"].map((name) => `pipeline/load/${name}`),
  ...[
    "load",
    "examine/limits",
    "examine",
    "register",
    "write",
    "write/index",
    "write/plots",
    "write/publication",
    "write/publication/pdf",
    "write/workbook",
    "store",
    "review",
    "export",
  ].map((name) => `pipeline/${name}`),
  "workers",
  "pipeline/run",
  "pipeline",
  "pipeline/cli",
  "pipeline/cli/commands",
  "pipeline/download",
];

/** What a folder may not import, even though it comes earlier. */
const KEPT_APART = {
  "pipeline/load/formats": ["pipeline/itu"],
  "pipeline/examine": ["pipeline/load"],
  "pipeline/register": ["pipeline/load"],
  "pipeline/write": ["pipeline/load", "pipeline/examine"],
};

const folderOf = (path) => relative(import.meta.dirname, dirname(path)).replaceAll(sep, "/");
const isIn = (folder, outer) => `${folder}/`.startsWith(`${outer}/`);

function faultIn(from, to, isTypeOnly) {
  const unplaced = [from, to].find((folder) => !FOLDERS.includes(folder) && !isIn(folder, "data"));
  if (unplaced !== undefined) return `Give ${unplaced} its place in FOLDERS.`;
  if (to === "workers" && from !== to && !isTypeOnly) return "Import only types from workers/.";
  const isApart = Object.entries(KEPT_APART).some(
    ([outer, others]) => isIn(from, outer) && others.some((other) => isIn(to, other)),
  );
  if (isApart || FOLDERS.indexOf(to) > FOLDERS.indexOf(from))
    return `${from} may not import ${to}.`;
}

const oneWay = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration"(node) {
      if (!node.source?.value?.startsWith(".")) return;
      const target = resolve(dirname(context.filename), node.source.value);
      const isTypeOnly = (node.importKind ?? node.exportKind) === "type";
      const message = faultIn(folderOf(context.filename), folderOf(target), isTypeOnly);
      if (message !== undefined) context.report({ node, message });
    },
  }),
};

export default defineConfig(
  { ignores: ["dist/", "coverage/", "results*/", "test/fixtures/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { layout: { rules: { "one-way": oneWay } } },
    rules: {
      "layout/one-way": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: ":function :function[generator=true]",
          message:
            "Move this generator to the top level. V8 keeps all that it can see, such as a whole file's rows, until its next full collection.",
        },
      ],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  // The released path of the command, from which it starts commands/program.ts.
  { files: ["pipeline/cli/main.ts"], rules: { "layout/one-way": "off" } },
);
