import { existsSync, readFileSync, rmSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { csvOf, flat, textOf, withHook } from "../helpers.js";
import { DOWNLOAD, here, put, windows } from "./windows.js";

const EXAMINE = `${DOWNLOAD}\\Examine.cmd`;
const STAYS = "Press any key";
const OPENED = here("C:\\opened.txt");

/**
 * Drops as Explorer does, which quotes only a path with a space. Windows then cuts the arguments at
 * the first other &, and keeps the whole line in CMDCMDLINE. Wine does neither, so both are done here.
 */
function drop(paths, env = {}) {
  const words = paths.map((path) => (path.includes(" ") ? `"${path}"` : path));
  const CMDCMDLINE = `C:\\WINDOWS\\system32\\cmd.exe /c ""${EXAMINE}" ${words.join(" ")}"`;
  const cutAt = words.findIndex((word) => /^[^"]*&/.test(word));
  const args = cutAt < 0 ? paths : [...paths.slice(0, cutAt), paths[cutAt].split("&")[0]];
  return windows(EXAMINE, args, { env: { ...env, CMDCMDLINE } });
}

/** The folder whose index.html the browser was given, and the networks in it. */
async function opened() {
  const page = await vi.waitUntil(() => existsSync(OPENED) && textOf(OPENED), 60_000);
  const folder = page.replace(/\\index\.html$/, "");
  expect(existsSync(here(page))).toBe(true);
  return [folder, csvOf(here(folder), "findings.csv").map((row) => row.sat_name)];
}

function expectCloses({ status, stdout, stderr }) {
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).not.toContain(STAYS);
}

beforeEach(() => rmSync(OPENED, { force: true }));

test("with nothing it writes the template and stays, and the template can be dropped", async () => {
  const template = `${DOWNLOAD}\\filing.xlsx`;
  const { status, stdout } = drop([]);
  expect(status).toBe(0);
  for (const words of [template, "Drag it onto Examine.cmd", STAYS])
    expect(stdout).toContain(words);
  expectCloses(drop([template]));
  expect((await opened())[0]).toBe(`${template}-results`);

  put({ [template]: "the user's own" });
  expect(windows(EXAMINE).stdout).toContain("unchanged");
  expect(textOf(here(template))).toBe("the user's own");
});

test("several files are examined together, whatever their names hold", async () => {
  const paths = ["C:\\R&D\\b^c.csv", "C:\\R&D\\100% %OS% Спутник.csv", "C:\\R&D\\-a,(1);=.csv"];
  put(Object.fromEntries(paths.map((path, i) => [path, flat({ sat_name: `S${i}` })])));
  expectCloses(drop(paths));
  const [folder, networks] = await opened();
  expect(folder).toBe("C:\\R&D\\-a,(1);=.csv-and-2-more-results");
  expect(networks.sort()).toEqual(["S0", "S1", "S2"]);
});

test("a folder on a share gets its results beside it", async () => {
  const folder = "\\\\server\\share\\R&D\\100%卫星";
  put({ [`${folder}\\a.csv`]: flat({}) });
  expectCloses(drop([folder]));
  expect(await opened()).toEqual([`${folder}-results`, ["SYNTH"]]);
});

test("typed at a prompt, it takes its arguments", async () => {
  put({ "C:\\typed\\my filings!\\a.csv": flat({}) });
  expectCloses(windows(EXAMINE, ["my filings!"], { cwd: "C:\\typed" }));
  expect(await opened()).toEqual(["C:\\typed\\my filings!-results", ["SYNTH"]]);
});

test("the results of a read-only folder go to the user's own, and the window says so", async () => {
  put({ "C:\\read-only\\a.csv": flat({}) });
  // Wine lets root write anywhere, so the refusal is made inside Node.
  const [flag, hook] = withHook(`for (const name of ["mkdirSync", "mkdtempSync"]) {
    const real = fs[name];
    fs[name] = (path, ...rest) => { if (path.includes("\\\\read-only\\\\")) throw fault("EPERM"); return real(path, ...rest); };
  }`);
  const { status, stdout } = drop(["C:\\read-only\\a.csv"], { NODE_OPTIONS: `${flag} Z:${hook}` });
  const [folder, networks] = await opened();
  expect(folder).toMatch(/^C:\\users\\[^\\]+\\aesim-files\\a\.csv-results$/);
  expect([status, networks]).toEqual([0, ["SYNTH"]]);
  for (const words of [`so the results are in ${folder}`, STAYS]) expect(stdout).toContain(words);
});

test("after an error in a filing the page opens, and the window stays with the message", async () => {
  put({ "C:\\faulty\\a.csv": flat({ gain: "high" }) });
  expect(drop(["C:\\faulty\\a.csv"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(new RegExp(`invalid-value[^]*${STAYS}`)),
  });
  expect((await opened())[0]).toBe("C:\\faulty\\a.csv-results");
});

test("if nothing can be examined, the window stays with the message and no page opens", () => {
  put({ "C:\\empty\\letters\\a.docx": "" });
  expect(drop(["C:\\empty\\letters"])).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(STAYS),
    stderr: expect.stringContaining("holds no filing"),
  });
  expect([OPENED, here("C:\\empty\\letters-results")].filter(existsSync)).toEqual([]);
});

test("started from inside the zip, it says to unzip", () => {
  put({ "C:\\temporary\\Examine.cmd": readFileSync(here(EXAMINE)) });
  expect(windows("C:\\temporary\\Examine.cmd")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(new RegExp(`Extract All[^]*${STAYS}`)),
  });
});
