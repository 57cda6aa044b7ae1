import { Command } from "commander";
import type { EmissionState, GroupName, LimitShift, RunDiff } from "../../index.js";
import { counted } from "../../support/text.js";
import { cells, type CsvValue } from "../../write/csv-cells.js";
import { fixed } from "../../write/numbers.js";
import { answer, csvOption, outOption, type AnswerFlags } from "../answer.js";
import { EXIT } from "../exit-code.js";
import { addExamples } from "../options.js";

const ROWS_SHOWN = 20;

const valueWords = (value: unknown): string =>
  typeof value === "string" ? value : JSON.stringify(value);
const derivedWords = (seqNos: readonly string[] | null): string =>
  seqNos === null ? "none" : `emissions ${seqNos.join(" ")}`;
const groupWords = ({ source, sat_name, ntc_id, grp_id }: GroupName): string =>
  `${source}, ${sat_name} (${ntc_id}), group ${grp_id}`;

function stateWords(state: EmissionState | null): string {
  if (state === null) return "absent";
  if (state.if_confirmed !== null) return `${state.outcome} (${state.if_confirmed} if confirmed)`;
  return state.lowest_altitude_km === null
    ? state.outcome
    : `${state.outcome} at ${state.lowest_altitude_km} km`;
}

/** One difference, as a row of the CSV and as a line for people. */
interface Row {
  readonly group?: GroupName & { status?: string };
  readonly cells: [item: CsvValue, old: CsvValue, now: CsvValue, shiftDb?: number];
  readonly line: string;
}

/** A difference in a group or, with `seq_no`, in one of its emissions. */
function turnRow(group: GroupName & { seq_no?: string }, old: string, now: string, more = ""): Row {
  const emission = group.seq_no === undefined ? "" : `, emission ${group.seq_no}`;
  const line = `${groupWords(group)}${emission}: ${old} -> ${now}${more}`;
  return { group, cells: [group.seq_no, old, now], line };
}

function parameterRow({ name, old, new: now }: RunDiff["parameters"][number], all: boolean): Row {
  const cell = (one: unknown): CsvValue => (typeof one === "number" ? one : valueWords(one));
  const brief = (text: string): string =>
    all || text.length <= 60 ? text : `${text.slice(0, 60)}…`;
  const line = `${name}: ${brief(valueWords(old))} -> ${brief(valueWords(now))}`;
  return { cells: [name, cell(old), cell(now)], line };
}

function derivedRow(one: RunDiff["derived_groups"][number]): Row {
  const [old, now] = [derivedWords(one.old), derivedWords(one.new)];
  return turnRow(one, old, now, old === now ? ", with other filed data" : "");
}

function addedRow(group: RunDiff["groups_added"][number]): Row {
  return { group, cells: ["", "", group.finding], line: `${groupWords(group)}: ${group.finding}` };
}

function goneRow(group: RunDiff["groups_gone"][number]): Row {
  const { finding } = group;
  return { group, cells: ["", finding, ""], line: `${groupWords(group)}: was ${finding}` };
}

function shiftRow(group: LimitShift): Row {
  const { altitude_km, old_pj_dbw: old, new_pj_dbw: now, shift_db, groups } = group;
  const others = groups > 1 ? ` and ${counted(groups - 1, "other")}` : "";
  const line = `${shift_db > 0 ? "+" : ""}${fixed(shift_db, 2)} dB at ${altitude_km} km (${fixed(old, 2)} -> ${fixed(now, 2)} dBW): ${groupWords(group)}${others}`;
  return { group, cells: [altitude_km, old, now, shift_db], line };
}

