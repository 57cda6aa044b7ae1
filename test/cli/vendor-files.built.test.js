import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { aesim, csvOf, flat, folderWith, jsonOf, newOut, published } from "../helpers.js";

const folder = () =>
  folderWith({
    "in/a.csv": flat(
      { pattern: "Rel" },
      { grp_id: 2, pattern: "Abs" },
      { grp_id: 3, pattern: "Kept" },
    ),
    "rel.csv": "Angle;Gain (dB)\n-110;-45\n-10;-30\n0;0\n10;-32\n110;-41,5\n",
    "abs=1.csv": "Angle,Gain (dBi)\n0,37.5\n10,7\n105,-10\n",
    "fuselage.csv": "Angle,Loss\n0,5\n90,35\n",
    "p.json": JSON.stringify({
      patterns: Object.fromEntries(
        ["REL", "Kept"].map((name) => [
          name,
          [
            { offAxisDeg: 0, gainDbi: 37 },
            { offAxisDeg: 180, gainDbi: 0 },
          ],
        ]),
      ),
    }),
  });

test("the files' values go over --params and into run.json, which repeats the run", () => {
  const [at, first, second] = [folder(), newOut(), newOut()];
  const examine = (out, ...flags) =>
    aesim("examine", join(at, "in"), "--out", out, "--formats", "json,xlsx", ...flags).status;
  const flags = [
    ["--pattern-file", `Rel=${join(at, "rel.csv")}`],
    ["--pattern-file", `Abs=${join(at, "abs=1.csv")}`],
    ["--fuselage-file", join(at, "fuselage.csv")],
    ["--params", join(at, "p.json")],
  ];
  expect(examine(first, ...flags.flat())).toBe(0);
  const { parameters } = jsonOf(first, "run.json");
  expect([parameters.patterns, parameters.relativePatterns].map(Object.keys)).toEqual([
    ["Abs", "Kept"],
    ["Rel"],
  ]);
  expect(parameters.fuselage).toEqual([
    { upToDeg: 90, baseDb: 5, dbPerDeg: expect.closeTo(1 / 3, 9) },
  ]);

  writeFileSync(join(at, "again.json"), JSON.stringify(parameters));
  expect(examine(second, "--params", join(at, "again.json"))).toBe(0);
  expect(published(second)).toEqual(published(first));
});

test.each([
  [
    ["--pattern-file", "Abs=@abs=1.csv", "--set", "minElevationDeg=20"],
    /abs=1\.csv, line 4: .*20° to 110°/,
  ],
  [["--pattern-file", "@rel.csv"], /Write NAME=FILE/],
  [["--pattern-file", "A=@rel.csv", "--pattern-file", "a=@rel.csv"], /another file has that name/],
  [["--pattern-file", "S.580=@rel.csv"], /that name means APEREC015V01/],
  [["--fuselage-file", "@rel.csv"], /The fuselage file .*rel\.csv, line 1: .* names a gain/],
  [["--fuselage-file", "@fuselage.csv", "--fuselage-file", "@fuselage.csv"], /once/],
])("%j is refused with exit 2", (flags, message) => {
  const at = folder();
  const given = flags.map((flag) => flag.replace("@", `${at}/`));
  expect(aesim("limits", "--gain", "37.5", "--pattern", "Abs", ...given)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a table's warning is one problem of the run, and every command that uses the table prints it", () => {
  const at = folderWith({
    "in/a.csv": flat({ pattern: "P" }, { grp_id: 2 }),
    "in/b.csv": flat({ sat_name: "OTHER", pattern: "P" }),
    "p.csv": "Receive pattern\nAngle,Gain (dBi)\n0,37.5\n10,7\n180,-10\n",
  });
  const [out, file] = [newOut(), ["--pattern-file", `P=${join(at, "p.csv")}`]];
  const quote = 'In p.csv, "Receive pattern"';
  expect(aesim("examine", join(at, "in"), "--out", out, "--formats", "csv", ...file).status).toBe(
    0,
  );
  expect(csvOf(out, "problems.csv").filter(({ code }) => code === "suspect-table")).toHaveLength(1);
  expect(jsonOf(out, "run.json").non_default_parameters).toEqual(["patterns"]);

  const prints = (...args) => {
    const { stdout, stderr } = aesim(...args);
    return `${stdout}${stderr}`.replace(/\s+/g, " ").includes(quote);
  };
  const antenna = ["--gain", "37.5", "--pattern", "P", ...file];
  const ofGroup = (id) => [out, "--source", "a.csv", "--group", id];
  expect({
    explain: prints("explain", ...ofGroup("1")),
    explainOther: prints("explain", ...ofGroup("2")),
    schedule: prints("schedule", ...ofGroup("1"), "--elevation", "10"),
    limits: prints("limits", ...antenna),
    sweep: prints("sweep", ...antenna, "--csv"),
  }).toEqual({ explain: true, explainOther: false, schedule: true, limits: true, sweep: true });
});
