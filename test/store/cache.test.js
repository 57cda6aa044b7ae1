import { expect, test } from "vitest";
import { Cache } from "../../pipeline/store/cache.js";
import { examined, fixture, flat, newOut, textOf } from "../helpers.js";

test("a notice comes back from the cache as it was loaded, with its faults and its rarer fields", async () => {
  const odd = [
    { fdg_reg: "A-", aesim_elev_min: 12 },
    { grp_id: 2, pwr_ds_max: 5, coefa: 29 },
    { grp_id: 3, gain: "x" },
    { grp_id: 4, pattern: "", attch_e: 3 },
    // The text "1" is not the number 1.
    { grp_id: '𝔊"é\\中', beam_name: "1", bdwdth: 1 },
    { grp_id: "", beam_name: "null" },
  ];
  const many = Array.from({ length: 60 }, (_, i) => ({
    grp_id: i,
    gain: 30 + (i % 20),
    stn_cls: i % 3 ? "UO" : "UO US",
  }));
  const { filings } = await examined({
    "a.csv": flat(...odd),
    "b.csv": flat(...many),
    "c.xml": textOf(fixture("mixed/nested.xml")),
  });
  const notices = filings.flatMap((filing) => filing.notices);
  expect(notices).toHaveLength(5);
  const cache = new Cache(newOut());
  const stored = cache.store("key", filings).flatMap((filing) => filing.notices);
  expect(stored.map((one) => cache.notice("key", one))).toEqual(notices);
});
