import { remark, type Remark } from "../../../schemas/problem.js";
import { AREA_FIELDS } from "../../../schemas/vocabulary.js";
import { Memo } from "../../support/memo.js";
import { quoted } from "../../support/text.js";
import {
  EMISSION_FIELDS,
  FIELDS,
  FREQUENCY_FIELDS,
  GROUP_FIELDS,
  NOTICE_FIELDS,
  SIDE_FIELDS,
  STATION_FIELDS,
  type Field,
} from "../fields/fields.js";
import { headingOf, unitOf } from "../fields/headers.js";
import { columnsFor, Row, type Layout } from "../fields/row.js";
import { isQuantity } from "../fields/units.js";
import { Refusal } from "../files/refusal.js";
import { cleanText } from "../formats/cells.js";
import { readXmlRecords } from "../formats/xml/records.js";
import { localName } from "../formats/xml/stream.js";
import type { XmlNode } from "../formats/xml/tree.js";
import { DraftGroup, stationIn, type Draft, type DraftNotice } from "./draft.js";
import { isAircraftClass, isOtherStation, isSuppressed } from "./scope.js";
import { reportUnread } from "./unread.js";

/** What a notice, a group and a station may each say of itself. */
const OWN_FIELDS = ["act_code", "aesim_elev_min"] as const;

const LEVELS = {
  notice: { fields: [...NOTICE_FIELDS, ...OWN_FIELDS, ...AREA_FIELDS], holds: ["grp"] },
  grp: { fields: [...GROUP_FIELDS, ...AREA_FIELDS], holds: ["assgn", "e_as_stn", "emiss"] },
  assgn: { fields: FREQUENCY_FIELDS, holds: [] },
  e_as_stn: { fields: [...STATION_FIELDS, ...OWN_FIELDS], holds: [] },
  emiss: { fields: EMISSION_FIELDS, holds: [] },
} satisfies Record<string, { fields: readonly Field[]; holds: readonly string[] }>;
type Level = keyof typeof LEVELS;

const UNIT = /^units?$/;

/** Keys that a dump of the database repeats inside the element that they belong to. */
const REPEATED_KEYS = ["ntc_id", "grp_id", "seq_no"];

const STRUCTURE =
  "The structure is filings > notice > grp > assgn, e_as_stn and emiss, each with its own fields.";

const isLevel = ({ name }: XmlNode): boolean => Object.hasOwn(LEVELS, name);

/** Whether leaving an element or attribute of this name unread could lose data, or its unit. */
function namesData(name: string): boolean {
  if (Object.hasOwn(LEVELS, name) || UNIT.test(name)) return true;
  const field = headingOf(name)?.field;
  if (field === undefined || field === "source" || field === "origin") return false;
  if (SIDE_FIELDS.includes(field)) return false;
  // A plain name such as "link" may mean anything, unless it names a number or a designator.
  const { kind } = FIELDS[field];
  return field === name || isQuantity(kind) || kind === "designator";
}

const carriesData = ({ name, children }: XmlNode): boolean =>
  namesData(name) || children.some(carriesData);

const TEXTS_KEPT = 4096;
const itself = (text: string): string => text;

class NestedReader {
  readonly unread = new Set<string>();
  /** The fields that some element gives. */
  readonly given = new Set<Field>();
  /** So that a value which is repeated is held once. */
  readonly #texts = new Memo<string, string>(TEXTS_KEPT);
  readonly #layouts = new Map<Level, Layout>();
  /** What has been read of the present notice, whose id may stand after its groups. */
  #parts: XmlNode[] = [];
  #groups: DraftGroup[] = [];

  constructor(private readonly draft: Draft) {}

