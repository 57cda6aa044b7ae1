import fc from "fast-check";
import { expect, test } from "vitest";
import { examineGroup, examineNetwork, resolveParameters, schedule } from "../../pipeline/index.js";
import { targetOf, whatToFile } from "../../pipeline/review/what-to-file.js";
import { asFiled } from "../../pipeline/write/result-words.js";
import { examined, flat } from "../helpers.js";

// An operator with a dish and a flat panel gets one answer, in whichever quantity it files.

const tenths = (from, to) => fc.integer({ min: 10 * from, max: 10 * to }).map((n) => n / 10);
const SETTINGS = { seed: 2158, numRuns: 30 };

/** A synthetic panel whose peak falls by `scanLossDb` toward the horizon. Its gain never rises off the axis. */
const panelCuts = (peakDbi, scanLossDb) =>
  [
    [10, peakDbi - scanLossDb],
    [50, peakDbi - scanLossDb / 2],
    [90, peakDbi],
  ].map(([elevationDeg, dbi]) => ({
    elevationDeg,
    points: [
      [0, dbi],
      [6, 12],
      [40, -6],
      [180, -12],
    ].map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi })),
  }));

const operators = fc
  .record({
    dishDbi: tenths(33, 44),
    panelDbi: tenths(33, 39),
    scanLossDb: tenths(0, 7),
    patterns: fc.subarray(["S.580", "PANEL"], { minLength: 1 }),
    elevationDeg: fc.constantFrom(10, 25, 50, 90),
    bandwidth: fc.constantFrom(["6M00G7W--", 6], ["36M0G7W--", 36]),
    eirp_ds_min: tenths(-45, -15),
    spanDb: tenths(0, 12),
    altitudeKm: fc.constantFrom(1, 4, 6, 15),
  })
  .map(({ dishDbi, panelDbi, scanLossDb, patterns, elevationDeg, ...carrier }) => {
    const cuts = panelCuts(panelDbi, scanLossDb);
    // Between two cuts, the peak is that of the lower.
    const peakDbi = cuts.findLast((cut) => cut.elevationDeg <= elevationDeg).points[0].gainDbi;
    return {
      ...carrier,
      eirp_ds_max: carrier.eirp_ds_min + carrier.spanDb,
      stations: patterns.map((pattern) => ({
        pattern,
        gain: pattern === "PANEL" ? panelDbi : dishDbi,
      })),
      gainDbi: Math.min(...patterns.map((pattern) => (pattern === "PANEL" ? peakDbi : dishDbi))),
      parameters: resolveParameters({
        scanPatterns: { PANEL: cuts },
        minElevationDeg: elevationDeg,
      }),
    };
  });

const groupOf = ({ stations, bandwidth, parameters }, densities) =>
  examineGroup(
    {
      grp_id: "1",
      freq_mhz: [29_500],
      single_emission: true,
      stations,
      emissions: [{ design_emi: bandwidth[0], ...densities }],
    },
    { parameters },
  );

const outcomeOf = ({
  finding,
  emissions: [{ outcome, lowest_altitude_km, reason, margin_db }],
}) => ({
  finding,
  outcome,
  lowest_altitude_km,
  reason,
  margin_db,
});

test("a carrier filed as e.i.r.p. has the outcomes of the same carrier filed as power", async () => {
  const findings = new Set();
  await fc.assert(
    fc.asyncProperty(operators, async (operator) => {
      const { eirp_ds_min, eirp_ds_max, gainDbi, stations, bandwidth, parameters } = operator;
      const asPower = outcomeOf(
        groupOf(operator, { pwr_ds_min: eirp_ds_min - gainDbi, pwr_ds_max: eirp_ds_max - gainDbi }),
      );
      expect(outcomeOf(groupOf(operator, { eirp_ds_min, eirp_ds_max }))).toEqual(asPower);
      const row = {
        design_emi: bandwidth[0],
        pwr_ds_min: undefined,
        pwr_ds_max: undefined,
        eirp_ds_min,
        eirp_ds_max,
      };
      const csv = flat(...stations.map((one) => ({ ...row, ...one, stn_name: one.pattern })));
      expect(outcomeOf((await examined(csv, { parameters })).groups[0])).toEqual(asPower);
      findings.add(asPower.finding);
    }),
    SETTINGS,
  );
  expect(findings).toEqual(new Set(["favourable", "unfavourable"]));
});

