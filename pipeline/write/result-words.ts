import type { FarLobe } from "../../schemas/far-lobe.js";
import type { Network } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Problem, Severity } from "../../schemas/problem.js";
import type { Amendment } from "../../schemas/reports.js";
import type { Advice, EmissionResult, StationResult } from "../../schemas/result.js";
import type { RunRecord } from "../../schemas/run.js";
import {
  COEFFICIENTS,
  FINDINGS,
  type Finding,
  OUT_OF_SCOPE_REASONS,
  type OutOfScopeCounts,
} from "../../schemas/vocabulary.js";
import { coefficientSymbol } from "../itu/antenna-library.js";
import { total } from "../support/counts.js";
import { distinct, listsBy } from "../support/lists.js";
import { counted, idWords, listed } from "../support/text.js";
import { filed } from "./numbers.js";
import { ruleWords } from "./rule-words.js";

// Sentences that the publication, the index and the terminal share.

export const HOW_TO_CONFIRM =
  "To confirm, set single_emission to yes in the filing, list the notices in --confirmed FILE, " +
  "or take it as given with --set singleEmission=assume.";

/** The pattern as filed, with its coefficients. */
export function patternWords(station: StationResult): string {
  const coefficients = COEFFICIENTS.flatMap((name) => {
    const value = station[name];
    return value === undefined ? [] : `${coefficientSymbol(name)} = ${value}`;
  });
  const diagram = station.attch_e === undefined ? "" : `diagram in attachment ${station.attch_e}`;
  return [station.pattern || diagram, ...coefficients].join(", ");
}

/** The last column of Table 8. */
export function table8Words({ outcome, lowest_altitude_km }: EmissionResult): string {
  if (outcome === "not-examined") return "not examined";
  return lowest_altitude_km === null ? "none: fails" : String(lowest_altitude_km);
}

type End = "min" | "max";

/** The gain that was subtracted from this end of the range. Undefined if it is filed as a power. */
function eirpGainDbi(emission: EmissionResult, end: End): number | undefined {
  // A result of an earlier release has the gain, and does not say which end was an e.i.r.p.
  const isKnown = (emission.eirp_ds_min ?? emission.eirp_ds_max) !== undefined;
  return isKnown && emission[`eirp_ds_${end}`] === undefined ? undefined : emission.eirp_gain_dbi;
}

/** "minimum density" or "maximum e.i.r.p. density": one end of the range, in the quantity that is filed. */
export const endName = (emission: EmissionResult, end: End): string =>
  `${end}imum ${eirpGainDbi(emission, end) === undefined ? "" : "e.i.r.p. "}density`;

/** An input density, as an e.i.r.p. if it was filed as one. Rounding widens the range, so it passes. */
export function asFiled(dbwHz: number, emission: EmissionResult, end: End): string {
  const gainDbi = eirpGainDbi(emission, end);
  if (gainDbi === undefined) return filed(dbwHz);
  const steps = Number(((dbwHz + gainDbi) * 1e3).toFixed(6));
  return filed((end === "min" ? Math.floor(steps) : Math.ceil(steps)) / 1e3);
}

/** "lower the minimum density to -66.6 dB(W/Hz)", for each end in which a range differs from the filed one. */
export function changeWords(
  range: Pick<Advice, "pwr_ds_min" | "pwr_ds_max">,
  emission: EmissionResult,
): string {
  const changes = (["min", "max"] as const).flatMap((end) => {
    const [fromDbwHz, toDbwHz] = [emission[`pwr_ds_${end}`], range[`pwr_ds_${end}`]];
    if (fromDbwHz === toDbwHz) return [];
    const verb = fromDbwHz === null ? "set" : toDbwHz < fromDbwHz ? "lower" : "raise";
    return `${verb} the ${endName(emission, end)} to ${asFiled(toDbwHz, emission, end)}`;
  });
  return `${changes.join(" and ")} dB(W/Hz)`;
}

function adviceWords(emission: EmissionResult): string {
  const { advice } = emission;
  if (advice === null) return "";
  return ` To pass at ${advice.altitude_km} km, ${changeWords(advice, emission)}, a change of ${advice.change_db} dB.`;
}

/** Why an emission did not pass and what to change, to follow "Emission N". Null if it passed. */
export function reasonWords(emission: EmissionResult): string | null {
  switch (emission.reason) {
    case null:
      return null;
    case "power-too-high":
      return `fails: even its minimum power is above P_j at every altitude.${adviceWords(emission)}`;
    case "range-misses-limit":
      return (
        `fails: P_j is not inside its range at any altitude, although its minimum power meets ` +
        `the limits from ${emission.min_power_from_km ?? ""} km.${adviceWords(emission)}`
      );
    case "single-emission-unconfirmed":
      return (
        "is not examined: it is narrower than the reference bandwidth, and one emission per reference " +
        `bandwidth is not confirmed (Note 2). If it were, it would ${emission.if_confirmed ?? ""}.${adviceWords(emission)}`
      );
    case "no-minimum-density":
      return "is not examined: it has no minimum power density, which the test needs.";
    case "pattern-in-attachment":
      return "is not examined: the antenna pattern is filed as a diagram, and no gain table is given for it.";
    default:
      return `is not examined: the filing has an error (${emission.reason}), listed among the problems.`;
  }
}

