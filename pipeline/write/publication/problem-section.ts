import { SEVERITIES, type Problem, type ProblemCode } from "../../../schemas/problem.js";
import { listsBy } from "../../support/lists.js";
import { distinct, listed, NONE, strong, type Block, type Text } from "./document.js";

const LEFT_OUT: readonly ProblemCode[] = [
  // Each case already says these, emission by emission.
  "could-meet-limits",
  "single-emission-unconfirmed",
  // This one is about the PDF, and a result gains it only once the PDF is made.
  "missing-glyph",
];

const ROWS_PER_CODE = 15;
const GROUPS_NAMED = 12;
const PLACES_NAMED = 3;

/** "Group 7: …", "Group 7, emission 2: …" or "Group 7 has …". */
const SUBJECT = /^Group (\S+?)(?=: |, | has )/;

/** One row for problems that say the same of different groups. */
function gatheredRow(problems: readonly Problem[]): Text[] {
  const [{ severity, code, message }] = problems as [Problem];
  const ids = distinct(problems.flatMap((one) => SUBJECT.exec(one.message)?.[1] ?? []));
  const places = distinct(problems.map(({ location }) => location).filter(Boolean));
  return [
    [strong(severity), { text: `\n${code}` }],
    listed(places, PLACES_NAMED) || NONE,
    ids.length > 1
      ? message.replace(SUBJECT, () => `Each of groups ${listed(ids, GROUPS_NAMED)}`)
      : message,
  ];
}

function rowsOfCode(problems: readonly Problem[]): Text[][] {
  const alike = [...listsBy(problems, ({ message }) => message.replace(SUBJECT, "")).values()];
  const rows = alike.slice(0, ROWS_PER_CODE).map(gatheredRow);
  const rest = alike.slice(ROWS_PER_CODE).flat();
  if (rest.length === 0) return rows;
  const words = `And ${rest.length} more of this kind: see problems.csv or result.json.`;
  return [...rows, [...gatheredRow(rest).slice(0, 2), words]];
}

/** The problems, gravest first. Empty if there are none to tell. */
export function problemSection(problems: readonly Problem[]): Block[] {
  const told = problems
    .filter(({ code }) => !LEFT_OUT.includes(code))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const rows = [...listsBy(told, ({ code }) => code).values()].flatMap(rowsOfCode);
  const columns = [
    { title: "Problem", weight: 20 },
    { title: "Place", weight: 17 },
    { title: "Cause and remedy", weight: 63 },
  ];
  return rows.length === 0 ? [] : [{ kind: "table", columns, rows }];
}
