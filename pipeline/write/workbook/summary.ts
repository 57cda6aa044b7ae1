import type { NamedRecord } from "../../../schemas/register.js";
import type { RunRecord } from "../../../schemas/run.js";
import { FINDINGS, OUTCOMES, type Finding } from "../../../schemas/vocabulary.js";
import { addCounts, zeroCounts } from "../../support/counts.js";
import { listsBy } from "../../support/lists.js";
import { counted, listed } from "../../support/text.js";
import { changedWords, ruleWords } from "../rule-words.js";
import {
  currentWords,
  inWords,
  HOW_TO_CONFIRM,
  notCurrentWords,
  otherWarnings,
  outOfScopeWords,
  problemCountWords,
  sourceWords,
  warnedWords,
} from "../result-words.js";
import { cell, Page } from "./page.js";
import { MARKS } from "./result-tables.js";
import type { Sheet } from "./xlsx.js";

type Run = Omit<RunRecord, "files">;

export interface CurrentNetwork extends NamedRecord {
  /** Equal for the notices of one network. */
  readonly networkKey: string;
  /** The findings of its current groups. */
  readonly findings: Readonly<Record<Finding, number>>;
}

const WIDTHS = [30, 16, 16, 16, 3, 60];
const NETWORKS_LISTED = 1000;

const SHEET_WORDS = {
  Groups: "The finding of each group. It is favourable if at least one of its emissions passes.",
  Emissions:
    "The outcome of each emission (Table 8), with its reason and advice. Its margin is the most by which P_j lies above its minimum power at any altitude.",
  Schedule:
    "Table 7 as a power density, for each set of antennas, frequency and bandwidth, and on the right as the e.i.r.p. of the carrier for the lowest peak gain. It holds only at the examined elevation and in the azimuth of the beam, so it is not the table to fly by. For an emission narrower than the reference bandwidth, it holds only if no other is sent in that bandwidth (Note 2).",
  Limits: "P_j, the highest power allowed in the reference bandwidth at each altitude (Table 7).",
  "Derived groups": "The passing emissions of each group in which some do not pass.",
  Problems: "What is wrong or odd in the input, errors first.",
};

/** Starts a table of counts, which may have columns of text after them. */
function addHeader(page: Page, label: string, codes: readonly string[], ...others: string[]): void {
  page.line();
  page.row([
    cell(label, "header"),
    ...codes.map((code) => cell(inWords(code), "numberHeader")),
    ...others.map((text) => cell(text, "header")),
  ]);
}

function addCountRow<Code extends string>(
  page: Page,
  label: string,
  codes: readonly Code[],
  counts: Readonly<Record<Code, number>>,
  ...others: string[]
): void {
  const cells = codes.map((code) =>
    cell(counts[code], counts[code] > 0 ? MARKS.get(inWords(code)) : undefined),
  );
  page.row([cell(label), ...cells, ...others.map((text) => cell(text))]);
}

function addFacts(page: Page, run: Run): void {
  const { parameters, counts, current } = run;
  const { provision, duty } = ruleWords(parameters);
  const notCurrent = notCurrentWords(run);
  const upTo = current.latest_wic_no && `, up to BR IFIC ${current.latest_wic_no}`;
  page.fact(
    "What a pass means",
    "A pass is not compliance at every altitude. It needs only one altitude at which the emission can meet the limits. " +
      "Aircraft must keep to the power table, which aesim schedule gives.",
  );
  page.fact(
    "Note 2",
    current.unconfirmed_emissions > 0 &&
      `${counted(current.unconfirmed_emissions, "narrow emission")} not examined for want of a confirmation. ${HOW_TO_CONFIRM}`,
  );
  page.fact(
    "Note 2",
    parameters.singleEmission === "assume" && "It is assumed where it is not confirmed.",
  );
  page.fact(
    "Examined",
    `${currentWords(current)}, from ${counted(counts.sources, "source")}${upTo}; ${counted(current.derived_groups, "derived group")}.`,
  );
  page.fact("Out of scope", outOfScopeWords(current.out_of_scope, parameters));
  for (const [label, words] of notCurrent) page.fact(label, `${words}, not counted here.`);
  page.fact(
    "Not in this workbook",
    notCurrent.length > 0 &&
      "Groups that are no longer current have rows only in the CSV files of the result folder. " +
        "Where other groups of a record are current, a problem or a shared Table 7 may still name one.",
  );
  page.fact("Problems in the input", problemCountWords(counts.problems));
  page.fact("Provision", provision);
  page.fact(
    "Parameters",
    run.non_default_parameters.length === 0
      ? "All are the defaults."
      : `Not default: ${changedWords(parameters, run.non_default_parameters).join(", ")}. Their values are in run.json.`,
  );
  page.fact(
    "Method",
    `Rec. ITU-R S.2158-0, applied by aesim ${run.product_version}. These are not findings of the Radiocommunication Bureau. ${duty}`,
  );
}

function addNetworks(page: Page, notices: readonly CurrentNetwork[]): void {
  const networks = [...listsBy(notices, ({ networkKey }) => networkKey).values()];
  if (networks.length === 0) return;
  addHeader(page, "Groups of each network", FINDINGS, "", "From");
  for (const own of networks.slice(0, NETWORKS_LISTED)) {
    const sum = zeroCounts(FINDINGS);
    for (const { findings } of own) addCounts(sum, findings);
    const ids = own.map((one) => one.network.ntc_id);
    const { source, network } = own[0] as CurrentNetwork;
    const from = `${network.ntc_id && `Notice ${network.ntc_id} in `}${sourceWords(source, network)}`;
    const name = own.find((one) => one.network.sat_name)?.network.sat_name ?? "";
    addCountRow(page, name, FINDINGS, sum, "", own.length > 1 ? `Notices ${listed(ids, 4)}` : from);
  }
  if (networks.length > NETWORKS_LISTED)
    page.line(`The Groups sheet has these and ${networks.length - NETWORKS_LISTED} more.`);
}

/** @param sheetNames The names of the sheets after the Summary. */
export function summarySheet(
  run: Run,
  networks: readonly CurrentNetwork[],
  sheetNames: readonly string[],
): Sheet {
  const { title, subtitle, caveats } = ruleWords(run.parameters);
  const { groups, groups_if_confirmed, emissions } = run.current;
  const page = new Page(WIDTHS);
  page.line(title, "title");
  page.line(subtitle);
  const warned = warnedWords(run.current);
  page.fact(
    "Before the findings",
    warned && `${warned}. The Groups sheet marks each with *, and says why.`,
  );
  const warnings = [...otherWarnings(run, run.turning_warnings), ...run.turning_warnings].map(
    ({ source, message }) => `${source}: ${message}`,
  );
  for (const warning of [...caveats, ...warnings]) page.fact("Warning", warning);
  addHeader(page, "Findings", FINDINGS);
  addCountRow(page, "Groups", FINDINGS, groups);
  addCountRow(page, "If Note 2 were confirmed", FINDINGS, groups_if_confirmed);
  addHeader(page, "Outcomes", OUTCOMES);
  addCountRow(page, "Emissions", OUTCOMES, emissions);
  page.line();
  addFacts(page, run);
  page.line();
  for (const [name, words] of Object.entries(SHEET_WORDS)) {
    const further = sheetNames.filter((other) => other.startsWith(`${name} `));
    const goesOn = further.length === 0 ? "" : ` It goes on in ${further.join(", ")}.`;
    page.fact(`Sheet ${name}`, words + goesOn);
  }
  addNetworks(page, networks);
  return page.sheet("Summary");
}
