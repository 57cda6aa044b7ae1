import { summaryOf } from "../../pipeline/examine/network-summary.js";
import { examineNetwork, load, resolveParameters } from "../../pipeline/index.js";
import { RunTotals } from "../../pipeline/run/run-totals.js";
import { folderWith } from "../helpers.js";

const parameters = resolveParameters({ altitudesKm: [4] });

/** Loads and examines files in this thread, for `registerOf`. */
export async function examinedFilings(files) {
  const { filings } = await load(folderWith(files));
  return filings.map((filing) => ({
    filing,
    summaries: filing.notices.map((notice) =>
      summaryOf(
        { ...examineNetwork(notice, { source: filing.source, parameters }), parameters },
        [],
        20,
      ),
    ),
  }));
}

export function registerOf(filings) {
  const totals = new RunTotals(Infinity);
  for (const { filing, summaries } of filings) {
    totals.addFiling(filing);
    for (const summary of summaries) totals.addNetwork(summary);
  }
  return totals.finish({ confirmed: [], parameters });
}

const elements = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => (value === undefined ? "" : `<${name}>${value}</${name}>`))
    .join("");

/** The Recommendation's first emission passes at 4 km, and fails if it is 30 dB stronger. */
function emissionXml(outcome, i) {
  if (outcome === null) return "";
  const [pwr_ds_min, pwr_ds_max] = outcome === "fail" ? [-39.7, -36] : [-69.7, -66];
  return elements({
    emiss: elements({ seq_no: i + 1, design_emi: "6M00G7W--", pwr_ds_min, pwr_ds_max }),
  });
}

function groupXml({
  id,
  tgt,
  is = "favourable",
  outcomes = [is === "unfavourable" ? "fail" : "pass"],
  single_emission = "yes",
}) {
  const fields = elements({
    grp_id: id,
    tgt_grp_id: tgt,
    act_code: is === "suppressed" ? "S" : undefined,
    emi_rcp: is === "downlink" ? "E" : "R",
    single_emission,
    assgn: elements({ freq_mhz: 29500 }),
    e_as_stn: elements({ gain: 37.5, pattern: "REC-580-6" }),
  });
  return elements({ grp: fields + outcomes.map(emissionXml).join("") });
}

/**
 * A nested filing. A group is `{ id, tgt, is }`, and is favourable unless `is` says otherwise.
 * Its `outcomes` give its emissions by their seq_no, with null for a number that it does not use.
 */
export const nested = (...notices) =>
  `<filings>${notices
    .map(({ groups = [], ...fields }) =>
      elements({
        notice: elements({ sat_name: "SYNTH", ...fields }) + groups.map(groupXml).join(""),
      }),
    )
    .join("\n")}</filings>\n`;
