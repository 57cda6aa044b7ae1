import { expect, test } from "vitest";
import { DEFAULT_PARAMETERS } from "../../pipeline/index.js";
import { afterUpgrade } from "../../pipeline/register/after-upgrade.js";
import { baselineOf, sinceLastRun } from "../../pipeline/register/since-last-run.js";
import { examinedFilings, nested, registerOf } from "./register.js";

const notice = (wic_no, is) => nested({ ntc_id: 1, wic_no, groups: [{ id: 1, is }] });
const FILES = {
  first: notice(1, "favourable"),
  issue: notice(2, "favourable"),
  reissue: notice(2, "unfavourable"),
  later: notice(3, "unfavourable"),
};

async function runOf(names) {
  const files = Object.fromEntries(names.split(" ").map((name) => [`${name}.xml`, FILES[name]]));
  const { register } = registerOf(await examinedFilings(files));
  return { parameters: DEFAULT_PARAMETERS, confirmed: [], ...register };
}

// prettier-ignore
test.each([
  ["the old file is removed", ["issue", "issue reissue", "reissue"], ["unfavourable", ""]],
  ["the old file is removed some nights later", ["issue", "issue reissue", "issue reissue", "reissue"], ["unfavourable", "", ""]],
  ["the re-issue is removed", ["issue", "issue reissue", "issue"], ["unfavourable", "favourable"]],
  ["both come in one night", ["first", "first issue reissue", "first reissue"], ["unfavourable", ""]],
  ["a later circular supersedes both", ["issue", "issue reissue", "issue reissue later"], ["unfavourable", ""]],
])("a re-issue's turn is reported once if %s", async (_, nights, turns) => {
  let last = null;
  const reported = [];
  for (const names of nights) {
    const { groupChanges, next } = sinceLastRun(last, await runOf(names));
    reported.push(groupChanges.map(({ finding }) => finding).join());
    last = next;
  }
  expect(reported.slice(1)).toEqual(turns);
});

test("a re-issue's turn is reported once if the old file is saved again, renamed, or replaced by it", async () => {
  const withKeys = async (files) => {
    const { register } = registerOf(await examinedFilings(files));
    for (const record of register.records) record.inputKey = files[record.source];
    return { parameters: DEFAULT_PARAMETERS, confirmed: [], ...register };
  };
  const first = await withKeys({ "a.xml": FILES.issue });
  const both = sinceLastRun(
    first,
    await withKeys({ "a.xml": FILES.issue, "b.xml": FILES.reissue }),
  );
  expect(both.groupChanges).toMatchObject([{ change: "turned" }]);
  const saved = await withKeys({ "a.xml": `${FILES.issue}\r\n`, "b.xml": FILES.reissue });
  expect(sinceLastRun(both.next, saved).groupChanges).toEqual([]);
  const moved = sinceLastRun(
    both.next,
    await withKeys({ "old.xml": FILES.issue, "b.xml": FILES.reissue }),
  );
  const removed = sinceLastRun(moved.next, await withKeys({ "b.xml": FILES.reissue }));
  expect([moved.groupChanges, removed.groupChanges]).toEqual([[], []]);
  const renamed = sinceLastRun(both.next, await withKeys({ "a.xml": FILES.reissue }));
  expect(renamed.groupChanges).toEqual([]);
});

test("a finding that only an upgrade turns is given as corrected, and is no change", async () => {
  const { records, current, ...rest } = await runOf("reissue");
  const inputs = [{ file: "reissue.xml", sha256: "a" }];
  const run = { ...rest, inputs, product_version: "new", counts: { problems: { error: 0 } } };
  const wrong = current.map((one) => ({ ...one, group: { ...one.group, finding: "favourable" } }));
  const upgraded = (more) => {
    const then = { ...run, product_version: "old", ...more };
    return afterUpgrade(
      baselineOf(then, wrong),
      then.inputs,
      run,
      records,
      new Map([["reissue.xml", inputs]]),
    );
  };
  const causesAfter = (more) =>
    sinceLastRun(upgraded(more), baselineOf(run, current)).groupChanges.map(({ cause }) =>
      cause.join(" "),
    );
  expect(upgraded().corrected).toMatchObject([
    { grp_id: "1", previous_finding: "favourable", finding: "unfavourable" },
  ]);
  expect(causesAfter()).toEqual([]);
  expect(causesAfter({ confirmed: [{ ntc_id: "1" }] })).toEqual(["confirmations version"]);
  expect(causesAfter({ inputs: [{ ...inputs[0], sha256: "b" }] })).toEqual(["input version"]);
  expect(causesAfter({ parameters: { ...DEFAULT_PARAMETERS, altitudesKm: [1] } })).toEqual([
    "parameters version",
  ]);
});