  /** The fields of an element as a row. What would be lost by that is added to `faults`. */
  #rowOf(node: XmlNode, level: Level, faults: Remark[]): Row {
    const { fields, holds }: { fields: readonly Field[]; holds: readonly string[] } = LEVELS[level];
    const layout = this.#layouts.get(level) ?? {
      columns: columnsFor(fields),
      place: "line",
      decimalMark: this.draft.decimalMark,
    };
    this.#layouts.set(level, layout);
    const cells: (string | undefined)[] = [];
    const lines: number[] = [];
    const misplaced = (what: string, { line, name }: XmlNode): void => {
      const message = `${what} does not belong in <${level}>. ${STRUCTURE}`;
      faults.push(remark("unexpected-element", message, `line ${line}`, name));
    };
    if (cleanText(node.text) !== "") misplaced(`the text ${quoted(cleanText(node.text))}`, node);

    for (const child of node.children) {
      if (holds.includes(child.name)) continue;
      const heading = isLevel(child) ? undefined : headingOf(child.name);
      const column = heading && layout.columns.get(heading.field);
      if (heading === undefined || column === undefined || child.children.some(isLevel)) {
        if (!carriesData(child)) this.unread.add(child.name);
        else if (!REPEATED_KEYS.includes(child.name))
          misplaced(`<${child.name}>, or what it holds,`, child);
        continue;
      }
      // Anything inside a field but its unit could change what the value means.
      const unit = child.children.find(({ name }) => UNIT.test(name));
      const other = child.children.find((inner) => inner !== unit);
      if (other !== undefined) misplaced(`${other.name} inside <${child.name}>`, child);
      const unitName = unit?.text ?? heading.unit;
      unitOf({ ...heading, unit: unitName }, `line ${child.line}`);
      const text =
        unitName === "" || cleanText(child.text) === "" ? child.text : `${child.text} ${unitName}`;

      this.given.add(column.field);
      const earlier = cells[column.index];
      const isList = earlier !== undefined && column.field === "stn_cls";
      cells[column.index] = isList ? `${earlier} ${text}` : this.#texts.get(text, itself);
      lines[column.index] = child.line;
      if (isList || earlier === undefined || earlier === text) continue;
      if (column.read(earlier) !== column.read(text)) {
        const message = `${column.field} is given twice, as ${quoted(earlier)} and ${quoted(text)}. Keep one.`;
        faults.push(remark("conflicting-rows", message, `line ${child.line}`, column.field));
      }
    }
    // Rows are kept until their notice ends. A copy has no spare room, as an array that grew has.
    const spansLines = lines.some((line) => line !== node.line);
    return new Row(layout, cells.slice(), node.line, spansLines ? lines.slice() : undefined);
  }

  #groupOf(node: XmlNode): DraftGroup {
    const { scope } = this.draft;
    const faults: Remark[] = [];
    const row = this.#rowOf(node, "grp", faults);
    const group = new DraftGroup(row.text("grp_id"), [row]);
    const rowsAt = (level: Level): Row[] =>
      node.children
        .filter(({ name }) => name === level)
        .map((child) => this.#rowOf(child, level, faults));
    group.assignments = rowsAt("assgn");
    group.stations = rowsAt("e_as_stn").map((own) => stationIn(own, isSuppressed([own])));
    group.emissions = rowsAt("emiss");
    const counting = group.stations.filter((one) => !isOtherStation(one, scope));
    group.elevationRows = counting.map((one) => one.row);
    // The default is for a file that gives no classes. If one station gives its class, all must.
    const classless = counting.filter((one) => one.row.cell("stn_cls") === undefined);
    if (classless[0] !== undefined && counting.some((one) => isAircraftClass(one.row, scope))) {
      const message =
        "stn_cls is absent from this station, but another gives it. Give every station its class.";
      faults.push(remark("missing-value", message, classless[0].row.location(), "stn_cls"));
    }
    group.remarks.push(...faults);
    group.isIncomplete = faults.length > 0;
    return group;
  }

  addPart(part: XmlNode, isLast: boolean): void {
    for (const child of part.children)
      if (child.name === "grp") this.#groups.push(this.#groupOf(child));
    this.#parts.push({ ...part, children: part.children.filter(({ name }) => name !== "grp") });
    if (!isLast) return;

    const node = {
      ...(this.#parts[0] ?? part),
      text: this.#parts.map(({ text }) => text.trim()).join(""),
      children: this.#parts.flatMap(({ children }) => children),
    };
    const faults: Remark[] = [];
    const row = this.#rowOf(node, "notice", faults);
    const notice = this.draft.notice(row);
    notice.ownRows.push(row);
    for (const fault of faults) notice.remarks.push(fault);
    notice.isIncomplete ||= faults.length > 0;
    for (const group of this.#groups) addGroup(notice, group);
    [this.#parts, this.#groups] = [[], []];
    this.draft.end(notice);
  }
}

/** Groups that share an id become one, which is barred. */
function addGroup(notice: DraftNotice, group: DraftGroup): void {
  const earlier = notice.groups.get(group.id);
  if (earlier === undefined) {
    notice.groups.set(group.id, group);
    return;
  }
  earlier.rows.push(group.rows[0]);
  earlier.assignments.push(...group.assignments);
  earlier.stations.push(...group.stations);
  earlier.emissions.push(...group.emissions);
  earlier.remarks.push(...group.remarks);
  earlier.isIncomplete = true;
  if (group.id === "") return;
  const message = `the group at ${earlier.rows[0].location()} has the same grp_id. Give each its own.`;
  earlier.remarks.push(remark("conflicting-rows", message, group.rows[0].location(), "grp_id"));
}

export async function readNestedXml(pieces: AsyncIterable<string>, draft: Draft): Promise<void> {
  const reader = new NestedReader(draft);
  await readXmlRecords(pieces, {
    isRecord(name, depth, attributes, line) {
      if (name === "notice" && depth <= 2) return true;
      if ([name, ...Object.keys(attributes).map(localName)].some(namesData)) {
        const message = `<${name}> has data or a unit outside a <notice> of <filings>. ${STRUCTURE}`;
        throw new Refusal("unexpected-element", message, `line ${line}`, name);
      }
      if (depth === 2) reader.unread.add(name);
      return false;
    },
    part(node, isLast) {
      reader.addPart(node, isLast);
    },
  });
  reportUnread(draft, [...reader.unread], reader.given, "");
}
