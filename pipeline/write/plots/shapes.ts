// A plot as plain shapes, which SVG and PDF each only draw. Units are points, and y runs down.
// Plots use black and greys only, and tell things apart by shape, so they survive any printer.

/** From 0, black, to 1, white. */
export type Grey = number;
export const [INK, PAPER]: readonly [Grey, Grey] = [0, 1];

export type Point = readonly [x: number, y: number];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Pen {
  readonly widthPt: number;
  readonly grey?: Grey;
  readonly dashPt?: readonly number[];
  readonly isRound?: boolean;
}

export interface LabelStyle {
  readonly anchor?: "middle" | "end";
  readonly sizePt?: number;
  readonly isBold?: boolean;
  /** It reads from the bottom up. */
  readonly isTurned?: boolean;
}

export type Shape =
  | { readonly kind: "lines"; readonly lines: readonly (readonly Point[])[]; readonly pen: Pen }
  | { readonly kind: "rings"; readonly centres: readonly Point[]; readonly radiusPt: number }
  | { readonly kind: "bars"; readonly boxes: readonly Box[] }
  | ({ readonly kind: "label"; readonly at: Point; readonly text: string } & LabelStyle);

export interface Plot {
  readonly widthPt: number;
  readonly heightPt: number;
  readonly shapes: readonly Shape[];
  /** What it shows, for a reader who cannot see it. */
  readonly alt: string;
}

export const LABEL_PT = 7;
export const RING_PEN_PT = 0.55;

/** A length to two decimals. */
export const pt = (value: number): number => Math.round(value * 100) / 100;

export const lines = (all: readonly (readonly Point[])[], pen: Pen): Shape => ({
  kind: "lines",
  lines: all,
  pen,
});

export const label = (x: number, y: number, text: string, style?: LabelStyle): Shape => ({
  kind: "label",
  at: [x, y],
  text,
  ...style,
});

export const segment = (x1: number, y1: number, x2: number, y2: number): Point[] => [
  [x1, y1],
  [x2, y2],
];

export const outline = ({ left, top, right, bottom }: Box): Point[] => [
  ...segment(left, top, right, top),
  ...segment(right, bottom, left, bottom),
  ...segment(left, top, left + 1, top),
];

/** A dot is the shortest of strokes with a round pen. */
export const dots = (points: readonly Point[], widthPt: number): Shape =>
  lines(
    points.map(([x, y]) => segment(x, y, x + 0.02, y)),
    { widthPt, isRound: true },
  );

/** A generous guess, as the font that will show an SVG is not known. */
export const labelWidthPt = (text: string, sizePt = LABEL_PT): number => 0.6 * sizePt * text.length;
