import { isOfOtherEnd } from "./headers.js";
import { EIRP, mentionsEirp, radiatedQuantityIn, spaced } from "./other-quantities.js";

// A banner is the name of a quantity in the row above the header, and is part of the header. Any
// other words in that row are prose. Stored filings rely on these rules for their values.

/** The words that may stand beside "EIRP" and leave it the aircraft's, on its axis. */
const PLAIN_WORD =
  /^(tx|transmit(ted)?|uplink|ul|on|axis|boresight|peak|carrier|emissions?|a|a?esim|a?es|earth|station|terminal|aircraft|antenna|filed|power|spectral|densit(y|ies|[eé]|ad)|de|p?sd|range|min|max|and|in)$/i;
/** The further words in the names of other quantities. */
const OTHER_WORD = /^(off|offaxis|horizon|gain|radiated|space|[cgint]|[inx]0)$/i;

/** What a banner sets its quantity apart from, as in "EIRP (not input power)". */
const CONTRAST =
  /\b(not|rather than|instead of|(derived|converted|calculated|computed) from)\b((?! to | but )[^,;:])*/gi;
/** The power at the antenna's input, which a banner may also name as e.i.r.p. less the gain. */
const AT_INPUT =
  /input|flange|([+−]|\s[-–]|plus|add|less|minus|subtract\w*) ?(the )?(antenna )?gain/i;
/** dBW or dBm with no bandwidth, which is no density's unit. */
const TOTAL_UNIT = /dB ?\(?(?:mW|[Wm])\b(?!\)? ?(?:\/|per|in\b))/;

const withoutUnits = (text: string): string => text.replace(/dB[^\s,]*/g, "");
const wordsIn = (text: string): string[] =>
  text.replace(new RegExp(EIRP, "gi"), "").match(/[\p{L}\d]+/gu) ?? [];
/** A text up to its unit, its first bracket or its first comma. */
const nameIn = (text: string): string => text.replace(/([([,]|(?<![a-z])dB|per Hz).*/is, "");

/** Whether a text only names a quantity, as "PFD at the ground" does and "PFD study" does not. */
export const isBanner = (text: string): boolean =>
  wordsIn(nameIn(spaced(text)).replace(/ (at|to(wards?)?) .*/is, "")).every(
    (word) =>
      PLAIN_WORD.test(word) ||
      OTHER_WORD.test(word) ||
      isOfOtherEnd(word) ||
      radiatedQuantityIn(word),
  );

/**
 * What a banner makes of the density under it: an e.i.r.p. on the axis, another quantity, or
 * nothing new. A header that names the power contradicts "EIRP", and so is no field either.
 */
export function quantityUnder(banner: string, header: string): "eirp" | "other" | undefined {
  const text = spaced(banner).replace(CONTRAST, "");
  const quantity = radiatedQuantityIn(`${text.replace(/\bfor\b.*/is, "")} ${header}`);
  // "Power and EIRP" stands over columns of both kinds.
  const listsPowerToo = withoutUnits(text)
    .split(/[/&+,;]|\s[-–]\s|\b(?:and|or)\b/i)
    .some((part) => !EIRP.test(part) && /power|dens|psd/i.test(part));
  if (quantity === undefined || AT_INPUT.test(text) || listsPowerToo) return undefined;
  if (quantity !== radiatedQuantityIn("EIRP") || isOfOtherEnd(text))
    return isBanner(text) ? "other" : undefined;

  const name = EIRP.test(nameIn(text)) ? nameIn(text) : withoutUnits(text);
  const isPlain = EIRP.test(text) && wordsIn(name).every((word) => PLAIN_WORD.test(word));
  // "Max EIRP" cannot head the lowest density.
  const bounds = text.toLowerCase().match(/\bm(in|ax)/g) ?? [];
  const isOtherBound = bounds.length === 1 && !header.toLowerCase().includes(bounds[0]);
  if (!isPlain || isOtherBound || TOTAL_UNIT.test(text)) return undefined;
  return /power|pwr/i.test(header) && !mentionsEirp(header) ? "other" : "eirp";
}