/** The readings that turn an emission's outcome, to follow "Emission N". Null if none does. */
export function sensitivityWords({ sensitivity = [] }: EmissionResult): string | null {
  const turns = sensitivity
    .filter((other) => other.turns)
    .map((other) => {
      const would =
        other.if_confirmed === null ? other.outcome : `${other.if_confirmed}, if confirmed,`;
      return `${would === "not-examined" ? "not be examined" : would} under ${other.parameter}=${other.value}`;
    });
  return turns.length === 0 ? null : `would ${turns.join("; it would ")}.`;
}

/** "ific3050.zip, BR IFIC 3050". */
export const sourceWords = (source: string, { wic_no }: Pick<Network, "wic_no">): string =>
  wic_no === "" ? source : `${source}, BR IFIC ${wic_no}`;

/** A finding or an outcome as it is read: "not examined". */
export const inWords = (code: string): string => code.replace("-", " ");

/** "3 favourable, 1 unfavourable, 0 not examined". */
export const findingCountWords = (counts: Readonly<Record<Finding, number>>): string =>
  FINDINGS.map((finding) => `${counts[finding]} ${inWords(finding)}`).join(", ");

/** "5 groups in 3 networks". */
export const currentWords = (
  { groups, distinct_networks = 0 }: RunRecord["current"],
  inScope = "",
): string =>
  `${counted(total(groups), "group")}${inScope} in ${counted(distinct_networks, "network")}`;

/** The groups that are no longer current, under the labels Superseded, Suppressed and Withdrawn. */
export function notCurrentWords({
  counts,
  current,
}: Pick<RunRecord, "counts" | "current">): [label: string, words: string][] {
  const { suppressed = 0, withdrawn = 0 } = current.groups_ended ?? {};
  const Superseded = total(counts.groups) - total(current.groups) - suppressed - withdrawn;
  // The count of earlier records includes those that were suppressed or withdrawn.
  const where =
    suppressed + withdrawn > 0
      ? ""
      : ` in ${counted(current.earlier_records ?? 0, "earlier record")}`;
  return Object.entries({ Superseded, Suppressed: suppressed, Withdrawn: withdrawn })
    .filter(([, groups]) => groups > 0)
    .map(([label, groups]) => [label, counted(groups, "group") + where]);
}

const OUTCOME_WORDS = { pass: "passing", fail: "failing", "not-examined": "not examined" };

/** "replaces group 11 of notice 1; emission 2 now failing; emissions 3 and 4 gone". */
export function amendmentWords({ replaces, emissions }: Amendment): string {
  const replaced = [...listsBy(replaces, ({ ntc_id }) => ntc_id)].map(
    ([ntc_id, own]) =>
      `${idWords("group", distinct(own.map((one) => one.grp_id)), 5)} of notice ${ntc_id}`,
  );
  const alike = listsBy(emissions, ({ previous_outcome: was, outcome }) => {
    const when = was === null ? "new and" : was === outcome ? "still" : "now";
    return outcome === null ? "gone" : `${when} ${OUTCOME_WORDS[outcome]}`;
  });
  return [
    ...(replaced.length > 0 ? [`replaces ${listed(replaced)}`] : []),
    ...[...alike].map(([how, own]) => {
      const seqNos = own.map((one) => one.seq_no);
      return `${idWords("emission", seqNos, 10)} ${how}`;
    }),
    ...(emissions.some(({ outcome }) => outcome === "fail") ? [] : ["no emission fails"]),
  ].join("; ");
}

/** "A warning can turn 2 findings". Null if none can be turned. */
export const warnedWords = ({ groups_warned = 0 }: RunRecord["current"]): string | null =>
  groups_warned === 0 ? null : `A warning can turn ${counted(groups_warned, "finding")}`;

/** The warnings on whole sources and on the register, less those that are already shown. */
export function otherWarnings(
  run: Pick<RunRecord, "cautions">,
  shown: readonly Problem[],
): Problem[] {
  const said = shown.map((one) => JSON.stringify(one));
  return run.cautions.filter((one) => !said.includes(JSON.stringify(one)));
}

/** What stands before a finding, or before advice, that a warning can turn. */
export const turningWords = (why: string): string => `Warning: ${why}.`;

/** What stands beside limits that a far lobe makes unsafe. */
export const farLobeWords = ({ pattern, excessDb }: FarLobe): string =>
  `For the far lobe of ${pattern}, these limits are up to ${excessDb.toFixed(1)} dB too high in some azimuths. Fly by the power table of aesim schedule.`;

export const problemCountWords = (problems: Readonly<Record<Severity, number>>): string =>
  `${counted(problems.error, "error")}, ${counted(problems.warning, "warning")}, ${problems.info} info`;

/** "3 downlink, 1 suppressed". Empty if no group is out of scope. */
export function outOfScopeWords(counts: OutOfScopeCounts, parameters: Parameters): string {
  const { outOfScope } = ruleWords(parameters);
  return OUT_OF_SCOPE_REASONS.flatMap((why) =>
    counts[why] > 0 ? `${counts[why]} ${outOfScope[why]}` : [],
  ).join(", ");
}
