import type { Finding } from "../../../schemas/vocabulary.js";
import type { Plot } from "../plots/shapes.js";

// The publication as content, which html.ts and pdf/ each only lay out.

export interface Span {
  readonly text: string;
  /** An alarm is white on black. */
  readonly style?: "strong" | "subscript" | "alarm";
  /** The name under which links find it. */
  readonly anchor?: string;
  /** The anchor that it links to. */
  readonly link?: string;
  /** The number of the page that it links to follows it. Where there are no pages, it is left out. */
  readonly isPageReference?: boolean;
}

/** Text from a filing is a plain string, and is never searched for markup. */
export type Text = string | readonly Span[];

export interface Column {
  readonly title: Text;
  /** Its share of the table's width. */
  readonly weight: number;
  readonly align?: "right" | "center";
  /** For a column of plots: what their marks mean, and the scale that they share. */
  readonly legend?: { readonly text: Text; readonly scale: Plot };
}

export interface Table {
  readonly kind: "table";
  readonly caption?: Text;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly (Text | Plot)[])[];
  /** Its rows are groups, which a filter picks from. */
  readonly listsGroups?: boolean;
}

export interface Figure {
  readonly plot: Plot;
  readonly caption: Text;
}

/** A labelled value. `item` is its number in Appendix 4 or in the BR IFIC. */
export interface Box {
  readonly item?: string;
  readonly label: string;
  readonly value: Text;
  /** Its share of the row's width, if not 1. */
  readonly weight?: number;
  readonly isAlarm?: boolean;
}

export interface Heading {
  readonly kind: "heading";
  readonly level: 1 | 2;
  readonly text: string;
  readonly anchor: string;
}

/** Links to the groups that have one finding. */
export interface Listing {
  readonly finding: Finding;
  readonly title: string;
  readonly entries: readonly Text[];
  /** Follows "and 5 more", where not all of them fit. */
  readonly rest: readonly Span[];
}

/** Blocks under a bar that shows their finding. */
export interface Card {
  readonly kind: "card";
  readonly name: string;
  readonly subject: string;
  readonly anchor: string;
  readonly finding: Finding;
  readonly verdict: string;
  readonly blocks: readonly Block[];
}

export type Block =
  | Heading
  | { readonly kind: "note"; readonly text: Text }
  | {
      readonly kind: "boxes";
      readonly rows: readonly (readonly Box[])[];
      readonly isLarge?: boolean;
    }
  | Table
  | Card
  /** On paper, as much of them as the first page holds. */
  | { readonly kind: "listings"; readonly listings: readonly Listing[] }
  | { readonly kind: "contents"; readonly entries: readonly Text[] }
  /** Where a reader may pick among the cards. Paper has none. */
  | { readonly kind: "filter" }
  | { readonly kind: "beside"; readonly table: Table; readonly figure: Figure }
  /** Blocks that belong on one page, unless they are long. */
  | { readonly kind: "together"; readonly blocks: readonly Block[] };

export interface Publication {
  readonly title: string;
  readonly subtitle: string;
  /** The network, for a window's title and a file's properties. */
  readonly name: string;
  /** What it was made from, for a file's properties. */
  readonly origin: string;
  /** What the top of every page repeats. */
  readonly runningHead: readonly Box[];
  readonly footer: string;
  readonly blocks: readonly Block[];
}

export const isPlot = (cell: Text | Plot): cell is Plot =>
  typeof cell !== "string" && "shapes" in cell;

export const spansOf = (text: Text): readonly Span[] =>
  typeof text === "string" ? [{ text }] : text;

export const strong = (text: string): Span => ({ text, style: "strong" });

export const labelOf = ({ item, label }: Pick<Box, "item" | "label">): Span[] =>
  item === undefined ? [{ text: label }] : [strong(item), { text: ` ${label}` }];

export const pageOf = (link: string, before = ", page "): Span => ({
  text: before,
  link,
  isPageReference: true,
});

/** A link, and on paper the page that it leads to. */
export const reference = (text: string, link: string, before?: string): Span[] => [
  { text, link },
  pageOf(link, before),
];

/** The product's own words, with symbols such as P_j and numbers such as -66 set as in print. */
export function prose(text: string): Span[] {
  return text
    .replace(/(?<=^|[\s(])-(?=\d)/g, "−")
    .split(/(?<=\b[PH])_(j|min|max)\b/)
    .map((part, i) => (i % 2 === 1 ? { text: part, style: "subscript" } : { text: part }));
}

export const note = (text: Text): Block => ({ kind: "note", text });

/** What an empty field shows. */
export const NONE = "–";
