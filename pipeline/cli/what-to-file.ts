import type { EmissionResult, Explanation, Target, WhatToFile } from "../index.js";
import { asFiled, changeWords, endName } from "../write/result-words.js";

// The short answer of `aesim explain --altitude KM --margin DB`.

export function targetLines(target: Target, { parameters }: Explanation): string[] {
  const { asked_altitude_km: askedKm, altitude_km: km, margin_db } = target;
  const spare = margin_db === 0 ? "" : ` with ${margin_db} dB to spare`;
  const rule = parameters.passRule === "literal" ? "" : " (passRule=minimum-power)";
  const which =
    askedKm === null
      ? ", the highest altitude of Table 7,"
      : `, the next below ${askedKm} km in Table 7,`;
  return [`To pass from ${km} km${askedKm === km ? "" : which}${spare}${rule}`.replace(/,?$/, ":")];
}

function answerWords({ range, pwr_ds_min_at_most }: WhatToFile, emission: EmissionResult): string {
  if (range === null) return "no filing can do it, as a density lies between -200 and 0 dB(W/Hz).";
  if (!range.is_as_filed) return `${changeWords(range, emission)}.`;
  const atMost = asFiled(Math.max(pwr_ds_min_at_most, range.pwr_ds_min), emission, "min");
  return `it needs no change. The limit on its ${endName(emission, "min")} is ${atMost} dB(W/Hz).`;
}

export function answerLines(
  emission: EmissionResult,
  answer: WhatToFile | null,
  { target, group, table }: Explanation,
): string[] {
  const name = `  Emission ${emission.seq_no} (${emission.design_emi})`;
  if (answer === null) return [`${name}: no answer until the problem that bars it is mended.`];
  const needsNote2 =
    group.note_2 === "unconfirmed" &&
    table?.rows.some((row) => (emission.bandwidth_mhz ?? Infinity) < row.ref_bandwidth_mhz);
  return [
    `${name}: ${answerWords(answer, emission)}`,
    ...(answer.binding_altitude_km === target?.altitude_km
      ? []
      : [`    Less is allowed at ${answer.binding_altitude_km} km, and that sets the minimum.`]),
    ...(needsNote2
      ? ["    It is examined only once Note 2 is confirmed: set single_emission to yes."]
      : []),
  ];
}
