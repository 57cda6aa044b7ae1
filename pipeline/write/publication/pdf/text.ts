import { spansOf, type Span, type Text } from "../document.js";
import { BOLD, printable, REGULAR, type Face } from "./font.js";

export interface TextStyle {
  readonly sizePt: number;
  readonly isBold?: boolean;
}

/** The part of a span that stands on one line. */
export interface Run {
  text: string;
  widthPt: number;
  readonly span: Span;
  readonly face: Face;
  readonly sizePt: number;
}

export interface Line {
  readonly runs: Run[];
  readonly sizePt: number;
  /** If a word had to be broken at its end, the width that the whole word needs. Else 0. */
  brokenWordPt: number;
}

export const LEADING = 1.22;
const SUBSCRIPT_SHARE = 0.72;
/** Lines are broken before pages are counted, so a page reference takes room for this number. */
const ANY_PAGE = "000";

function runOf(span: Span, text: string, { sizePt: linePt, isBold }: TextStyle): Run {
  const face = isBold || span.style === "strong" || span.style === "alarm" ? BOLD : REGULAR;
  const sizePt =
    span.style === "subscript" ? Math.round(10 * SUBSCRIPT_SHARE * linePt) / 10 : linePt;
  const widthPt = sizePt * face.widthEm(span.isPageReference ? text + ANY_PAGE : text);
  return { text, widthPt, span, face, sizePt };
}

/** Fills lines word by word. A word that is longer than a line is broken, and never overflows. */
function broken(runs: readonly Run[], widthPt: number, sizePt: number): Line[] {
  let line: Line = { runs: [], sizePt, brokenWordPt: 0 };
  const lines = [line];
  let usedPt = 0;
  const newLine = (): void => {
    lines.push((line = { runs: [], sizePt, brokenWordPt: 0 }));
    usedPt = 0;
  };
  const add = (run: Run, text: string, textPt: number): void => {
    const last = line.runs.at(-1);
    if (last?.span === run.span) {
      last.text += text;
      last.widthPt += textPt;
    } else line.runs.push({ ...run, text, widthPt: textPt });
    usedPt += textPt;
  };

  for (const run of runs) {
    const measure = (text: string): number => run.sizePt * run.face.widthEm(text);
    // Each word comes with the spaces before it.
    const words = run.span.isPageReference
      ? [run.text]
      : (run.text.match(/\n| *[^ \n]+| +/g) ?? []);
    for (let word of words) {
      if (word === "\n") {
        newLine();
        continue;
      }
      let wordPt = run.span.isPageReference ? run.widthPt : measure(word);
      if (usedPt > 0 && usedPt + wordPt > widthPt && run.span.style !== "subscript") {
        newLine();
        wordPt -= measure(word.slice(0, word.length - word.trimStart().length));
        word = word.trimStart();
      }
      if (wordPt <= widthPt || run.span.isPageReference) add(run, word, wordPt);
      else {
        for (const character of word) {
          if (usedPt > 0 && usedPt + measure(character) > widthPt) {
            line.brokenWordPt = wordPt;
            newLine();
          }
          add(run, character, measure(character));
        }
      }
    }
  }
  return lines;
}

export const widthPtOf = (runs: readonly Run[]): number =>
  runs.reduce((sum, run) => sum + run.widthPt, 0);

export const heightPtOf = (lines: readonly Line[]): number =>
  lines.reduce((sum, line) => sum + LEADING * line.sizePt, 0);

/**
 * Text that stands beside the pages, such as the title or a bookmark. XML cannot hold control
 * characters, and PDF/A allows a string 32,767 bytes.
 */
export const plainText = (text: string): string =>
  text.slice(0, 16_000).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");

/** Breaks one document's text into lines. */
export class Typesetter {
  /** The characters that had to be shown as code points. */
  readonly missing = new Set<string>();

  runs(text: Text, style: TextStyle): Run[] {
    return spansOf(text).map((span) => runOf(span, printable(span.text, this.missing), style));
  }

  lines(text: Text, widthPt: number, style: TextStyle): Line[] {
    return broken(this.runs(text, style), widthPt, style.sizePt);
  }

  /** One line, with an ellipsis for what does not fit. */
  clipped(text: Text, widthPt: number, style: TextStyle): Line {
    const runs: Run[] = [];
    for (const run of this.runs(text, style)) {
      const roomPt = widthPt - widthPtOf(runs);
      const characters = Array.from(run.text.replaceAll("\n", " ")).slice(0, Math.ceil(widthPt));
      let shown = runOf(run.span, characters.join(""), style);
      while (shown.widthPt > roomPt && characters.pop() !== undefined)
        shown = runOf(run.span, `${characters.join("")}…`, style);
      runs.push(shown);
    }
    return { runs, sizePt: style.sizePt, brokenWordPt: 0 };
  }
}
