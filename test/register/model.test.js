import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_PARAMETERS } from "../../pipeline/index.js";
import { sinceLastRun } from "../../pipeline/register/since-last-run.js";
import { examinedFilings, registerOf } from "./register.js";
import { lineOf, replay, withSecondsFlipped, wordsOf, years } from "./years.js";

const idsOf = ({ ntc_id, id, grp_id = id }) => `${ntc_id} ${grp_id}`;

const stateOf = ({ id, outcomes }) => `${id} ${outcomes.join()}`;

/** The register after each circular has arrived, with the replay of the same. */
async function nightsOf(circulars) {
  const filings = await examinedFilings(
    Object.fromEntries(circulars.map(({ name, text }) => [name, text])),
  );
  return circulars.map((_, i) => {
    const arrived = circulars.slice(0, i + 1);
    const totals = registerOf(
      filings.filter(({ filing }) => arrived.some(({ name }) => name === filing.source)),
    );
    return { ...totals, model: replay(arrived) };
  });
}

const baselineOf = ({ register }) => ({
  parameters: DEFAULT_PARAMETERS,
  confirmed: [],
  current: register.current,
});

const shuffled = years.chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));

test("in any order of arrival, the current groups are those of a plain replay, and no change is missed", async () => {
  const seen = { new: 0, turned: 0, amended: 0, gone: 0 };
  await fc.assert(
    fc.asyncProperty(shuffled, async (circulars) => {
      let last;
      for (const night of await nightsOf(circulars)) {
        const { register, current, model } = night;
        const held = register.current.map(({ record, group }) =>
          wordsOf({ ...record.network, ...group }),
        );
        expect(held.sort()).toEqual(model.map(wordsOf).sort());
        expect(current.groups.unfavourable).toBe(
          model.filter((one) => one.finding === "unfavourable").length,
        );

        const { groupChanges, newlyUnfavourable } = sinceLastRun(
          last ? baselineOf(last) : null,
          baselineOf(night),
        );
        const before = last?.model ?? [];
        const lacking = (groups, others) =>
          groups.filter((one) => !others.some((other) => idsOf(other) === idsOf(one)));
        const [ended, arrived] = [lacking(before, model), lacking(model, before)];
        const kin = (one, others) => others.filter((other) => lineOf(other.id) === lineOf(one.id));
        const toldOf = (one) => groupChanges.filter((row) => idsOf(row) === idsOf(one));
        for (const one of model) {
          const told = toldOf(one);
          const wasFindings = [
            ...kin(one, ended),
            ...before.filter((old) => idsOf(old) === idsOf(one)),
          ].map(({ finding }) => finding);
          // Nothing is said that is false: a turn is from the group itself, or from one that ended.
          for (const { change, previous_finding } of told) {
            if (change === "turned") expect(wasFindings).toContain(previous_finding);
            else if (change === "amended") {
              expect(previous_finding).toBe(one.finding);
              const differing = [
                ...kin(one, ended),
                ...before.filter((old) => idsOf(old) === idsOf(one)),
              ].filter((old) => stateOf(old) !== stateOf(one));
              expect(differing.map(({ finding }) => finding)).toContain(one.finding);
            } else expect([change, arrived.includes(one)]).toEqual(["new", true]);
          }
          // Nothing is missed, and a group is set against each that it has replaced.
          if (!wasFindings.includes(one.finding)) expect(told).not.toEqual([]);
          for (const old of arrived.includes(one) ? ended : []) {
            if (old.finding !== one.finding && one.from.map(idsOf).includes(idsOf(old)))
              expect(told.map((row) => row.previous_finding)).toContain(old.finding);
          }
          expect(newlyUnfavourable.map(idsOf).includes(idsOf(one))).toBe(
            told.some(({ change }) => change !== "amended") && one.finding === "unfavourable",
          );
        }
        for (const one of ended.filter((old) => kin(old, model).length === 0))
          expect(toldOf(one)).toMatchObject([{ change: "gone" }]);
        for (const { change } of groupChanges) seen[change]++;
        last = night;
      }
    }),
    { numRuns: 60 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30);
});

test("a night reports something if a current id or an outcome differs, and nothing if the same groups hold", async () => {
  const seen = { chains: 0, splits: 0, merges: 0, outcomesAlone: 0 };
  await fc.assert(
    fc.asyncProperty(shuffled, async (circulars) => {
      const nights = await nightsOf(circulars);
      nights.push((await nightsOf(circulars.map(withSecondsFlipped))).at(-1));
      for (const [i, night] of nights.slice(1).entries()) {
        const all = sinceLastRun(baselineOf(nights[i]), baselineOf(night)).groupChanges;
        // Each network is taken alone, so that a report on one cannot cover for another.
        for (const digit of "123") {
          const reported = all.filter(({ grp_id }) => grp_id.startsWith(digit));
          const [was, is] = [nights[i], night].map(({ model }) =>
            model.filter(({ id }) => id.startsWith(digit)),
          );
          const differIn = (keyOf) =>
            String([...new Set(was.map(keyOf))].sort()) !==
            String([...new Set(is.map(keyOf))].sort());
          if (differIn(stateOf)) expect(reported).not.toEqual([]);
          if (!differIn((one) => `${one.ntc_id} ${stateOf(one)}`)) expect(reported).toEqual([]);
          if (differIn(stateOf) && !differIn(wordsOf)) seen.outcomesAlone++;
        }
      }
      const { register } = nights.at(-1);
      seen.chains += register.current.filter(({ record }) =>
        record.network.tgt_ntc_id?.startsWith("2"),
      ).length;
      for (const { model } of nights) {
        const parents = model.map(({ from }) =>
          from.filter((one) => one.isLive && !from.some((other) => other.from.includes(one))),
        );
        seen.merges += parents.filter((own) => own.length > 1).length;
        seen.splits += parents.flat().length - new Set(parents.flat()).size;
      }
    }),
    { numRuns: 50 },
  );
  for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(1);
});

test("what the last circular changed is what a run on the night of its arrival reports", async () => {
  await fc.assert(
    fc.asyncProperty(years, async (all) => {
      const circulars = all.filter(({ name }) => !name.endsWith("b.xml"));
      const [last, night] = (await nightsOf(circulars)).slice(-2);
      const own = night.register.changes.filter(({ by }) => by.source === circulars.at(-1).name);
      expect(own.map(({ change, subject }) => `${change} ${subject.group.grp_id}`).sort()).toEqual(
        sinceLastRun(baselineOf(last), baselineOf(night))
          .groupChanges.map(({ change, grp_id }) => `${change} ${grp_id}`)
          .sort(),
      );
    }),
    { numRuns: 30 },
  );
});
