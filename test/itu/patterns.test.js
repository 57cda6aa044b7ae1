import { describe, expect, test } from "vitest";
import { antennaOf } from "../../pipeline/examine/limits/antenna.js";
import { resolveParameters } from "../../pipeline/index.js";
import { gainDbi } from "../../pipeline/itu/gain-curve.js";

const antenna = (pattern, gain, more = {}, overrides = {}) =>
  antennaOf({ pattern, gain, ...more }, resolveParameters(overrides));

// From Springbok's port of the Bureau's Antenna Pattern Library (system-communication-toolbox).
test.each(
  [
    ["APEREC015V01", 44, {}, 0.7, 39.546122137725618],
    ["APEREC013V01", 34.4, {}, 0.6, 34.041206369972095],
    ["APEREC003V01", 34.4, {}, 10, 13.996988927012623],
    ["APERR_001V01", 33.7, {}, 4.5, 21.5],
    ["APERR_012V01", 53.7, {}, 2.3, 19.956804099560181],
    ["APENST803V01", 34.4, { coefa: 28 }, 10, 9.996988927012623],
    ["APENST804V01", 30, { coefa: 33, coefb: 26 }, 4, 17.346440225472982],
    ["APENST806V01", 34.4, { coefa: 35 }, 4.5, 17.507527682468442],
    [
      "APENST807V01",
      35,
      { coefa: 29, coefb: 25, coefc: 27, coefd: 28, phi1: 10 },
      12,
      -3.217074889333489,
    ],
  ].map((row) => [row[0], row]),
)("Springbok's value for %s", (_, [pattern, gain, coefficients, offAxisDeg, expectedDbi]) => {
  expect(gainDbi(antenna(pattern, gain, coefficients).curve, offAxisDeg)).toBeCloseTo(
    expectedDbi,
    9,
  );
});

// Each pattern written out again from docs/method.md, as formula, breakpoint, formula, and so on.
// A breakpoint belongs to the formula after it, unless it is given as upTo(φ).
const log = Math.log10;
const upTo = (deg) => ({ deg });
const line =
  (a, b = 25) =>
  (phi) =>
    a - b * log(phi);
const flat = (dbi) => () => dbi;
const small = (x, a, phiB) => [line(a + 20 - 10 * log(x)), phiB, flat(10 - 10 * log(x))];
const large = (a, phiB) => [line(a), phiB, flat(-10)];
const floored = (a) => large(a, 10 ** ((a + 10) / 25));
const envelope = (end) => [line(29), upTo(end), flat(-3.5), 10 ** (35.5 / 25), ...floored(32)];
const main = (g, x) => (phi) => g - 0.0025 * (x * phi) ** 2;

function lobes(g, x, g1, side, phiR = x < 100 ? 100 / x : 15.85 * x ** -0.6) {
  const phiM = (20 / x) * Math.sqrt(g - g1);
  return phiM < phiR ? [main(g, x), phiM, flat(g1), phiR, ...side] : [main(g, x), phiM, ...side];
}

function smallS465(g, x, phiMin) {
  const higher = (phi) => Math.max(main(g, x)(phi), line(32)(phi));
  return [main(g, x), 102.6 * x ** -1.09, higher, phiMin, ...floored(32)];
}

