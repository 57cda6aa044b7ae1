import { problemIn, remark, type Problem, type ProblemCode } from "../../schemas/problem.js";
import type { HeldGroup, RegisterRecord } from "../../schemas/register.js";
import { circularOf, folded, modifies } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { quoted } from "../support/text.js";
import type { History } from "./history.js";
import { actedOn } from "./modifications.js";
import { circular, noticeOf } from "./records.js";

// Where it is not clear what holds, the register keeps both, and says so.

const IDS_NAMED = 20;

function said(code: ProblemCode, record: RegisterRecord, field: string, words: string): Problem {
  const message = `Notice ${record.network.ntc_id}: ${words}`;
  return problemIn(record.source, remark(code, message, "", field));
}

const doubt = (record: RegisterRecord, field: string, words: string): Problem =>
  said("records-differ", record, field, words);

function groupWords(all: readonly string[]): string {
  const ids = [...new Set(all)];
  const more = ids.length > IDS_NAMED ? ` and ${ids.length - IDS_NAMED} more` : "";
  return `group${ids.length === 1 ? "" : "s"} ${ids.slice(0, IDS_NAMED).join(", ")}${more}`;
}

const noticeWords = ({ source, network }: RegisterRecord): string =>
  `notice ${network.ntc_id} in ${source}`;

/** @param latest The latest records of one notice. */
export function rivalDoubts([first, ...rivals]: readonly RegisterRecord[]): Problem[] {
  return rivals.map((rival) =>
    doubt(
      rival,
      "wic_no",
      `${first?.source ?? ""} has it under the same wic_no, ${rival.network.wic_no}, with other groups. Both are current: remove the one that does not hold.`,
    ),
  );
}

/** Why a record does not supersede another that has its id, if it looks as if it should. */
function namesakeDoubt(record: RegisterRecord, others: readonly RegisterRecord[]): Problem | [] {
  const { wic_no, sat_name } = record.network;
  const hasName = ({ network }: RegisterRecord): boolean =>
    folded(network.sat_name) === folded(sat_name);
  if (circularOf(record.network) === null) {
    const other = others.find(hasName);
    if (other === undefined) return [];
    const words = `wic_no is ${quoted(wic_no)}, so this record and that of ${other.source} are both current. Write the circular's number alone.`;
    return doubt(record, "wic_no", words);
  }
  const older = others.find(
    (other) =>
      (circular(other) - circular(record) || (other.source < record.source ? -1 : 1)) < 0 &&
      circularOf(other.network) !== null &&
      (hasName(other) || sat_name === "" || other.network.sat_name === ""),
  );
  if (older === undefined) return [];
  const field = hasName(older) ? "adm" : "sat_name";
  const [here, there] = [record, older].map(({ network }) => quoted(network[field]));
  const words = `${field} is ${here ?? ""} here and ${there ?? ""} in ${older.source}, so both records are current. If that is the same notice, make them agree or remove the older source.`;
  return doubt(record, "wic_no", words);
}

/** Current records of circulars that have one id, and are not taken for one notice. */
export function sharedIdDoubts(current: readonly RegisterRecord[]): Problem[] {
  const published = current.filter(({ network }) => network.wic_no !== "");
  const byId = listsBy(published, ({ network }) => `${network.origin}\0${network.ntc_id}`);
  return [...byId.values()].flatMap((sameId) =>
    sameId.flatMap((record) =>
      namesakeDoubt(
        record,
        sameId.filter((other) => other.results !== null && noticeOf(other) !== noticeOf(record)),
      ),
    ),
  );
}

