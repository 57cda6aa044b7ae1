import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { diff, examine, explain } from "../../dist/pipeline/index.js";
import { aesim, EXAMPLE, flat, folderWith, newOut } from "../helpers.js";

async function run(files, options) {
  const [input, out] = [typeof files === "string" ? files : folderWith(files), newOut()];
  await examine({ paths: [input], out, formats: ["json"], threads: 1, ...options });
  if (input !== files) rmSync(input, { recursive: true });
  return out;
}

const TOO_HIGH = { pwr_ds_min: -40, pwr_ds_max: -35 };

describe("explain", () => {
  test("prints terms that add up to P_j, and margins that follow from it", async () => {
    const copy = newOut();
    cpSync(await run(EXAMPLE), copy, {
      recursive: true,
      filter: (path) => !path.includes(".aesim"),
    });
    const { stdout, status } = aesim("explain", copy, "--group", "1");
    const rows = stdout
      .split("\n")
      .filter((line) => /^\s+[\d.]+ /.test(line))
      .map((line) => line.trim().split(/\s+/).map(parseFloat));
    expect([status, rows.length]).toEqual([0, 16 * 4]);

    for (const [, , , , pfd, spreading, fuselage, gas, gain, pj] of rows.slice(0, 16)) {
      expect(pfd + spreading + fuselage + gas - gain).toBeCloseTo(pj, 2);
    }
    // At 0.01 km, from a separate implementation's budget.
    expect(rows[0].slice(0, 10)).toEqual([
      0.01, 1, 1.005, 0.572, -127.7, 66.133, 3.751, 0.054, 11.407, -69.17,
    ]);
    // Emission 1 at 4 km: −69.7 and −66.0, each + 67.782.
    expect(rows[16 + 4].slice(0, 6)).toEqual([4, -1.918, -1.682, 1.782, 0.237, 3.463]);
  });

  test("works whatever the formats were, takes a derived id, and gives the advice", async () => {
    const out = await run({ "a.csv": flat({}, { seq_no: 2, ...TOO_HIGH }) }, { formats: ["csv"] });
    expect(aesim("explain", out, "--group", "1-P").stdout).toMatch(
      /It fails.*pass at 15 km, lower the minimum density to -59\.4/,
    );
  });

  test("lists the sources of an id that several have, and says how to choose", async () => {
    const out = await run({ "a.csv": flat({}), "b c.csv": flat(TOO_HIGH) });
    const { status, stderr } = aesim("explain", out, "--group", "1");
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/--source a\.csv --notice 1.*\n.*--source 'b c\.csv' --notice 1/),
    ]);
    expect((await explain(out, { group: "1", source: "b c.csv" })).group.finding).toBe(
      "unfavourable",
    );
    await expect(explain(out, { group: "9" })).rejects.toThrow(/no group "9"/);
  });

  test("gives the problem of a group that was not examined", async () => {
    const out = await run({ "a.csv": flat({ pattern: "?" }, { grp_id: 11, gain: "x" }) });
    const { table, problems } = await explain(out, { group: "1" });
    expect([table, problems.map(({ code }) => code)]).toEqual([null, ["unknown-pattern"]]);
    expect(aesim("explain", out, "--group", "1", "--altitude", "6").stdout).toMatch(
      /no answer until the problem[^]*error unknown-pattern/,
    );
  });

  test("opens with a verdict for each emission, and narrows to one", async () => {
    const out = await run(EXAMPLE);
    const lines = (...flags) => aesim("explain", out, "--group", "1", ...flags).stdout.split("\n");
    expect(lines().slice(1, 6)).toEqual([
      "  Emission 1 passes, first at 4 km.",
      "  Emission 2 passes, first at 7 km.",
      "  Emission 3 passes, first at 15 km.",
      "",
      expect.stringMatching(/A pass is not compliance at every altitude/),
    ]);
    const named = lines("--emission", "2").flatMap((line) => /Emission (\d)/.exec(line)?.[1] ?? []);
    expect(named).toEqual(["2", "2"]);
    await expect(explain(out, { group: "1", emission: 4 })).rejects.toThrow(/It has 1, 2, 3\./);
    await expect(explain(out, { group: "1", altitude: 6 })).rejects.toThrow(/Write altitudeKm/);
  });

  test("says in a few lines what to file, and that passes when it is filed", async () => {
    const out = await run({ "a.csv": flat({ ...TOO_HIGH, single_emission: "" }) });
    const flags = ["--group", "1", "--emission", "1", "--altitude", "6.5", "--margin", "1"];
    const { stdout } = aesim("explain", out, ...flags);
    expect(stdout.split("\n").length).toBeLessThan(20);
    expect(stdout).toMatch(/the next below 6\.5 km[^]*only once Note 2 is confirmed/);
    const [, pwr_ds_min] = /: lower the minimum density to (\S+) dB\(W\/Hz\)\.\n/.exec(stdout);

    const json = JSON.parse(aesim("explain", out, ...flags, "--json").stdout);
    expect(json).toEqual(
      await explain(out, { group: "1", emission: 1, altitudeKm: 6.5, marginDb: 1 }),
    );
    expect(json.verdicts[0].what_to_file.pwr_ds_min_at_most).toBe(Number(pwr_ds_min));

    const again = await run({ "a.csv": flat({ ...TOO_HIGH, pwr_ds_min }) });
    const at6 = (await explain(again, { group: "1" })).ranges[0].find(
      (one) => one.altitude_km === 6,
    );
    expect(at6.passes).toBe(true);
    expect(at6.pj_dbw - at6.min_dbw).toBeCloseTo(1.05, 1);
    expect(aesim("explain", again, ...flags).stdout).toContain(
      `: it needs no change. The limit on its minimum density is ${pwr_ds_min} dB(W/Hz).`,
    );
  });

  test("names the record and its status, and follows its elevation and the parameters", async () => {
    const record = (wic_no) =>
      flat({
        wic_no,
        fdg_reg: "A-",
        aesim_elev_min: 25,
        single_emission: "",
        pwr_ds_min: -90,
        pwr_ds_max: -50,
      });
    const out = await run(
      { "old.csv": record(3050), "new.csv": record(3051) },
      { parameters: { elevation: "filed", gasLoss: false } },
    );
    const { stdout } = aesim("explain", out, "--group", "1", "--source", "old.csv");
    expect(stdout.split("\n").slice(0, 7)).toEqual([
      "Warning: confirming Note 2 would change the finding.",
      expect.stringContaining("single-emission-unconfirmed"),
      "",
      "Group 1 of SYNTH (notice 1 in old.csv, BR IFIC 3050): not-examined",
      expect.stringContaining("superseded"),
      "If Note 2 were confirmed, it would be favourable.",
      "The Bureau's recorded finding is A-.",
    ]);
    expect(stdout).toMatch(/in free space[^]*γ \+ 25° off axis/);
    expect(aesim("explain", out, "--group", "1").stdout).not.toContain("superseded");
  });
});

