import { CannotRunError, invalid } from "./errors.js";

/** One value, a list, or a range that includes both ends. */
export type Swept =
  | number
  | readonly number[]
  | { readonly from: number; readonly to: number; readonly step: number };

export const MOST_SWEPT = 50_000;

/**
 * @param field The key that holds it, as in "gainDbi".
 * @param name What is swept, as in "the gain".
 */
export function valuesOf(swept: Swept | null, field: string, name: string): readonly number[] {
  if (typeof swept !== "object") return [swept];
  if (swept === null || !("step" in swept)) {
    if (swept !== null && swept.length > 0) return swept;
    throw new CannotRunError(
      `Give ${name} a value, a list of values, or a range with from, to and step.`,
      invalid(field),
    );
  }
  const { from, to, step } = swept;
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && count <= MOST_SWEPT))
    throw new CannotRunError(
      `The range of ${name} must ascend, in up to ${MOST_SWEPT} steps above 0.`,
      invalid(field),
    );
  return Array.from({ length: count }, (_, i) => Number((from + i * step).toPrecision(12)));
}
