import { Option, type Command } from "commander";
import type { EmissionState, GroupName, RunDiff } from "../../index.js";
import { counted } from "../../support/text.js";
import { cells, type CsvValue } from "../../write/csv-cells.js";
import { fixed } from "../../write/numbers.js";
import { answer, outOption, type AnswerFlags } from "../answer.js";
import { EXIT } from "../exit-code.js";
import { examples } from "../options.js";

const ROWS_SHOWN = 20;

const valueWords = (value: unknown): string =>
  typeof value === "string" ? value : JSON.stringify(value);
const derivedWords = (seqNos: readonly string[] | null): string =>
  seqNos === null ? "none" : `emissions ${seqNos.join(" ")}`;
const groupWords = ({ source, sat_name, ntc_id, grp_id }: GroupName): string =>
  `${source}, ${sat_name} (${ntc_id}), group ${grp_id}`;

const listedWords = ({ finding, status }: RunDiff["groups_added"][number]): string =>
  status === "current" ? finding : `${finding}, and ${status}`;

function stateWords(state: EmissionState | null): string {
  if (state === null) return "absent";
  if (state.if_confirmed !== null) return `${state.outcome} (${state.if_confirmed} if confirmed)`;
  return state.lowest_altitude_km === null
    ? state.outcome
    : `${state.outcome} at ${state.lowest_altitude_km} km`;
}

function textLines(diff: RunDiff, all: boolean): string[] {
  if (!diff.differs)
    return ["The runs do not differ in parameters, findings, outcomes, derived groups or limits."];
  function section<Item>(
    title: string,
    items: readonly Item[],
    line: (item: Item) => string,
  ): string[] {
    const shown = all ? items : items.slice(0, ROWS_SHOWN);
    const more =
      items.length > shown.length
        ? [`  and ${items.length - shown.length} more: see --all, --csv or --json`]
        : [];
    return [
      `${title}: ${items.length === 0 ? "none" : items.length}`,
      ...shown.map((item) => `  ${line(item)}`),
      ...more,
    ];
  }
  const hasOtherAltitudes = diff.parameters.some(({ name }) => name === "altitudesKm");
  const { errors } = diff;
  const brief = (value: unknown): string =>
    all || valueWords(value).length <= 60
      ? valueWords(value)
      : `${valueWords(value).slice(0, 60)}…`;
  return [
    ...section(
      "Parameters that differ",
      diff.parameters,
      (one) => `${one.name}: ${brief(one.old)} -> ${brief(one.new)}`,
    ),
    ...section(
      "Findings that turned",
      diff.findings,
      (one) => `${groupWords(one)}: ${one.old} -> ${one.new}`,
    ),
    ...(diff.statuses.length === 0
      ? []
      : section(
          "Groups whose status changed",
          diff.statuses,
          (one) => `${groupWords(one)}: ${one.old} -> ${one.new}`,
        )),
    ...section(
      "Emissions whose outcome or altitude moved",
      diff.emissions,
      (one) =>
        `${groupWords(one)}, emission ${one.seq_no}: ${stateWords(one.old)} -> ${stateWords(one.new)}`,
    ),
    ...section(
      "Derived groups that changed",
      diff.derived_groups,
      (one) =>
        `${groupWords(one)}: ${derivedWords(one.old)} -> ${derivedWords(one.new)}${String(one.old) === String(one.new) ? ", with other filed data" : ""}`,
    ),
    ...section(
      `Shifts in P_j${hasOtherAltitudes ? " at the altitudes that both runs have" : ""}, largest first`,
      diff.limit_shifts,
      (one) => {
        const shift = `${one.shift_db > 0 ? "+" : ""}${fixed(one.shift_db, 2)} dB at ${one.altitude_km} km`;
        const others = one.groups > 1 ? ` and ${counted(one.groups - 1, "other")}` : "";
        return `${shift} (${fixed(one.old_pj_dbw, 2)} -> ${fixed(one.new_pj_dbw, 2)} dBW): ${groupWords(one)}${others}`;
      },
    ),
    ...section(
      "Groups added",
      diff.groups_added,
      (one) => `${groupWords(one)}: ${listedWords(one)}`,
    ),
    ...section(
      "Groups gone",
      diff.groups_gone,
      (one) => `${groupWords(one)}: was ${listedWords(one)}`,
    ),
    ...(errors.old === errors.new ? [] : [`Errors in the input: ${errors.old} -> ${errors.new}`]),
  ];
}

