// Makes a Windows 10 under Wine, with a drive D: and a share, and unzips the download in it.
// Needs Wine and 7-Zip, and the zip that `npm run package:windows` writes.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UNZIPPED_IN, wineEnvironment } from "./prefix.js";

/** Stands in for the browser, and notes which page it was to open. */
const BROWSER = 'require("node:fs").writeFileSync("C:\\\\opened.txt", process.argv[2]);';

export default function setup(project) {
  const { root } = project.config;
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const prefix = mkdtempSync(join(tmpdir(), "aesim-wine-"));
  const run = (program, ...args) =>
    execFileSync(program, args, { env: wineEnvironment(prefix), stdio: "ignore" });

  run("wine", "wineboot", "--init");
  run("wine", "winecfg", "-v", "win10");
  run("wineserver", "--wait");
  for (const folder of ["drive_d", "dosdevices/unc/server/share"])
    mkdirSync(join(prefix, folder), { recursive: true });
  symlinkSync("../drive_d", join(prefix, "dosdevices/d:"));
  // The server stays up between commands, as starting it takes seconds.
  run("wineserver", "--persistent=120");

  const zip = join(root, `aesim-${version}-windows-x64.zip`);
  run("7z", "x", zip, `-o${join(prefix, "drive_c", UNZIPPED_IN)}`);
  const download = `C:\\${UNZIPPED_IN}\\aesim-${version}`;

  writeFileSync(join(prefix, "drive_c/browser.cjs"), BROWSER);
  const browser = `"${download}\\program\\node.exe" C:\\browser.cjs "%1"`;
  run("wine", "reg", "add", "HKCR\\.html", "/ve", "/d", "page", "/f");
  run("wine", "reg", "add", "HKCR\\page\\shell\\open\\command", "/ve", "/d", browser, "/f");

  project.provide("wine", { prefix, download });
  return () => {
    run("wineserver", "--kill");
    run("wineserver", "--wait");
    rmSync(prefix, { recursive: true, force: true });
  };
}
