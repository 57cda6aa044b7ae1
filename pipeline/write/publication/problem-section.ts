import { SEVERITIES, type Problem, type ProblemCode } from "../../../schemas/problem.js";
import { groupIdsOf } from "../../problems/subject.js";
import { distinct, listsBy } from "../../support/lists.js";
import { idWords, listed } from "../../support/text.js";
import { NONE, strong, type Block, type Text } from "./document.js";

const LEFT_OUT: readonly ProblemCode[] = [
  // Each case already says these, emission by emission.
  "could-meet-limits",
  "single-emission-unconfirmed",
  // This one is about the PDF, and a result gains it only once the PDF is made.
  "missing-glyph",
];

/** How many problems of one code and field are told in full. */
const ROWS_PER_KIND = 6;
const GROUPS_NAMED = 12;
const PLACES_NAMED = 3;

function row(problems: readonly Problem[], words: string): Text[] {
  const [{ severity, code }] = problems as [Problem];
  const places = distinct(problems.map(({ location }) => location).filter(Boolean));
  return [[strong(severity), { text: `\n${code}` }], listed(places, PLACES_NAMED) || NONE, words];
}

function rowsOfKind(problems: readonly Problem[]): Text[][] {
  const rows = problems.slice(0, ROWS_PER_KIND).map((one) => row([one], one.message));
  const rest = problems.slice(ROWS_PER_KIND);
  if (rest.length === 0) return rows;
  const ids = distinct(rest.flatMap((one) => groupIdsOf(one) ?? []));
  const groups = ids.length === 0 ? "" : `, in ${idWords("group", ids, GROUPS_NAMED)}`;
  const words = `And ${rest.length} more of this kind${groups}: see problems.csv or result.json.`;
  return [...rows, row(rest, words)];
}

/** The problems, gravest first. Empty if there are none to tell. */
export function problemSection(problems: readonly Problem[]): Block[] {
  const told = problems
    .filter(({ code }) => !LEFT_OUT.includes(code))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const kinds = listsBy(told, ({ code, field }) => `${code} ${field}`);
  const rows = [...kinds.values()].flatMap(rowsOfKind);
  const columns = [
    { title: "Problem", weight: 20 },
    { title: "Place", weight: 17 },
    { title: "Cause and remedy", weight: 63 },
  ];
  return rows.length === 0 ? [] : [{ kind: "table", columns, rows }];
}
