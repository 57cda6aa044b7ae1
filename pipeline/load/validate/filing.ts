import type { Filing, Network, Notice, NoticeRecord } from "../../../schemas/filing.js";
import type { Scope } from "../../../schemas/parameters.js";
import { remark, type ProblemCode, type Remark } from "../../../schemas/problem.js";
import { OUT_OF_SCOPE_REASONS } from "../../../schemas/vocabulary.js";
import { RESOLUTION_169 } from "../../itu/s2158-tables.js";
import { about } from "../../problems/subject.js";
import { addCounts, total, zeroCounts } from "../../support/counts.js";
import { namesTarget } from "../../support/identity.js";
import { append } from "../../support/lists.js";
import { compareIds, compareText, counted } from "../../support/text.js";
import type { Draft, DraftGroup, DraftNotice } from "../layouts/draft.js";
import {
  bandwidthWarnings,
  groupReason,
  hasAircraft,
  isSuppressed,
  isWithdrawn,
  noticeReason,
  soleText,
} from "../layouts/scope.js";
import { checkId, validateGroup } from "./group.js";
import { Checker, WRONG } from "./checker.js";
import { rewrittenInNotice, rewrittenInSuperseding } from "./rewritten.js";
import { unreadColumnWarnings } from "./unread-columns.js";

interface ValidatedNetwork {
  readonly network: Network;
  readonly isPartial: boolean;
  readonly remarks: Remark[];
  /** What bars all its groups. */
  readonly fault: ProblemCode | undefined;
}

function validateNetwork(draft: DraftNotice, isSuppression: boolean): ValidatedNetwork {
  const { id, rows } = draft;
  const checker = new Checker({ ntc_id: id });
  // A wrong value in a field that the test does not read bars nothing, unless rows disagree on it.
  const untested = checker.part();

  for (const one of draft.remarks) checker.add(one);
  checker.required(rows, "ntc_id", id === "" ? undefined : id);
  if (checker.fault === undefined) checkId(id, rows[0], "ntc_id", checker);
  const type = checker.required(rows, "ntc_type", "G");
  checker.optional(draft.ownRows, "act_code");
  checker.optional(rows, "f_int_ext");
  const network: Network = {
    ntc_id: id,
    origin: draft.origin,
    sat_name: untested.required(rows, "sat_name", "") ?? "",
    adm: untested.optional(rows, "adm") ?? "",
    long_nom: untested.optional(rows, "long_nom"),
    wic_no: untested.optional(rows, "wic_no") ?? "",
  };
  if (type === "N") network.ntc_type = type;
  // The rows of a notice may differ in these two fields, which decide no finding.
  for (const field of ["ntf_rsn", "wic_part"] as const) {
    const filed = soleText(rows, field);
    if (filed !== undefined) network[field] = filed;
  }
  const target = untested.optional(rows, "tgt_ntc_id");
  if (target !== null) {
    checkId(target, rows[0], "tgt_ntc_id", untested);
    network.tgt_ntc_id = target;
  }
  // A flag that cannot be read must not suppress more than the notice names.
  const partial = isSuppression ? untested.agreed(rows, "f_partial_sup") : null;
  const isPartial = partial === true || partial === WRONG;
  // In a flat table act_code is the group's, so S with "not partial" could mean either.
  const isUnclear = !isSuppression && draft.ownRows.length === 0 && isSuppressed(rows);
  if (
    isUnclear &&
    namesTarget(network.tgt_ntc_id) &&
    rows.some((row) => row.read("f_partial_sup") === false)
  ) {
    const message =
      "f_partial_sup says no, but its rows name groups, and only those are suppressed. To suppress the whole notice, give one row with no group.";
    untested.report("implausible-value", rows[0], "f_partial_sup", message);
  }
  const fault = checker.fault ?? untested.conflict;
  return { network, isPartial, remarks: checker.remarks, fault };
}

const isResolution169 = (scope: Scope): boolean =>
  (["bandsMhz", "orbit", "classes"] as const).every(
    (key) => String(scope[key]) === String(RESOLUTION_169[key]),
  );

function resolution123(notice: DraftNotice, groups: number): Remark {
  const message =
    `Notice ${notice.id} is not geostationary. Its ${counted(groups, "UO group")} ` +
    `must be examined under Resolution 123, which this method does not cover.`;
  const location = notice.rows[0].location();
  return { ...remark("non-geostationary", message, location, "ntc_type"), ntc_id: notice.id };
}

