import type { EmissionResult, Explanation, Target, WhatToFile } from "../index.js";
import { filed } from "../write/numbers.js";
import { asEirp, eirpRangeWords } from "../write/result-words.js";

// The short answer of `aesim explain --altitude KM --margin DB`.

export function targetLines(target: Target, { parameters }: Explanation): string[] {
  const { asked_altitude_km: askedKm, altitude_km: km, margin_db } = target;
  const spare = margin_db === 0 ? "" : ` with ${margin_db} dB to spare`;
  const why =
    askedKm === null
      ? [`No altitude was given, so this is for the highest in Table 7.`]
      : askedKm === km
        ? []
        : [
            `Table 7 has no row for ${askedKm} km, so this is for ${km} km, the next below. To add one, examine with --set altitudesKm=LIST.`,
          ];
  return [
    ...why,
    `To pass from ${km} km${spare}${parameters.passRule === "literal" ? ", P_j must lie inside the filed range" : " (passRule=minimum-power)"}:`,
  ];
}

function rangeWords({ range }: WhatToFile, emission: EmissionResult): string {
  const { pwr_ds_min, pwr_ds_max } = emission;
  if (range === null) return "No filing can hold that: a density lies between -200 and 0 dB(W/Hz).";
  const own = `${filed(range.pwr_ds_min)} to ${filed(range.pwr_ds_max)}`;
  if (range.is_as_filed)
    return `The filed range, ${own}, needs no change.${eirpRangeWords(range, emission)}`;
  const was = [pwr_ds_min, pwr_ds_max].map((one) => (one === null ? "?" : filed(one)));
  return `Change ${was.join(" to ")} into ${own}, and it passes from ${range.lowest_altitude_km} km.${eirpRangeWords(range, emission)}`;
}

export function answerLines(
  emission: EmissionResult,
  answer: WhatToFile | null,
  { target, group, table }: Explanation,
): string[] {
  const name = `  Emission ${emission.seq_no} (${emission.design_emi})`;
  if (answer === null) return [`${name}: no answer until the problem that bars it is mended.`];
  const {
    pwr_ds_min_at_most: atMost,
    pwr_ds_max_at_least: atLeast,
    binding_altitude_km,
    range,
  } = answer;
  const { eirp_gain_dbi: dbi } = emission;
  const density = (dbwHz: number): string =>
    `${filed(dbwHz)} dB(W/Hz)${dbi === undefined ? "" : ` (${asEirp(dbwHz, dbi)} as e.i.r.p.)`}`;
  const maximum = atLeast === null ? "any maximum" : `a maximum of ${density(atLeast)} or more`;
  const needsNote2 =
    group.note_2 === "unconfirmed" &&
    table?.rows.some((row) => (emission.bandwidth_mhz ?? Infinity) < row.ref_bandwidth_mhz);
  return [
    `${name}: file a minimum density of ${density(atMost)} or less, and ${maximum}.`,
    ...(binding_altitude_km === target?.altitude_km
      ? []
      : [`    Less is allowed at ${binding_altitude_km} km, and that sets the minimum.`]),
    `    ${rangeWords(answer, emission)}`,
    ...(range === null || range.margin_at_km === target?.altitude_km
      ? []
      : [
          `    That lower maximum will do, because it passes as asked at ${range.margin_at_km} km.`,
        ]),
    ...(needsNote2
      ? ["    It is examined only once Note 2 is confirmed: set single_emission to yes."]
      : []),
  ];
}