/** Each kind of difference: its name in the CSV, its title for people, and its rows. */
function kindsOf(diff: RunDiff, all = true): [change: string, title: string, rows: Row[]][] {
  const turn = (one: RunDiff["findings"][number]): Row => turnRow(one, one.old, one.new);
  const emissions = diff.emissions.map((one) =>
    turnRow(one, stateWords(one.old), stateWords(one.new)),
  );
  const hasOtherAltitudes = diff.parameters.some(({ name }) => name === "altitudesKm");
  const where = hasOtherAltitudes ? " at the altitudes that both runs have" : "";
  return [
    ["parameter", "Parameters that differ", diff.parameters.map((one) => parameterRow(one, all))],
    ["finding", "Findings that turned", diff.findings.map(turn)],
    ["status", "Groups whose status changed", diff.statuses.map(turn)],
    ["emission", "Emissions whose outcome or altitude moved", emissions],
    ["derived-group", "Derived groups that changed", diff.derived_groups.map(derivedRow)],
    ["pj", `Shifts in P_j${where}, largest first`, diff.limit_shifts.map(shiftRow)],
    ["group-added", "Groups added", diff.groups_added.map(addedRow)],
    ["group-gone", "Groups gone", diff.groups_gone.map(goneRow)],
  ];
}

function textLines(diff: RunDiff, all: boolean): string[] {
  if (!diff.differs)
    return ["The runs do not differ in parameters, findings, outcomes, derived groups or limits."];
  function section(title: string, rows: readonly Row[]): string[] {
    const lines = rows.map(({ line }) => `  ${line}`);
    const more = all ? 0 : lines.splice(ROWS_SHOWN).length;
    if (more > 0) lines.push(`  and ${more} more: see --all, --csv or --json`);
    return [`${title}: ${rows.length || "none"}`, ...lines];
  }
  const sections = kindsOf(diff, all).flatMap(([change, title, rows]) => {
    const superseded = rows.filter(({ group }) => group?.status === "superseded");
    const current = rows.filter(({ group }) => group?.status !== "superseded");
    return [
      ...(change === "status" && rows.length === 0 ? [] : section(title, current)),
      ...(superseded.length === 0 ? [] : section(`${title} (superseded)`, superseded)),
    ];
  });
  const { old, new: now } = diff.errors;
  return old === now ? sections : [...sections, `Errors in the input: ${old} -> ${now}`];
}

function csvLines(diff: RunDiff): string[] {
  const line = (change: string, row: Omit<Row, "line">): string => {
    const [item, old, now, shiftDb] = row.cells;
    const { source, ntc_id, sat_name, grp_id, status } = row.group ?? {};
    return cells(change, source, ntc_id, sat_name, grp_id, item, old, now, shiftDb, status);
  };
  const { old, new: now } = diff.errors;
  return [
    "change,source,ntc_id,sat_name,grp_id,item,old,new,shift_db,status",
    ...kindsOf(diff).flatMap(([change, , rows]) => rows.map((row) => line(change, row))),
    ...(old === now ? [] : [line("errors", { cells: ["", old, now] })]),
  ];
}

/** Suggests --ignore-source, where it would tell more. */
function hintLines(diff: RunDiff, moved: number): string[] {
  const words = `${counted(moved, "group")} both gone and added, under another source. To compare them, add --ignore-source.`;
  if (moved > 0) return [words];
  return diff.statuses.length > 0
    ? ["To compare only what is current in each run, add --ignore-source."]
    : [];
}

async function run(
  before: string,
  after: string,
  flags: AnswerFlags<"csv" | "json"> & { all?: boolean; ignoreSource?: boolean },
): Promise<void> {
  const { diff: diffOf, movedGroups } = await import("../../review/diff.js");
  const diff = await diffOf(before, after, { ignoreSource: flags.ignoreSource });
  await answer(flags, {
    json: diff,
    csv: () => csvLines(diff),
    words: () => [
      ...textLines(diff, flags.all ?? false),
      ...(flags.ignoreSource ? [] : hintLines(diff, movedGroups(diff))),
    ],
  });
  process.exitCode = diff.differs ? EXIT.runsDiffer : EXIT.ok;
}

export const diffCommand = new Command("diff")
  .description("show what changed between two runs; exit 1 if they differ")
  .argument("<old>", "a result folder")
  .argument("<new>", "another")
  .option("--ignore-source", "pair current groups by notice and id alone, as for two drafts")
  .option("--all", `list every change, not the first ${ROWS_SHOWN} of each kind`)
  .option("--json", "print JSON, for programs")
  .addOption(csvOption("change"))
  .addOption(outOption("csv", "json"))
  .action(run);
addExamples(diffCommand, [
  "aesim diff results refracted",
  "aesim diff draft-1 draft-2 --ignore-source",
  "aesim diff results refracted --out differences.csv",
]);
