import { isOfOtherEnd } from "./headers.js";
import { EIRP, PER_BANDWIDTH, radiatedQuantityIn, spaced } from "./other-quantities.js";

// What the words around a table say of its densities: a banner over their columns, a title or a note.

/** What a text denies or has left behind, as in "not EIRP" and "converted from dBm/Hz". */
const DENIED =
  /\b(not|rather than|instead of|(derived|converted|calculated|computed) from)\b((?! to | but )[^,;:])*/gi;
const asserted = (text: string): string => spaced(text).replace(DENIED, "");

/** It says that the densities are at the antenna's input, or how e.i.r.p. follows from them. */
const AT_INPUT =
  /(antenna\S*|\bat( the)?) input|input (power|dens|psd|of|to)|flange|([+−]|\s[-–]|plus|add|less|minus|subtract\w*) ?(the )?(antenna )?gain/i;
/** It is about a limit, or gives a figure of its own. */
const OF_ANOTHER_VALUE = /limit|mask|compl[iy]|exceed|\bmeets?\b|\d ?dB\(?[Wm]|\s-\d+([.,]\d+)?$/i;
const OF_THE_VALUES = /\b(values?|levels?|figures?|units?)\b/i;
/** "All densities are EIRP", whatever else the text goes on to say. */
const ARE_EIRP = new RegExp(
  String.raw`(?<!limit )\b(densities|values|levels|figures) are ([\w-]+ ){0,3}?${EIRP.source}`,
  "i",
);
/** What the values are used for, as in "for the pfd examination". */
const PURPOSE = /\bfor\b.*/is;
/** The unit of a pfd, as in dBW/m2. */
const PER_AREA = /\/ ?\(?m\^?[2²]/;
/** dBW or dBm with no bandwidth, which is no density's unit. */
const TOTAL_UNIT = /dB ?\(?(?:mW|[Wm])\b(?!\)? ?(?:\/|per|in\b))/;

/** The words that may stand beside "EIRP" and leave it the aircraft's, on its axis. */
const PLAIN_WORD =
  /^(tx|transmit(ted)?|uplink|ul|on|axis|boresight|peak|carrier|emissions?|a|a?esim|a?es|earth|station|terminal|aircraft|antenna|filed|power|spectral|densit(y|ies|[eé]|ad)|de|p?sd|range|min|max|and|in)$/i;

function isPlainEirp(text: string): boolean {
  const name = spaced(text).replace(/([([,]|(?<![a-z])dB|per Hz).*/is, "");
  const words = (EIRP.test(name) ? name : spaced(text).replace(/dB[^\s,]*/g, ""))
    .replace(new RegExp(EIRP, "gi"), "")
    .match(/[\p{L}\d]+/gu);
  return EIRP.test(spaced(text)) && (words ?? []).every((word) => PLAIN_WORD.test(word));
}

/** "Power and EIRP" stands over columns of both kinds. */
const listsPowerToo = (text: string): boolean =>
  text
    .replace(/dB[^\s,]*/g, "")
    .split(/[/&+,;]|\s[-–]\s|\b(?:and|or)\b/i)
    .some((part) => !EIRP.test(part) && /power|dens|psd/i.test(part));

/**
 * What a banner makes of the density under it: an e.i.r.p. on the axis, or another quantity.
 * A header that names the power contradicts "EIRP", and so is no field either.
 * Undefined if the banner says nothing plainly.
 */
export function quantityUnder(banner: string, header: string): "eirp" | "other" | undefined {
  const text = asserted(banner);
  const quantity = radiatedQuantityIn(`${text.replace(PURPOSE, "")} ${header}`);
  if (/input/i.test(text) || AT_INPUT.test(text) || quantity === undefined || listsPowerToo(text))
    return undefined;
  if (quantity !== radiatedQuantityIn("EIRP") || isOfOtherEnd(text)) return "other";
  // "Max EIRP" cannot head the lowest density.
  const bounds = text.toLowerCase().match(/\bm(in|ax)/g) ?? [];
  const isOtherBound = bounds.length === 1 && !header.toLowerCase().includes(bounds[0]);
  if (!isPlainEirp(text) || isOtherBound || TOTAL_UNIT.test(text)) return undefined;
  return /power|pwr/i.test(header) && !EIRP.test(spaced(header)) ? "other" : "eirp";
}

/** @param isOverDensity It stands in a density's own column. */
export function suggestsEirp(caption: string, isOverDensity: boolean): boolean {
  const text = asserted(caption);
  if (!EIRP.test(text) || AT_INPUT.test(text)) return false;
  if (isOverDensity || ARE_EIRP.test(text)) return true;
  const isOfDensities =
    PER_BANDWIDTH.test(text.replace(/\b[kMG]Hz/g, "")) || OF_THE_VALUES.test(text);
  return !OF_ANOTHER_VALUE.test(text) && (isOfDensities || isPlainEirp(text));
}

/** Whether a text gives densities another unit than dB(W/Hz). */
export function suggestsOtherUnit(caption: string): boolean {
  const text = asserted(caption);
  if (OF_ANOTHER_VALUE.test(text) || PER_AREA.test(text)) return false;
  if (/dB ?\(?(mW?\)? ?(\/|per) ?\d* ?[kM]?|W\)? ?(\/|per|in) ?\d* ?[kM])Hz/i.test(text))
    return true;
  const isOfDensities = /dens|psd/i.test(text) || OF_THE_VALUES.test(text);
  return isOfDensities && /dBmW?\b|per ?\d* ?[kM]Hz/i.test(text);
}