/** Current groups of one network that have one id, in notices of which neither modifies the other. */
export function sharedGroupDoubts(current: readonly HeldGroup<RegisterRecord>[]): Problem[] {
  const namesakes = listsBy(
    current.filter(
      ({ record: { network } }) => circularOf(network) !== null && network.sat_name !== "",
    ),
    ({ record: { network }, group }) =>
      JSON.stringify([network.origin, folded(network.sat_name), group.grp_id]),
  );
  const areStrangers = ({ network: a }: RegisterRecord, { network: b }: RegisterRecord): boolean =>
    a.ntc_id !== b.ntc_id && !modifies(a, b) && !modifies(b, a);
  const clashes = [...namesakes.values()].flatMap((same) =>
    same.flatMap(({ record, group, line }, i) => {
      // Two groups of one line have a warning of their own.
      const other = same
        .slice(0, i)
        .find((one) => one.line !== line && areStrangers(one.record, record));
      return other === undefined ? [] : { record, other: other.record, id: group.grp_id };
    }),
  );
  return [...listsBy(clashes, ({ record }) => record)].map(([record, own]) => {
    const others = [...new Set(own.map(({ other }) => noticeWords(other)))].join(" and ");
    const words = `${groupWords(own.map(({ id }) => id))} of ${record.network.sat_name} can also be found in ${others}, and both are current. If one notice modifies the other, give its tgt_ntc_id.`;
    return doubt(record, "grp_id", words);
  });
}

/** Modifications whose target is not among the circulars. */
export function unreadTargets(latest: readonly RegisterRecord[]): Problem[] {
  const published = latest.filter(({ network }) => circularOf(network) !== null);
  const [notices, byId] = [
    new Set(published.map(noticeOf)),
    listsBy(published, ({ network }) => `${network.origin}\0${network.ntc_id}`),
  ];
  return published.flatMap((record) => {
    const [target, { origin, tgt_ntc_id = "" }] = [actedOn(record), record.network];
    if (target === undefined || notices.has(target)) return [];
    const namesake = byId.get(`${origin}\0${tgt_ntc_id}`)?.find(({ results }) => results !== null);
    return namesake === undefined
      ? said(
          "target-not-read",
          record,
          "tgt_ntc_id",
          `it modifies notice ${tgt_ntc_id}, which is in no circular that was read. Add that circular to see the groups that do not change.`,
        )
      : doubt(
          record,
          "tgt_ntc_id",
          `it modifies notice ${tgt_ntc_id}, but ${namesake.source} has that id under another sat_name or adm, so its groups stay current. If that is the notice, make them agree.`,
        );
  });
}

/** What the modifications and later records of one notice leave in doubt. */
export function familyDoubts({ state, absent }: History): Problem[] {
  const { modifications } = state;
  const lacking = listsBy(absent, ({ by }) => by);
  const overtaken = listsBy(
    state.current.filter(
      ({ record }) =>
        actedOn(record) !== undefined &&
        circular(record) < circular(modifications.targetOf(record) ?? record),
    ),
    ({ record }) => record,
  );
  const disputed = listsBy(
    modifications.disputed.filter(
      ({ group }) => group.successor === undefined && group.standing === "in-scope",
    ),
    ({ group }) => group.record,
  );
  const unmatched = listsBy(modifications.unmatched, ({ record }) => record);
  return state.latest.flatMap((record) => {
    const target = modifications.targetOf(record) ?? record;
    const [lacks, stale, rivals, lost] = [
      lacking.get(record),
      overtaken.get(record),
      disputed.get(record),
      unmatched.get(record),
    ];
    return [
      lacks &&
        said(
          "groups-absent",
          record,
          "grp_id",
          `this record lacks ${groupWords(lacks.map(({ grp_id }) => grp_id))}, which it had before. A record with the same ntc_id is the whole notice, so they are gone. To file a part, give it an ntc_id of its own, and put ${record.network.ntc_id} in tgt_ntc_id.`,
        ),
      stale &&
        doubt(
          record,
          "tgt_ntc_id",
          `its target was published again later, as ${noticeWords(target)}, without this modification's ${groupWords(stale.map(({ group }) => group.grp_id))}. Both records are current: check whether the modification still holds.`,
        ),
      rivals &&
        doubt(
          record,
          "tgt_grp_id",
          `${[...new Set(rivals.map(({ by }) => noticeWords(by)))].join(" and ")} modifies the same as its ${groupWords(rivals.map(({ group }) => group.id))}, in the same circular. Neither is the later, so both are current: remove the one that does not hold.`,
        ),
      lost &&
        doubt(
          record,
          "tgt_grp_id",
          `it replaces ${groupWords(lost.map(({ tgt_grp_id }) => tgt_grp_id))}, which ${noticeWords(target)} does not have, so nothing is replaced. Check tgt_grp_id.`,
        ),
    ].filter((problem) => problem !== undefined);
  });
}
