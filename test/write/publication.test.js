import { expect, test } from "vitest";
import { groundPfdPanels } from "../../pipeline/examine/limits/ground-pfd.js";
import { resolveParameters } from "../../pipeline/examine/parameters.js";
import { PRESETS } from "../../pipeline/examine/presets.js";
import { DEFAULT_PARAMETERS, examineNetwork, load } from "../../pipeline/index.js";
import { publicationFiles } from "../../pipeline/review/render-publication.js";
import { provenanceOf } from "../../pipeline/store/provenance.js";
import { EXAMPLE, fixture, flat, folderWith, ROOT } from "../helpers.js";
import { wordsOf } from "./published-words.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const count = (text, part) => text.split(part).length - 1;
const filing = (...rows) => folderWith({ "a.csv": flat(...rows) });
const unsaid = (words, parts) => parts.filter((part) => !words.includes(part));

async function publish(path, options = {}, formats = ["html"]) {
  const { filings } = await load(path, { parameters: options.parameters });
  const [{ notices, source }] = filings;
  const result = {
    ...provenanceOf(resolveParameters(options.parameters), []),
    ...examineNetwork(notices[0], { ...options, source }),
  };
  const { html, pdf } = await publicationFiles(result, formats);
  return { result, html, pdf, words: wordsOf(html) };
}

/** What each row of Table 8 shows at the altitudes. */
const strips = (html) =>
  [...html.matchAll(/<td class="plot"><svg [^>]*aria-label="([^"]*)"/g)].map((found) => found[1]);

test("the publication says what the Recommendation and the BR IFIC ask for", async () => {
  const { words, html } = await publish(`${ROOT}data/filings/synthetic-atlantic.csv`);
  const said = [
    "A1a Sat. network: SYNTH-ATLANTIC",
    "A1f1 Notif. adm.: XYZ",
    "BR6a Id. no.: 2",
    "30° W",
    "Source synthetic-atlantic.csv",
    "Resolution 169, resolves 1.2.5",
    "not a finding of the Radiocommunication Bureau",
    "resolves 1.2.4",
    "A pass is not compliance at every altitude",
    "The table to fly by is the power table of aesim schedule",
    "B1a Beam",
    "KA1 201",
    "BR7a",
    "C2a1",
    "C3a",
    "C10d1",
    "C10d3",
    "C10d5a",
    "How it is recorded The derived group takes emission",
    "N- unfavourable 13B1 Provision X/RS169",
    "lower the minimum density to −62.7 dB(W/Hz)",
    "If it were, it would pass",
    "not examined Finding if Note 2 were confirmed A- favourable",
  ];
  expect(unsaid(words, said)).toEqual([]);
  expect(words).toMatch(
    /201-P: A-; 201: N- .* keeps emissions? [\d, and]+, and is unfavourable \(13B1: X\/RS169\)/,
  );
  expect(words.indexOf("Unfavourable: 1 group")).toBeLessThan(words.indexOf("Case 1:"));
  expect(words).not.toContain("BR IFIC number");
  expect(html).not.toMatch(/https?:|src=|NaN|undefined/);
});

test("a group filed as e.i.r.p. shows the gain that was subtracted, and no other does", async () => {
  const power = { pwr_ds_min: undefined, pwr_ds_max: undefined };
  const { words } = await publish(
    filing({ ...power, gain: 40.5, eirp_ds_min: -30, eirp_ds_max: -22 }),
  );
  expect(words).toContain("Gain subtracted from e.i.r.p. 40.5 dBi");
  expect((await publish(filing({}))).words).not.toContain("Gain subtracted");
});

test("Tables 7 and 8 of the example, and the marks of a changed parameter and of an outcome that turns", async () => {
  const { words } = await publish(EXAMPLE, { parameters: { s580: "envelope" }, sensitivity: true });
  expect(words).toContain("Table 7-1: 37.5 dBi, REC-580-6, at 29.5 GHz For 1 group");
  expect(words).toMatch(
    /0\.01 −60\.72 1( \S+){3} 1 −18\.41 1( \S+){3} 2 −11\.41 1( \S+){3} 2\.99 −7\.43 1( \S+){3} 4 6\.77 14 /,
  );
  expect(words).toContain("2 6M00G7W-- 6.0 −64.7 −61.0 4 †");
  expect(words).toContain("† Emission 2 would fail under gasPath=refracted");
  expect(words).toMatch(/s580 envelope[^.]*? changed /);
  expect(count(words, " changed ")).toBe(1);
});

