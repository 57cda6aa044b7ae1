import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  CannotRunError,
  readFuselageFile,
  readPatternFile,
  resolveParameters,
} from "../../pipeline/index.js";
import { fuselageLossDb } from "../../pipeline/itu/s2158-tables.js";
import { higherOf } from "../../pipeline/support/higher-curve.js";
import { fixture, folderWith } from "../helpers.js";

const steps = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);
/** A synthetic relative pattern. */
const gainDb = (deg) => Math.max(-Math.abs(deg) / 2, -45.5) + 0;
const ROWS = steps(0, 180, 5).map((deg) => [deg, gainDb(deg)]);
const HEADER = ["Angle (deg)", "Gain (dB)"];

const csv = (rows, header = HEADER, separator = ",") =>
  [header, ...rows].map((row) => `${row.join(separator)}\n`).join("");
const withGains = (change, header) =>
  csv(
    ROWS.map(([deg, db]) => [deg, change(db)]),
    header,
  );
const cut = (anglesDeg) => csv(anglesDeg.map((deg) => [deg, gainDb(deg)]));

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return { "v.xlsx": write(book, { type: "buffer" }) };
}

function pathOf(content) {
  const files =
    typeof content === "string" || Buffer.isBuffer(content) ? { "v.csv": content } : content;
  return join(folderWith(files), Object.keys(files)[0]);
}
const pattern = (content, options) => readPatternFile("P", pathOf(content), options);
const fuselage = (content) => readFuselageFile(pathOf(content));

/** Straight lines between [angle, value] pairs in any order. */
function between(pairs, deg) {
  const sorted = pairs.toSorted((a, b) => a[0] - b[0]);
  const next = Math.max(
    1,
    sorted.findIndex(([own]) => own >= deg),
  );
  const [[x0, y0], [x1, y1]] = sorted.slice(next - 1);
  return y0 + ((y1 - y0) * (deg - x0)) / (x1 - x0);
}