describe("diff", () => {
  const example = [
    {},
    { seq_no: 2, pwr_ds_min: -64.7, pwr_ds_max: -61 },
    { seq_no: 3, pwr_ds_min: -59.7, pwr_ds_max: -56 },
  ];
  const rows = [...example, { ...example[1], grp_id: 2 }];
  let before, after;
  beforeAll(async () => {
    before = await run(
      { "a.csv": flat(...rows, { grp_id: 3 }) },
      { parameters: { s580: "envelope" } },
    );
    after = await run(
      { "a.csv": flat(...rows, { grp_id: 4 }) },
      { parameters: { s580: "envelope", gasPath: "refracted" } },
    );
  });

  test("says what a parameter did", async () => {
    const turned = {
      seq_no: "2",
      old: { outcome: "pass", lowest_altitude_km: 4 },
      new: { outcome: "fail" },
    };
    expect(await diff(before, after)).toMatchObject({
      differs: true,
      parameters: [{ name: "gasPath", old: "straight", new: "refracted" }],
      findings: [{ grp_id: "2", old: "favourable", new: "unfavourable" }],
      emissions: [
        { grp_id: "1", ...turned },
        { grp_id: "2", ...turned },
      ],
      derived_groups: [{ grp_id: "1", old: null, new: ["1", "3"] }],
      limit_shifts: [
        { groups: 2, altitude_km: 15, shift_db: expect.closeTo(18.0424 - 16.9002, 2) },
      ],
      groups_added: [{ grp_id: "4" }],
      groups_gone: [{ grp_id: "3" }],
    });
  });

  test("as text, JSON and CSV, with exit 1 only if the runs differ", () => {
    expect(aesim("diff", before, after)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("group 2: favourable -> unfavourable"),
    });
    expect(JSON.parse(aesim("diff", before, after, "--json").stdout).findings).toHaveLength(1);
    const changes = parse(aesim("diff", before, after, "--csv").stdout, { columns: true }).map(
      ({ change }) => change,
    );
    expect(changes).toEqual([
      "parameter",
      "finding",
      "emission",
      "emission",
      "derived-group",
      "pj",
      "group-added",
      "group-gone",
    ]);
    expect(aesim("diff", before, before).status).toBe(0);
    expect(aesim("diff", before, folderWith())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/not a result folder/),
    });
  });

  test("keeps apart equal ids that only their origin tells apart", async () => {
    const file = (second) => ({
      "a.csv": flat({ origin: "x" }, { origin: "y", seq_no: 2, ...second }),
    });
    const { findings, emissions, derived_groups } = await diff(
      await run(file({})),
      await run(file(TOO_HIGH)),
    );
    expect([findings.length, emissions.map(({ seq_no }) => seq_no), derived_groups]).toEqual([
      1,
      ["2"],
      [],
    ]);
  });

  test("reports only what went when one of two such groups goes", async () => {
    const second = { origin: "y", seq_no: 2 };
    const found = await diff(
      await run({ "a.csv": flat({ origin: "x" }, second) }),
      await run({ "a.csv": flat(second) }),
    );
    expect([found.groups_gone.length, found.emissions]).toEqual([1, []]);
  });

  test("sees other data in a derived group, and a source that has broken", async () => {
    const split = (pwr_ds_max) => flat({ pwr_ds_max }, { seq_no: 2, ...TOO_HIGH });
    const found = await diff(
      await run({ "a.csv": split(-66) }),
      await run({ "a.csv": split(-40), "b.csv": "" }),
    );
    expect(found).toMatchObject({
      emissions: [],
      derived_groups: [{ old: ["1"], new: ["1"] }],
      errors: { old: 0, new: 1 },
    });
  });

  test("refuses a result that was edited", async () => {
    const out = await run(EXAMPLE);
    writeFileSync(join(out, "limits.csv"), "table_id\n");
    await expect(diff(before, out)).rejects.toThrow(/limits\.csv has been changed/);
  });
});
