import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Data flows one way, so a folder may not import the stages beside or after it. */
const mayNotImport = (files, folders) => ({
  files: [files],
  rules: {
    "no-restricted-imports": ["error", { patterns: folders.map((name) => `**/${name}/**`) }],
  },
});

export default defineConfig(
  { ignores: ["dist/", "coverage/", "results*/", "test/fixtures/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  mayNotImport("schemas/**/*.ts", ["pipeline", "workers"]),
  mayNotImport("pipeline/itu/**/*.ts", ["load", "examine", "write", "run", "cli"]),
  mayNotImport("pipeline/load/**/*.ts", ["examine", "write", "run", "cli"]),
  mayNotImport("pipeline/examine/**/*.ts", ["load", "write", "run", "cli"]),
  mayNotImport("pipeline/write/**/*.ts", ["load", "examine", "run", "cli"]),
  mayNotImport("pipeline/run/**/*.ts", ["workers", "cli"]),
);
