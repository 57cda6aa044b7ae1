import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examineGroup, limits, readPatternFile, schedule, sweep } from "../../pipeline/index.js";
import { xlsx } from "../forms.js";
import { groundUnder, through } from "../ground-sweep.js";
import { examined as examinedFile, flat, folderWith } from "../helpers.js";

// A synthetic flat panel, by the elevation of its beam. Its cuts cross at 20° off the axis.
// prettier-ignore
const CUTS = {
  20: [[0, 30], [10, 10], [30, -10], [70, -12], [180, -20]],
  60: [[0, 35], [10, 4], [30, -4], [70, -12], [180, -20]],
  90: [[0, 36], [10, 2], [30, -8], [70, -14], [180, -20]],
};
const pointsOf = (pairs) => pairs.map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi }));
const cutsOf = (byElevation) =>
  Object.entries(byElevation).map(([deg, pairs]) => ({
    elevationDeg: Number(deg),
    points: pointsOf(pairs),
  }));
const PANEL = { scanPatterns: { PANEL: cutsOf(CUTS) } };
const ANTENNA = { gainDbi: 36, pattern: "PANEL" };
const pjDbw = ({ rows }) => rows.map((row) => Number(row.pj_dbw.toFixed(6)));
/** Table 7 with this one cut as a plain gain table. */
const ofCut = (cutDeg, minElevationDeg) =>
  pjDbw(limits(ANTENNA, { patterns: { PANEL: pointsOf(CUTS[cutDeg]) }, minElevationDeg }));

describe("a file with a cut for each scan angle", () => {
  const rows = Object.entries(CUTS).flatMap(([deg, pairs]) =>
    pairs.map((pair) => [Number(deg), ...pair]),
  );
  const read = (header, body, options) => {
    const text = [header, ...body.map((row) => row.join())].join("\n");
    return readPatternFile("PANEL", join(folderWith({ "p.csv": text }), "p.csv"), options);
  };
  const HEADER = "Beam elevation,Angle (deg),Gain (dBi)";

  test.each([
    [HEADER, rows],
    ["Beam elevation (deg),Off-axis angle,Gain (dBi)", rows.toReversed()],
    ["Theta [deg],Scan angle (°),Gain (dBi)", rows.map(([el, deg, db]) => [deg, 90 - el, db])],
    ["scan_angle_deg,Phi,Theta,gain_dbi", rows.map(([el, deg, db]) => [90 - el, 0, deg, db])],
  ])("is read under %s", async (header, body) => {
    expect(await read(header, body)).toEqual(PANEL);
  });

  const changed = (change) => rows.map(([el, deg, db]) => change(el, deg, db));
  const evenCut = Array.from({ length: 37 }, (_, i) => [45, 5 * i, 35 - 2 * i]);
  const withGap = evenCut.filter(([, deg]) => deg < 140 || deg > 160);
  test.each([
    ["relative cuts", changed((el, deg, db) => [el, deg, db - CUTS[el][0][1]]), /peak in dBi/],
    ["a cut with no peak", rows.slice(1), /line 2: The cut for 20°.*Give each from 0°/],
    ["a short cut", rows.slice(0, -1), /line 15: The table runs from 0° to 70°/],
    ["a gap behind the beam", withGap, /gap in the angles from 135° to 165°/],
    ["an empty elevation", changed((el, deg, db) => [deg === 0 ? el : "", deg, db]), /line 3.*"Beam elevation" is ""/],
    ["an elevation past the zenith", changed((el, deg, db) => [el + 5, deg, db]), /"95".*from 0 to 90/],
    ["angles from the zenith", evenCut.map(([el, deg]) => [el, deg, 35 - Math.abs(deg - 45) / 2]), /axis of the beam/],
  ])("with %s is refused", async (_, body, message) => {
    await expect(read(HEADER, body)).rejects.toThrow(message);
  }); // prettier-ignore

  const sideBySide = CUTS[20].map(([deg, db], i) => [deg, CUTS[90][i][1], db]);
  test.each([
    ["Angle (deg),Gain (dBi) 0°,Gain (dBi) 70°", sideBySide],
    ["Theta (deg),Scan 0,Scan 70", sideBySide],
    ["Angle (deg),Gain (dBi)", rows.map((row) => row.slice(1))],
  ])("under %s is pointed to the layout that keeps every cut", async (header, body) => {
    await expect(read(header, body)).rejects.toThrow(/keep them all.*"Scan angle"/);
  });

  test("under a plain Elevation is told which name keeps its sense", async () => {
    await expect(read("Elevation (deg),Off-axis angle (deg),Gain (dBi)", rows)).rejects.toThrow(
      '"Beam elevation" if it is measured from the horizon, or "Scan angle" if from the zenith',
    );
  });

  test("on a sheet each is pointed there too", async () => {
    const sheet = (deg) => [["Angle (deg)", "Gain (dBi)"], ...CUTS[deg]];
    const folder = folderWith({ "p.xlsx": xlsx({ "Scan 0": sheet(90), "Scan 70": sheet(20) }) });
    await expect(readPatternFile("PANEL", join(folder, "p.xlsx"))).rejects.toThrow(
      /keep them all.*"Scan angle"/,
    );
  });

  test("a single pattern may have a gap behind the beam, unless it is for a schedule", async () => {
    const [header, body] = ["Angle (deg),Gain (dBi)", withGap.map((row) => row.slice(1))];
    expect(await read(header, body)).toHaveProperty("patterns.PANEL");
    await expect(read(header, body, { isEveryAzimuth: true })).rejects.toThrow(/gap/);
  });
});

