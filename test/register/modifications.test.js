import { expect, test } from "vitest";
import { changeRows } from "../../pipeline/write/csv.js";
import { fixture, flat, NO_GROUP, textOf } from "../helpers.js";
import { examinedFilings, nested, registerOf } from "./register.js";

const [T, M, N] = ["100000001", "100000002", "100000003"];
const BAD = "unfavourable";
const TARGET = { ntc_id: T, wic_no: 1, groups: [{ id: 1 }, { id: 2, is: BAD }] };
const mod = (groups, more) => ({ ntc_id: M, tgt_ntc_id: T, wic_no: 2, groups, ...more });
const second = (groups, more) => mod(groups, { ntc_id: N, wic_no: 3, ...more });
const SPLIT = mod([
  { id: 7, tgt: 1, is: BAD },
  { id: 8, tgt: 1 },
]);
const LAST = { ntc_id: "100000004", wic_no: 4 };
const LATER = { wic_no: 4 };
const TAKEN_IN = [
  mod([{ id: 7, tgt: 2 }]),
  { ...TARGET, wic_no: 3, groups: [{ id: 1 }, { id: 7 }] },
];
const letter = (id) => ({ [T]: "T", [M]: "M", [N]: "N" })[id] ?? id;

async function outcomeOf(files) {
  const { register, problems } = registerOf(await examinedFilings(files));
  const last = Object.keys(files).at(-1);
  return {
    register,
    problems,
    current: register.current
      .map(({ record, group }) => letter(record.network.ntc_id) + group.grp_id)
      .join(" "),
    changes: register.changes
      .filter(({ by }) => by.source === last)
      .map(({ change, reason, subject }) => `${subject.group.grp_id} ${reason ?? change}`)
      .join(", "),
    codes: problems.map(({ code }) => code).join(" "),
  };
}
const outcome = (...notices) =>
  outcomeOf(Object.fromEntries(notices.map((one, i) => [`${i}.xml`, nested(one)])));

