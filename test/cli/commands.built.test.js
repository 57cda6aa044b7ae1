import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { exitCodeOf } from "../../pipeline/cli/exit-code.js";
import { progressBar } from "../../pipeline/cli/progress.js";
import {
  aesim,
  csvOf,
  EXAMPLE,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  published,
  ROOT,
  slashed,
  textOf,
} from "../helpers.js";

const examine = (input, ...flags) => {
  const out = newOut();
  return { out, ...aesim("examine", input, "--out", out, "--formats", "json", ...flags) };
};
const file = (name, content) => join(folderWith({ [name]: content }), name);

test("npm start prints what the README shows, and nothing on standard error", () => {
  const out = newOut();
  const [, , ...args] = jsonOf(ROOT, "package.json").scripts.start.split(" ");
  const { stdout, stderr, status } = aesim(
    ...args.map((arg) => ({ results: out, "data/filings": join(ROOT, arg) })[arg] ?? arg),
  );
  expect([status, stderr]).toEqual([0, ""]);
  const shown = /```text\n([^]*?)```/
    .exec(textOf(ROOT, "README.md"))[1]
    .split("\n")
    .filter((line) => !line.includes("…"));
  expect(shown.length).toBeGreaterThan(10);
  expect(slashed(stdout.replaceAll(out, "results")).split("\n")).toEqual(
    expect.arrayContaining(shown),
  );
});

test.each([
  [0, 0, [], 0],
  [0, 1, [], 0],
  [1, 1, [], 1],
  [0, 0, ["unfavourable"], 0],
  [0, 1, ["unfavourable"], 3],
  [1, 1, ["unfavourable"], 3],
])(
  "%d errors and %d unfavourable with --fail-on %j is exit %d",
  (error, unfavourable, failOn, code) => {
    expect(
      exitCodeOf(
        { counts: { problems: { error } }, current: { groups: { unfavourable } } },
        failOn,
      ),
    ).toBe(code);
  },
);

