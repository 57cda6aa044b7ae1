#!/usr/bin/env node
// Nothing else is loaded until the version is checked: on an older Node it would fail obscurely.
import { unsupportedNode } from "../support/node-version.js";

const refusal = unsupportedNode();
if (refusal === undefined) {
  void import("./commands/program.js");
} else {
  process.stderr.write(`aesim: ${refusal}\n`);
  process.exitCode = 2;
}