// The target has group 1, which is favourable, and group 2, which is not.
// prettier-ignore
test.each([
  ["names a group by tgt_grp_id", [mod([{ id: 7, tgt: 1, is: BAD }])], "T2 M7", "7 turned"],
  ["names a group by its id", [mod([{ id: 2 }])], "T1 M2", "2 turned"],
  ["has 0 in tgt_grp_id", [mod([{ id: 2, tgt: 0 }])], "T1 M2", "2 turned"],
  ["numbers its groups afresh", [mod([{ id: 1, tgt: 2 }])], "T1 M1", "1 turned"],
  ["adds a group", [mod([{ id: 7 }])], "T1 T2 M7", "7 new"],
  ["splits a group", [mod([{ id: 7, tgt: 2 }, { id: 8, tgt: 2, is: BAD }])], "T1 M7 M8", "7 turned, 8 amended"],
  ["suppresses a group", [mod([{ id: 7, tgt: 2, is: "suppressed" }])], "T1", "2 suppressed"],
  ["takes a group out of scope", [mod([{ id: 2, is: "downlink" }])], "T1", "2 out-of-scope"],
  ["suppresses the notice", [mod([{ id: 1 }], { act_code: "S" })], "", "1 suppressed, 2 suppressed"],
  ["suppresses a part", [mod([{ id: 1 }], { act_code: "S", f_partial_sup: "Y" })], "T2", "1 suppressed"],
  ["has an unreadable f_partial_sup", [mod([{ id: 1 }], { act_code: "S", f_partial_sup: "maybe" })], "T2", "1 suppressed", "invalid-value"],
  ["is a withdrawn suppression", [mod([], { act_code: "S", f_int_ext: "W" })], "T1 T2", ""],
  ["was returned", [mod([{ id: 2 }], { wic_part: 3 })], "T1 T2 M2", "2 new", "modification-returned"],
  ["was returned, in words", [mod([{ id: 2 }], { wic_part: "Part III-S" })], "T1 T2 M2", "2 new", "modification-returned"],
  ["has its circular in words", [mod([{ id: 2 }], { wic_no: "IFIC 2" })], "T1 T2 M2", "", "records-differ"],
  ["lacks tgt_ntc_id", [mod([{ id: 7, tgt: 2 }], { tgt_ntc_id: undefined })], "T1 T2 M7", "7 new", "records-differ"],
  ["suppresses a group that the target lacks", [mod([{ id: 9, is: "suppressed" }])], "T1 T2", "", "records-differ"],
  ["suppresses a part, and names none", [mod([], { act_code: "S", f_partial_sup: "Y" })], "T1 T2", "", "records-differ"],
  ["is published again after another", [mod([{ id: 2 }]), second([{ id: 2, is: BAD }]), mod([{ id: 2 }], { wic_no: 4 })], "T1 M2", "2 turned", "records-differ"],
  ["has a copy that was returned", [mod([{ id: 2 }], { wic_part: 3 }), mod([{ id: 2 }])], "T1 M2 M2", "2 turned", "records-differ modification-returned"],
  ["is a draft", [mod([{ id: 2 }], { wic_no: undefined })], "T1 T2 M2", ""],
  ["is in its target's circular", [mod([{ id: 2 }], { wic_no: 1 })], "T1 M2", "2 new"],
  ["is withdrawn later", [mod([{ id: 7, tgt: 2 }]), mod([], { wic_no: 3, act_code: "W" })], "T1 T2", "2 turned"],
  ["names no group of the target", [mod([{ id: 7, tgt: 9 }])], "T1 T2 M7", "7 new", "records-differ"],
  ["names a notice that was not read", [mod([{ id: 7 }], { tgt_ntc_id: N })], "T1 T2 M7", "7 new", "target-not-read"],
  ["is followed by another", [mod([{ id: 7, tgt: 2 }]), second([{ id: 8, tgt: 2, is: BAD }])], "T1 N8", "8 turned"],
  ["is followed by one that names its group", [mod([{ id: 7, tgt: 2 }]), second([{ id: 8, tgt: 7, is: BAD }])], "T1 N8", "8 turned"],
  ["is itself modified", [mod([{ id: 7, tgt: 2 }, { id: 8, tgt: 2 }]), second([{ id: 7, is: "suppressed" }], { tgt_ntc_id: M })], "T1 M8", "7 suppressed"],
  ["has a rival in its circular", [mod([{ id: 7, tgt: 2 }]), second([{ id: 8, tgt: 2 }], { wic_no: 2 })], "T1 M7 N8", "8 turned", "records-differ"],
  ["is followed by a suppression", [mod([{ id: 7 }]), second([], { act_code: "S" })], "", "1 suppressed, 2 suppressed, 7 suppressed"],
  ["is taken into its target", [mod([{ id: 7, tgt: 2 }]), { ...TARGET, wic_no: 3, groups: [{ id: 1 }, { id: 7 }] }], "T1 T7", ""],
  ["is taken in, and then named by its old id", [...TAKEN_IN, second([{ id: 8, tgt: 2, is: BAD }], LATER)], "T1 N8", "8 turned"],
  ["is taken in, and then modified itself", [...TAKEN_IN, second([{ id: 8, tgt: 7, is: BAD }], { ...LATER, tgt_ntc_id: M })], "T1 N8", "8 turned"],
  ["is taken in, and then loses its group", [...TAKEN_IN, second([{ id: 7, is: "suppressed" }], { ...LATER, tgt_ntc_id: M })], "T1", "7 suppressed"],
  ["is taken in beside the group that it replaced", [mod([{ id: 7, tgt: 1 }]), { ...TARGET, wic_no: 3, groups: [...TARGET.groups, { id: 7 }] }, second([{ id: 1, is: BAD }], LATER)], "T2 T7 N1", "1 turned"],
  ["names no group of a target in its circular", [mod([{ id: 7, tgt: 9 }], { wic_no: 1 })], "T1 T2 M7", "7 new", "records-differ"],
  ["splits a group off, and the part that kept the id is modified", [mod([{ id: 1 }, { id: 7, tgt: 1, is: BAD }]), second([{ id: 1 }])], "T2 M7 N1", ""],
  ["suppresses a group and replaces it, before another names it", [mod([{ id: 1, is: "suppressed" }, { id: 7, tgt: 1, is: BAD }]), second([{ id: 1 }])], "T2 N1", "1 turned"],
  ["is overtaken by its target", [mod([{ id: 7, tgt: 2 }]), { ...TARGET, wic_no: 3 }], "M7 T1 T2", "2 new", "records-differ"],
  ["is published again with another id", [mod([{ id: 7, tgt: 2 }]), mod([{ id: 8, tgt: 2, is: BAD }], { wic_no: 3 })], "T1 M8", "8 turned", "groups-absent"],
  ["is published again with another target", [mod([{ id: 7, tgt: 2, is: BAD }]), mod([{ id: 7, tgt: 1, is: BAD }], { wic_no: 3 })], "T2 M7", "2 new, 7 turned"],
  ["splits a group, whose parts then change places", [SPLIT, second([{ id: 5, tgt: 8, is: BAD }, { id: 6, tgt: 7 }])], "T2 N5 N6", "5 turned, 6 turned"],
  ["splits a group, of which one part turns and one is suppressed", [SPLIT, second([{ id: 7, is: "suppressed" }, { id: 8, is: BAD }])], "T2 N8", "7 suppressed, 8 turned"],
  ["splits a group, of which one part stays as it is and one is suppressed", [SPLIT, second([{ id: 8, is: "suppressed" }, { id: 6, tgt: 7, is: BAD }])], "T2 N6", "6 amended, 8 suppressed"],
  ["splits a group, whose parts are merged again", [SPLIT, second([{ id: 5, tgt: 1, is: BAD }])], "T2 N5", "5 amended, 5 turned"],
  ["splits a group, and is published again with other ids", [SPLIT, mod([{ id: 5, tgt: 1 }, { id: 6, tgt: 1, is: BAD }], { wic_no: 3 })], "T2 M5 M6", "5 new, 6 new, 7 absent, 8 absent", "groups-absent"],
  ["gains a group from another, before their target is suppressed", [mod([{ id: 7 }]), second([{ id: 8 }], { tgt_ntc_id: M }), { ...LAST, tgt_ntc_id: T, act_code: "S" }], "", "1 suppressed, 2 suppressed, 7 suppressed, 8 suppressed"],
  ["is suppressed after it was modified", [mod([{ id: 7, tgt: 1 }]), second([{ id: 8, tgt: 7 }], { tgt_ntc_id: M }), { ...LAST, tgt_ntc_id: M, act_code: "S" }], "T2", "8 suppressed"],
  ["is published again with the group of its own modification", [mod([{ id: 7, tgt: 1 }]), second([{ id: 8, tgt: 7, is: BAD }], { tgt_ntc_id: M }), mod([{ id: 8, tgt: 1 }], { wic_no: 4 })], "T2 M8", "8 turned", "records-differ"],
  ["is suppressed after another has replaced its group", [mod([{ id: 7, tgt: 2 }]), second([{ id: 8, tgt: 2 }]), { ...LAST, tgt_ntc_id: M, act_code: "S" }], "T1 N8", ""],
  ["is overtaken by its target, which then loses that group", [mod([{ id: 7, tgt: 2 }]), { ...TARGET, wic_no: 3 }, { ...TARGET, wic_no: 4, groups: [{ id: 1 }] }], "M7 T1", "2 absent", "groups-absent records-differ"],
  ["renumbers a group", [mod([{ id: 7, tgt: 1 }])], "T2 M7", "7 amended"],
  ["repeats a group", [mod([{ id: 1 }])], "T2 M1", ""],
  ["adds a failing emission", [mod([{ id: 1, outcomes: ["pass", "fail"] }])], "T2 M1", "1 amended"],
  ["renumbers an emission", [mod([{ id: 1, outcomes: [null, "pass"] }])], "T2 M1", "1 amended"],
  ["splits a group, whose like parts are merged again", [mod([{ id: 7, tgt: 1 }, { id: 8, tgt: 1 }]), second([{ id: 5, tgt: 1, is: BAD }])], "T2 N5", "5 turned"],
  ["numbers its groups afresh, and is modified by those numbers", [mod([{ id: 1, tgt: 2 }]), second([{ id: 8, tgt: 1 }], { tgt_ntc_id: M })], "T1 N8", "8 amended"],
  ["is named by its own target", [mod([{ id: 2 }]), { ...TARGET, wic_no: 3, tgt_ntc_id: M }], "T1 T2", "2 turned"],
])("a modification that %s", async (_, notices, current, changes, codes = "") => {
  expect(await outcome(TARGET, ...notices)).toMatchObject({ current, changes, codes });
});

