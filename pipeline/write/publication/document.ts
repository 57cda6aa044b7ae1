import type { Plot } from "../plots/svg.js";

// The publication as content, which html.ts and pdf.ts each only lay out.

export interface Span {
  readonly text: string;
  readonly style?: "strong" | "subscript";
  /** The anchor of a heading that it links to. */
  readonly link?: string;
}

/** Text from a filing is a plain string, and is never searched for markup. */
export type Text = string | readonly Span[];

export interface Column {
  readonly title: Text;
  /** Its share of the table's width. */
  readonly weight: number;
  readonly align?: "right" | "center";
  /** It and those after it are set off from the columns before. */
  readonly isAside?: boolean;
}

export interface Table {
  readonly kind: "table";
  readonly caption?: Text;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Text[])[];
}

export interface Figure {
  readonly kind: "figure";
  readonly plot: Plot;
  readonly caption: Text;
}

/** A labelled value. `item` is its number in Appendix 4 or in the BR IFIC. */
export interface Box {
  readonly item?: string;
  readonly label: string;
  readonly value: Text;
  /** How many of the columns it takes. */
  readonly span?: number;
}

export type Block =
  | {
      readonly kind: "heading";
      readonly level: 1 | 2 | 3;
      readonly text: string;
      readonly anchor?: string;
    }
  | { readonly kind: "paragraph"; readonly text: Text; readonly isNote?: boolean }
  | { readonly kind: "boxes"; readonly columns: number; readonly rows: readonly (readonly Box[])[] }
  | Table
  | Figure
  | { readonly kind: "beside"; readonly table: Table; readonly figure: Figure }
  /** Blocks that belong on one page, if they fit on one. */
  | { readonly kind: "together"; readonly blocks: readonly Block[] };

export interface Publication {
  readonly title: string;
  readonly subtitle: string;
  /** The network, for a window's title and a file's properties. */
  readonly name: string;
  /** What the top of every page repeats. */
  readonly runningHead: readonly Box[];
  readonly footer: string;
  readonly blocks: readonly Block[];
}

export const spansOf = (text: Text): readonly Span[] =>
  typeof text === "string" ? [{ text }] : text;

export const plainText = (text: Text): string =>
  spansOf(text)
    .map((span) => span.text)
    .join("");

export const strong = (text: string): Span => ({ text, style: "strong" });

/** The product's own words, with symbols such as P_j and numbers such as -66 set as in print. */
export function prose(text: string): Span[] {
  return text
    .replace(/(?<=^|[\s(])-(?=\d)/g, "−")
    .split(/(?<=\b[PH])_(j|min|max)\b/)
    .map((part, i) => (i % 2 === 1 ? { text: part, style: "subscript" } : { text: part }));
}

export const paragraph = (text: Text): Block => ({ kind: "paragraph", text });
export const note = (text: Text): Block => ({ kind: "paragraph", text, isNote: true });

/** What an empty field shows. */
export const NONE = "–";
