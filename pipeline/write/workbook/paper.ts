// How a sheet fits on paper.

/** A4 less its margins. */
export const PAPER_PT = { short: 523, long: 770 };
/** Print is not made smaller than this, to save a page. */
export const LEAST_SCALE = 0.6;
const [DIGIT_PT, COLUMN_GAP_PT] = [5.25, 3.75];

/** @param widths Of the columns, in digits. */
export const widthPtOf = (widths: readonly number[]): number =>
  widths.reduce((pt, width) => pt + width * DIGIT_PT + COLUMN_GAP_PT, 0);
