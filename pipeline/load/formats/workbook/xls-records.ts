// What SheetJS does not tell of an .xls, from the records of its stream. See [MS-XLS], §2.4.

const [FORMULA, END, CODE_PAGE, RECALC_ID, INDEX, START] = [0x06, 0x0a, 0x42, 0x1c1, 0x20b, 0x809];
const HEADER_BYTES = 4;
const EXCEL_97 = 0x600;
/** Where a formula's flags stand in its record, and the one that asks to calculate it on opening. */
const [FLAGS_OFFSET, CALCULATE_ON_OPENING] = [14, 0x02];

export interface XlsFacts {
  /** For each tab, the row and column of each formula. */
  readonly formulas: readonly (readonly [row: number, column: number])[][];
  readonly isCalculated: boolean;
  /** It is older than Excel 97, so its text is not Unicode. */
  readonly isOld: boolean;
  readonly codePage: number | undefined;
}

export function xlsFacts(stream: Buffer): XlsFacts {
  /** The records of the whole book come first, and then those of each tab. */
  const sections: [number, number][][] = [];
  let codePage: number | undefined;
  let [depth, version, asksToCalculate, hasEngine, hasIndex] = [0, 0, false, false, false];
  for (let at = 0; at + HEADER_BYTES <= stream.length;) {
    const type = stream.readUInt16LE(at);
    const start = at + HEADER_BYTES;
    at = start + stream.readUInt16LE(start - 2);
    if (depth === 0 && type !== START) break;
    const record = stream.subarray(start, at);
    if (type === START && depth++ === 0) {
      sections.push([]);
      version ||= record.readUInt16LE(0);
    } else if (type === END) depth--;
    else if (type === INDEX) hasIndex = true;
    else if (type === CODE_PAGE) codePage = record.readUInt16LE(0);
    else if (type === RECALC_ID) hasEngine = record.readUInt32LE(4) !== 0;
    else if (type === FORMULA && depth === 1) {
      sections.at(-1)?.push([record.readUInt16LE(0), record.readUInt16LE(2)]);
      asksToCalculate ||= (record.readUInt8(FLAGS_OFFSET) & CALCULATE_ON_OPENING) !== 0;
    }
  }
  if (depth > 0) throw new Error("its last sheet has no end");
  return {
    formulas: sections.slice(1),
    // Excel has named the engine that calculated since 2000, as LibreOffice does. Before that, it
    // is told from a script by the index of rows that it gives each sheet.
    isCalculated: hasEngine || (hasIndex && !asksToCalculate),
    isOld: version < EXCEL_97,
    codePage,
  };
}