const around = (x) => [x - 0.01, x + 0.01];
const ABCD = { coefa: 40, coefb: 25, coefc: 32, coefd: 20, phi1: 7 };
const CASES = [
  [
    "APEREC015V01",
    [28.5, 49.99],
    (g, x) => lobes(g, x, 2 + 15 * log(x), small(x, 32, 10 ** (42 / 25))),
  ],
  [
    "APEREC015V01",
    [28.5],
    (g, x) => lobes(g, x, 2 + 15 * log(x), envelope(19.95)),
    {},
    { s580: "envelope" },
  ],
  ["APEREC015V01", [50.01, 99.99], (g, x) => lobes(g, x, -21 + 25 * log(x), envelope(19.95))],
  ["APEREC015V01", [100.01, 200], (g, x) => lobes(g, x, -1 + 15 * log(x), envelope(19.95))],
  [
    "APEREC004V01",
    [49.99],
    (g, x) => lobes(g, x, 2 + 15 * log(x), small(x, 32, 48)),
    {},
    { s580: "envelope" },
  ],
  [
    "APEREC004V01",
    [50.01, 99.99],
    (g, x) => lobes(g, x, 2 + 15 * log(x), [line(32), 20, ...small(x, 32, 48)]),
  ],
  ["APEREC004V01", [100.01, 149.99], (g, x) => lobes(g, x, 2 + 15 * log(x), large(32, 48))],
  ["APEREC004V01", [150.01], (g, x) => lobes(g, x, -1 + 15 * log(x), envelope(20))],
  [
    "APENST806V01",
    [30, 99.99],
    (g, x) => lobes(g, x, 29 - 50 + 25 * log(x), floored(29)),
    { coefa: 29 },
  ],
  ["APENST806V01", [100.01, 200], (g, x) => lobes(g, x, 29, floored(29), 1), { coefa: 29 }],
  ["APEREC013V01", [99.99], (g, x) => lobes(g, x, -18 + 25 * log(x), floored(32))],
  ["APEREC013V01", [100.01], (g, x) => lobes(g, x, 32, floored(32), 1)],
  ["APEREC025V01", [20, 49.99], (g, x) => smallS465(g, x, Math.max(2, 114 * x ** -1.09))],
  ["APEREC025V01", [50.01, 54.49], (g, x) => smallS465(g, x, 100 / x)],
  [
    "APEREC025V01",
    [54.51, 150],
    (g, x) => lobes(g, x, line(32)(15.85 * x ** -0.6), floored(32), 15.85 * x ** -0.6),
  ],
  ["APEREC003V01", [99.99], (g, x) => lobes(g, x, 2 + 15 * log(x), small(x, 32, 48))],
  ["APEREC003V01", [100.01, 200], (g, x) => lobes(g, x, 32, large(32, 48), 1)],
  [
    "APERR_001V01",
    around(100),
    (g, x) => lobes(g, x, 2 + 15 * log(x), x < 100 ? small(x, 32, 48) : large(32, 48)),
  ],
  [
    "APERR_012V01",
    [35.01, ...around(100)],
    (g, x) => lobes(g, x, x < 100 ? -21 + 25 * log(x) : -1 + 15 * log(x), large(29, 36)),
  ],
  ...["APERR_002V01", "APENST803V01"].map((name) => [
    name,
    around(100),
    (g, x) => lobes(g, x, -1 + 15 * log(x), x < 100 ? small(x, 29, 10 ** (39 / 25)) : floored(29)),
    { coefa: 29 },
  ]),
  [
    "APENST804V01",
    [30],
    (g) => [flat(g), upTo(1), line(30, 20), 100, flat(-10)],
    { coefa: 30, coefb: 20 },
  ],
  [
    "APENST807V01",
    [60],
    (g) => [flat(g), 1, line(40), upTo(7), line(32, 20), 10 ** 2.1, flat(-10)],
    ABCD,
  ],
  [
    "APENST807V01",
    [60],
    (g) => [flat(g), 1, line(29), upTo(10), flat(4), 10 ** 1.4, line(32, 20), 10 ** 2.1, flat(-10)],
    { ...ABCD, coefa: 29, phi1: 10 },
  ],
].flatMap(([name, sizes, ...rest]) => sizes.map((x) => [name, x, rest]));

test.each(CASES)(
  "%s at D/λ = %d, on both sides of each breakpoint",
  (name, x, [pieces, filed, overrides]) => {
    const gain = ["APERR_001V01", "APERR_012V01"].includes(name)
      ? 20 * log(x) + 7.7
      : 10 * log(0.7 * (Math.PI * x) ** 2);
    const { curve } = antenna(name, gain, filed, overrides);
    const expected = pieces(gain, x);
    for (let i = 1; i < expected.length; i += 2) {
      const [before, after, deg] = [
        expected[i - 1],
        expected[i + 1],
        expected[i].deg ?? expected[i],
      ];
      for (const gapDeg of [1e-9, 1e-5]) {
        expect(gainDbi(curve, deg - gapDeg)).toBeCloseTo(before(deg - gapDeg), 8);
        expect(gainDbi(curve, deg + gapDeg)).toBeCloseTo(after(deg + gapDeg), 8);
      }
      // A breakpoint that is computed may differ in its last digit, so only printed ones are hit.
      if (deg === Number(deg.toFixed(2)))
        expect(gainDbi(curve, deg)).toBeCloseTo((expected[i].deg ? before : after)(deg), 8);
    }
    expect(gainDbi(curve, 0)).toBeCloseTo(gain, 9);
    expect(gainDbi(curve, 180)).toBeCloseTo(expected.at(-1)(180), 9);
  },
);