// prettier-ignore
test.each([
  ["lists only a suppressed group", { groups: [{ id: 1, is: "suppressed" }] }, "", "1 suppressed, 2 absent", "groups-absent"],
  ["is suppressed whole", { act_code: "S", groups: [] }, "", "1 suppressed, 2 suppressed"],
  ["is withdrawn", { act_code: "W", groups: [] }, "", "1 withdrawn, 2 withdrawn"],
  ["has its own id as its target", { tgt_ntc_id: T, groups: [{ id: 1 }] }, "T1", "2 absent", "groups-absent"],
  ["has another name and administration", { sat_name: "OTHER", adm: "B" }, "T1 T2", ""],
])("a later record of a notice that %s", async (_, later, current, changes, codes = "") => {
  expect(await outcome(TARGET, { ...TARGET, wic_no: 2, ...later })).toMatchObject({ current, changes, codes });
});

const FIRST_LINK = mod([{ id: 7, tgt: 2 }]);
// prettier-ignore
test.each([
  ["nothing more", [{ id: 8, tgt: 7 }], [], "T1 N8", ""],
  ["a group that only the first notice has", [{ id: 8, tgt: 1 }], [], "M7 N8", ""],
  ["the first notice again, with the last group", [{ id: 8, tgt: 7 }], [{ ...TARGET, ...LATER, groups: [{ id: 1 }, { id: 8 }] }], "T1 T8", ""],
  ["the first notice again, without it", [{ id: 8, tgt: 7 }], [{ ...TARGET, ...LATER }], "N8 T1 T2", "records-differ"],
  ["a suppression in the first notice's own record", [{ id: 8, tgt: 7 }], [{ ...TARGET, ...LATER, act_code: "S", groups: [] }], "N8", "records-differ"],
  ["a notice that suppresses the first", [{ id: 8, tgt: 7 }], [{ ...LAST, tgt_ntc_id: T, act_code: "S" }], "", ""],
  ["a modification of the first notice that names the last group", [{ id: 8, tgt: 7 }], [{ ...LAST, tgt_ntc_id: T, groups: [{ id: 9, tgt: 8 }] }], "T1 1000000049", ""],
  ["the middle link withdrawn", [{ id: 2 }], [mod([{ id: 2 }], { ...LATER, act_code: "W" })], "T1 N2", ""],
])("a chain acts as if each link had named the first notice, with %s", async (_, groups, later, current, codes) => {
  const [direct, chained] = await Promise.all(
    [T, M].map((tgt_ntc_id) => outcome(TARGET, FIRST_LINK, second(groups, { tgt_ntc_id }), ...later)),
  );
  expect([chained.current, chained.changes, chained.problems]).toEqual([current, direct.changes, direct.problems]);
  expect(direct).toMatchObject({ current, codes });
});

