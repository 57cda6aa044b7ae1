import type { Filing, Notice } from "../../../schemas/filing.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import { OUT_OF_SCOPE_REASONS } from "../../../schemas/vocabulary.js";
import { addCounts, zeroCounts } from "../../support/counts.js";
import { compareIds, compareText, counted } from "../../support/text.js";
import type { Draft, DraftGroup, DraftNotice } from "../layouts/draft.js";
import { allSay, bandwidthDoubt, hasAircraft, outOfScopeReason } from "../layouts/scope.js";
import { checkId, validateGroup } from "./group.js";
import { Judge } from "./judge.js";

function validateNotice(draft: DraftNotice, inScope: DraftGroup[]): Notice {
  const { id, rows } = draft;
  const judge = new Judge(() => `Notice ${id || "with no id"}`);
  // As in a group: a field that the test does not read bars nothing, unless rows disagree on it.
  const aside = judge.part();

  for (const one of draft.remarks) judge.add(one);
  judge.required(rows, "ntc_id", id === "" ? undefined : id);
  checkId(id, rows[0], "ntc_id", judge);
  judge.required(rows, "ntc_type", "G");
  const network = {
    ntc_id: id,
    origin: draft.origin,
    sat_name: aside.required(rows, "sat_name", "") ?? "",
    adm: aside.optional(rows, "adm") ?? "",
    long_nom: aside.optional(rows, "long_nom"),
    wic_no: aside.optional(rows, "wic_no") ?? "",
  };

  const { remarks } = judge;
  const context = { areaRows: draft.areaRows, fault: judge.fault ?? aside.conflict, remarks };
  const groups = inScope
    .sort((a, b) => compareIds(a.id, b.id))
    .map((group) => validateGroup(group, context));
  return { ...network, groups, remarks };
}

function resolution123(notice: DraftNotice, groups: number): Remark {
  const message =
    `Notice ${notice.id} is not geostationary. Its ${counted(groups, "UO group")} ` +
    `must be examined under Resolution 123, which this method does not cover.`;
  return remark("non-geostationary", message, notice.rows[0].location(), "ntc_type");
}

/** The one validation that every form passes through. Only groups in scope are judged. */
export function validate(draft: Draft): Filing {
  const drafts = draft.notices.sort(
    (a, b) => compareText(a.origin, b.origin) || compareIds(a.id, b.id),
  );
  const outOfScope = zeroCounts(OUT_OF_SCOPE_REASONS);
  const remarks = [...draft.remarks];
  const notices: Notice[] = [];

  for (const notice of drafts) {
    const isNonGeostationary = allSay(notice.rows, "ntc_type", "N");
    const inScope: DraftGroup[] = [];
    let elsewhere = notice.nonGeostationaryUo;
    addCounts(outOfScope, notice.outOfScope);
    for (const group of notice.groups.values()) {
      const reason = isNonGeostationary ? "non-geostationary" : outOfScopeReason(group);
      if (reason === undefined) inScope.push(group);
      else outOfScope[reason]++;
      if (reason === "outside-band") remarks.push(...bandwidthDoubt(group));
      if (isNonGeostationary && hasAircraft(group)) elsewhere++;
    }
    if (elsewhere > 0) remarks.push(resolution123(notice, elsewhere));
    if (inScope.length > 0) notices.push(validateNotice(notice, inScope));
    else if (notice.isIncomplete) remarks.push(...notice.remarks);
  }

  if (notices.length === 0 && Object.values(outOfScope).every((count) => count === 0)) {
    remarks.push(
      remark("no-groups", "It is a filing, but holds no group. If it should, export it again."),
    );
  }
  return { source: "", notices, noticesRead: drafts.length, outOfScope, remarks };
}
