import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_PARAMETERS } from "../../pipeline/index.js";
import { sinceLastRun } from "../../pipeline/register/since-last-run.js";
import { examinedFilings, registerOf } from "./register.js";
import { lineOf, replay, wordsOf, years } from "./years.js";

const idsOf = ({ ntc_id, id, grp_id = id }) => `${ntc_id} ${grp_id}`;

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
  const seen = { new: 0, turned: 0, gone: 0 };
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
            else expect([change, arrived.includes(one)]).toEqual(["new", true]);
          }
          // Nothing is missed, and a group is set against each that it has replaced.
          if (!wasFindings.includes(one.finding)) expect(told).not.toEqual([]);
          for (const old of arrived.includes(one) ? ended : []) {
            if (old.finding !== one.finding && one.from.map(idsOf).includes(idsOf(old)))
              expect(told.map((row) => row.previous_finding)).toContain(old.finding);
          }
          expect(newlyUnfavourable.map(idsOf).includes(idsOf(one))).toBe(
            told.length > 0 && one.finding === "unfavourable",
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

test("what the last circular changed is what a run on the night of its arrival reports", async () => {
  await fc.assert(
    fc.asyncProperty(years, async (all) => {
      const circulars = all.filter(({ name }) => !name.endsWith("b.xml"));
      const [last, night] = (await nightsOf(circulars)).slice(-2);
      const own = night.register.changes.filter(({ by }) => by.source === circulars.at(-1).name);
      expect(
        own
          .map(({ change, before, after }) => `${change} ${(after ?? before).group.grp_id}`)
          .sort(),
      ).toEqual(
        sinceLastRun(baselineOf(last), baselineOf(night))
          .groupChanges.map(({ change, grp_id }) => `${change} ${grp_id}`)
          .sort(),
      );
    }),
    { numRuns: 30 },
  );
});