test("Table 7 has the densities that hold for its widest carrier and its lowest peak gain", async () => {
  // At 15 km the example's P_j is 8.454 dBW. 6 MHz is 67.782 dB(Hz), and 14 MHz is 71.461.
  const { words } = await publish(EXAMPLE);
  expect(words).toContain("Densities for 6 MHz alone in 14 MHz (Note 2), 37.5 dBi and 10° of");
  expect(words).toContain("15 8.45 14 0.3+ −59.33 −21.83");
  expect(words).toContain("0.01 −69.17 1 1 −129.17 −91.67");
  expect(words).not.toMatch(/allowed_density|far lobe/);

  const rows = [{}, { seq_no: "2", design_emi: "36M0G7W--" }];
  const two = [...rows, ...rows.map((row) => ({ ...row, gain: "41" }))];
  const wide = await publish(filing(...two));
  expect(wide.words).toContain("Densities for 14 MHz or more, 37.5 dBi");
  expect(wide.words).toContain("15 8.45 14 0.3+ −63.01 −25.51");
});

test("each Table 7 names its limits, its method, its fuselage and the readings that move it", async () => {
  const tablesOf = async (parameters) => {
    const { words } = await publish(filing({}, { grp_id: 2, gain: 41 }), { parameters });
    return words.match(/Table 7-\d: .*?In limits\.csv/g);
  };
  const usual = expect.stringMatching(
    /limits of Resolution 169.* S\.2158-0 with the fuselage loss of its Table 4, in/,
  );
  expect(await tablesOf({})).toEqual([usual, usual]);
  const fuselage = [{ upToDeg: 90, baseDb: 5, dbPerDeg: 0.2 }];
  const [own] = await tablesOf({ fuselage, gasPath: "refracted", rules: { name: "Order 7" } });
  expect(own).toMatch(
    /limits of Order 7, .* the user.{1,6}s fuselage loss \(5\.0 dB at the horizon, 23\.0 dB .*\) and gasPath=refracted/,
  );
});

test("a far lobe is told at Table 7, whose e.i.r.p. is for the peak of the gain table", async () => {
  const points = [[0, 36], [5, -10], [170, -10], [180, 10]]; // prettier-ignore
  const patterns = { OWN: points.map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi })) };
  const { words } = await publish(filing({ pattern: "OWN" }), { parameters: { patterns } });
  expect(words).toMatch(/\(Note 2\), 36 dBi .{0,300}For the far lobe of OWN/);
});

test("a far lobe is told only at its own table, and only of the groups that have it", async () => {
  const table = (backDbi) =>
    [[0, 36], [5, -10], [170, -10], [180, backDbi]].map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi })); // prettier-ignore
  const path = filing({}, { grp_id: 2, pattern: "LOBE" }, { grp_id: 3, pattern: "FLAT" });
  const { words } = await publish(path, {
    parameters: { patterns: { LOBE: table(10), FLAT: table(-10) } },
  });
  const tables = words.split(/Table 7-\d: /).slice(1);
  const lobed = tables.findIndex((one) => one.includes("gain table LOBE"));
  expect(tables.map((one) => one.includes("For the far lobe"))).toEqual([lobed === 0, lobed === 1]);
  // The back lobe is 20 dB over the gain at every angle that Table 7 uses.
  expect(tables[lobed]).toMatch(/LOBE, these limits are up to 20\.0 dB .* concerns group 2\./);
  expect(words).toContain(`Table 7-${lobed + 1} allows more than is safe for group 2 (`);
});

