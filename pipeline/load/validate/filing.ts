import type { Filing, Network, Notice, NoticeRecord } from "../../../schemas/filing.js";
import type { Scope } from "../../../schemas/parameters.js";
import { remark, type ProblemCode, type Remark } from "../../../schemas/problem.js";
import { OUT_OF_SCOPE_REASONS, type OutOfScopeCounts } from "../../../schemas/vocabulary.js";
import { RESOLUTION_169 } from "../../itu/s2158-tables.js";
import { addCounts, total, zeroCounts } from "../../support/counts.js";
import { compareIds, compareText, counted } from "../../support/text.js";
import type { Draft, DraftGroup, DraftNotice } from "../layouts/draft.js";
import {
  bandwidthDoubt,
  groupReason,
  hasAircraft,
  isNotLive,
  isSuppressed,
  noticeReason,
  soleText,
} from "../layouts/scope.js";
import { checkId, validateGroup } from "./group.js";
import { Judge } from "./judge.js";
import { suspectColumns } from "./suspects.js";

interface JudgedNetwork {
  readonly network: Network;
  readonly remarks: Remark[];
  /** What bars all its groups. */
  readonly fault: ProblemCode | undefined;
}

function validateNetwork(draft: DraftNotice): JudgedNetwork {
  const { id, rows } = draft;
  const judge = new Judge(`Notice ${id || "with no id"}`);
  // As in a group: a field that the test does not read bars nothing, unless rows disagree on it.
  const aside = judge.part();

  for (const one of draft.remarks) judge.add(one);
  judge.required(rows, "ntc_id", id === "" ? undefined : id);
  if (judge.fault === undefined) checkId(id, rows[0], "ntc_id", judge);
  const type = judge.required(rows, "ntc_type", "G");
  judge.optional(draft.ownRows, "act_code");
  judge.optional(rows, "f_int_ext");
  const network: Network = {
    ntc_id: id,
    origin: draft.origin,
    sat_name: aside.required(rows, "sat_name", "") ?? "",
    adm: aside.optional(rows, "adm") ?? "",
    long_nom: aside.optional(rows, "long_nom"),
    wic_no: aside.optional(rows, "wic_no") ?? "",
  };
  if (type === "N") network.ntc_type = type;
  // These decide nothing, and the groups of a notice may differ in them.
  for (const field of ["ntf_rsn", "wic_part"] as const) {
    const filed = soleText(rows, field);
    if (filed !== undefined) network[field] = filed;
  }
  return { network, remarks: judge.remarks, fault: judge.fault ?? aside.conflict };
}

const isResolution169 = (scope: Scope): boolean =>
  (["bandsMhz", "orbit", "classes"] as const).every(
    (key) => String(scope[key]) === String(RESOLUTION_169[key]),
  );

function resolution123(notice: DraftNotice, groups: number): Remark {
  const message =
    `Notice ${notice.id} is not geostationary. Its ${counted(groups, "UO group")} ` +
    `must be examined under Resolution 123, which this method does not cover.`;
  return remark("non-geostationary", message, notice.rows[0].location(), "ntc_type");
}

/** In a flat table, a notice with no group still takes a row. */
const isPlaceholder = ({ id, stations, emissions }: DraftGroup): boolean =>
  id === "" && stations.length === 0 && emissions.length === 0;

/** Parts the groups of a notice into those in scope and the counts of the others. */
function sortGroups(
  notice: DraftNotice,
  scope: Scope,
  remarks: Remark[],
): { inScope: DraftGroup[]; outOfScope: OutOfScopeCounts; isLive: boolean } {
  const ofNotice = noticeReason(notice, scope);
  const outOfScope = { ...notice.outOfScope };
  const inScope: DraftGroup[] = [];
  let isLive = !isNotLive(ofNotice);
  let elsewhere = notice.nonGeostationaryUo;
  for (const group of notice.groups.values()) {
    const reason = isSuppressed(group.rows)
      ? "suppressed"
      : (ofNotice ?? groupReason(group, scope));
    if (reason === undefined) inScope.push(group);
    else if (isNotLive(reason) && isPlaceholder(group)) isLive = false;
    else outOfScope[reason]++;
    if (reason === "outside-band") remarks.push(...bandwidthDoubt(group, scope));
    if (reason === "non-geostationary" && hasAircraft(group, scope)) elsewhere++;
  }
  if (elsewhere > 0 && isResolution169(scope)) remarks.push(resolution123(notice, elsewhere));
  return { inScope: inScope.sort((a, b) => compareIds(a.id, b.id)), outOfScope, isLive };
}

/** All that is kept of one notice. */
export interface JudgedNotice extends NoticeRecord {
  /** Undefined if it has no group in scope. */
  readonly notice: Notice | undefined;
  /** What is said of it among the remarks on the source. */
  readonly remarks: readonly Remark[];
  readonly isLive: boolean;
}

export function judgeNotice(draft: DraftNotice, scope: Scope): JudgedNotice {
  const remarks: Remark[] = [];
  const { inScope, outOfScope, isLive } = sortGroups(draft, scope, remarks);
  const { network, ...judged } = validateNetwork(draft);
  const context = { ...judged, ownRows: draft.ownRows };
  const groups = inScope.map((group) => validateGroup(group, context, scope));
  const notice = groups.length > 0 ? { ...network, groups, remarks: judged.remarks } : undefined;
  if (notice === undefined && draft.isIncomplete) remarks.push(...draft.remarks);
  // With nothing in scope it may still supersede an older record, which takes a sound wic_no.
  else if (notice === undefined)
    remarks.push(...judged.remarks.filter(({ field }) => field === "wic_no"));
  return { network, outOfScope, notice, remarks, isLive };
}

/**
 * The one validation that every form passes through. Only groups in scope are judged.
 * @param ended The notices that the draft has let go of.
 */
export function validate(draft: Draft, ended: readonly JudgedNotice[]): Filing {
  const all = [...ended, ...draft.notices.map((one) => judgeNotice(one, draft.scope))].sort(
    ({ network: a }, { network: b }) =>
      compareText(a.origin, b.origin) || compareIds(a.ntc_id, b.ntc_id),
  );
  const notices = all.flatMap(({ notice }) => notice ?? []);
  const records = all.map(({ network, outOfScope }) => ({ network, outOfScope }));
  const remarks = draft.remarks.concat(all.flatMap((one) => one.remarks));
  const outOfScope = zeroCounts(OUT_OF_SCOPE_REASONS);
  for (const record of records) addCounts(outOfScope, record.outOfScope);

  remarks.push(...suspectColumns(draft, notices));
  if (notices.length === 0 && total(outOfScope) === 0 && all.every(({ isLive }) => isLive)) {
    remarks.push(
      remark("no-groups", "It is a filing, but holds no group. If it should, export it again."),
    );
  }
  return { source: "", notices, noticesRead: all.length, records, outOfScope, remarks };
}
