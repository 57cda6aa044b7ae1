import fc from "fast-check";
import { afterAll } from "vitest";
import { removeScratch } from "./helpers.js";

fc.configureGlobal({ seed: 2158 });
afterAll(removeScratch);