test("the e.i.r.p. that explain advises is never above the power table of any station", () => {
  fc.assert(
    fc.property(operators, (operator) => {
      const { eirp_ds_min, eirp_ds_max, stations, bandwidth, altitudeKm, parameters } = operator;
      const {
        emissions: [emission],
        table,
      } = groupOf(operator, { eirp_ds_min, eirp_ds_max });
      const answer = whatToFile(
        emission,
        table.rows,
        targetOf({ altitudeKm }, parameters),
        parameters,
      );
      const advisedDbwHz = Number(asFiled(answer.pwr_ds_min_at_most, emission, "min"));
      const allowedDbwHz = stations.map(({ gain, pattern }) => {
        const query = { gainDbi: gain, pattern, bandwidthMhz: bandwidth[1], altitudeKm };
        const { rows } = schedule(
          { ...query, elevationDeg: parameters.minElevationDeg },
          parameters,
        );
        return rows[0].eirp_density_dbw_hz;
      });
      expect(advisedDbwHz).toBeLessThanOrEqual(Math.min(...allowedDbwHz));
      // For one station the two are the same figure, but for the step of the advice.
      if (stations.length === 1) expect(allowedDbwHz[0] - advisedDbwHz).toBeLessThan(0.101);
    }),
    SETTINGS,
  );
});

const PANEL = {
  stations: [{ pattern: "PANEL", gain: 36 }],
  bandwidth: ["6M00G7W--", 6],
  parameters: { scanPatterns: { PANEL: panelCuts(36, 6) } },
};

test("a power that is given, or changed after loading, counts before the e.i.r.p.", async () => {
  const eirp = { eirp_ds_min: -30, eirp_ds_max: -20 };
  const [given] = groupOf(PANEL, { ...eirp, pwr_ds_min: -70 }).emissions;
  expect([given.pwr_ds_min, given.pwr_ds_max]).toEqual([-70, -50]);

  const row = { ...eirp, ...PANEL.stations[0], pwr_ds_min: undefined, pwr_ds_max: undefined };
  const [notice] = (await examined(flat(row))).filings[0].notices;
  notice.groups[0].emissions[0].pwr_ds_min = -70;
  const [changed] = examineNetwork(notice, { parameters: PANEL.parameters }).groups[0].emissions;
  expect([changed.pwr_ds_min, changed.pwr_ds_max]).toEqual([-70, -50]);
});

test("a minimum e.i.r.p. that the panel's gain puts above the maximum power is an error", () => {
  const { finding, problems } = groupOf(PANEL, { eirp_ds_min: -30, pwr_ds_max: -63 });
  expect([finding, problems[0].code, problems[0].seq_no]).toEqual([
    "not-examined",
    "density-order",
    "1",
  ]);
});

test.each([
  [{ eirp_ds_min: -30 }, "pwr_ds_max"],
  [{ eirp_ds_min: -30, eirp_ds_max: 4 }, "eirp_ds_max"],
  [{ eirp_ds_min: -10, eirp_ds_max: -20 }, "eirp_ds_min"],
])("examineGroup refuses %j, and names %s", (densities, field) => {
  expect(() => groupOf(PANEL, densities)).toThrow(expect.objectContaining({ field }));
});

test("no e.i.r.p. is advised that could not be filed", () => {
  // P_j at 10 km is about −60 dB(W/Hz), which 65 dBi turns into more than 0.
  const dish = { ...PANEL, stations: [{ pattern: "S.580", gain: 65 }] };
  const { emissions, table } = groupOf(dish, { eirp_ds_min: -70, eirp_ds_max: -69 });
  const parameters = resolveParameters();
  const target = targetOf({ altitudeKm: 10 }, parameters);
  expect(whatToFile(emissions[0], table.rows, target, parameters).range).toBeNull();
});

test.each(["elevationDeg", "altitudeKm"])("schedule takes a null %s as absent", (key) => {
  const query = {
    gainDbi: 37.5,
    pattern: "S.580",
    bandwidthMhz: 6,
    elevationDeg: 90,
    altitudeKm: 1,
  };
  expect(schedule({ ...query, [key]: null })).toEqual(schedule({ ...query, [key]: undefined }));
});