describe("names", () => {
  test.each([
    ...[
      "REC-580-6",
      "rec 580-6",
      "606",
      "S.580",
      "ITU-R S.580-6",
      "Rec. S.580",
      "Rec. ITU‑R S.580",
      "aperec015v01",
      "ITU S.580",
      "Rec. 580-6",
      "S.580-6 (2004)",
    ].map((name) => [name, "APEREC015V01"]),
    ["REC-580", "APEREC004V01"],
    ["94", "APEREC004V01"],
    ["S.465", "APEREC025V01"],
    ["REC-465-6-E", "APEREC025V01"],
    ["REC-465", "APEREC003V01"],
    ["REC-465-5", "APEREC013V01"],
    ["S.465-5", "APEREC013V01"],
    ["AP8", "APERR_001V01"],
    ["AP7", "APERR_012V01"],
    ["29-25log(φ)", "APENST806V01"],
    ["32 − 25 log θ", "APENST806V01"],
    ["58", "APENST806V01"],
  ])("%s is %s", (name, libraryName) => expect(antenna(name, 42).name).toBe(libraryName));

  test.each([
    "S.580-5",
    "S.1856",
    "Rec. 580",
    "Rec 465",
    "AP28",
    "580",
    "-58",
    "29+25log(φ)",
    "constructor",
  ])("%j is unknown", (name) => {
    expect(antenna(name, 42).code).toBe("unknown-pattern");
  });

  test("an empty name is a missing value", () =>
    expect(antenna("", 42).code).toBe("missing-value"));

  test("apl_name rules, and an unknown one does not fall back to the pattern", () => {
    expect(antenna("REC-580", 42, { apl_name: "APEREC015V01" }).name).toBe("APEREC015V01");
    expect(antenna("REC-580", 42, { apl_name: "APEXXX001V01" })).toMatchObject({
      code: "unknown-pattern",
      field: "apl_name",
    });
  });

  test("a typed formula and the id 58 give A", () => {
    for (const name of ["29-25log(φ)", "58"])
      expect(gainDbi(antenna(name, 42).curve, 10)).toBeCloseTo(4, 9);
  });
});

test.each([
  ["AP7", 38.5, {}, "gain"],
  ["A-25*LOG(FI)", 40, {}, "coefa"],
  ["A-25*LOG(FI)", 30, { coefa: 60 }, "gain"],
  ["29-25log(φ)", 40, { coefa: 32 }, "coefa"],
  ["ABCDphi1", 40, { ...ABCD, coefd: undefined }, "coefd"],
  ["ABCDphi1", 40, { ...ABCD, phi1: 0 }, "phi1"],
])("%s at %d dBi with %j is refused for its %s", (pattern, gain, filed, field) => {
  expect(antenna(pattern, gain, filed)).toMatchObject({ code: "invalid-antenna", field });
});

test("a gain table is interpolated in dB", () => {
  const points = [
    [0, 35],
    [10, 5],
    [180, -12],
  ].map(([offAxisDeg, dbi]) => ({ offAxisDeg, gainDbi: dbi }));
  const { curve, name } = antenna("own panel", 35, {}, { patterns: { "Own Panel": points } });
  expect(name).toBe("Own Panel");
  [35, 20, 5, -3.5, -12].forEach((dbi, i) =>
    expect(gainDbi(curve, [0, 5, 10, 95, 180][i])).toBeCloseTo(dbi, 9),
  );
});