// prettier-ignore
test.each([
  ["is left out", [{ ...TARGET, wic_no: 2, groups: [{ id: 1 }] }], { ntc_id: T, grp_id: "2" }],
  ["are left out", [{ ...TARGET, wic_no: 2, groups: [{ id: 3 }] }], { ntc_id: T, grp_ids: ["1", "2"] }],
  ["names no group of the target", [mod([{ id: 7, tgt: 9 }])], { ntc_id: M, grp_id: "7" }],
  ["is older than its target", [FIRST_LINK, { ...TARGET, wic_no: 3 }], { ntc_id: M, grp_id: "7" }],
  ["is modified twice in a circular", [FIRST_LINK, second([{ id: 8, tgt: 2 }], { wic_no: 2 })], { ntc_id: M, grp_id: "7" }],
  ["lacks tgt_ntc_id", [mod([{ id: 7, tgt: 2 }], { tgt_ntc_id: undefined })], { ntc_id: M, grp_id: "7" }],
  ["has another notice's id", [mod([{ id: 2 }], { tgt_ntc_id: undefined })], { ntc_id: M, grp_id: "2" }],
])("a warning carries the id of a group that %s", async (_, notices, subject) => {
  expect((await outcome(TARGET, ...notices)).problems).toMatchObject([subject]);
});

test("the warning of absent groups names them, and says how to file a part", async () => {
  const { problems } = await outcome(TARGET, { ...TARGET, wic_no: 2, groups: [{ id: 3 }] });
  expect(problems[0].message).toMatch(/lacks groups 1 and 2,.*100000001 in tgt_ntc_id/);
});

// prettier-ignore
test.each([
  ["another case and spacing", { sat_name: "syn th" }, "111 112", ""],
  ["another administration", { adm: "B" }, "111 112 111 112", "records-differ"],
  ["another name, at the same longitude", { sat_name: "B" }, "111 112 111 112", "records-differ"],
  ["another name and longitude", { sat_name: "B", long_nom: 5 }, "111 112 111 112", ""],
  ["another id, and the same groups", { ntc_id: 12 }, "111 112 121 122", "records-differ"],
  ["another name than its target", { ntc_id: 12, tgt_ntc_id: 11, sat_name: "B" }, "111 112 121 122", "records-differ"],
])("a short id with %s", async (_, later, current, codes) => {
  const first = { ...TARGET, ntc_id: 11, adm: "A", long_nom: 1 };
  expect(await outcome(first, { ...first, wic_no: 2, ...later })).toMatchObject({ current, codes });
});

