import type { Emission, Station } from "../../../schemas/filing.js";
import { inputDensityDbwHz } from "../../itu/eirp.js";
import { distinct } from "../../support/lists.js";
import { EIRP_FIELD_OF, type EirpField, type PowerField } from "../fields/fields.js";
import { found, type Row } from "../fields/row.js";
import { WRONG, type Checker } from "./checker.js";

// An emission's densities at the antenna's input. From an e.i.r.p., the lowest filed gain is
// subtracted here, so that the value can be checked. The examination knows the patterns, and
// converts it again (examine/eirp.ts).

type Rows = readonly [Row, ...Row[]];
type Eirp = Pick<Emission, EirpField>;

const PLAUSIBLE_DBW_HZ = { from: -110, to: -20 };
/**
 * A range that is above both `min` and `max` is usual as e.i.r.p., and far from usual as power. So
 * is a maximum above `maxAlone`, however low the range starts.
 */
const LIKE_EIRP_DBW_HZ = { min: -60, max: -35, maxAlone: -30 };
/** What a feed's loss and rounding may leave between a power and the e.i.r.p. beside it. */
const AGREEMENT_DB = 1;

/** In a wider bandwidth, an e.i.r.p. density is usually above 0, and a power density just above. */
function signAdvice(filed: number, isPower: boolean): string {
  if (isPower && -filed <= PLAUSIBLE_DBW_HZ.to) return "Restore its minus sign.";
  return (
    "It may be per 4 kHz or per MHz: for a flat carrier at least that wide, subtract 36 or 60 dB. " +
    "If it is in dBm/Hz, say so in the header. Otherwise restore its minus sign."
  );
}

const stating = (rows: Rows, field: PowerField | EirpField): Row | undefined =>
  rows.find((row) => row.has(field));

/** The field that gives this density: the power, unless only the e.i.r.p. is filled in or has a column. */
function filedField(rows: Rows, power: PowerField): PowerField | EirpField {
  const eirp = EIRP_FIELD_OF[power];
  if (rows.every((row) => row.cell(eirp) === undefined) || stating(rows, power)) return power;
  return stating(rows, eirp) || rows.every((row) => row.cell(power) === undefined) ? eirp : power;
}

/** Reads the densities of one group's emissions, and says once what holds for them all. */
export class GroupDensities {
  readonly #gainsDbi: number[];
  #firstEirp: Row | undefined;
  #firstLikeEirp: { row: Row; dbwHz: number } | undefined;

  /** @param aircraft The stations that are examined. */
  constructor(aircraft: readonly Station[]) {
    this.#gainsDbi = distinct(aircraft.flatMap(({ gain }) => gain ?? [])).sort((a, b) => a - b);
  }

  /** The gain that was subtracted, if any density was. */
  get eirpGainDbi(): number | undefined {
    return this.#firstEirp && this.#gainsDbi[0];
  }

