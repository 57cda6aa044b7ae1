import { altitudeWords } from "../support/altitudes.js";
import { wrapped } from "../support/wrapped.js";
import { downTo, fixed } from "../write/numbers.js";
import {
  factsOf,
  gridOf,
  remarksOf,
  scheduleTitle,
  sharedFacts,
  type Fact,
  type ShownSchedules,
} from "../write/schedule-grid.js";
import { columns, remarkLine } from "./terminal.js";

const [LABEL_WIDTH, TEXT_WIDTH] = [14, 84];

const factLines = ([label, text]: Fact): string[] =>
  wrapped(text, TEXT_WIDTH).map(
    (line, i) => `  ${(i === 0 ? `${label}:` : "").padEnd(LABEL_WIDTH)}${line}`,
  );

export function scheduleLines(shown: ShownSchedules): string[] {
  const grids = shown.schedules.flatMap((schedule) => [
    "",
    ...factsOf(schedule).flatMap(factLines),
    "",
    ...columns([
      ["Altitude", ...schedule.elevations.map((one) => `${one.elevation_deg}°`)],
      ...gridOf(schedule, shown.typed).map(({ altitude, rows }) => [
        altitudeWords(altitude),
        ...rows.map((row) => fixed(downTo(row.eirp_dbw, 1), 1)),
      ]),
    ]),
  ]);
  const remarks = remarksOf(shown).map(remarkLine);
  return [
    `${scheduleTitle(shown)}: the highest e.i.r.p. of the carrier in dBW, by altitude and elevation`,
    ...sharedFacts(shown).flatMap(factLines),
    ...grids,
    ...(remarks.length === 0 ? [] : ["", ...remarks]),
  ];
}