function csvLines(diff: RunDiff): string[] {
  const row = (
    change: string,
    group: Partial<GroupName>,
    item: CsvValue,
    ...values: [CsvValue, CsvValue, number?]
  ): string =>
    cells(
      change,
      group.source,
      group.ntc_id,
      group.sat_name,
      group.grp_id,
      item,
      values[0],
      values[1],
      values[2],
    );
  const value = (given: unknown): CsvValue =>
    typeof given === "number" ? given : valueWords(given);
  return [
    "change,source,ntc_id,sat_name,grp_id,item,old,new,shift_db",
    ...diff.parameters.map((one) => row("parameter", {}, one.name, value(one.old), value(one.new))),
    ...diff.findings.map((one) => row("finding", one, "", one.old, one.new)),
    ...diff.statuses.map((one) => row("status", one, "", one.old, one.new)),
    ...diff.emissions.map((one) =>
      row("emission", one, one.seq_no, stateWords(one.old), stateWords(one.new)),
    ),
    ...diff.derived_groups.map((one) =>
      row("derived-group", one, "", derivedWords(one.old), derivedWords(one.new)),
    ),
    ...diff.limit_shifts.map((one) =>
      row("pj", one, one.altitude_km, one.old_pj_dbw, one.new_pj_dbw, one.shift_db),
    ),
    ...diff.groups_added.map((one) => row("group-added", one, "", "", one.finding)),
    ...diff.groups_gone.map((one) => row("group-gone", one, "", one.finding, "")),
    ...(diff.errors.old === diff.errors.new
      ? []
      : [row("errors", {}, "", diff.errors.old, diff.errors.new)]),
  ];
}

/** Suggests --ignore-source, where it would tell more. */
async function hintLines(diff: RunDiff): Promise<string[]> {
  const moved = (await import("../../review/diff.js")).movedGroups(diff);
  if (moved > 0)
    return [
      `${counted(moved, "group")} both gone and added, under another source. To compare them, add --ignore-source.`,
    ];
  return diff.statuses.length > 0
    ? ["To compare only what is current in each run, add --ignore-source."]
    : [];
}

async function run(
  before: string,
  after: string,
  flags: AnswerFlags<"csv" | "json"> & { all?: boolean; ignoreSource?: boolean },
): Promise<void> {
  const diff = await (
    await import("../../index.js")
  ).diff(before, after, { ignoreSource: flags.ignoreSource });
  await answer(flags, {
    json: diff,
    csv: () => csvLines(diff),
    words: async () => [
      ...textLines(diff, flags.all ?? false),
      ...(flags.ignoreSource ? [] : await hintLines(diff)),
    ],
  });
  process.exitCode = diff.differs ? EXIT.runsDiffer : EXIT.ok;
}

export function addDiff(program: Command): void {
  program
    .command("diff")
    .description("show what changed between two runs; exit 1 if they differ")
    .argument("<old>", "a result folder")
    .argument("<new>", "another")
    .option("--ignore-source", "pair current groups by notice and id alone, as for two drafts")
    .option("--all", `list every change, not the first ${ROWS_SHOWN} of each kind`)
    .option("--json", "print JSON, for programs")
    .addOption(new Option("--csv", "print CSV, a row for each change").conflicts("json"))
    .addOption(outOption("csv", "json"))
    .addHelpText(
      "after",
      examples(
        "aesim diff results refracted",
        "aesim diff draft-1 draft-2 --ignore-source",
        "aesim diff results refracted --out differences.csv",
      ),
    )
    .action(run);
}
