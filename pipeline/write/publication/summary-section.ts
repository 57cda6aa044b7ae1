import type { Parameters } from "../../../schemas/parameters.js";
import type { GroupResult, NetworkResult } from "../../../schemas/result.js";
import { FINDINGS, OUTCOMES, type Finding } from "../../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../../itu/s2158-power.js";
import { zeroCounts } from "../../support/counts.js";
import { counted, idWords, listed } from "../../support/text.js";
import { distinct } from "../../support/lists.js";
import { ruleWords } from "../rule-words.js";
import { inWords, findingCountWords } from "../result-words.js";
import { FINDING_ORDER, type Case } from "./cases.js";
import {
  NONE,
  note,
  pageOf,
  reference,
  strong,
  type Block,
  type Box,
  type Listing,
  type Text,
} from "./document.js";
import { turningWarnings, type TurningWarning } from "../../problems/turning.js";
import { antennaWords, FINDING_TEXT, turnMark, TURNS } from "./items.js";

/** With more cases than this, a table of them is no overview. */
const CASES_IN_OVERVIEW = 40;
/** With more groups than this, a listing leaves out their beams, to name more of them. */
const GROUPS_WITH_BEAMS = 40;
/** How many groups or beams a warning names in one list. */
const NAMED = 10;
/** Marks a finding that a warning can turn. */
const STAR = "*";

const FINDING_MEANS: Readonly<Record<Finding, string>> = {
  favourable: "An emission passes",
  unfavourable: "Every emission fails",
  "not-examined": "No finding",
};

const starOf = (groups: readonly GroupResult[], starred: ReadonlySet<GroupResult>): string =>
  groups.some((group) => starred.has(group)) ? STAR : "";

function counts(
  { groups, derived_groups }: NetworkResult,
  starred: ReadonlySet<GroupResult>,
): Block {
  const findings = FINDINGS.map((finding): Box => {
    const own = groups.filter((group) => group.finding === finding);
    return {
      label: FINDING_MEANS[finding],
      value: `${own.length} ${inWords(finding)}${starOf(own, starred)}`,
      isAlarm: finding === "unfavourable" && own.length > 0,
    };
  });
  const all = { label: "In scope", value: counted(groups.length, "group"), weight: 0.75 };
  const value = counted(derived_groups.length, "derived group");
  const derived = { label: "Of passing emissions alone", value, weight: 1.1 };
  return { kind: "boxes", rows: [[all, ...findings, derived]], isLarge: true };
}

/** Names groups by their ids or, if they are many and fill whole beams, by those beams. */
function groupWords(groups: readonly GroupResult[], all: readonly GroupResult[]): string {
  if (groups.length > NAMED) {
    if (groups.length === all.length) return `all ${all.length} groups`;
    const beams = new Set(groups.map(({ beam_name }) => beam_name));
    const inBeams = all.filter(({ beam_name }) => beams.has(beam_name));
    if (inBeams.length === groups.length && !beams.has(""))
      return `the ${groups.length} groups of ${idWords("beam", [...beams], NAMED)}`;
  }
  const byFinding = FINDINGS.flatMap((finding) => {
    const ids = groups.filter((one) => one.finding === finding).map((one) => one.grp_id || NONE);
    return ids.length === 0 ? [] : `${listed(ids, NAMED)} (${inWords(finding)})`;
  });
  return `${groups.length === 1 ? "group" : "groups"} ${byFinding.join("; ")}`;
}

const warningNote = ({ why, groups }: TurningWarning, all: readonly GroupResult[]): Block =>
  note([strong(`${STAR} Warning on ${groupWords(groups, all)}: `), { text: `${why}.` }]);

function note2Words(groups: readonly GroupResult[]): string | false {
  const all = groups.flatMap(({ emissions }) => emissions);
  const waiting = all.filter(({ if_confirmed }) => if_confirmed !== null).length;
  if (waiting === 0) return false;
  const findings = groups.map(({ emissions }) => findingIfConfirmed(emissions));
  const tally = zeroCounts(FINDINGS);
  for (const finding of findings) tally[finding]++;
  const outcome = groups.every((group, i) => group.finding === findings[i])
    ? "no group's finding would change"
    : `the groups would be ${findingCountWords(tally)}`;
  return (
    `${counted(waiting, "narrow emission")} ${waiting === 1 ? "is" : "are"} not examined, as one ` +
    `emission per reference bandwidth (Note 2) is not confirmed. If it were, ${outcome}.`
  );
}

function farLobeNote(cases: readonly Case[], all: readonly GroupResult[]): Text | false {
  const lobed = cases.filter(({ farLobe }) => farLobe !== null);
  if (lobed.length === 0) return false;
  const groups = lobed.flatMap((one) => one.groups);
  const tables = listed(distinct(lobed.map(({ limits }) => limits?.name ?? "")), NAMED);
  return [
    strong(`${tables} allows more than is safe for ${groupWords(groups, all)}. `),
    { text: "An antenna has a far lobe, which only the power table takes in." },
  ];
}

