import { execFileSync } from "node:child_process";

/** Runs the npm that started this build, and gives what it printed. On Windows `npm` is no program. */
export function npm(cwd: string, ...args: string[]): string {
  const script = process.env.npm_execpath;
  if (script === undefined) throw new Error("Start this with: npm run package:windows");
  return execFileSync(process.execPath, [script, ...args, "--prefer-offline", "--loglevel=error"], {
    cwd,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}
