import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** Needs Chromium on the PATH, or its path in CHROMIUM. */
export function launched() {
  const executablePath =
    process.env.CHROMIUM ??
    execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
