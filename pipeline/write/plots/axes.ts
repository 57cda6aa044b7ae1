import { scaleLinear, type ScaleLinear } from "d3-scale";
import { typeset } from "../numbers.js";
import { label, LABEL_PT, lines, outline, segment, type Box, type Shape } from "./shapes.js";

/** Where values lie along one side of a panel, and which of them are marked. */
export interface Axis {
  readonly scale: (value: number) => number;
  readonly ticks: readonly number[];
  readonly title: string;
}

/** A scale that takes in these values with some room, even if they are all the same. */
export function scaleOver(
  values: readonly number[],
  range: readonly [from: number, to: number],
  roomShare: number,
): ScaleLinear<number, number> {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  const room = high - low < 1e-6 ? 1 : (high - low) * roomShare;
  return scaleLinear([low - room, high + room], range);
}

/** The frame, grid, ticks and titles of one panel. */
export function axes(box: Box, title: string, x: Axis, y: Axis, sizePt = LABEL_PT): Shape[] {
  const { left, top, right, bottom } = box;
  const [middle, end] = [{ anchor: "middle", sizePt } as const, { anchor: "end", sizePt } as const];
  const number = (value: number): string => typeset(String(value));
  const digits = Math.max(3, ...y.ticks.map((value) => number(value).length));
  const grid = y.ticks.map((value) => segment(left, y.scale(value), right, y.scale(value)));
  const marks = x.ticks.map((value) =>
    segment(x.scale(value), bottom, x.scale(value), bottom + 2.5),
  );
  return [
    lines(grid, { widthPt: 0.5, grey: 0.87 }),
    lines([outline(box), ...marks], { widthPt: 0.5 }),
    ...y.ticks.map((value) => label(left - 3, y.scale(value) + 0.35 * sizePt, number(value), end)),
    ...x.ticks.map((value) => label(x.scale(value), bottom + 1.45 * sizePt, number(value), middle)),
    label((left + right) / 2, bottom + 2.8 * sizePt, x.title, middle),
    label(left - 7 - 0.62 * sizePt * digits, (top + bottom) / 2, y.title, {
      ...middle,
      isTurned: true,
    }),
    label(left, top - 0.6 * sizePt, title, { sizePt, isBold: true }),
  ];
}