describe("a pattern file", () => {
  const CLEAN = {
    relativePatterns: { P: ROWS.map(([offAxisDeg, gainDb]) => ({ offAxisDeg, gainDb })) },
  };
  const HFSS = ["Freq [GHz]", "Phi [deg]", "Theta [deg]"];
  const besides = (cells, header) =>
    csv(
      ROWS.map((row) => [...cells, ...row]),
      header,
    );
  const scientific = ROWS.map((row) => row.map((one) => one.toExponential(18)));
  const decimalCommas = ROWS.map((row) => row.map((one) => one.toFixed(1).replace(".", ",")));

  test.each([
    ["plain", csv(ROWS)],
    ["descending, with a row twice", csv([ROWS[3], ...ROWS.toReversed()])],
    [
      "the gain first",
      csv(
        ROWS.map((row) => row.toReversed()),
        ["Off-axis gain", "θ"],
      ),
    ],
    ["decimal commas", csv(decimalCommas, ["Angle, deg", "Gain, dB"], ";")],
    ["quoted decimal commas", csv(decimalCommas.map((row) => row.map((one) => `"${one}"`)))],
    ["UTF-16 with tabs", Buffer.from(`\ufeff${csv(ROWS, ["φ (°)", "Level"], "\t")}`, "utf16le")],
    ["Windows-1252", Buffer.from(csv(ROWS, ["Winkel [°]", "Gewinn [dB]"], ";"), "latin1")],
    [
      "titles and a footnote",
      `Gain pattern, azimuth cut\nFrequency,29.5\n\n${csv(ROWS)}\nSynthetic\n`,
    ],
    ["units under the names", csv([["deg", "dB"], ...ROWS], ["Theta", "Co-pol"])],
    ["units in the cells", csv(ROWS.map(([deg, db]) => [`${deg}°`, `${db} dB`.replace("-", "−")]))],
    ["a program's names", csv(ROWS, ["offAxisDeg", "gainDb"])],
    ["a peak of 0 under the name dBi", csv(ROWS, ["angle_deg", "gain_dBi"])],
    [
      "other columns",
      csv(
        ROWS.map((row, i) => [i, ...row, 12, 29.5]),
        ["", ...HEADER, "Phase (deg)", "Frequency"],
      ),
    ],
    [
      "a solver's names",
      csv(ROWS, ["Theta [deg]", "dB(GainTotal) [] - Freq='29.5GHz' Phi='0deg'"]),
    ],
    [
      "a polarisation in the name",
      csv(ROWS, ["Angle off peak gain (°)", "V linear (dB rel. peak)"]),
    ],
    ["numpy's header and footer", `# Synthetic\n# ${csv(ROWS, ["theta", "gain_db"])}# The end\n`],
    ["numpy's spaces", `# ${csv(scientific, ["angle_deg", "gain_dB"], " ")}# end of cut\n`],
    ["spaces in the names too", `# ${csv(scientific, ["Off-axis angle (deg)", "Gain (dB)"], " ")}`],
    ["commas in the header only", `# ${csv(scientific, ["Angle, Relative gain"], " ")}`],
    ["aligned columns", csv([["deg", "dB"], ...ROWS], ["% Off-axis angle", "Gain"], "    ")],
    [
      "row numbers under #",
      csv(
        ROWS.map((row, i) => [i, ...row]),
        ["#", ...HEADER],
      ),
    ],
    ["HFSS, normalised", besides([29.5, 90], [...HFSS, "dB10normalize(GainTotal) []"])],
    [
      "HFSS, with a variable",
      besides([4.5, 29.5, 0], ["feed [mm]", ...HFSS, "dB(RealizedGainTotal) []"]),
    ],
    ["a network analyser's name", csv(ROWS, ["Angle", "S21 (dB)"])],
    ["a sweep of azimuth", besides([0], ["Elevation", "Azimuth", "Amplitude (dB)"])],
    ["a sweep of φ round the equator", besides([90], ["Theta", "Phi", "Gain"])],
    ["a column of text", besides(["ok"], ["G", ...HEADER])],
    ["both sides", cut(steps(-180, 180, 5))],
    ["a start before the axis", cut(steps(-5, 180, 5))],
    ["a whole turn", csv(steps(0, 355, 5).map((deg) => [deg, gainDb(Math.min(deg, 360 - deg))]))],
    ["a workbook", workbook({ Notes: [["Synthetic"]], Cut: [["Model X"], [], HEADER, ...ROWS] })],
  ])("reads alike: %s", async (_, content) => {
    expect(await pattern(content)).toEqual(CLEAN);
  });

  test("in dBi it is absolute, and may start outside the main lobe or end in a floor", async () => {
    const { patterns } = await pattern(withGains((db) => db + 37.5));
    expect(patterns.P.slice(0, 2)).toEqual([
      { offAxisDeg: 0, gainDbi: 37.5 },
      { offAxisDeg: 5, gainDbi: 35 },
    ]);
    const envelope = [
      ...steps(2, 48, 1).map((deg) => [deg, 32 - 25 * Math.log10(deg)]),
      [180, -10],
    ];
    expect((await pattern(csv(envelope, ["Angle", "Gain (dBi)"]))).patterns.P).toHaveLength(48);
  });

  test("the cases of numpy and HFSS are read, and that of e.i.r.p. is refused", async () => {
    const read = (name) => readPatternFile("P", fixture(`cases/${name}/antenna.csv`));
    for (const name of ["pattern-hash-header", "pattern-hfss"]) {
      const { patterns } = await read(name);
      // Both hold 37.5 dBi on the axis, and 32 − 25 log φ beside it.
      expect(patterns.P[0]).toEqual({ offAxisDeg: 0, gainDbi: 37.5 });
      expect(patterns.P[10]).toEqual({ offAxisDeg: 10, gainDbi: 7 });
    }
    await expect(read("pattern-eirp-density")).rejects.toThrow(
      '"EIRP density (dB(W/MHz))" names e.i.r.p.',
    );
  });

  test.each([
    [
      "CST",
      "v.txt",
      "Theta [deg.]  Phi   [deg.]  Abs(Gain)[dBi   ]   Abs(Theta)[dBi   ]\n---\n0 0 37 37\n",
    ],
    ["CST", "v.ffs", "// CST Farfield Source File\n\n// Version:\n3.0\n"],
    ["STK", "v.txt", "stk.v.11.0\nSymmetricPattern\nAngleUnits Degrees\nPatternData\n0 37\n"],
    ["NSMA", "v.txt", "REVNUM:,NSMA WG16.99.050\nMDGAIN:,37.5\nPATCUT:,AZ\n-180,-47\n0,0\n"],
    ["HFSS", "v.ffd", "0 180 181\n0 360 361\n"],
  ])("says what to export from %s, given %s", async (program, name, text) => {
    await expect(pattern({ [name]: text })).rejects.toThrow(
      new RegExp(`This is .*${program}.*does not read.*Save the two columns as a CSV`),
    );
  });

  test.each([
    [37.5, -112, { offAxisDeg: 20, gainDbi: -100 }],
    [37.5, "-3.182e+02", { offAxisDeg: 20, gainDbi: -100 }],
    [0, -318.2, { offAxisDeg: 20, gainDb: -200 }],
  ])("under a peak of %d, a null of %s is raised to the floor", async (peakDb, nullDb, point) => {
    const read = await pattern(withGains((db) => (db === -10 ? nullDb : db + peakDb)));
    const { patterns, relativePatterns } = resolveParameters(read);
    expect((patterns.P ?? relativePatterns.P)[4]).toEqual(point);
  });

  test("of two sides with their own angles, the higher counts at every angle", async () => {
    const wavy = (deg) => [deg, gainDb(deg) - (deg === 0 ? 0 : 3 + 3 * Math.sin(deg))];
    const [left, right] = [steps(-180, 0, 4).map(wavy), steps(0, 180, 3).map(wavy)];
    const parameters = resolveParameters(await pattern(csv([...left, ...right])));
    const found = parameters.relativePatterns.P.map((one) => [one.offAxisDeg, one.gainDb]);
    for (const deg of steps(0, 175, 0.7))
      expect(between(found, deg)).toBeCloseTo(
        Math.max(between(left, -deg), between(right, deg)),
        7,
      );
  });

  test("the higher of any two curves is exact", () => {
    const curve = fc
      .uniqueArray(fc.tuple(fc.integer({ min: 1, max: 19 }), fc.integer({ min: -9, max: 0 })), {
        selector: ([deg]) => deg,
      })
      .map((pairs) => [[0, 0], ...pairs.sort((a, b) => a[0] - b[0]), [20, -5]]);
    const points = (pairs) => pairs.map(([deg, db]) => ({ deg, db }));
    const property = fc.property(curve, curve, (a, b) => {
      const higher = higherOf(points(a), points(b)).map(({ deg, db }) => [deg, db]);
      const errorsDb = steps(0, 20, 0.125).map((deg) =>
        Math.abs(between(higher, deg) - Math.max(between(a, deg), between(b, deg))),
      );
      expect(Math.max(...errorsDb)).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("must cover the angles of the run's own elevation, and may have a gap beyond them", async () => {
    const content = cut([...steps(0, 110, 5), ...steps(160, 180, 5)]);
    await expect(pattern(content)).resolves.toHaveProperty("relativePatterns");
    const parameters = { minElevationDeg: 30 };
    await expect(pattern(content, { parameters })).rejects.toThrow(/gap .* from 110° to 160°/);
    await expect(pattern(cut(steps(0, 110, 5)), { parameters })).rejects.toThrow(/30° to 120°/);
  });

  const ratio = (db) => 10 ** (db / 10);
  test.each([
    ["a wrong sign", withGains((db) => -db), /line 21: .*sign is wrong/],
    ["a wrong sign in dBi", withGains((db) => -37.5 - db), /sign is wrong/],
    [
      "angles from elsewhere",
      csv(ROWS.map(([deg]) => [deg, gainDb(deg - 90)])),
      /at 90°.*from the axis/,
    ],
    [
      "a gap",
      csv(ROWS.filter(([deg]) => deg <= 20 || deg >= 60)),
      /line 7: .*gap .* from 20° to 60°/,
    ],
    [
      "a gap on one side",
      cut([...steps(-180, -60, 5), ...steps(-20, 180, 5)]),
      /gap .* 20° to 60°/,
    ],
    ["a gap before the last row", cut([...steps(0, 30, 1), 180]), /gap .* from 30° to 180°/],
    ["too short", cut(steps(0, 90, 5)), /line 20: .*from 0° to 90°.*10° to 100°/],
    ["one side too short", cut(steps(-60, 180, 5)), /One side of the cut runs from 0° to -60°/],
    ["a late start", cut(steps(15, 180, 5)), /line 2: The table runs from 15°/],
    ["rows that disagree", csv([...ROWS, [10, -7]]), /line 39: .*10° is -7 here, and -5 at line 4/],
    [
      "two gains",
      csv(
        ROWS.map((row) => [...row, -50]),
        [...HEADER, "Cross-pol"],
      ),
      /line 1: Several columns.*"Cross-pol"/,
    ],
    [
      "a series with no telling name",
      csv(
        ROWS.map((row) => [...row, -50]),
        [...HEADER, "30 GHz"],
      ),
      /Several columns.*"30 GHz"/,
    ],
    ["two angles", besides([0], ["Angle", "Theta", "Gain"]), /may hold the angle/],
    ["a scanned beam", besides([0], ["Beam elevation", "Azimuth", "Gain"]), /may hold the angle/],
    ["a cone", besides([30], ["Theta", "Phi", "Gain"]), /"Phi" is not the angle off the axis/],
    [
      "two cuts",
      csv(
        [0, 90].flatMap((phi) => ROWS.map((row) => [phi, ...row])),
        ["Phi", "Theta", "Gain"],
      ),
      /2 cuts, one for each value of "Phi"/,
    ],
    [
      "a value missing between spaces",
      csv(ROWS.with(4, [20]), ["Angle", "Gain"], " "),
      /line 6: The row has 1/,
    ],
    [
      "a decimal comma that splits a cell",
      csv(ROWS).replaceAll(".", ","),
      /line 3: .*decimal comma/,
    ],
    [
      "two sheets",
      workbook({ A: [HEADER, ...ROWS], B: [HEADER, ...ROWS] }),
      /sheet "A" and sheet "B"/,
    ],
    ["two tables", `${csv(ROWS)}Elevation cut\n${csv(ROWS)}`, /line 39: Text stands between/],
    [
      "a second table after one with no header",
      csv([...ROWS.slice(1), HEADER, ...ROWS], ROWS[0]),
      /No row names/,
    ],
    [
      "a row on either side",
      csv([
        [-120, 0],
        [120, 0],
      ]),
      /The table runs from/,
    ],
    ["no header", csv(ROWS.slice(1), ROWS[0]), /No row names a column of angles/],
    ["an empty file", "", /No row names/],
    ["an empty gain", csv(ROWS.with(4, [20, ""])), /line 6: The gain at 20° is empty/],
    ["an error for a gain", csv(ROWS.with(36, [180, "#N/A"])), /line 38: .*"#N\/A"/],
    [
      "a mark for no value",
      withGains((db) => (db === -10 ? -150 : db + 37)),
      /line 6: .*under -100/,
    ],
    ["nines for no value", csv(ROWS.with(4, [20, -999.9])), /line 6: .*a null, write -200/],
    ["a run of one low value", withGains((db) => (db < -45 ? -128 : db + 37)), /missing value/],
    ["radians by name", csv(ROWS, ["Angle (rad)", "Gain"]), /line 1: .*not in degrees/],
    [
      "radians by value",
      csv(
        ROWS.map(([deg, db]) => [deg / 57.3, db]),
        ["Angle", "Gain"],
      ),
      /radians/,
    ],
    ["dBd", csv(ROWS, ["Angle", "Gain (dBd)"]), /another unit/],
    ["dBW", csv(ROWS, ["Angle", "EIRP (dBW)"]), /another unit/],
    ["a linear unit", csv(ROWS, ["Angle", "Gain (linear)"]), /another unit/],
    ["dBm", csv(ROWS, ["Angle", "Level_dBm"]), /another unit/],
    ["ratios to the peak", withGains(ratio), /linear ratios/],
    ["ratios to an isotropic antenna", withGains((db) => ratio(db + 37)), /linear ratios/],
    [
      "small ratios with no unit",
      withGains((db) => ratio(db + 15), ["Angle", "Gain"]),
      /linear ratios/,
    ],
    ["a peak of 5", withGains((db) => db + 5), /line 2: .*is 5, which is neither/],
    ["a peak of -3", withGains((db) => db - 3), /is -3, which is neither/],
    [
      "a relative peak of 37",
      withGains((db) => db + 37, ["Angle", "Relative gain (dB)"]),
      /neither/,
    ],
    ["side lobes in plain dB", cut(steps(5, 180, 5)), /neither.*Add a row for the peak/],
  ])("refuses %s", async (_, content, message) => {
    const error = await pattern(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CannotRunError);
    expect(error.message).toMatch(/^The pattern file .*v\.(csv|xlsx)[,:]/);
    expect(error.message).toMatch(message);
  });

  test("names a file that is not there", async () => {
    await expect(readPatternFile("P", join(folderWith(), "no.csv"))).rejects.toThrow(
      /no\.csv: Cannot be opened \(ENOENT\)/,
    );
  });
});

describe("a fuselage file", () => {
  const LOSSES = [
    [0, 3.5],
    [10, 6],
    [34, 24.86],
    [50, 35],
    [90, 35],
  ];
  const losses = (rows, name = "Loss (dB)") => csv(rows, ["Angle below the horizon", name]);
  const withLosses = (change, name) =>
    losses(
      LOSSES.map(([deg, db]) => [deg, change(db)]),
      name,
    );

  test("is interpolated linearly, in either order", async () => {
    const { fuselage: rows } = resolveParameters(
      await fuselage(losses(LOSSES.toReversed(), "Attenuation")),
    );
    expect(rows[0]).toEqual({ upToDeg: 10, baseDb: 3.5, dbPerDeg: 0.25 });
    for (const deg of steps(0, 90, 2))
      expect(fuselageLossDb(rows, deg)).toBeCloseTo(between(LOSSES, deg), 9);
  });

  test.each([
    ["a wrong sign", withLosses((db) => -db), /line 2: .*-3\.5 dB.*change the sign/],
    ["gains", withLosses((db) => db, "Gain (dB)"), /line 1: .*names a gain/],
    ["another loss", withLosses((db) => db, "Return loss (dB)"), /line 1: .*a return loss/],
    ["a flux", withLosses((db) => db, "pfd (dB(W/m2))"), /names a density of power/],
    ["too short", losses(LOSSES.slice(0, 4)), /line 5: .*from 0° to 50°/],
    ["angles of elevation", losses(LOSSES.map(([deg, db]) => [-deg, db])), /from -90° to 0°/],
    [
      "angles from straight down",
      losses(LOSSES.map(([deg, db]) => [90 - deg, db])),
      /from the horizon/,
    ],
    ["a gap", losses([0, 10, 20, 80, 90].map((deg) => [deg, deg / 3])), /gap .* from 20° to 80°/],
    ["ratios", withLosses((db) => 10 ** (db / 10)), /linear ratios/],
    ["shares", withLosses((db) => 10 ** (-db / 10), "Loss"), /linear ratios/],
  ])("refuses %s", async (_, content, message) => {
    await expect(fuselage(content)).rejects.toThrow(message);
  });
});