test("each emission of the example is marked at each altitude", async () => {
  // From 4 km, 6 MHz adds 67.78 dB: the ranges are −1.92 to 1.78, 3.08 to 6.78 and 8.08 to 11.78
  // dBW. P_j is −1.68 at 4 km, 1.85 at 6, 3.11 at 7, 6.92 at 12, 7.98 at 14 and 8.45 at 15.
  const within = "within the limits at full power";
  expect(strips((await publish(EXAMPLE)).html)).toEqual([
    `too strong from 0.01 to 2.99 km; passing from 4 to 5 km; ${within} from 6 to 15 km`,
    `too strong from 0.01 to 6 km; passing from 7 to 11 km; ${within} from 12 to 15 km`,
    "too strong from 0.01 to 14 km; passing at 15 km",
  ]);
  const { html } = await publish(filing({ single_emission: "" }));
  expect(strips(html)[0]).toContain("passing, if Note 2 were confirmed from 4 to 5 km");
});

test("each distinct table and case is printed once, and every group has its anchor", async () => {
  const rows = times(60, (i) => ({
    grp_id: `G${i}`,
    beam_name: `B${i % 7}`,
    freq_mhz: 29000 + 100 * (i % 2),
    pwr_ds_max: -66 + (i % 3),
  }));
  const { html, result } = await publish(filing(...rows));
  const counts = ['id="table-', "<figure", 'id="case-', "<strong>Table 8"].map((part) =>
    count(html, part),
  );
  expect(counts).toEqual([2, 2, 6, 6]);
  const anchored = result.groups.map(({ grp_id }, i) => `id="group-${i + 1}"><strong>${grp_id}<`);
  expect(unsaid(html, anchored)).toEqual([]);
  const anchors = [...html.matchAll(/href="#([^"]+)"/g)].map((found) => found[1]);
  expect(anchors.filter((anchor) => count(html, `id="${anchor}"`) !== 1)).toEqual([]);
});

test("the lifelike network is seven cases, the unfavourable one first, with every derived group", async () => {
  const { html, words, result } = await publish(fixture("lifelike.csv"));
  expect(count(html, 'id="case-')).toBe(7);
  expect(words).toContain("Case 1: group 100058 N- unfavourable");
  const derived = result.groups.flatMap(({ derived_grp_id: id }, i) =>
    id === null ? [] : `id="group-${i + 1}-p">${id}</span>: A-; `,
  );
  expect([derived.length, unsaid(html, derived)]).toEqual([119, []]);
  expect(words).toMatch(/100000-P: A-; 100000: no finding .* takes emissions 1, 6 and 9, /);
  expect([count(words, "Service area not read"), count(words, "not filed")]).toEqual([7, 0]);
});

test("what differs between the groups of a case is given for each, as is the Bureau's finding", async () => {
  const circular = { wic_no: 3074, wic_part: 2, ntf_rsn: "N" };
  const { words } = await publish(
    filing({ ...circular, bdwdth: 6000, fdg_reg: "N-" }, { ...circular, grp_id: 2, bdwdth: 7000 }),
  );
  const said = [
    "BR IFIC number, as filed 3074",
    "Part of the BR IFIC, as filed 2",
    "Reason for the notice, as filed N",
    "Case 1: 2 groups",
    "13A Finding Bureau's finding, as filed – 1 29500 6000 A- favourable N- – 2 29500 7000 A- favourable –",
  ];
  expect(unsaid(words, said)).toEqual([]);
});

test("problems that repeat are gathered, and those left out are counted", async () => {
  const { words } = await publish(
    filing(
      ...times(50, (i) => ({ grp_id: i + 1, pattern: "NOSUCH" })),
      ...times(20, (i) => ({ grp_id: i + 101, pwr_ds_min: `x${i}` })),
    ),
  );
  expect([count(words, "is unknown"), count(words, "pwr_ds_min is")]).toEqual([6, 6]);
  expect(
    unsaid(words, [
      "And 44 more of this kind, in groups 7, 8,",
      "18 and 32 more:",
      "And 14 more of this kind",
    ]),
  ).toEqual([]);
});

const OWN_MASK = { refBandwidthMhz: 4, rows: [{ upToDeg: 90, baseDbwM2: -120, dbPerDecade: 0 }] };
const TOO_STRONG = { pwr_ds_min: -20, pwr_ds_max: -10 };