test("a group is unfavourable since the circular that last made it so, under any id", async () => {
  const { register } = await outcome(
    TARGET,
    mod([
      { id: 7, tgt: 2, is: BAD },
      { id: 1, is: BAD },
    ]),
    second([
      { id: 8, tgt: 1, is: BAD },
      { id: 9, is: BAD },
    ]),
  );
  expect(
    register.current.map(
      ({ group }) => `${group.grp_id} since ${register.unfavourableSince.get(group)}`,
    ),
  ).toEqual(["7 since 1", "8 since 2", "9 since 3"]);
});

test("changes.csv names a suppressed group by its own notice, under the circular that ended it", async () => {
  const { register } = await outcome(
    TARGET,
    mod([{ id: 2 }], { act_code: "S", f_partial_sup: "Y" }),
  );
  expect(changeRows(register.changes.slice(-1))).toBe(
    `1.xml,${T},SYNTH,2,2,1,gone,,unfavourable,suppressed\n`,
  );
});

const SUPPRESS = (tgt_grp_id) => ({ ...NO_GROUP, act_code: "S", tgt_grp_id });

test.each([
  ["a group", { grp_id: 7, tgt_grp_id: 2 }, "T1 M7"],
  ["a row that suppresses the notice", { ...NO_GROUP, act_code: "S" }, ""],
  ["a row that suppresses one group", { ...NO_GROUP, act_code: "S", tgt_grp_id: 2 }, "T1"],
])("a flat table modifies with %s", async (_, row, current) => {
  const files = {
    "0.xml": nested(TARGET),
    "1.csv": flat({ ntc_id: M, tgt_ntc_id: T, wic_no: 2, ...row }),
  };
  expect(await outcomeOf(files)).toMatchObject({ current, codes: "" });
});

test.each([
  ["after a live group", [{ grp_id: 7 }, SUPPRESS(2)], "T1 M7"],
  ["before a live group", [SUPPRESS(2), { grp_id: 7 }], "T1 M7"],
  ["after a suppressed group", [{ grp_id: 1, act_code: "S" }, SUPPRESS(2)], ""],
  ["and another such", [SUPPRESS(1), { grp_id: 7 }, SUPPRESS(2)], "M7"],
])("a row that suppresses a group by tgt_grp_id alone stands %s", async (_, rows, current) => {
  const ids = { ntc_id: M, tgt_ntc_id: T, wic_no: 2, act_code: "", tgt_grp_id: "" };
  const csv = flat(...rows.map((row) => ({ ...ids, ...row })));
  expect(await outcomeOf({ "0.xml": nested(TARGET), "1.csv": csv })).toMatchObject({
    current,
    codes: "",
  });
});

test.each([
  ["the notice", "", "", "", ""],
  ["a group", ",grp_id", ",2", "T1", ""],
  [
    "a group, and says that it is not partial",
    ",grp_id,f_partial_sup",
    ",2,N",
    "T1",
    "implausible-value",
  ],
])(
  "a file with no columns for emissions suppresses %s",
  async (_, columns, cells, current, codes) => {
    const suppression = `wic_no,ntc_id,tgt_ntc_id,act_code${columns}\n2,${M},${T},S${cells}\n`;
    expect(await outcomeOf({ "0.xml": nested(TARGET), "1.csv": suppression })).toMatchObject({
      current,
      codes,
    });
  },
);

test("the ITU's tables modify with groups that are out of scope, and with ids as pandas writes them", async () => {
  const headerOf = (table) => `${textOf(fixture(`mixed/tables/${table}.csv`)).split(/\r?\n/)[0]}\n`;
  const empty = ["assgn", "emiss", "e_as_stn", "e_srvcls", "ant_type"].map((table) => [
    `1/${table}.csv`,
    headerOf(table),
  ]);
  const { current, codes } = await outcomeOf({
    "0.xml": nested({ ...TARGET, groups: [{ id: 1 }, { id: 2 }, { id: 3 }] }),
    ...Object.fromEntries(empty),
    "1/notice.csv": `ntc_id,ntc_type,wic_no,act_code,tgt_ntc_id,f_partial_sup\n${M},G,2,M,${T}.0,\n${N},G,2,S,${T},Y\n`,
    "1/geo.csv": `ntc_id,sat_name\n${M},SYNTH\n`,
    "1/grp.csv": `grp_id,ntc_id,emi_rcp,tgt_grp_id\n7,${M},E,1.0\n8,${N},R,3\n`,
  });
  expect([current, codes]).toEqual(["T2", ""]);
});
