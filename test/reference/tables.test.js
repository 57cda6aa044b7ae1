// Checks whole reference tables, which are not ours to carry. AESIM_REFERENCE names their folder.
import { expect, test } from "vitest";
import { antennaOf } from "../../pipeline/examine/limits/antenna.js";
import { budget } from "../../pipeline/examine/limits/budget.js";
import { DEFAULT_PARAMETERS, limits, resolveParameters } from "../../pipeline/index.js";
import { ANTENNA_LIBRARY } from "../../pipeline/itu/antenna-library.js";
import { gainDbi } from "../../pipeline/itu/gain-curve.js";
import { spectrumOf } from "../../pipeline/itu/p676-absorption.js";
import { OXYGEN_LINES, WATER_VAPOUR_LINES } from "../../pipeline/itu/p676-lines.js";
import { slantPaths } from "../../pipeline/itu/p676-slant-path.js";
import { csvOf } from "../helpers.js";

const valueOf = (cell) => (cell === "" ? undefined : Number.isNaN(+cell) ? cell : +cell);
const rowsOf = (name) =>
  csvOf(process.env.AESIM_REFERENCE, `${name}.csv`).map((row) =>
    Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, valueOf(cell)])),
  );

function expectWithin(name, tolerance, gapsOf) {
  const gaps = rowsOf(name).flatMap(gapsOf).map(Math.abs);
  console.log(`${name}: ${gaps.length} values, largest gap ${Math.max(...gaps).toPrecision(2)}`);
  expect(gaps.length).toBeGreaterThan(50);
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

const gasDb = (gasPath, frequencyGhz, altitudeKm, deltaDeg) =>
  slantPaths({ gasPath, altitudesKm: [altitudeKm], earthRadiusKm: 6371 })(frequencyGhz)(
    deltaDeg,
  )[0];

test("the spectral lines are those of P.676-13", () => {
  expect(OXYGEN_LINES).toEqual(rowsOf("p676-oxygen-lines").map(Object.values));
  expect(WATER_VAPOUR_LINES).toEqual(rowsOf("p676-water-vapour-lines").map(Object.values));
});

test("Study Group 3's specific attenuation, within 1e-9", () => {
  expectWithin("p676-specific-attenuation", 1e-9, (row) => {
    const vapourPressureHpa = (row.vapour_g_m3 * row.temperature_k) / 216.7;
    const air = {
      dryPressureHpa: row.dry_pressure_hpa,
      temperatureK: row.temperature_k,
      vapourPressureHpa,
    };
    const { oxygenDbPerKm: oxygen, waterDbPerKm: water } = spectrumOf(air)(row.frequency_ghz);
    return [
      oxygen / row.oxygen_db_km - 1,
      water / row.water_db_km - 1,
      (oxygen + water) / row.total_db_km - 1,
    ];
  });
});

test("NTIA's refracted paths, within 2 %", () => {
  expectWithin(
    "p676-refracted-paths-ntia",
    0.02,
    (row) =>
      gasDb("refracted", row.frequency_ghz, row.altitude_km, row.elevation_deg) / row.gas_db - 1,
  );
});

test("Springbok's antenna gains, within 1e-9 dB", () => {
  expectWithin("antenna-gains", 1e-9, (row) => {
    const coefficients = {
      coefa: row.coef_a,
      coefb: row.coef_b,
      coefc: row.coef_c,
      coefd: row.coef_d,
      phi1: row.phi1_deg,
    };
    const parameters = resolveParameters({ antennaEfficiency: row.efficiency });
    return (
      gainDbi(
        antennaOf({ pattern: row.pattern, gain: row.gmax_dbi, ...coefficients }, parameters).curve,
        row.phi_deg,
      ) - row.gain_dbi
    );
  });
});

test("the example's Table 7 under four readings, within 0.005 dB", () => {
  expectWithin("example-table7", 0.005, ({ gasPath, s580, altitude_km, pj_dbw }) => {
    const { rows } = limits({ gainDbi: 37.5, pattern: "REC-580-6" }, { gasPath, s580 });
    return rows.find((row) => row.altitude_km === altitude_km).pj_dbw - pj_dbw;
  });
});

test("every term of the example's budget, within 0.005", () => {
  const { curve } = antennaOf({ pattern: "REC-580-6", gain: 37.5 }, DEFAULT_PARAMETERS);
  expectWithin("example-budget", 0.005, ({ pjn_dbw, ...terms }) => {
    const [altitudeKm, deltaDeg] = [terms.altitude_km, terms.delta_deg];
    const found = budget(
      DEFAULT_PARAMETERS,
      { altitudeKm, deltaDeg, gasDb: gasDb("straight", 29.5, altitudeKm, deltaDeg) },
      curve,
    );
    return Object.entries({ ...terms, pj_dbw: pjn_dbw }).map(
      ([term, value]) => found[term] - value,
    );
  });
});

test("each uplink pattern id is its library pattern with its coefficients, or is refused by that name", () => {
  const rows = rowsOf("uplink-pattern-ids");
  for (const { pattern_id, apl_name, coefa, coefb, coefc, coefd, phi1 } of rows) {
    const byId = antennaOf({ pattern: String(pattern_id), gain: 45 }, DEFAULT_PARAMETERS);
    const byName = antennaOf(
      { pattern: apl_name ?? "none", gain: 45, coefa, coefb, coefc, coefd, phi1 },
      DEFAULT_PARAMETERS,
    );
    if (apl_name in ANTENNA_LIBRARY)
      expect([byId.curve, byId.code]).toEqual([byName.curve, byName.code]);
    else
      expect(byId).toMatchObject({
        code: "unknown-pattern",
        message: expect.stringContaining(apl_name ?? "unknown"),
      });
    if (apl_name in ANTENNA_LIBRARY) expect(byId.code).not.toBe("unknown-pattern");
  }
  expect(rows).toHaveLength(144);
});
