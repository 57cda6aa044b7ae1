import { element, escaped, type Attributes } from "../markup.js";
import { typeset } from "../numbers.js";

// Plots use black and greys only, and tell things apart by shape, so they survive any printer.

export const INK = "#000";
const FONT_PT = 7;
const GRID = "#ddd";

/** A picture for HTML and PDF alike. Its units are points. */
export interface Plot {
  readonly svg: string;
  readonly widthPt: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A position along an axis, and the value that it stands for. */
export type Tick = readonly [position: number, value: number];

export const pt = (value: number): number => Math.round(value * 10) / 10;

export function plot(widthPt: number, heightPt: number, parts: readonly string[]): Plot {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${widthPt} ${heightPt}`,
    width: widthPt,
    height: heightPt,
    "font-size": FONT_PT,
  };
  return { svg: element("svg", attributes, parts.join("")), widthPt };
}

export function label(x: number, y: number, text: string, attributes: Attributes = {}): string {
  return element("text", { x: pt(x), y: pt(y), ...attributes }, escaped(text));
}

export function path(
  points: readonly (readonly [number, number])[],
  attributes: Attributes,
): string {
  const d = points.map(([x, y], i) => `${i === 0 ? "M" : "L"}${pt(x)} ${pt(y)}`).join("");
  return element("path", { d, fill: "none", stroke: INK, ...attributes });
}

// Marks of one kind make one path: in a PDF each element costs far more than each point.

export function dots(points: readonly (readonly [number, number])[], fill: string): string {
  const d = points.map(([x, y]) => `M${pt(x - 2)} ${pt(y)}l2 -2l2 2l-2 2z`).join("");
  return element("path", { d, fill, stroke: INK, "stroke-width": 0.7 });
}

export function bars(boxes: readonly Box[], fill: string): string {
  const d = boxes
    .map(
      ({ left, top, right, bottom }) =>
        `M${pt(left)} ${pt(top)}H${pt(right)}V${pt(bottom)}H${pt(left)}z`,
    )
    .join("");
  return d === "" ? "" : element("path", { d, fill });
}

/** The frame, grid, ticks and titles of one panel. */
export function axes(
  { left, top, right, bottom }: Box,
  ticks: { x: readonly Tick[]; y: readonly Tick[] },
  titles: { panel: string; x: string; y: string },
): string {
  const grid = ticks.y.map(([y]) => `M${left} ${pt(y)}H${right}`).join("");
  const marks = ticks.x.map(([x]) => `M${pt(x)} ${bottom}v2.5`).join("");
  const frame = `M${left} ${top}H${right}V${bottom}H${left}Z`;
  const [titleX, titleY] = [left - 27, (top + bottom) / 2];
  return [
    element("path", { d: grid, fill: "none", stroke: GRID, "stroke-width": 0.5 }),
    element("path", { d: frame + marks, fill: "none", stroke: INK, "stroke-width": 0.5 }),
    element(
      "g",
      { "text-anchor": "end" },
      ticks.y.map(([y, value]) => label(left - 3, y + 2.4, typeset(String(value)))).join(""),
    ),
    element(
      "g",
      { "text-anchor": "middle" },
      [
        ...ticks.x.map(([x, value]) => label(x, bottom + 10, String(value))),
        label((left + right) / 2, bottom + 20, titles.x),
        label(titleX, titleY, titles.y, { transform: `rotate(-90 ${pt(titleX)} ${pt(titleY)})` }),
      ].join(""),
    ),
    label(left, top - 4, titles.panel, { "font-weight": "bold" }),
  ].join("");
}
