import { remark } from "../../../schemas/problem.js";
import { quoted } from "../../support/text.js";
import { mayHold, unlikeness } from "../fields/columns.js";
import type { Field } from "../fields/fields.js";
import { headingOf, isOfOtherEnd } from "../fields/headers.js";
import { otherQuantityIn } from "../fields/other-quantities.js";
import type { Draft } from "./draft.js";

/** The fields that the examination does without, and what a header of each is likely to hold. */
const TELLTALES: readonly (readonly [Field, RegExp])[] = [
  ["freq_mhz", /fr[eé][qc]|^f\w?[\s_([]+[kmg]hz/i],
  [
    "bdwdth",
    /^(?!.*(emission|carrier|occupied|necessary|ref)).*(band ?width|bdwdth|(?<![a-z])bw(?![a-z]))/i,
  ],
  ["stn_cls", /^(?!.*emission).*(class|cls)/i],
  ["emi_rcp", /direction|emi_rcp/i],
  ["ntc_type", /orbit[\s_]*(type)?$|ntc_type/i],
  ["single_emission", /single|note[\s_]*2/i],
  ["aesim_elev_min", /elev/i],
  ["tgt_grp_id", /(tgt|target).*(grp|group)/i],
  ["tgt_ntc_id", /(tgt|target).*(ntc|notice)/i],
];

/** One slip in five letters. */
const MISSPELT = 0.2;

/**
 * Reports the columns or elements that name no field, and notes those that may hold one after all.
 * @param given The fields that the table or file does have.
 */
export function reportUnread(
  draft: Draft,
  unread: readonly string[],
  given: Pick<ReadonlySet<Field>, "has">,
  location: string,
): void {
  if (unread.length === 0) return;
  const defaults = [
    given.has("stn_cls")
      ? ""
      : ` With no stn_cls, every station is taken as ${draft.scope.classes[0] ?? ""}.`,
    given.has("emi_rcp") ? "" : " With no emi_rcp, every group is taken as an uplink.",
  ];
  const names = unread.map((header) => {
    const quantity = otherQuantityIn(header);
    return quantity === undefined
      ? quoted(header)
      : `${quoted(header)} (${quantity}, which is no field)`;
  });
  const mayBeField = unread.some((header) => otherQuantityIn(header) === undefined);
  const message = `Not read: ${names.join(", ")}.${mayBeField ? " If one holds a field, correct its name." : ""}`;
  draft.remarks.push(remark("ignored-column", message + defaults.join(""), location));

  for (const header of unread) {
    const twin = headingOf(header)?.field;
    if (twin !== undefined && given.has(twin)) {
      const said = `${quoted(header)} was not read, because another column holds ${twin}. If this one is meant, remove the other.`;
      draft.remarks.push(remark("suspect-column", said, location, twin));
    } else if (!isOfOtherEnd(header)) {
      const [field] =
        TELLTALES.find(
          ([one, sign]) =>
            (sign.test(header) || unlikeness(header, one) <= MISSPELT) && mayHold(header, one),
        ) ?? [];
      if (field !== undefined)
        draft.unreadColumns.push({ field, header, location, hasColumn: given.has(field) });
    }
  }
}
