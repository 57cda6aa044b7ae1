import { DATE_PREFIX } from "../formats/cells.js";

// Excel takes an id such as 1-2 for a date, and writes it to a CSV as its user's region shows dates.

const YEAR = String.raw`(19|20)\d\d`;
const TIME = String.raw`\d\d?:\d\d(:\d\d)?( ?[AP]M)?`;

/** No form here is one that ids often have of themselves, as 1-2-10 and 1.2.10 are. */
const DAYS = [
  String.raw`\d\d?[-./] ?\d\d?[-./] ?${YEAR}\.?`,
  String.raw`${YEAR}[-./] ?\d\d?[-./] ?\d\d?\.?`,
  String.raw`\d\d?/\d\d?/\d\d`,
  String.raw`\d\d\.\d\d\.\d\d`,
  String.raw`(${YEAR}[年년] ?)?\d\d?[月월]( ?\d\d?[日일])?`,
];
const IN_DIGITS = new RegExp(
  `^((${DAYS.join("|")})([ T]${TIME})?|\\d\\d?:\\d\\d:\\d\\d( ?[AP]M)?)$`,
);

/** As in 2-Jan, 02. Jan, 2-Jan-26 and Jan-26. */
const WITH_MONTH =
  /^\d\d?(?:[-./ ]|\. )(\p{L}{3,5})\.?(?:[-./ ]\d\d(?:\d\d)?)?$|^(\p{L}{3,5})\.?[-./ ]\d\d$/u;

const LANGUAGES = ["en", "fr", "es", "ru", "de", "it", "pt", "nl", "sv", "nb", "pl", "tr", "id"];

function monthsIn(language: string): string[] {
  const names = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
  return Array.from({ length: 12 }, (_, month) => names.format(Date.UTC(2000, month)));
}

let months: string[] | undefined;

/** Each language keeps its own case, so that MAR-01 and Gen-01 are no dates. */
function isMonth(word: string): boolean {
  // In German and in Dutch, the short name of March is not the start of the long one.
  months ??= [...LANGUAGES.flatMap(monthsIn), "Mrz", "mrt"];
  return months.some((name) => name.startsWith(word));
}

/** Whether a cell is a date or a time in a workbook, or is what a spreadsheet writes for one. */
export function isDate(text: string): boolean {
  if (text.startsWith(DATE_PREFIX) || IN_DIGITS.test(text)) return true;
  const [, afterDay, beforeYear] = WITH_MONTH.exec(text) ?? [];
  const word = afterDay ?? beforeYear;
  return word !== undefined && isMonth(word);
}
