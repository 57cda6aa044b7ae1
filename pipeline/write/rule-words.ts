import type { Parameters } from "../../schemas/parameters.js";
import type { OutOfScopeReason } from "../../schemas/vocabulary.js";
import { bandWords, USER_DEFINED } from "../itu/rules.js";
import { RESOLUTION_169, TABLES_5_AND_6 } from "../itu/s2158-tables.js";

/** How the rules that were applied are named, wherever findings are shown. */
export interface RuleWords {
  readonly title: string;
  /** "Conformity with the pfd limits of …, in 27.5–29.5 GHz". */
  readonly subtitle: string;
  /** "the pfd limits of …". */
  readonly limits: string;
  readonly provision: string;
  /** Item 13B1 of an unfavourable finding. Empty where the rules have no code. */
  readonly unfavourableCode: string;
  /** What must stand beside the findings: the rules' own note, with the test that was applied. */
  readonly caveats: readonly string[];
  /** What holds whatever the finding: Note 1 of the Recommendation. */
  readonly duty: string;
  /** The masks below and above the boundary altitude. */
  readonly maskNames: { readonly table5: string; readonly table6: string };
  readonly outOfScope: Readonly<Record<OutOfScopeReason, string>>;
}

export function ruleWords({ rules, masks, passRule }: Parameters): RuleWords {
  const is169 = rules.name === RESOLUTION_169.name;
  const hasPrintedMasks = JSON.stringify(masks) === JSON.stringify(TABLES_5_AND_6);
  const limits = rules.name === USER_DEFINED ? USER_DEFINED : `the pfd limits of ${rules.name}`;
  const classes = rules.classes.join(" or ");
  return {
    title: `Examination of ${classes === "UO" ? "aeronautical earth stations in motion" : `earth stations of class ${classes}`}`,
    subtitle: `Conformity with ${limits}, in ${bandWords(rules)}`,
    limits,
    provision:
      (is169 || rules.provision !== RESOLUTION_169.provision ? rules.provision : "") || rules.name,
    // By analogy with the Bureau's codes, such as X/21.16.
    unfavourableCode: is169 ? "X/RS169" : "",
    caveats:
      rules.note === ""
        ? []
        : [is169 ? rules.note : `${rules.note} The test is passRule=${passRule}.`],
    duty:
      "Whatever the finding, the duty remains not to cause unacceptable interference to terrestrial " +
      `services, nor to claim protection from them (${is169 ? "Resolution 169, resolves 1.2.4; " : ""}Note 1 of the Recommendation).`,
    maskNames: hasPrintedMasks
      ? { table5: "Table 5", table6: "Table 6" }
      : {
          table5: `Limits up to ${masks.boundaryKm} km`,
          table6: `Limits above ${masks.boundaryKm} km`,
        },
    outOfScope: {
      suppressed: "suppressed",
      withdrawn: "withdrawn",
      "earth-station-notice": "in a notice of an earth station",
      "non-geostationary": `not geostationary${is169 ? " (UO groups fall under Resolution 123)" : ""}`,
      geostationary: "geostationary",
      downlink: "downlink",
      "no-uo-station": `no station of class ${classes}`,
      "outside-band": `outside ${bandWords(rules)}`,
    },
  };
}

/** Each parameter that is not the default, as "gasPath=refracted" or "masks replaced". */
export function changedWords(parameters: Parameters, keys: readonly string[]): string[] {
  return keys.map((key) => {
    const value = parameters[key as keyof Parameters];
    if (key === "altitudesKm") return `${key}=${parameters.altitudesKm.join()}`;
    if (key === "patterns" || key === "relativePatterns" || key === "scanPatterns")
      return `${key} ${Object.keys(parameters[key]).join(" and ")}`;
    return typeof value === "object" ? `${key} replaced` : `${key}=${String(value)}`;
  });
}