/** What a reader must know before relying on the findings. */
function notes(result: NetworkResult, cases: readonly Case[]): Block[] {
  const { groups, non_default_parameters: changed, problems } = result;
  const { caveats, duty } = ruleWords(result.parameters);
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const emissions = groups.flatMap((group) => group.emissions);
  const all: (Text | false)[] = [
    ...caveats.map((text) => [strong(text)]),
    [
      strong("A pass is not compliance at every altitude. "),
      {
        text:
          "An emission passes if the test holds at one altitude; at others the aircraft may have " +
          "to lower its power or stop transmitting. Table 7 holds at one elevation and in the " +
          "azimuth of the beam. The table to fly by is the power table of aesim schedule.",
      },
    ],
    farLobeNote(cases, groups),
    note2Words(groups),
    groups.some(({ note_2 }) => note_2 === "assumed") &&
      "One emission per reference bandwidth (Note 2) is assumed where it is not confirmed.",
    changed.length > 0 &&
      `These parameters differ from the defaults: ${changed.join(", ")} (section 4).`,
    errors > 0 && [strong(`The filing has ${counted(errors, "error")}`), { text: " (section 5)." }],
    emissions.some((one) => one.sensitivity !== undefined) &&
      (turnMark(emissions) !== ""
        ? `${TURNS} marks emissions whose outcome another reading of the Recommendation would turn.`
        : "No outcome turns under another reading of gasPath, s580, antennaEfficiency or passRule."),
    duty,
  ];
  return all.flatMap((text) => (text === false ? [] : note(text)));
}

function listingOf(finding: Finding, cases: readonly Case[]): Listing[] {
  const own = cases.filter(({ group }) => group.finding === finding);
  const members = own.flatMap((one) => one.members);
  const [first, last] = [own[0], own.at(-1)];
  if (finding === "favourable" || first === undefined || last === undefined) return [];
  const entries = members.map(({ group: { grp_id, beam_name }, anchor, isSuperseded }) =>
    members.length > GROUPS_WITH_BEAMS
      ? reference((grp_id || NONE) + (isSuperseded ? " (superseded)" : ""), anchor, ", p. ")
      : [
          { text: `Group ${grp_id || NONE}`, style: "strong", link: anchor } as const,
          { text: beam_name === "" ? "" : `, beam ${beam_name}` },
          { text: isSuperseded ? ", superseded" : "" },
          pageOf(anchor),
        ],
  );
  const numbers =
    first === last ? `case ${first.number}` : `cases ${first.number} to ${last.number}`;
  const name = finding === "unfavourable" ? "Unfavourable" : "Not examined";
  const rest = [{ text: ": see " }, ...reference(numbers, first.anchor, ", from page ")];
  return [{ finding, title: `${name}: ${counted(members.length, "group")}`, entries, rest }];
}

function overview(
  cases: readonly Case[],
  parameters: Parameters,
  starred: ReadonlySet<GroupResult>,
): Block {
  return {
    kind: "table",
    columns: [
      { title: "Case", weight: 16 },
      { title: "Groups", weight: 7, align: "center" },
      { title: "Earth station", weight: 22 },
      { title: "Examined at\n(GHz)", weight: 11, align: "center" },
      { title: "Emissions\npass", weight: 9, align: "center" },
      { title: "Emissions\nfail", weight: 9, align: "center" },
      { title: "Not\nexamined", weight: 9, align: "center" },
      { title: "13A\nFinding", weight: 17 },
    ],
    rows: cases.map(({ number, anchor, group, groups, limits }) => [
      reference(`Case ${number}`, anchor),
      String(groups.length),
      listed(
        distinct(group.stations.map((one) => one.stn_name || antennaWords(one, parameters))),
        3,
      ) || NONE,
      String(limits?.table.frequency_ghz ?? NONE),
      ...OUTCOMES.map((outcome) => {
        const emissions = group.emissions.filter((one) => one.outcome === outcome);
        return `${emissions.length}${turnMark(emissions)}`;
      }),
      // The mark is part of the finding's own text, whose black box would hide one beside it.
      FINDING_TEXT[group.finding].map((span) => ({
        ...span,
        text: span.text + starOf(groups, starred),
      })),
    ]),
  };
}

export function summarySection(result: NetworkResult, cases: readonly Case[]): Block[] {
  const listings = FINDING_ORDER.flatMap((finding) => listingOf(finding, cases));
  const hasOverview = cases.length > 1 && cases.length <= CASES_IN_OVERVIEW;
  const warnings = turningWarnings(result);
  const starred = new Set(warnings.flatMap(({ groups }) => groups));
  return [
    counts(result, starred),
    ...warnings.map((warning) => warningNote(warning, result.groups)),
    ...notes(result, cases),
    { kind: "listings", listings },
    ...(hasOverview ? [overview(cases, result.parameters, starred)] : []),
  ];
}