test("on a cut, Table 7 is that cut's, and between two it is the lower of theirs", () => {
  const [on, between] = sweep({ ...ANTENNA, elevationDeg: [20, 21] }, PANEL);
  expect(pjDbw(on)).toEqual(ofCut(20, 20));
  const [under, over] = [ofCut(20, 21), ofCut(60, 21)];
  expect(pjDbw(between)).toEqual(under.map((dbw, j) => Math.min(dbw, over[j])));
  expect(pjDbw(between)).not.toEqual(under);
  expect([on.remarks, between.remarks]).toEqual([[], []]);
});

test("a group is examined at its own elevation, and not at all outside the cuts", () => {
  const examined = (aesim_elev_min) =>
    examineGroup(
      {
        grp_id: "1",
        freq_mhz: [29_500],
        aesim_elev_min,
        stations: [{ gain: 33, pattern: "PANEL" }],
        emissions: [{ design_emi: "20M0G7W--", pwr_ds_min: -70, pwr_ds_max: -40 }],
      },
      { parameters: { ...PANEL, elevation: "filed" } },
    );
  expect(pjDbw(examined(60).table)).toEqual(ofCut(60, 60));
  expect(examined(60).problems).toEqual([]);
  const { finding, problems } = examined(15);
  expect([finding, problems[0].code]).toEqual(["not-examined", "invalid-antenna"]);
  expect(problems[0].message).toMatch(/from 20° to 90°, and none for 15°/);
  expect(problems[0].message).toMatch(/20 in a column "Minimum elevation".*--set elevation=filed/);
  // That would loosen the limits of every other antenna too.
  expect(problems[0].message).not.toContain("minElevationDeg");
});

test.each([
  [36, 20, 30],
  [36, 45, 30],
  [35.5, 60, 35],
  [36, 90, 36],
  [34, 90, 34],
])(
  "e.i.r.p. with a gain of %d dBi, at %d°, is converted with %d dBi",
  async (gain, minElevationDeg, dbi) => {
    const eirp = { pwr_ds_min: "", pwr_ds_max: "", eirp_ds_min: -34, eirp_ds_max: -10 };
    const { problems, groups } = await examinedFile(flat({ ...eirp, gain, pattern: "PANEL" }), {
      parameters: { ...PANEL, minElevationDeg },
    });
    expect(groups[0].emissions).toMatchObject([
      { pwr_ds_min: -34 - dbi, pwr_ds_max: -10 - dbi, eirp_ds_min: -34, eirp_gain_dbi: dbi },
    ]);
    expect(problems).toMatchObject([
      { code: "eirp-converted", message: expect.stringContaining(`gain of ${dbi} dBi`) },
    ]);
  },
);

test("scan angles that were taken for elevations are warned of", () => {
  const scanPatterns = { PANEL: cutsOf({ 0: CUTS[90], 30: CUTS[60], 70: CUTS[20] }) };
  expect(limits(ANTENNA, { scanPatterns }).remarks).toMatchObject([
    {
      code: "implausible-value",
      message: expect.stringMatching(/falls by 6\.0 dB.*zenith "Scan angle"/),
    },
  ]);
});

test("between two cuts, the e.i.r.p. of the schedule is safe whichever the antenna has", () => {
  const query = { ...ANTENNA, bandwidthMhz: 20, altitudeKm: 9, elevationDeg: [20, 25, 60, 75] };
  const { rows, elevations } = schedule(query, PANEL);
  expect(elevations.map((one) => one.peak_gain_dbi)).toEqual([30, 30, 35, 35]);
  const excessDb = groundUnder(9);
  const [low, high] = [CUTS[20], CUTS[60]].map((cut) => {
    const [gainDbi, densityDbwHz] = [through(cut), rows[1].eirp_density_dbw_hz - cut[0][1]];
    return excessDb({ gainDbi, elevationDeg: 25, densityDbwHz, bandwidthMhz: 20 });
  });
  expect(Math.max(low, high)).toBeLessThan(0.001);
  const atInput = { elevationDeg: 25, densityDbwHz: rows[1].density_dbw_hz, bandwidthMhz: 20 };
  const worstDb = Math.max(
    ...[20, 60].map((deg) => excessDb({ ...atInput, gainDbi: through(CUTS[deg]) })),
  );
  expect(worstDb).toBeCloseTo(0, 2);
});

test("a schedule outside the cuts is refused, with what to type", () => {
  expect(() => schedule({ ...ANTENNA, bandwidthMhz: 20 }, PANEL)).toThrow(/--elevation 20:90:10/);
});

test.each([
  [{ scanPatterns: { P: cutsOf(CUTS).reverse() } }, /ascend by elevationDeg/],
  [{ scanPatterns: { P: cutsOf({ 20: CUTS[20].slice(1) }) } }, /within 1° of the axis/],
  [{ ...PANEL, patterns: { panel: pointsOf(CUTS[20]) } }, /that name means/],
])("wrong cuts in the parameters are refused (%#)", (parameters, message) => {
  expect(() => limits(ANTENNA, parameters)).toThrow(message);
});
