import fc from "fast-check";
import { nested } from "./register.js";

// Years of synthetic circulars, and a plain replay of them that shares no code with the register.

const STANDINGS = [
  "favourable",
  "favourable",
  "unfavourable",
  "unfavourable",
  "suppressed",
  "downlink",
];
const KINDS = [
  "modify",
  "modify",
  "modify",
  "publish",
  "publish",
  "suppress",
  "suppress-part",
  "modify-again",
  "withdraw",
  "return",
];

const event = fc.record({
  network: fc.nat(2),
  kind: fc.constantFrom(...KINDS),
  isRenamed: fc.boolean(),
  isChained: fc.boolean(),
  pick: fc.nat(),
  groups: fc.uniqueArray(
    fc.record({
      line: fc.nat(3),
      is: fc.constantFrom(...STANDINGS),
      second: fc.constantFrom(null, "pass", "fail"),
      hasNewId: fc.boolean(),
      splitOff: fc.option(fc.constantFrom(...STANDINGS), { freq: 2 }),
      namesLatest: fc.boolean(),
    }),
    { minLength: 1, maxLength: 3, selector: ({ line }) => line },
  ),
});

/** The id of the first group from which this one was drawn. */
export const lineOf = (id) => id.split("-")[0];

function groupOf(id, is, second, tgt) {
  const outcomes = is === "unfavourable" ? ["fail", second && "fail"] : ["pass", second];
  return { id, tgt, is, outcomes };
}

function noticeFor({ network, kind, isRenamed, isChained, pick, groups }, wic_no, earlier) {
  const target = `10000000${network}`;
  const own = earlier.filter(
    ({ tgt_ntc_id, sat_name }) => tgt_ntc_id && sat_name.startsWith(`SYNTH-${network}`),
  );
  const common = {
    wic_no,
    sat_name: `SYNTH-${network}${isRenamed ? "B" : ""}`,
    adm: isRenamed ? "AAA" : "BBB",
  };
  const idOf = (line) => `${network + 1}0${line}`;
  if (kind === "publish")
    return {
      ...common,
      ntc_id: target,
      groups: groups.map(({ line, is, second }) => groupOf(idOf(line), is, second)),
    };

  const again = ["modify-again", "withdraw"].includes(kind) ? own[pick % own.length] : undefined;
  const link = isChained && kind !== "suppress" ? own.at(-1 - (pick % 2)) : undefined;
  return {
    ...common,
    ntc_id: again?.ntc_id ?? `2000${wic_no}${network}`,
    tgt_ntc_id: again?.tgt_ntc_id ?? link?.ntc_id ?? target,
    act_code: { suppress: "S", "suppress-part": "S", withdraw: "W" }[kind] ?? "M",
    f_partial_sup: kind === "suppress-part" ? "Y" : undefined,
    wic_part: kind === "return" ? 3 : 1,
    groups: (kind === "suppress" ? [] : groups).flatMap((group) => {
      const { line, is, second, hasNewId, splitOff, namesLatest } = group;
      const part = (tgt) => (one, i) => groupOf(`${idOf(line)}-${wic_no}-${i}`, one, second, tgt);
      const others = splitOff === null ? [] : [splitOff];
      if (!hasNewId) return [groupOf(idOf(line), is, second), ...others.map(part(idOf(line)))];
      // It names the first group of its line, or one that the last modification of it has made.
      const made = own.findLast((one) => one.groups.some(({ id }) => lineOf(id) === idOf(line)));
      const parts = made?.groups.filter(({ id }) => lineOf(id) === idOf(line)) ?? [];
      const tgt = (namesLatest && parts[pick % parts.length]?.id) || idOf(line);
      return [is, ...others].map(part(tgt));
    }),
  };
}

/** Circulars in their order, each with its file's name and text. Some are issued twice. */
export const years = fc
  .array(
    fc.tuple(
      fc.uniqueArray(event, { minLength: 1, maxLength: 3, selector: ({ network }) => network }),
      fc.nat(4),
    ),
    { minLength: 3, maxLength: 14, size: "max" },
  )
  .map((drawn) => {
    const all = [];
    return drawn.flatMap(([events, twice], i) => {
      const notices = events.map((one) => noticeFor(one, 3000 + i, all));
      all.push(...notices);
      const names = [`${3000 + i}.xml`, ...(twice === 0 ? [`${3000 + i}b.xml`] : [])];
      return names.map((name) => ({ name, notices, text: nested(...notices) }));
    });
  });

/** The same circular, edited so that outcomes change and no id or finding does. */
export function withSecondsFlipped({ name, notices }) {
  const flipped = ({ id, is, tgt, outcomes }) =>
    groupOf(id, is, { pass: "fail", fail: "pass" }[outcomes[1]] ?? null, tgt);
  const edited = notices.map((one) => ({ ...one, groups: one.groups.map(flipped) }));
  return { name, notices: edited, text: nested(...edited) };
}

/**
 * The current groups, each as `{ ntc_id, id, finding, outcomes, from }`. `from` has all that it has
 * replaced. A chain is replayed as if each link had named the notice at its end.
 */
export function replay(circulars) {
  const latest = new Map();
  for (const notice of circulars.flatMap(({ notices }) => notices)) {
    if (!(latest.get(notice.ntc_id)?.wic_no > notice.wic_no)) latest.set(notice.ntc_id, notice);
  }
  const endOf = (id) => (latest.get(id)?.tgt_ntc_id ? endOf(latest.get(id).tgt_ntc_id) : id);
  let held = [];
  for (const notice of [...latest.values()].sort((a, b) => a.wic_no - b.wic_no)) {
    const { ntc_id, tgt_ntc_id, act_code, groups } = notice;
    const acts = tgt_ntc_id !== undefined && act_code !== "W" && notice.wic_part !== 3;
    const of = acts ? endOf(tgt_ntc_id) : ntc_id;
    const ofTarget = held.filter((one) => one.of === of);
    const ended = new Set(acts && act_code === "S" && notice.f_partial_sup !== "Y" ? ofTarget : []);
    for (const { id, tgt = id, is, outcomes } of groups) {
      const replaced = ofTarget.filter((one) => (acts ? one.names.includes(tgt) : one.id === id));
      for (const one of replaced) ended.add(one);
      const isLive = is.endsWith("favourable") && act_code !== "S" && act_code !== "W";
      const isAnothers = (name) =>
        name !== id && groups.some((one) => one.id === name && one.is !== "suppressed");
      const names = [id, ...(acts ? [tgt] : []), ...replaced.flatMap((one) => one.names)].filter(
        (name) => !isAnothers(name),
      );
      const from = replaced.flatMap((one) => [one, ...one.from]);
      held.push({ ntc_id, id, finding: is, outcomes, isLive, of, names, from });
    }
    held = held.filter((one) => !ended.has(one));
  }
  return held.filter(({ isLive }) => isLive);
}

export const wordsOf = ({ ntc_id, id, grp_id = id, finding }) => `${ntc_id} ${grp_id} ${finding}`;
