import { buffer } from "node:stream/consumers";
import type { Schedule } from "../../../schemas/schedule.js";
import { altitudeWords } from "../../support/altitudes.js";
import { PRODUCT_VERSION } from "../../support/product.js";
import { downTo } from "../numbers.js";
import {
  factsOf,
  FILED_MAXIMUM,
  gridOf,
  isAboveFiled,
  scheduleTitle,
  sharedFacts,
  warningFacts,
  type ShownSchedules,
} from "../schedule-grid.js";
import { cell, Page } from "./page.js";
import { xlsxStream, type Sheet } from "./xlsx.js";

// The workbook of `aesim schedule`. Each sheet can be handed on alone, so each has the assumptions.
// A run knows it by the names of its sheets (load/read-tabular.ts), and does not take it for a filing.

const QUANTITIES = [
  { key: "eirp_dbw", name: "EIRP", words: "Highest e.i.r.p. of the carrier, in dBW" },
  {
    key: "eirp_density_dbw_hz",
    name: "EIRP density",
    words: "Highest e.i.r.p. density, in dB(W/Hz)",
  },
  {
    key: "density_dbw_hz",
    name: "Input density",
    words: "Highest power density at the antenna's input, in dB(W/Hz)",
  },
] as const;
type Quantity = (typeof QUANTITIES)[number];

const [LABEL_WIDTH, NUMBER_WIDTH] = [13, 9];
/** So that the assumptions have room beside a narrow grid. */
const LEAST_NUMBER_COLUMNS = 11;

function addGrid(page: Page, schedule: Schedule, shown: ShownSchedules, quantity: Quantity): void {
  const elevations = schedule.elevations.map((one) => cell(one.elevation_deg, "degreesHeader"));
  page.row([cell(""), cell(""), cell(""), cell(`${quantity.words}, at an elevation of`, "label")]);
  page.header([
    cell("Altitude", "header"),
    cell("km", "numberHeader"),
    cell("ft", "numberHeader"),
    ...elevations,
  ]);
  for (const { altitude, rows } of gridOf(schedule, shown.typed))
    page.row([
      cell(altitudeWords(altitude), "label"),
      cell(rows[0]?.altitude_km, "threeDecimals"),
      cell(rows[0]?.altitude_ft, "whole"),
      ...rows.map((row, i) =>
        cell(downTo(row[quantity.key], 2), isAboveFiled(schedule, row, i) ? "aboveFiled" : "power"),
      ),
    ]);
  const maxima = schedule.filed_maximum?.powers.map((one) =>
    cell(downTo(one[quantity.key], 2), "filedPower"),
  );
  if (maxima) page.row([cell(FILED_MAXIMUM.label, "label"), cell(""), cell(""), ...maxima]);
}

function sheetOf(shown: ShownSchedules, quantity: Quantity): Sheet {
  const numbers = Math.max(LEAST_NUMBER_COLUMNS, 2 + (shown.schedules[0]?.elevations.length ?? 0));
  const page = new Page([LABEL_WIDTH, ...Array<number>(numbers).fill(NUMBER_WIDTH)]);
  page.line(scheduleTitle(shown), "title");
  page.line(`${quantity.words}. Worked out by aesim ${PRODUCT_VERSION}.`);
  page.line();
  for (const fact of [...sharedFacts(shown), ...warningFacts(shown)]) page.fact(...fact);
  for (const [i, schedule] of shown.schedules.entries()) {
    if (i > 0) page.startPart();
    page.line();
    for (const fact of factsOf(schedule)) page.fact(...fact);
    addGrid(page, schedule, shown, quantity);
  }
  return page.sheet(quantity.name);
}

export const scheduleWorkbook = (shown: ShownSchedules): Promise<Uint8Array> =>
  buffer(xlsxStream(QUANTITIES.map((quantity) => sheetOf(shown, quantity))));
