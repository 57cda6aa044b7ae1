import type { Confirmation } from "../../schemas/filing.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { compareText, quoted } from "../support/text.js";

const KEYS = { read: ["ntc_id", "grp_id", "source"], harmless: ["reference"] };

/** An id, or a list of them, and not the groups themselves, which a notice holds under `groups`. */
const holdsIds = (value: unknown): boolean =>
  [value].flat().some((one) => typeof one === "string" || typeof one === "number");

const refusal = (message: string): Error => new CannotRunError(message, invalid("confirmed"));

function checked(given: Confirmation): Confirmation {
  refuseStrayKeys(given, "a confirmation", KEYS);
  const { ntc_id, grp_id, source } = given;
  for (const [key, value] of Object.entries(given)) {
    if (grp_id === undefined && /gr(ou|u)?p|beam|^g_?ids?$/i.test(key) && holdsIds(value))
      throw refusal(
        `The key ${quoted(key)} of a confirmation is not read, so all of notice ${ntc_id} would be confirmed. Write grp_id, with one id.`,
      );
    if (/single|confirm/i.test(key) && /^(no?|false|0)$/i.test(String(value)))
      throw refusal(
        `The key ${quoted(key)} of a confirmation says no, but every entry of the list confirms. Remove that entry.`,
      );
  }
  const ids: unknown[] = [ntc_id, ...[grp_id, source].filter((id) => id !== undefined)];
  if (ids.some((id) => typeof id !== "string"))
    throw refusal("Ids are text: give each confirmation's ntc_id and grp_id as strings.");
  // A program may keep a value of its own under this key, so anything but text is ignored.
  const reference = typeof given.reference === "string" ? given.reference.trim() : "";
  return { ntc_id, grp_id, source, reference: reference || undefined };
}

/**
 * Each confirmation once, in a fixed order.
 * @throws CannotRunError if one is not as it should be: it might confirm more than was meant.
 */
export function checkedConfirmations(given: readonly Confirmation[]): Confirmation[] {
  if (!Array.isArray(given)) throw refusal("Give confirmed as a list of { ntc_id, grp_id }.");
  const distinct = new Set(given.map((one: Confirmation) => JSON.stringify(checked(one))));
  return [...distinct].sort(compareText).map((one) => JSON.parse(one) as Confirmation);
}
