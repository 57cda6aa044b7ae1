import type { Scope } from "../../../schemas/parameters.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import { AREA_FIELDS } from "../../../schemas/vocabulary.js";
import { Memo } from "../../support/memo.js";
import { quoted } from "../../support/text.js";
import {
  EMISSION_FIELDS,
  FIELDS,
  GROUP_FIELDS,
  NOTICE_FIELDS,
  SIDE_FIELDS,
  STATION_FIELDS,
  type Field,
} from "../fields/fields.js";
import { headingOf, unitOf, type Heading } from "../fields/headers.js";
import { columnsFor, Row, type Layout } from "../fields/row.js";
import { isQuantity } from "../fields/units.js";
import { orDamaged, Refusal } from "../files/refusal.js";
import { cleanText } from "../formats/cells.js";
import { lineEndsIn } from "../formats/encoding.js";
import { localName, strictXmlParser } from "../formats/xml-stream.js";
import { xmlTree, type XmlNode } from "../formats/xml-tree.js";
import { Draft, stationIn, type DraftNotice } from "./draft.js";
import { isAircraftClass, isOtherStation, isSuppressed } from "./scope.js";

/** What a notice, a group and a station may each say of itself. */
const OWN_FIELDS = ["act_code", "aesim_elev_min"] as const;

const LEVELS = {
  notice: { fields: [...NOTICE_FIELDS, ...OWN_FIELDS, ...AREA_FIELDS], holds: ["grp"] },
  grp: { fields: [...GROUP_FIELDS, ...AREA_FIELDS], holds: ["assgn", "e_as_stn", "emiss"] },
  assgn: { fields: ["freq_mhz"], holds: [] },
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
  // A plain word such as "link" or "network" may mean anything. That of a number does not.
  const { kind } = FIELDS[field];
  return field === name || isQuantity(kind) || kind === "designator";
}

const carriesData = ({ name, children }: XmlNode): boolean =>
  namesData(name) || children.some(carriesData);

class NestedReader {
  readonly draft: Draft;
  readonly unread = new Set<string>();
  readonly #headings = new Memo<string, Heading | undefined>();
  readonly #layouts = new Map<Level, Layout>();

  constructor(private readonly scope: Scope) {
    this.draft = new Draft(scope);
  }

  /** The fields of an element as a row. What would be lost by that is added to `faults`. */
  #rowOf(node: XmlNode, level: Level, faults: Remark[]): Row {
    const { fields, holds }: { fields: readonly Field[]; holds: readonly string[] } = LEVELS[level];
    const layout = this.#layouts.get(level) ?? { columns: columnsFor(fields), place: "line" };
    this.#layouts.set(level, layout);
    const cells: (string | undefined)[] = [];
    const lines: number[] = [];
    const misplaced = (what: string, { line, name }: XmlNode): void => {
      faults.push(
        remark(
          "unexpected-element",
          `${what} does not belong in <${level}>. ${STRUCTURE}`,
          `line ${line}`,
          name,
        ),
      );
    };
    if (cleanText(node.text) !== "") misplaced(`the text ${quoted(cleanText(node.text))}`, node);

    for (const child of node.children) {
      if (holds.includes(child.name)) continue;
      const heading = isLevel(child) ? undefined : this.#headings.get(child.name, headingOf);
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

      const earlier = cells[column.index];
      cells[column.index] =
        earlier !== undefined && column.field === "stn_cls" ? `${earlier} ${text}` : text;
      lines[column.index] = child.line;
      if (
        earlier !== undefined &&
        column.field !== "stn_cls" &&
        column.read(earlier) !== column.read(text)
      ) {
        const message = `${column.field} is given twice, as ${quoted(earlier)} and ${quoted(text)}. Keep one.`;
        faults.push(remark("conflicting-rows", message, `line ${child.line}`, column.field));
      }
    }
    return new Row(layout, cells, node.line, lines);
  }

  #addGroup(node: XmlNode, notice: DraftNotice): void {
    const faults: Remark[] = [];
    const row = this.#rowOf(node, "grp", faults);
    const group = notice.group(row.text("grp_id"), row);
    for (const child of node.children) {
      if (child.name === "assgn") group.assignments.push(this.#rowOf(child, "assgn", faults));
      if (child.name === "e_as_stn") {
        const own = this.#rowOf(child, "e_as_stn", faults);
        group.stations.push({ ...stationIn(own), isSuppressed: isSuppressed([own]) });
      }
      if (child.name === "emiss") group.emissions.push(this.#rowOf(child, "emiss", faults));
    }
    if (group.rows.length > 1 && group.id !== "") {
      const message = `the group at ${group.rows[0].location()} has the same grp_id. Give each its own.`;
      faults.push(remark("conflicting-rows", message, row.location(), "grp_id"));
    }
    const counting = group.stations.filter((one) => !isOtherStation(one, this.scope));
    group.elevationRows = counting.map((one) => one.row);
    // The default is for a file that gives no classes. Beside a station that says UO, silence is a gap.
    const classless = counting.filter((one) => one.row.cell("stn_cls") === undefined);
    if (
      classless[0] !== undefined &&
      counting.some((one) => isAircraftClass(one.row, this.scope))
    ) {
      const message =
        "stn_cls is absent from this station, but another gives it. Give every station its class.";
      faults.push(remark("missing-value", message, classless[0].row.location(), "stn_cls"));
    }
    group.remarks.push(...faults);
    group.isIncomplete ||= faults.length > 0;
  }

  addNotice(node: XmlNode): void {
    const faults: Remark[] = [];
    const row = this.#rowOf(node, "notice", faults);
    const notice = this.draft.notice(row);
    notice.ownRows.push(row);
    notice.remarks.push(...faults);
    for (const child of node.children) if (child.name === "grp") this.#addGroup(child, notice);
    notice.isIncomplete ||= faults.length > 0;
  }
}

/** Where each notice starts and ends in the text, which is checked whole on the way. */
function noticeSpans(xml: string, unread: Set<string>): [number, number][] {
  const spans: [number, number][] = [];
  let start: { index: number; depth: number } | undefined;
  const parser = strictXmlParser({
    open(name, depth, attributes) {
      if (start !== undefined) return;
      if (name === "notice" && depth <= 2) {
        start = { index: xml.lastIndexOf("<", parser.position - 1), depth };
      } else if ([name, ...Object.keys(attributes).map(localName)].some(namesData)) {
        const message = `<${name}> has data or a unit outside a <notice> of <filings>. ${STRUCTURE}`;
        throw new Refusal("unexpected-element", message, `line ${parser.line}`, name);
      } else if (depth === 2) {
        unread.add(name);
      }
    },
    close(_, depth) {
      if (start?.depth !== depth) return;
      spans.push([start.index, parser.position]);
      start = undefined;
    },
  });
  parser.write(xml).close();
  return spans;
}

/** Builds the tree of one notice at a time: that of a whole file takes 15 times its size. */
export async function readNestedXml(xml: string, scope: Scope): Promise<Draft> {
  const reader = new NestedReader(scope);
  const cursor = { index: 0, line: 1 };
  for (const [start, end] of noticeSpans(xml, reader.unread)) {
    cursor.line += lineEndsIn(xml.slice(cursor.index, start));
    cursor.index = start;
    reader.addNotice(await orDamaged("The XML", () => xmlTree(xml.slice(start, end), cursor.line)));
  }
  if (reader.unread.size > 0) {
    const names = [...reader.unread].map(quoted).join(", ");
    reader.draft.remarks.push(
      remark("ignored-column", `Not read: ${names}. If one holds a field, correct its name.`),
    );
  }
  return reader.draft;
}