test.each([
  [
    "the FCC's rule",
    PRESETS["fcc-25.228"],
    { freq_mhz: 14250 },
    [
      "47 CFR 25.228(i), in 14–14.5 GHz",
      "The rule gives no method",
      "−132 + 0.5 δ up to 40°",
      "free space",
    ],
  ],
  [
    "masks with no name",
    { angleStepDeg: 5, masks: { table6: OWN_MASK } },
    {},
    ["user-defined limits", "Limits above 3 km: pfd in 4 MHz"],
  ],
])("under %s no Resolution is claimed", async (_, parameters, row, said) => {
  const { html, words } = await publish(filing({ ...row, ...TOO_STRONG }), { parameters });
  expect(unsaid(words, [...said, "N- unfavourable 13B1 Provision –"])).toEqual([]);
  expect(html).not.toMatch(/Resolution|RS169|Table [56]/);
});

test("a non-geostationary network has no longitude, and each Table 7 has its elevation", async () => {
  const rows = [{ aesim_elev_min: 25 }, { grp_id: 2 }].map((row) => ({
    ...row,
    ntc_type: "N",
    freq_mhz: 29750,
  }));
  const { words } = await publish(filing(...rows), { parameters: PRESETS["res169-non-gso"] });
  const said = [
    "Orbit non-geostationary",
    "This is an estimate.",
    "29.75 GHz, elevation 25°",
    "29.75 GHz, elevation 10°",
  ];
  expect(unsaid(words, said)).toEqual([]);
  expect(words).not.toMatch(/longitude|RS169/i);
});

test("every parameter is listed, and long tables in brief", async () => {
  const parameters = {
    angleStepDeg: 5,
    fuselage: times(900, (i) => ({ upToDeg: (i + 1) / 10, baseDb: 3, dbPerDeg: 0.25 })),
    relativePatterns: {
      PANEL: times(901, (i) => ({ offAxisDeg: i / 5, gainDb: -Math.min(i, 45) })),
    },
    patterns: { SPARE: [0, 180].map((offAxisDeg) => ({ offAxisDeg, gainDbi: 0 })) },
  };
  const { words } = await publish(filing({ pattern: "PANEL" }), { parameters });
  const section = words.slice(words.lastIndexOf("Parameters, readings"));
  const said = [
    ...Object.keys(DEFAULT_PARAMETERS).map((key) => ` ${key} `),
    "table of 900 rows",
    "8 at 20°",
    "PANEL, used for 1 group: 901 points from 0° to 180°",
    "Not used: SPARE",
  ];
  expect(unsaid(section, said)).toEqual([]);
  expect(section.length).toBeLessThan(2500);
  expect(words).toContain("Table 7-1: 37.5 dBi, gain table PANEL, at");
});

test("the plotted pfd touches the limit and never passes it", async () => {
  const { result } = await publish(`${ROOT}data/filings/synthetic-pacific.xml`);
  const [{ panels }] = groundPfdPanels(result).values();
  const excessesDb = panels.flatMap(({ curves, limitDbwM2 }) =>
    curves.map(({ pfdDbwM2 }) => Math.max(...pfdDbwM2.map((db, n) => db - limitDbwM2[n]))),
  );
  expect(excessesDb).toEqual(Array(4).fill(expect.closeTo(0, 5)));
});

test.each([[[1]], [[4, 20]], [[0.001, 0.002, 3, 3.001]], [times(70, (i) => (i + 1) / 4)]])(
  "the altitudes of set %# can be plotted",
  async (altitudesKm) => {
    const parameters = { altitudesKm, angleStepDeg: 5 };
    const { html, pdf } = await publish(EXAMPLE, { parameters }, ["html", "pdf"]);
    expect([count(html, "<figure"), strips(html).length]).toEqual([1, 3]);
    expect(html).not.toMatch(/NaN|Infinity|undefined/);
    expect(pdf.toString("latin1")).toMatch(/^%PDF-1\.7[^]*%%EOF\n$/);
  },
);
