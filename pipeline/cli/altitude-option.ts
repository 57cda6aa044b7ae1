import { InvalidArgumentError } from "commander";
import {
  ALTITUDE_RANGE_KM,
  altitudeWords,
  inUnit,
  KM_PER,
  kmOf,
  type Altitude,
  type AltitudeUnit,
} from "../support/altitudes.js";
import { messageOf } from "../support/errors.js";
import { valuesOf } from "../support/swept.js";
import { quoted } from "../support/text.js";
import { listItems, NUMBER } from "./options.js";

// --altitude: a number of km, or with a unit, as 3000ft, 900m or FL350.

const UNITS = Object.keys(KM_PER) as AltitudeUnit[];
/** 12,500ft may be one altitude, or 12 km and 500 ft. */
const THOUSANDS = /(?<![\w.])(\d{1,2})[, ](\d{3}(?:ft|m))\b/i;

/** The number and the unit of one altitude. The unit is undefined where none is written. */
function written(text: string): { value: number; unit: AltitudeUnit | undefined } {
  const [, before = "", number = "", after = ""] =
    /^(fl)?\s*(.*?)\s*(km|m|ft)?$/i.exec(text.trim()) ?? [];
  if (!NUMBER.test(number) || (before !== "" && after !== ""))
    throw new InvalidArgumentError(
      `${quoted(text)} is no altitude. Write a number of km, or give its unit, as in 12, 12km, 900m, 3000ft or FL350.`,
    );
  const name = (before + after).toLowerCase();
  return { value: Number(number), unit: UNITS.find((unit) => unit.toLowerCase() === name) };
}

function single(text: string): Altitude {
  const { value, unit = "km" } = written(text);
  return { value, unit };
}

/** Refuses an altitude that is out of range, in the unit that was typed. */
function inRange(altitude: Altitude): Altitude {
  const { least, most } = ALTITUDE_RANGE_KM;
  const mostIn = (unit: AltitudeUnit): number =>
    Math.floor(inUnit({ value: most, unit: "km" }, unit));
  const words = altitudeWords(altitude);
  if (kmOf(altitude) > most)
    throw new InvalidArgumentError(
      `${words} is too high. Write up to ${most}km, ${mostIn("m")}m, ${mostIn("ft")}ft or FL${mostIn("FL")}. A number with no unit is in km.`,
    );
  if (kmOf(altitude) < least)
    throw new InvalidArgumentError(
      `${words} is too low. For an aircraft on the ground, write the height of its antenna, such as 10m or 30ft.`,
    );
  return altitude;
}

export const asAltitudeKm = (text: string): number => kmOf(inRange(single(text)));

/** FROM:TO:STEP, in the first unit that it names. A unit written once holds for all three. */
function range(text: string): Altitude[] {
  const parts = text.split(":").map(written);
  const named = [...new Set(parts.flatMap((part) => part.unit ?? []))];
  const [unit = "km"] = named;
  const [from = NaN, to = NaN, step = NaN] = parts.map((part) =>
    inUnit({ value: part.value, unit: part.unit ?? unit }, unit),
  );
  const lacksUnit = named.length > 0 && parts.some((part) => part.unit === undefined);
  if (parts.length !== 3 || (lacksUnit && (named.length > 1 || step > to - from)))
    throw new InvalidArgumentError(
      "Write FROM:TO:STEP with the unit of each, as in 1000ft:40000ft:1000ft or FL100:FL400:FL50.",
    );
  try {
    return valuesOf({ from, to, step }, "altitudeKm", "the altitude").map((value) => ({
      value,
      unit,
    }));
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function list(text: string): Altitude[] {
  const joined = text.replace(/(?<=fl)\s+|\s+(?=(km|m|ft)\b)/gi, "");
  const [whole, thousands = "", rest = ""] = THOUSANDS.exec(joined) ?? [];
  if (whole !== undefined)
    throw new InvalidArgumentError(
      `${quoted(whole)} may be one altitude or two. Write ${thousands}${rest}, or ${thousands}km,${rest}.`,
    );
  return listItems(joined).map(single);
}

/** A list or FROM:TO:STEP. */
export function asAltitudes(text: string): Altitude[] {
  return (text.includes(":") ? range(text) : list(text)).map(inRange);
}
