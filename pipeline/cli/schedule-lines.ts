import type { Schedule } from "../../schemas/schedule.js";
import { altitudeWords } from "../support/altitudes.js";
import { wrapped } from "../support/wrapped.js";
import { downTo, fixed } from "../write/numbers.js";
import {
  factsOf,
  FILED_MAXIMUM,
  gridOf,
  isAboveFiled,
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

function gridLines(schedule: Schedule, { typed }: ShownSchedules): string[] {
  const { elevations, filed_maximum } = schedule;
  // Where a value may be marked, each has room for the mark, so that the digits line up.
  const room = filed_maximum === undefined ? "" : " ";
  const dbw = (eirpDbw: number, mark = room): string => fixed(downTo(eirpDbw, 1), 1) + mark;
  return columns([
    ["Altitude", ...elevations.map((one) => `${one.elevation_deg}°${room}`)],
    ...gridOf(schedule, typed).map(({ altitude, rows }) => [
      altitudeWords(altitude),
      ...rows.map((row, i) =>
        dbw(row.eirp_dbw, isAboveFiled(schedule, row, i) ? FILED_MAXIMUM.mark : room),
      ),
    ]),
    ...(filed_maximum
      ? [[FILED_MAXIMUM.label, ...filed_maximum.powers.map((one) => dbw(one.eirp_dbw))]]
      : []),
  ]);
}

export function scheduleLines(shown: ShownSchedules): string[] {
  const grids = shown.schedules.flatMap((schedule) => [
    "",
    ...factsOf(schedule).flatMap(factLines),
    "",
    ...gridLines(schedule, shown),
  ]);
  const remarks = remarksOf(shown).map(remarkLine);
  return [
    `${scheduleTitle(shown)}: the highest e.i.r.p. of the carrier in dBW, by altitude and elevation`,
    ...sharedFacts(shown).flatMap(factLines),
    ...grids,
    ...(remarks.length === 0 ? [] : ["", ...remarks]),
  ];
}
