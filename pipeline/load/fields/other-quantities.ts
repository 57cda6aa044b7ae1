// Columns that stand beside a filing's own and look like them, but hold something else. Renaming one
// to a field would give a wrong finding, so no message may suggest that.

/** E.i.r.p., its density (ESD), and its name in French and Spanish (p.i.r.e.) and in Russian. */
export const EIRP = /(?<![a-z])(?:e\.?i\.?r\.?p|esd|p\.?i\.?r\.?e(?! cas)|эиим)(?![a-z])\.?/i;
const PER_BANDWIDTH = /dens|psd|spectr|(?<![a-z])ds(?![a-z])|hz/i;

/** What is radiated or received, and so is nothing at the antenna's input. */
const RADIATED: readonly (readonly [RegExp, string])[] = [
  [
    /^(?=.*(off.?axis|horizon(?!t)))(?=.*(e\.?i\.?r\.?p|gain|dens|[ep]sd))/is,
    "a value off the antenna's axis",
  ],
  [/(?<![a-z])(e?pfd|sfd)(?![a-z])|flux|\/ ?m[2²]/i, "a power flux-density"],
  [/(?<![a-z])g(ain)? ?[/_] ?t(?![a-z])|db ?\/ ?k(?![a-z])/i, "a G/T"],
  [/(?<![a-z])(c|eb|es) ?[/_] ?[ni]|noise|interference/i, "a measure of noise"],
  [EIRP, "an e.i.r.p."],
  [/(?<![a-z])(e\.?r\.?p|eipr)(?![a-z])|radiated.*(power|dens|psd)/i, "a radiated power"],
];

/** "MaxEIRP" as two words. */
export const spaced = (header: string): string =>
  header.replace(/(?<=[a-z])(?=[A-Z]{3})|(?<=EIRP)(?=[A-Z])/g, " ");

const OTHER_SPELLINGS = /\beirps\b|\be\W+i\W+r\W+p\b|isotrop\S* (radiated|rayonn|radiada)/i;

/** Whether a text mentions e.i.r.p., by its letters or in full, whatever it says of it. */
export function mentionsEirp(text: string): boolean {
  return EIRP.test(spaced(text)) || OTHER_SPELLINGS.test(text);
}

export const radiatedQuantityIn = (header: string): string | undefined =>
  RADIATED.find(([sign]) => sign.test(spaced(header)))?.[1];

/** What a header names, if that is known to be no field. */
export function otherQuantityIn(header: string): string | undefined {
  const isTotal =
    /power|pwr|(?<![a-z])(pep|dbw|dbm|watts?)(?![a-z])/i.test(header) &&
    !PER_BANDWIDTH.test(header);
  return radiatedQuantityIn(header) ?? (isTotal ? "a total power" : undefined);
}
