import { expect, test } from "vitest";
import { resolveParameters } from "../../pipeline/examine/parameters.js";
import { publicationFiles } from "../../pipeline/review/render-publication.js";
import { provenanceOf } from "../../pipeline/store/provenance.js";
import { examined, flat } from "../helpers.js";
import { wordsOf } from "./published-words.js";

/** The words of section 1. The problems of the whole file are published with each network. */
async function summaryOf(csv, parameters = {}) {
  const { networks, problems } = await examined(csv, { parameters });
  const result = { ...provenanceOf(resolveParameters(parameters), []), ...networks[0], problems };
  const { html } = await publicationFiles(result, ["html"]);
  return /In scope.*?2 Groups and their emissions/.exec(wordsOf(html))[0];
}

// Seen from 66° of latitude on its own meridian, a geostationary satellite stands at
// atan((cos 66° − 6371/42164) / sin 66°) = 15.6°.
const NORTH = { long_nom: 0, srv_lat_min: 0, srv_lat_max: 66, srv_lon_min: 0, srv_lon_max: 0 };
const FILED = { elevation: "filed" };
const TOO_STRONG = { pwr_ds_min: -40, pwr_ds_max: -36 };
const SECOND = { grp_id: 2 };
const TABLE = [0, 10, 180].map((offAxisDeg, i) => ({ offAxisDeg, gainDbi: [45, 7, -10][i] }));

test("a service area below the filed elevation stands beside the finding", async () => {
  const csv = flat(
    { ...NORTH, aesim_elev_min: 40 },
    { ...SECOND, long_nom: 0, aesim_elev_min: 40, seq_no: 2 },
  );
  const summary = await summaryOf(csv, FILED);
  expect(summary).toContain("2 favourable*");
  expect(summary).toMatch(/\* Warning on group 1 \(favourable\): .* as low as 15\.6° .* of 40°\./);
  expect(summary.match(/A- favourable\*?/g)).toEqual(["A- favourable*", "A- favourable"]);
});

test("a lower filed elevation, which turns the finding, stands beside it", async () => {
  const csv = flat({
    design_emi: "20M0G7W--",
    pwr_ds_min: -66,
    pwr_ds_max: -45,
    aesim_elev_min: 5,
  });
  expect(await summaryOf(csv)).toMatch(
    /1 favourable\*.*\* Warning on group 1 \(favourable\): a minimum elevation of 5° is filed, .* 10°/,
  );
  const filed = await summaryOf(csv, FILED);
  expect([filed.includes("1 unfavourable"), filed.includes("*")]).toEqual([true, false]);
});

test.each([
  [
    "group 1 (unfavourable): the densities look like",
    flat({ pwr_ds_min: -30, pwr_ds_max: -22 }, SECOND),
  ],
  [
    "group a, b: c (favourable): an implausible value of gain",
    flat({ grp_id: "a, b: c", gain: 60 }, SECOND),
  ],
  [
    "groups 1 and 2 (favourable): an implausible value of gain",
    flat({ pattern: "P" }, { ...SECOND, pattern: "P" }, { grp_id: 3 }),
    { patterns: { P: TABLE } },
  ],
  ["group 2 (favourable): no frequency", flat({}, { ...SECOND, freq_mhz: "" })],
  ["group 2 (favourable): no minimum elevation", flat({ aesim_elev_min: 10 }, SECOND), FILED],
  ["group 1 (favourable): the rows are uneven", flat({}, { seq_no: 2, freq_mhz: 29000 })],
  ["group 1 (favourable): the file may be cut", flat({}).trimEnd()],
  [
    "group 1 (favourable): a column that was not read may hold stn_cls",
    flat({ "Stn. class": "TC" }),
  ],
  [
    "group 1 (unfavourable): an emission fails the literal",
    flat({ pwr_ds_min: -66, pwr_ds_max: -66 }),
  ],
  ["group 1 (not examined): an emission has no minimum", flat({ pwr_ds_min: "" })],
  ["group 9E+08 (favourable): an implausible value of grp_id", flat({ grp_id: "9E+08" })],
  ["group 1 (not examined): confirming Note 2", flat({ single_emission: "no" })],
])("it warns on %s", async (words, csv, parameters) => {
  expect(await summaryOf(csv, parameters)).toContain(`* Warning on ${words}`);
});

test.each([
  ["a clean filing", flat({}, { ...SECOND, ...TOO_STRONG })],
  ["a filed elevation above the one examined", flat({ aesim_elev_min: 25 })],
  ["an odd id of a notice", flat({ ntc_id: "9E+08" })],
  ["an unexamined emission beside one that passes", flat({}, { seq_no: 2, pwr_ds_min: "" })],
  ["a group that an error bars", flat({ gain: 60, pattern: "unknown" })],
])("%s has no warning in the summary", async (_, csv) => {
  expect(await summaryOf(csv)).not.toContain("*");
});

test("many groups take one line", async () => {
  const rows = (count) =>
    Array.from({ length: 120 }, (_, i) => ({
      grp_id: i + 1,
      beam_name: `B${Math.floor(i / 6)}`,
      freq_mhz: i < count ? "" : 29500,
    }));
  expect(await summaryOf(flat(...rows(100)))).toContain("8, 9, 10 and 90 more (favourable)");
  expect(await summaryOf(flat(...rows(18)))).toContain("the 18 groups of beams B0, B1 and B2: ");
  expect(await summaryOf(flat(...rows(120)))).toContain("Warning on all 120 groups: no frequency");
});
