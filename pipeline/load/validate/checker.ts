import {
  PROBLEM_CODES,
  remark,
  type ProblemCode,
  type Remark,
  type Subject,
} from "../../../schemas/problem.js";
import { about } from "../../problems/subject.js";
import type { Field, ValueOf } from "../fields/fields.js";
import { found, type Row } from "../fields/row.js";
import { BadValue, spreadsheetAdvice, type Value } from "../fields/values.js";
import { isSpreadsheetError } from "../formats/cells.js";

/** The rows gave a value that cannot be used, and the checker has said so. */
export const WRONG = Symbol("wrong");

/** Null if every row leaves the field empty, undefined if none has such a column. */
export type Agreed<T extends Value> = T | typeof WRONG | null | undefined;

const OR_RENAME =
  ' or, if the column holds each emission\'s own width, call it "Emission bandwidth"';

/** Reads the fields of one notice, group or emission, and collects what is wrong with them. */
export class Checker {
  /** The first error reported. */
  fault: ProblemCode | undefined;
  /** Set once rows have been found to disagree. */
  conflict: "conflicting-rows" | undefined;

  constructor(
    private readonly subject: Subject,
    readonly remarks: Remark[] = [],
  ) {}

  /** A checker for a part of the subject, whose errors are reported here but bar that part alone. */
  part(part: Subject = {}): Checker {
    return new Checker({ ...this.subject, ...part }, this.remarks);
  }

  add(one: Remark): void {
    this.remarks.push(about(this.subject, one));
    if (PROBLEM_CODES[one.code] === "error") this.fault ??= one.code;
  }

  report(code: ProblemCode, row: Row, field: Field, message: string): void {
    this.add(remark(code, message, row.location(field), field));
  }

  missing(row: Row, field: Field, advice = "Fill it in."): void {
    this.report("missing-value", row, field, `${field} is empty. ${advice}`);
  }

  /** Reports a cell that cannot be used. */
  wrong(row: Row, field: Field, { code, advice }: BadValue): typeof WRONG {
    this.report(code, row, field, `${field} is ${found(row, field)}: ${advice}.`);
    return WRONG;
  }

  /** The one value that all the rows which state this field give it. */
  agreed<F extends Field>(rows: readonly Row[], field: F): Agreed<ValueOf<F>> {
    let value: Value | null | undefined;
    let first: Row | undefined;
    for (const row of rows) {
      const reading = row.read(field);
      if (reading === value || reading === undefined) continue;
      if (reading === null) {
        value ??= null;
      } else if (reading instanceof BadValue) {
        return this.wrong(row, field, reading);
      } else if (typeof reading === "string" && isSpreadsheetError(reading)) {
        return this.wrong(row, field, new BadValue(spreadsheetAdvice(reading)));
      } else if (first === undefined) {
        [value, first] = [reading, row];
      } else {
        const other = `${found(first, field)} at ${first.location(field)}`;
        const message = `${field} is ${found(row, field)} here but ${other}. Make them agree${field === "bdwdth" ? OR_RENAME : ""}.`;
        this.conflict = "conflicting-rows";
        this.report(this.conflict, row, field, message);
        return WRONG;
      }
    }
    return value as Agreed<ValueOf<F>>;
  }

  /** As `agreed`, for a field that may be left out. */
  optional<F extends Field>(rows: readonly Row[], field: F): ValueOf<F> | null {
    const value = this.agreed(rows, field);
    return value === WRONG ? null : (value ?? null);
  }

  /** As `agreed`, for a field that must be there. Where the column is not, `byDefault` holds. */
  required<F extends Field>(
    rows: readonly Row[],
    field: F,
    byDefault?: ValueOf<F>,
  ): ValueOf<F> | null {
    const agreed = this.agreed(rows, field);
    const value = agreed === undefined ? byDefault : agreed;
    if (value === WRONG) return null;
    if ((value ?? null) === null && rows[0] !== undefined) this.missing(rows[0], field);
    return value ?? null;
  }
}
