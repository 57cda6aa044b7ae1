import { expect, test } from "vitest";
import { asAltitudeKm, asAltitudes } from "../../pipeline/cli/altitude-option.js";
import { altitudeWords, feetOf, kmOf } from "../../pipeline/support/altitudes.js";

test.each([
  ["3000ft,FL350,12", ["3000 ft", "FL350", "12 km"], [0.9144, 10.668, 12]],
  ["3000 FT fl 50 900m", ["3000 ft", "FL050", "900 m"], [0.9144, 1.524, 0.9]],
  ["1:2:0.5", ["1 km", "1.5 km", "2 km"], [1, 1.5, 2]],
  ["2800m:3000m:100m", ["2800 m", "2900 m", "3000 m"], [2.8, 2.9, 3]],
  ["1000:2000:1000ft", ["1000 ft", "2000 ft"], [0.3048, 0.6096]],
  ["FL100:FL150:50", ["FL100", "FL150"], [3.048, 4.572]],
  ["FL100:FL110:1000ft", ["FL100", "FL110"], [3.048, 3.3528]],
])("--altitude %s", (text, words, km) => {
  const altitudes = asAltitudes(text);
  expect([altitudes.map(altitudeWords), altitudes.map(kmOf)]).toEqual([words, km]);
});

test.each([
  ["10000yd", /"10000yd" is no altitude.*3000ft or FL350/],
  ["FL350ft", /is no altitude/],
  ["", /is no altitude/],
  ["35000", /35000 km is too high.*65616ft or FL656.*no unit is in km/],
  ["FL660", /too high/],
  ["0:15:1", /too low.*10m or 30ft/],
  ["12,500ft", /one altitude or two. Write 12500ft, or 12km,500ft/],
  ["12 500 ft", /one altitude or two/],
  ["1:12:500m", /with the unit of each/],
  ["1:40000ft:500m", /with the unit of each/],
  ["1:5", /FROM:TO:STEP/],
  ["5:1:1", /must ascend/],
])("--altitude %s is refused, with what to type", (text, message) => {
  expect(() => asAltitudes(text)).toThrow(message);
});

test("a single altitude is refused in the unit that was typed", () => {
  expect(() => asAltitudeKm("70000ft")).toThrow(/^70000 ft is too high.*65616ft/);
});

test("whole feet come back whole, and others are rounded down", () => {
  const feet = Array.from({ length: 650 }, (_, i) => 100 * (i + 1));
  expect(feet.map((ft) => feetOf(asAltitudeKm(`${ft}ft`)))).toEqual(feet);
  expect(feetOf(3)).toBe(9842.519);
});
