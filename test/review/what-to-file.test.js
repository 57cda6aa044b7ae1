import { describe, expect, test } from "vitest";
import { examineGroup, resolveParameters } from "../../pipeline/index.js";
import { targetOf, whatToFile } from "../../pipeline/review/what-to-file.js";

/** Examines one emission of the Recommendation's example with these densities. */
function examined([pwr_ds_min, pwr_ds_max], parameters) {
  const group = {
    grp_id: "1",
    freq_mhz: [29_500],
    single_emission: true,
    stations: [{ gain: 37.5, pattern: "S.580" }],
    emissions: [{ design_emi: "6M00G7W--", pwr_ds_min, pwr_ds_max }],
  };
  const { emissions, table } = examineGroup(group, { parameters });
  return { emission: emissions[0], rows: table.rows };
}

function answerTo(question, range, overrides) {
  const parameters = resolveParameters(overrides);
  const { emission, rows } = examined(range, parameters);
  return whatToFile(emission, rows, targetOf(question, parameters), parameters);
}

/** Limits that are tighter above 8 km than below, so that P_j falls there. */
const flatMask = (baseDbwM2) => ({
  refBandwidthMhz: 1,
  rows: [{ upToDeg: 90, baseDbwM2, dbPerDecade: 0 }],
});
const DIPPING = { masks: { boundaryKm: 8, table5: flatMask(-115), table6: flatMask(-125) } };

describe.each([
  ["the literal test", {}],
  ["minimum-power", { passRule: "minimum-power" }],
  ["a P_j that dips", DIPPING],
])("under %s", (_, overrides) => {
  const parameters = resolveParameters(overrides);
  const cases = [
    [-40, -35],
    [-69.7, -66],
    [-150, -149],
  ].flatMap((range) =>
    [
      [6, 1],
      [0.01, 0],
      [3.5, 2.25],
      [15, 0],
    ].map((question) => [range, ...question]),
  );

  test.each(cases)(
    "%j, changed for %d km and %d dB, passes when it is filed",
    (filed, altitudeKm, marginDb) => {
      const answer = answerTo({ altitudeKm, marginDb }, filed, overrides);
      const { pwr_ds_min_at_most: atMost, pwr_ds_max_at_least: atLeast, range } = answer;
      const { emission } = examined([range.pwr_ds_min, range.pwr_ds_max], parameters);
      expect(emission).toMatchObject({
        outcome: "pass",
        lowest_altitude_km: range.lowest_altitude_km,
      });
      expect(range.lowest_altitude_km).toBeLessThanOrEqual(altitudeKm);

      // The two bounds pass too, even with the margin taken from them.
      const spent = examined(
        [atMost + marginDb, (atLeast ?? -1 + marginDb) - marginDb],
        parameters,
      );
      expect(spent.emission.lowest_altitude_km).toBeLessThanOrEqual(altitudeKm);
      expect(spent.emission.outcome).toBe("pass");

      // The minimum keeps its margin all the way up, and could not be 0.1 dB higher.
      const from = parameters.altitudesKm.findLastIndex((km) => km <= altitudeKm);
      const spareDb = Math.min(...emission.allowed_density_dbw_hz.slice(from)) - atMost - marginDb;
      expect(spareDb).toBeGreaterThan(-0.001);
      expect(spareDb).toBeLessThan(0.1);
      expect(range.pwr_ds_min).toBeLessThan(atMost + 0.1);
    },
  );
});

test("a dip in P_j above the altitude sets the minimum", () => {
  expect(answerTo({ altitudeKm: 6 }, [-40, -35], DIPPING).binding_altitude_km).toBe(9);
});

test("a range that has the margin lower down is left as it is", () => {
  // At 5 km −67.49 dB(W/Hz) is allowed, which is over 1 dB from both densities.
  expect(answerTo({ altitudeKm: 6, marginDb: 1 }, [-69.7, -66]).range).toMatchObject({
    is_as_filed: true,
    margin_at_km: 5,
  });
});

test("a range that no filing can hold is not advised", () => {
  expect(answerTo({ altitudeKm: 15, marginDb: 70 }, [-69.7, -66]).range).toBeNull();
});

test.each([
  [{ altitudeKm: 6000 }, /in km, up to 20/],
  [{ altitudeKm: 0.005 }, /starts at 0.01 km/],
  [{ altitudeKm: "6" }, /The altitude is "6"/],
  [{ marginDb: -1 }, /The margin is "-1"/],
])("%j is refused", (question, message) => {
  expect(() => targetOf(question, resolveParameters())).toThrow(message);
});
