import { remark, type Remark } from "../../../schemas/problem.js";
import { quoted } from "../../support/text.js";
import { suggestsEirp, suggestsOtherUnit } from "../fields/captions.js";
import { EIRP_FIELD_OF, POWER_FIELDS, type Field } from "../fields/fields.js";
import { kindOf } from "../fields/headers.js";
import { EIRP, spaced } from "../fields/other-quantities.js";
import type { Layout, Row } from "../fields/row.js";
import type { Header } from "../fields/table-header.js";
import { spreadsheetAdvice } from "../fields/values.js";
import { cleanText, UNCALCULATED } from "../formats/cells.js";
import type { Draft } from "./draft.js";

// A title or a note may say that the densities are e.i.r.p., or in another unit. Prose is too unsure
// to convert by, so each group that it may mean gets a warning, which stands beside its finding.

interface Caption {
  /** Its words and its place, to start a message with. */
  readonly cited: string;
  readonly location: string;
  readonly namesEirp: boolean;
}

const namesEirp = (text: string): boolean => EIRP.test(spaced(text));

/** Whether a density has no unit but the default: none in its header, and none in its cell. */
function hasNoUnit(row: Row, header: Header, field: Field): boolean {
  const index = row.layout.columns.get(field)?.index ?? -1;
  return header.headings[index]?.unit === "" && !/hz/i.test(cleanText(row.cell(field) ?? ""));
}

/** The titles and notes of one flat table. */
export class Captions {
  readonly #headers = new Map<Layout, Header>();
  #ofEirp: Caption | undefined;
  readonly #ofUnit: (Caption & { advice: string })[] = [];

  /** Notes that the rows with this layout are of this table. */
  cover(layout: Layout, header: Header): void {
    this.#headers.set(layout, header);
  }

  /** @param place Where the row stands, as in "at line 3". */
  add(texts: readonly string[], header: Header, place: string, location: string): void {
    const isDensity = (i: number): boolean => kindOf(header.headings[i]) === "density";
    const first = header.cells.findIndex((cell) => cell !== "");
    // Words in a column that is not read, or that is headed as e.i.r.p., are about that column.
    const isOfOtherColumn = (i: number, name = header.cells[i] ?? ""): boolean =>
      i > first && name !== "" && (header.headings[i] === undefined || namesEirp(name));
    const own = texts.filter((text, i) => text !== "" && (isDensity(i) || !isOfOtherColumn(i)));
    const text = own.join(" ");
    const caption = { cited: `${quoted(text)} ${place}`, location, namesEirp: namesEirp(text) };
    const isOverPower = texts.some(
      (one, i) => i > first && isDensity(i) && !isOfOtherColumn(i) && namesEirp(one),
    );
    if (suggestsEirp(text, isOverPower)) this.#ofEirp ??= caption;
    if (suggestsOtherUnit(text) && !this.#ofUnit.some((one) => one.namesEirp === caption.namesEirp))
      this.#ofUnit.push({ ...caption, advice: "Give each density's unit in its own header" });
  }

  /** @param location The header's. */
  addTitles(header: Header, location: string): void {
    const { titles = [], headings } = header;
    for (const title of titles) this.add(title, header, "above the header", location);
    const isUnread = (text: string, i: number): boolean =>
      i > 0 && text === UNCALCULATED && kindOf(headings[i]) === "density";
    if (!titles.at(-1)?.some(isUnread)) return;
    const advice = `Mend that cell: ${spreadsheetAdvice(UNCALCULATED)}`;
    this.#ofUnit.push({
      cited: "the cell above a density's header",
      location,
      namesEirp: false,
      advice,
    });
  }

  /** @param hasEirpColumn A caption that names e.i.r.p. is then about that column. */
  #doubtsOn(row: Row, header: Header, hasEirpColumn: boolean): Remark[] {
    const doubts: Remark[] = [];
    const { columns } = row.layout;
    const power = POWER_FIELDS.findLast((one) => row.has(one) && !columns.has(EIRP_FIELD_OF[one]));
    if (this.#ofEirp !== undefined && power !== undefined && !hasEirpColumn) {
      const message =
        `${this.#ofEirp.cited} speaks of e.i.r.p., but ${power} is examined as the density at the antenna's input. ` +
        "If the densities are e.i.r.p. on the axis, head them eirp_ds_min and eirp_ds_max. If not, reword or remove that text.";
      doubts.push(remark("suspect-eirp", message, this.#ofEirp.location, power));
    }
    const field = POWER_FIELDS.map((one) => (row.has(one) ? one : EIRP_FIELD_OF[one])).findLast(
      (one) => row.has(one) && hasNoUnit(row, header, one),
    );
    const isPower = POWER_FIELDS.some((one) => one === field);
    const unit = this.#ofUnit.find((one) => !(one.namesEirp && hasEirpColumn && isPower));
    if (unit !== undefined && field !== undefined) {
      const message = `${unit.cited} may give the densities another unit, but ${field} is read as dB(W/Hz). ${unit.advice}.`;
      doubts.push(remark("implausible-value", message, unit.location, field));
    }
    return doubts;
  }

  /** Once the table has ended: warns of each of its groups that a caption puts in doubt. */
  report(draft: Draft): void {
    if (this.#ofEirp === undefined && this.#ofUnit.length === 0) return;
    const hasEirpColumn = [...this.#headers.values()].some(({ cells }) => cells.some(namesEirp));
    for (const { rows, remarks } of draft.notices.flatMap(({ groups }) => [...groups.values()])) {
      const doubts = rows.flatMap((row) => {
        const header = this.#headers.get(row.layout);
        return header === undefined ? [] : this.#doubtsOn(row, header, hasEirpColumn);
      });
      remarks.push(...new Map(doubts.map((one) => [one.code, one])).values());
    }
  }
}