  #compareWithEirp(rows: Rows, power: PowerField, dbwHz: number, checker: Checker): void {
    const field = EIRP_FIELD_OF[power];
    const row = stating(rows, field);
    const eirpDbwHz = row?.read(field);
    const [gainDbi, ...otherGains] = this.#gainsDbi;
    if (!row || typeof eirpDbwHz !== "number" || gainDbi === undefined || otherGains.length > 0)
      return;
    const fromEirpDbwHz = inputDensityDbwHz(eirpDbwHz, gainDbi);
    if (Math.abs(fromEirpDbwHz - dbwHz) <= AGREEMENT_DB) return;
    const message = `${power} is ${dbwHz} dB(W/Hz), and is used, but ${field} less the gain is ${fromEirpDbwHz}. Make them agree, or empty one.`;
    checker.report("implausible-value", row, field, message);
  }

  /** Null if it is empty. An e.i.r.p. is also noted in `asFiled`. */
  #read(
    rows: Rows,
    power: PowerField,
    checker: Checker,
    asFiled: Eirp,
  ): number | typeof WRONG | null {
    const field = filedField(rows, power);
    const filedDbwHz = checker.agreed(rows, field) ?? null;
    if (typeof filedDbwHz !== "number") return filedDbwHz;
    const row = stating(rows, field) ?? rows[0];
    let [dbwHz, is] = [filedDbwHz, `${field} is ${found(row, field)}`];
    if (filedDbwHz >= 0) {
      const message = `${is}, and no density reaches 0 dB(W/Hz). ${signAdvice(filedDbwHz, field === power)}`;
      checker.report("density-sign", row, field, message);
      return field === power ? filedDbwHz : WRONG;
    }
    if (field === "eirp_ds_min" || field === "eirp_ds_max") {
      this.#firstEirp ??= row;
      if (this.#gainsDbi[0] === undefined) return WRONG;
      dbwHz = inputDensityDbwHz(filedDbwHz, this.#gainsDbi[0]);
      is += `, or ${dbwHz} at the antenna's input`;
      asFiled[field] = filedDbwHz;
    } else {
      this.#compareWithEirp(rows, power, dbwHz, checker);
    }
    if (dbwHz < PLAUSIBLE_DBW_HZ.from || dbwHz > PLAUSIBLE_DBW_HZ.to) {
      const message = `${is}, far from the usual -80 to -40 dB(W/Hz). Check the value and its unit.`;
      checker.report("implausible-value", row, field, message);
    }
    return dbwHz;
  }

  #noteIfLikeEirp(rows: Rows, minDbwHz: number | null, maxDbwHz: number): void {
    const row = stating(rows, "pwr_ds_max");
    const { min, max, maxAlone } = LIKE_EIRP_DBW_HZ;
    const isHigh = maxDbwHz > maxAlone || (maxDbwHz > max && (minDbwHz ?? maxDbwHz) > min);
    // As a power, it would radiate over 1 W in each hertz.
    const isBeyondBelief = this.#gainsDbi.some((gainDbi) => maxDbwHz + gainDbi > 0);
    if (row !== undefined && isHigh && isBeyondBelief && maxDbwHz < 0)
      this.#firstLikeEirp ??= { row, dbwHz: maxDbwHz };
  }

  /** @param checker The emission's. */
  of(rows: Rows, checker: Checker): Pick<Emission, PowerField | EirpField | "fault"> {
    const [row] = rows;
    const [minField, maxField] = [filedField(rows, "pwr_ds_min"), filedField(rows, "pwr_ds_max")];
    const eirp: Eirp = {};
    const readMin = this.#read(rows, "pwr_ds_min", checker, eirp);
    const readMax = this.#read(rows, "pwr_ds_max", checker, eirp);
    if (readMax === null) checker.missing(row, maxField);
    const min = readMin === WRONG ? null : readMin;
    const max = readMax === WRONG ? null : readMax;
    if (max !== null) this.#noteIfLikeEirp(rows, min, max);
    if (min !== null && max !== null && min > max && min < 0) {
      const where = minField === "pwr_ds_min" && maxField === "pwr_ds_max" ? "" : "less the gain, ";
      const message = `${where}${minField} is ${min}, above the ${maxField} of ${max}. Swap or correct them.`;
      checker.report("density-order", row, minField, message);
    }

    let { fault } = checker;
    if (readMin === null) {
      const message = `${minField} is empty. That is lawful, but the test needs it: file one.`;
      checker.report("no-minimum-density", row, minField, message);
      fault ??= "no-minimum-density";
    }
    return { pwr_ds_min: min, pwr_ds_max: max, ...eirp, ...(fault !== undefined && { fault }) };
  }

  /** @param checker The group's, once all its emissions have been read. */
  report(checker: Checker): void {
    const gains = `${this.#gainsDbi.join(" and ")} dBi`;
    if (this.#firstLikeEirp !== undefined) {
      const { row, dbwHz } = this.#firstLikeEirp;
      const message =
        `pwr_ds_max is ${dbwHz} dB(W/Hz) into an antenna of ${gains}, which looks like an e.i.r.p. density. ` +
        "It is examined as the density at the antenna's input. If the densities are e.i.r.p., give them as eirp_ds_min and eirp_ds_max.";
      checker.report("suspect-eirp", row, "pwr_ds_max", message);
    }
    if (this.#firstEirp && this.#gainsDbi.length === 0 && checker.fault === undefined)
      checker.missing(this.#firstEirp, "gain", "An e.i.r.p. density needs it: fill it in.");
  }
}