describe("examine", () => {
  test("bad input is exit 1, with the place and the remedy, and the rest is examined", () => {
    const { status, stdout, stderr, out } = examine(
      folderWith({ "a.csv": flat({ pwr_ds_max: 66 }), "b.csv": flat({}) }),
    );
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/density-sign: a\.csv, line 2: .*Restore its minus sign/),
    ]);
    expect(JSON.parse(stderr)).toMatchObject({ level: 50, code: "density-sign", source: "a.csv" });
    expect(csvOf(out, "findings.csv").map(({ finding }) => finding)).toEqual([
      "not-examined",
      "favourable",
    ]);
  });

  test("--fail-on is exit 3", () => {
    expect(examine(join(ROOT, "data/filings"), "--fail-on", "unfavourable").status).toBe(3);
  });

  test("--set goes over --params, which may come from Notepad", () => {
    const params = file(
      "p.json",
      Buffer.from('\ufeff{"s580": "envelope", "gasPath": "refracted"}', "utf16le"),
    );
    const { out } = examine(
      EXAMPLE,
      "--params",
      params,
      "--set",
      "gasPath=straight",
      "--set",
      "altitudesKm=4,0.5",
    );
    expect(jsonOf(out, "run.json")).toMatchObject({
      parameters: { s580: "envelope", gasPath: "straight", altitudesKm: [0.5, 4] },
    });
  });

  test("the summary says how to confirm Note 2, and --confirmed does it", () => {
    const unconfirmed = (sat_name) => flat({ single_emission: "", sat_name });
    const input = folderWith({ "a.csv": unconfirmed("A"), "b.csv": unconfirmed("B") });
    expect(examine(input).stdout).toMatch(/2 narrow emissions not examined[^]*--confirmed/);
    const { out } = examine(
      input,
      "--confirmed",
      file("c.csv", "Notice ID;grp_id\r\n1;\r\n7;1\r\n"),
    );
    expect(csvOf(out, "emissions.csv").map(({ outcome }) => outcome)).toEqual(["pass", "pass"]);
    expect(csvOf(out, "problems.csv").map(({ code }) => code)).toEqual([
      "confirmation-ambiguous",
      "confirmation-unused",
    ]);
  });

  test.each(["Gruppe", "gid", "id"])(
    "--confirmed refuses a column %s, which may mean the group",
    (header) => {
      expect(
        examine(EXAMPLE, "--confirmed", file("c.csv", `ntc_id,${header}\n1,1\n`)),
      ).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("grp_id"),
      });
    },
  );

  test("--confirmed takes a column id beside grp_id, as the first release did", () => {
    const input = folderWith({ "a.csv": flat({ single_emission: "" }) });
    const { out } = examine(input, "--confirmed", file("c.csv", "id,ntc_id,grp_id\n7,1,1\n"));
    expect(csvOf(out, "emissions.csv").map(({ outcome }) => outcome)).toEqual(["pass"]);
  });

  test("a second run ends with a line on what changed, and the log goes to its file", () => {
    const [out, log] = [newOut(), file("run.log", "")];
    const lastLine = (...flags) =>
      aesim("examine", EXAMPLE, "--out", out, "--formats", "csv", "--log-file", log, ...flags)
        .stdout.trim()
        .split("\n")
        .at(-1);
    expect(lastLine()).toMatch(/^Results are in/);
    expect(lastLine()).toBe("Since the last run: nothing changed.");
    expect(lastLine("--set", "s580=envelope")).toMatch(
      /^Since the last run: s580 changed, 0 findings turned, 1 group with another P_j/,
    );
    const messages = textOf(log)
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg);
    expect(messages).toEqual(Array(3).fill(["run started", "run finished"]).flat());
  });

  test.each([
    [["--set", "gaspath=refracted"], /unknown parameter "gaspath"/],
    [["--set", "minElevationDeg="], /minElevationDeg is ""/],
    [["--set", "gasPath"], /KEY=VALUE/],
    [["--params", "nowhere.json"], /nowhere\.json cannot be read/],
    [["--params", EXAMPLE], /is not valid JSON/],
    [["--formats", "docx"], /Choose from json/],
    [["--threads", "0"], /--threads must be/],
    [["--encoding", "klingon"], /--encoding "klingon"/],
    [["--confirmed", "nowhere.csv"], /--confirmed nowhere\.csv/],
    [["--confirmed", file("letters.xlsx", "PK")], /letters\.xlsx.*Save it as CSV/],
    [["--confirmed", file("c.csv", "1\n2\n")], /no column for ntc_id/],
    [["--confirmed", file("c.csv", "ntc_id,groups\n1,2\n")], /call it grp_id/],
    [
      ["--confirmed", file("c.csv", "ntc_id,confirmed\n1,no\n")],
      /line 2: The row does not say yes/,
    ],
    [["--out", EXAMPLE + "/x"], /Cannot write the results/],
    [["--unheard-of"], /unknown option/],
  ])("%j is exit 2, with the cause and no stack", (flags, message) => {
    const { status, stderr, stdout } = examine(EXAMPLE, ...flags);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

test("check finds the problems that examine does, and writes nothing", () => {
  const input = folderWith({
    "a.csv": flat({ pattern: "?" }, { grp_id: 2, gain: 65 }),
    "b.xml": "<filings>",
  });
  const { status, stdout } = aesim("check", input, "--json");
  expect([status, readdirSync(input)]).toEqual([1, ["a.csv", "b.xml"]]);
  const written = csvOf(examine(input).out, "problems.csv");
  expect(
    new Set(
      JSON.parse(stdout).problems.map((one) => ({ ntc_id: "", grp_id: "", seq_no: "", ...one })),
    ),
  ).toEqual(new Set(written));
  expect(aesim("check", EXAMPLE).status).toBe(0);
});

test("check prints the findings, and what to file", () => {
  const { status, stdout } = aesim(
    "check",
    folderWith({ "a.csv": flat({ pwr_ds_min: -40, pwr_ds_max: -35 }) }),
  );
  // P_j at 15 km is 8.453 dBW, which is −59.33 dB(W/Hz) in 6 MHz.
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(
      /0 favourable, 1 unfavourable[^]*group 1, emission 1 [^]*lower the minimum density to -59\.4/,
    ),
  ]);
});

