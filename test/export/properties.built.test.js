import fc from "fast-check";
import { expect, test } from "vitest";
import { asAccessXml, asCsvFiles } from "../forms.js";
import { flat } from "../helpers.js";
import { expectSameOutcomes, exported, FAILS, PASSES } from "./exporting.js";

const emission = fc.constantFrom(
  PASSES,
  FAILS,
  { ...PASSES, design_emi: "6M00G7W--" },
  { ...FAILS, design_emi: "6M00G7W--" },
  { ...PASSES, pwr_ds_min: "" },
  { ...PASSES, pwr_ds_min: -58, pwr_ds_max: -57 },
);
const group = fc.record({
  single_emission: fc.constantFrom("yes", "no", ""),
  bdwdth: fc.constantFrom(250000, 250000, "", "wide"),
  aesim_elev_min: fc.constantFrom("", 30),
  fdg_reg: fc.constantFrom("", "", "N-", "A-"),
  pattern: fc.constantFrom(
    "REC-580-6",
    "AP8",
    "29-25log(fi)",
    "31.5-25log(fi)",
    "PANEL",
    "UNHEARD-OF",
  ),
  emissions: fc.array(emission, { minLength: 1, maxLength: 4 }),
});
const source = fc.record({
  form: fc.constantFrom("flat", "named", "tables", "xml"),
  groups: fc.array(group, { minLength: 1, maxLength: 4 }),
});

const PANEL = [
  { offAxisDeg: 0, gainDbi: 37.5 },
  { offAxisDeg: 5, gainDbi: 10 },
  { offAxisDeg: 180, gainDbi: -10 },
];

function asTables(groups) {
  const each = (make) =>
    groups.flatMap((one, i) => [make(one, i + 1)].flat().map((row) => ({ grp_id: i + 1, ...row })));
  return {
    notice: [{ ntc_id: 1, ntc_type: "G" }],
    geo: [{ ntc_id: 1, sat_name: "SYNTH" }],
    grp: each(({ single_emission, bdwdth, aesim_elev_min, fdg_reg }) => ({
      ntc_id: 1,
      emi_rcp: "R",
      single_emission,
      bdwdth,
      aesim_elev_min,
      fdg_reg,
    })),
    assgn: each(() => ({ freq_mhz: 29000 })),
    e_as_stn: each((_, id) => ({ seq_no: 1, gain: 37.5, pattern_id: 605 + id })),
    e_srvcls: each(() => ({ seq_e_as: 1, stn_cls: "UO" })),
    // So that two sources give one id to different patterns.
    ant_type: groups.map(({ pattern }, i) => ({ pattern_id: 606 + i, pattern })),
    emiss: each(({ emissions }) => emissions.map((one, k) => ({ seq_no: k + 1, ...one }))),
  };
}

function filesOf({ form, groups }, n) {
  if (form === "tables") return asCsvFiles(asTables(groups), (table) => `${n}/${table}.csv`);
  if (form === "xml") return { [`${n}.xml`]: asAccessXml(asTables(groups)) };
  const rows = groups.flatMap(({ emissions, ...own }, i) =>
    emissions.map((one, k) => ({
      grp_id: form === "named" ? `KA ${i}` : i + 1,
      freq_mhz: 29000,
      seq_no: k + 1,
      ...own,
      ...one,
    })),
  );
  return { [`${n}.csv`]: flat(...rows) };
}

test("an export keeps each emission once, with its outcome, and gives A- only to those that pass", async () => {
  const settings = fc.record({
    singleEmission: fc.constantFrom("as-filed", "assume"),
    elevation: fc.constantFrom("fixed", "filed"),
  });
  const sources = fc.array(source, { minLength: 2, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(sources, settings, fc.boolean(), async (all, own, isConfirmed) => {
      const done = await exported(Object.assign({}, ...all.map(filesOf)), {
        parameters: { ...own, patterns: { PANEL } },
        confirmed: isConfirmed ? [{ ntc_id: "1", grp_id: "2" }] : [],
      });
      const { groups } = await expectSameOutcomes(done);
      for (const { grp_id, fdg_reg, finding, emissions } of groups) {
        if (finding !== "not-examined")
          expect(fdg_reg).toMatch(finding === "favourable" ? /A-|N-/ : "N-");
        if (fdg_reg !== "A-" || emissions.every(({ outcome }) => outcome === "pass")) continue;
        // Only a finding that a group had before stands over it unexamined, and never in silence.
        expect(done.warnings).toContainEqual({
          location: `grp.csv, group ${grp_id}`,
          message: expect.stringContaining("the favourable finding that it had"),
        });
        expect(finding).toBe("not-examined");
      }
    }),
    { seed: 21, numRuns: 15, endOnFailure: true },
  );
});