/** Lists each group of a notice as in scope or not, and gives those that are. */
function sortGroups(
  notice: DraftNotice,
  scope: Scope,
  remarks: Remark[],
): { inScope: DraftGroup[]; isSuppression: boolean } {
  const ofNotice = noticeReason(notice, scope);
  const inScope: DraftGroup[] = [];
  let elsewhere = notice.nonGeostationaryUo;
  for (const group of notice.groups.values()) {
    const reason = isSuppressed(group.rows)
      ? "suppressed"
      : (ofNotice ?? groupReason(group, scope));
    notice.list(group.id, group.rows, reason ?? "in-scope");
    if (reason === undefined) inScope.push(group);
    if (reason === "outside-band")
      for (const one of bandwidthWarnings(group, scope))
        remarks.push(about({ ntc_id: notice.id, grp_id: group.id }, one));
    if (reason === "non-geostationary" && hasAircraft(group, scope)) elsewhere++;
  }
  if (elsewhere > 0 && isResolution169(scope)) remarks.push(resolution123(notice, elsewhere));
  inScope.sort((a, b) => compareIds(a.id, b.id));
  return { inScope, isSuppression: ofNotice === "suppressed" };
}

/** The fields by which a notice supersedes others, which it does even with no group in scope. */
const REGISTER_FIELDS = ["wic_no", "tgt_ntc_id", "act_code", "f_partial_sup"];

const mattersToRegister = ({ code, field }: Remark): boolean =>
  REGISTER_FIELDS.includes(field) || (code === "implausible-value" && field === "ntc_id");

/** All that is kept of one notice. */
export interface ValidatedNotice {
  readonly record: NoticeRecord;
  /** Undefined if it has no group in scope. */
  readonly notice: Notice | undefined;
  /** What is said of it among the remarks on the source. */
  readonly remarks: readonly Remark[];
}

export function validateNotice(draft: DraftNotice, scope: Scope): ValidatedNotice {
  const remarks: Remark[] = [];
  const { inScope, isSuppression } = sortGroups(draft, scope, remarks);
  const { network, isPartial, ...validated } = validateNetwork(draft, isSuppression);
  const context = { ...validated, ntc_id: draft.id, ownRows: draft.ownRows };
  const groups = inScope.map((group) => validateGroup(group, context, scope));
  validated.remarks.push(...rewrittenInNotice(draft, inScope));
  remarks.push(...rewrittenInSuperseding(draft));
  const notice: Notice | undefined =
    groups.length > 0 ? { ...network, groups, remarks: validated.remarks } : undefined;
  const idsByRemark = new Map<Remark, string[]>();
  for (const { id, sourceRemarks = [] } of inScope)
    for (const one of sourceRemarks) append(idsByRemark, one, id);
  if (notice !== undefined && idsByRemark.size > 0)
    notice.sourceRemarks = [...idsByRemark].map(([one, grp_ids]) => ({ ...one, grp_ids }));
  if (notice === undefined && draft.isIncomplete)
    remarks.push(...draft.remarks.map((one) => ({ ...one, ntc_id: draft.id })));
  else if (notice === undefined) remarks.push(...validated.remarks.filter(mattersToRegister));

  const { listed } = draft;
  const outOfScope = zeroCounts(OUT_OF_SCOPE_REASONS);
  for (const why of OUT_OF_SCOPE_REASONS) outOfScope[why] = listed.ids[why]?.length ?? 0;
  const record: NoticeRecord = { network, outOfScope, listed };
  if (isWithdrawn(draft)) record.action = "withdrawn";
  else if (isSuppression) record.action = isPartial ? "partly-suppressed" : "suppressed";
  return { record, notice, remarks };
}

/** The problems of a whole source that may bear on any finding from it, and how many a notice repeats. */
const REPEATED = { codes: ["orphan-rows", "missing-value", "suspect-column"], most: 20 };

/**
 * The one validation that every form passes through. Only groups in scope are validated.
 * @param ended The notices that the draft has let go of.
 */
export function validate(draft: Draft, ended: readonly ValidatedNotice[]): Filing {
  const all = [...ended, ...draft.notices.map((one) => validateNotice(one, draft.scope))].sort(
    ({ record: { network: a } }, { record: { network: b } }) =>
      compareText(a.origin, b.origin) || compareIds(a.ntc_id, b.ntc_id),
  );
  const notices = all.flatMap(({ notice }) => notice ?? []);
  const records = all.map(({ record }) => record);
  const remarks = draft.remarks.concat(all.flatMap((one) => one.remarks));
  const outOfScope = zeroCounts(OUT_OF_SCOPE_REASONS);
  for (const record of records) addCounts(outOfScope, record.outOfScope);

  remarks.push(...unreadColumnWarnings(draft, notices));
  const hasAction = records.some(({ action }) => action !== undefined);
  if (notices.length === 0 && total(outOfScope) === 0 && !hasAction) {
    const message = "It is a filing, but holds no group. If it should, export it again.";
    remarks.push(remark("no-groups", message));
  }
  const repeated = remarks
    .filter(({ code, ntc_id }) => ntc_id === undefined && REPEATED.codes.includes(code))
    .slice(0, REPEATED.most);
  if (repeated.length > 0)
    for (const notice of notices)
      notice.sourceRemarks = [...repeated, ...(notice.sourceRemarks ?? [])];
  return { source: "", notices, noticesRead: all.length, records, outOfScope, remarks };
}