test("each --params goes over the one before and over the preset, and limits says what is not default", () => {
  const gains = (name) => ({
    [name]: [
      { offAxisDeg: 0, gainDbi: 37 },
      { offAxisDeg: 180, gainDbi: -9 },
    ],
  });
  const [first, second] = [
    { s580: "envelope", minElevationDeg: 5, patterns: gains("A") },
    { minElevationDeg: 20, gasLoss: true, patterns: gains("B") },
  ].map((one) => file("p.json", JSON.stringify(one)));
  const { stdout } = aesim(
    ..."limits --gain 37.5 --pattern A --set rules.frequency=lowest".split(" "),
    "--params",
    first,
    "--params",
    second,
    "--preset",
    "fcc-25.228",
  );
  expect(stdout).toMatch(/at 14 GHz[^]*47 CFR 25\.228\(i\)[^]*The rule gives no method/);
  expect(stdout).toContain(
    "Not default:  minElevationDeg=20, s580=envelope, passRule=minimum-power, masks replaced, patterns A and B, rules replaced",
  );
});

test("replaced limits with no name claim no Resolution in any file", () => {
  const out = newOut();
  const { stdout } = aesim(
    "examine",
    join(ROOT, "data/filings"),
    "--out",
    out,
    "--set",
    "masks.boundaryKm=2",
    "--formats",
    "json,xml,html",
  );
  const texts = Object.keys(published(out)).map((path) => textOf(out, path));
  expect([stdout, ...texts].join().match(/Resolution.{0,40}|RS169/g)).toBeNull();
  for (const text of [
    stdout,
    textOf(out, "index.html"),
    textOf(networkFolder(out), "publication.html"),
  ])
    expect(text).toContain("user-defined limits");
});

test("sweep prints CSV, and draws a plot", () => {
  const plot = join(folderWith(), "p.svg");
  const { stdout } = aesim(
    ..."sweep --gain 30:45:0.5 --elevation 5:40:5 --pattern S.580 --csv --plot".split(" "),
    plot,
  );
  const lines = stdout.trim().split("\n");
  expect([lines[0], lines.length]).toEqual([
    "gain_dbi,elevation_deg,frequency_ghz,altitude_km,pj_dbw",
    1 + 31 * 8 * 16,
  ]);
  expect(lines).toContain("37.5,10,29.5,15,8.453");
  expect(textOf(plot)).toMatch(/<svg[^]*Peak gain/);
  expect(aesim("sweep", "--gain", "30:45", "--pattern", "S.580")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("FROM:TO:STEP"),
  });
});

test("limits prints Table 7, and refuses an unknown pattern", () => {
  const limits = (...flags) => aesim("limits", "--gain", "37.5", "--pattern", ...flags);
  expect(limits("S.580").stdout).toMatch(/0\.01 +-69\.17 [^]* 15 +8\.45 /);
  expect(
    JSON.parse(limits("S.580", "--set", "s580=envelope", "--json").stdout).rows[15].pj_dbw,
  ).toBeCloseTo(16.9002, 3);
  expect(limits("S.1856")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"S.1856" is unknown'),
  });
  expect(limits("S.580", "--frequency", "14").status).toBe(2);
});

test.each(["examine", "check", "limits", "explain", "diff", "publish"])(
  "%s --help has examples",
  (command) => {
    expect(aesim(command, "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  aesim ${command} `),
    });
  },
);

test("there is a progress bar on a terminal, and none elsewhere", () => {
  const write = vi.fn();
  const barOn = (isTTY) => {
    vi.stubGlobal("process", { ...process, env: {}, stderr: { isTTY, columns: 80, write } });
    try {
      return progressBar();
    } finally {
      vi.unstubAllGlobals();
    }
  };
  expect(barOn(false)).toBeUndefined();
  barOn(true).update({ sourcesDone: 2, sources: 2, networksDone: 0, networks: 9 });
  expect(write).toHaveBeenCalledWith(
    expect.stringContaining("[############------------] 2/2 sources, 0/9 networks"),
  );
});
