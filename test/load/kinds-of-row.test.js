import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { turningWarnings } from "../../pipeline/problems/turning.js";
import { asCsvFiles, gridOf, snsTables, xlsx, zip } from "../forms.js";
import { csvCell, examined, fixture, flat } from "../helpers.js";

const HEADER = "sat_name grp_id freq_mhz gain pattern design_emi pwr_ds_min pwr_ds_max".split(" ");
const passing = (...ids) => [...ids, 29250, 37.5, "S.580", "20M0G7W--", -75, -55];
const failing = (...ids) => [...ids, 29250, 37.5, "S.580", "20M0G7W--", -42, -40];
const csv = (rows) => rows.map((row) => `${row.map(csvCell).join()}\n`).join("");

function workbook(bookType, rows, hidden = []) {
  const sheet = utils.aoa_to_sheet(rows);
  sheet["!rows"] = rows.map((_, r) => ({ hidden: hidden.includes(r) }));
  return write(utils.book_new(sheet, "A"), { type: "buffer", bookType });
}

async function read(files) {
  const { networks, problems } = await examined(files);
  return {
    findings: networks.flatMap(({ network, groups }) =>
      groups.map(({ grp_id, finding }) => `${network.sat_name} ${grp_id} ${finding}`),
    ),
    said: problems.filter(({ severity }) => severity !== "info"),
    warned: networks.flatMap(turningWarnings).flatMap((one) => one.groups.map((g) => g.grp_id)),
  };
}
const CLEAN = { findings: ["S 1 favourable", "S 2 unfavourable"], said: [], warned: [] };

describe.each(["csv", "xlsx", "xls", "xlsb", "ods"])("in a .%s", (kind) => {
  const saved = (...rows) =>
    read({
      [`a.${kind}`]: kind === "csv" ? csv([HEADER, ...rows]) : workbook(kind, [HEADER, ...rows]),
    });

  test.each([
    [[["Confidential"]]],
    [[[], ["机密"], ["2026-12-21"]]],
    [[[], ["", "", "", "", "DRAFT"]]],
    [[[], ["Confidential", "", "", "", "", "", "", "Page 1"]]],
    [[["Checked by", "the operator"]]],
  ])("the footer %j is no row, at the end or between pages", async (footer) => {
    expect(await saved(passing("S", 1), ...footer, HEADER, failing("S", 2), ...footer)).toEqual(
      CLEAN,
    );
  });

  test.each([[["S", 3]], [["", "", "", "", "", "20M0G7"]], [["", "", "", "", "", "", "-7x"]]])(
    "the incomplete row %j is no footer",
    async (row) => {
      expect((await saved(passing("S", 1), row)).said[0].severity).toBe("error");
    },
  );

  test("a row that has only a known pattern is no footer, even after a gap", async () => {
    const { said } = await saved(passing("S", 1), [], ["", "", "", "", "S.465", "", "", ""]);
    expect(said).toMatchObject([{ code: "missing-value", field: "gain" }]);
  });

  test("a word above rows that have no ids does not give them to the group before it", async () => {
    const { findings } = await saved(failing("S", 1), ["T"], passing("", ""));
    expect(findings).not.toContain("S 1 favourable");
  });

  test.each(["NA", "NULL", "\\N", "<NA>", "nan", '"', "〃", "-", "ditto"])(
    "the mark %s is named, beside the group that may have lost its row",
    async (mark) => {
      const rows = [passing("S", 0), failing("S", 1), passing("S", mark), passing("S", 2)];
      const { said, warned } = await saved(...rows);
      expect(said).toMatchObject([
        { code: "suspect-mark", field: "grp_id", location: expect.stringMatching(/ 4$/) },
      ]);
      expect(warned.toSorted()).toEqual(["1", mark].toSorted());
    },
  );

  test("guards are taken off, and a name keeps its apostrophe", async () => {
    const guarded = passing('="S ""A"""', '="001"').with(6, "'-75").with(7, '="-55"');
    expect(await saved(guarded, failing("'s-Sat", "'002"))).toEqual({
      ...CLEAN,
      findings: ['S "A" 001 favourable', "'s-Sat 002 unfavourable"],
    });
  });
});

test("a group's id may stand alone above its rows", async () => {
  const rows = [
    HEADER.with(0, "grp_id").with(1, "sat_name"),
    passing(1, "S"),
    ["B", ...Array(7).fill("")],
    failing("", ""),
  ];
  expect((await read(csv(rows))).findings).toEqual(["S 1 favourable", "S B unfavourable"]);
});

test("a footer needs no line end, but a name that is cut short is an error", async () => {
  const table = csv([HEADER, passing("SYNTH", 1)]);
  expect(await read(`${table}Confidential`)).toMatchObject({
    findings: ["SYNTH 1 favourable"],
    said: [{ code: "possibly-cut" }],
  });
  expect((await read(`${table}SYN`)).said).toMatchObject([{ code: "damaged-file" }]);
});

describe("a quoted cell of several lines", () => {
  const NOTES = [
    "Beams:\n1,2,3,4,5,6,7,8,9\n1,2,3,4,5,6,7,8,9",
    "a,b,c,d,e,f,g,h,i\nj,k,l,m,n,o,p,q,r",
  ];

  test.each(NOTES)("%j is a note, in any column or under the table", async (note) => {
    const rows = [
      [...HEADER, "Remark"],
      [...passing("S", 1), note],
      [...failing("S", 2), ""],
    ];
    expect(await read(csv(rows))).toEqual(CLEAN);
    expect(await read(csv(rows.map((row) => row.toReversed())))).toEqual(CLEAN);
    expect(await read(csv([...rows, [`Note: ${note}`]]))).toEqual(CLEAN);
  });

  test.each([[["S", 2]], [["", ""]], [["T", "B"]]])(
    "is refused if it holds the row of %j",
    async (ids) => {
      const text = `${HEADER},Remark\n${passing("S", 1)},"dish\n${failing(...ids)},of 12"\n`;
      expect((await read(text)).said).toMatchObject([{ code: "damaged-file", location: "line 2" }]);
    },
  );
});

describe("hidden rows", () => {
  const ROWS = [["Title"], HEADER, failing("S", 1), passing("S", 1), [], failing("S", 2)];
  const edited = (bytes, path, change) => {
    const parts = unzipSync(bytes);
    return zip({ ...parts, [path]: change(strFromU8(parts[path])) });
  };
  const ods = (visibility, row = 0) =>
    edited(workbook("ods", ROWS), "content.xml", (xml) =>
      xml.replace(/<table:table-row\b/g, (tag) =>
        ++row === 4 ? `${tag} table:visibility="${visibility}"` : tag,
      ),
    );
  // SheetJS writes no hidden row in an .xls, so LibreOffice saved that one.
  test.each([
    ["xlsx", workbook("xlsx", ROWS, [0, 3, 4])],
    ["xlsb", workbook("xlsb", ROWS, [0, 3, 4])],
    ["xls", readFileSync(fixture("workbooks/hidden-row.xls"))],
    ["ods", ods("collapse")],
    ["ods", ods("filter")],
  ])("of an .%s are read, and those with data are named", async (kind, bytes) => {
    expect(await read({ [`a.${kind}`]: bytes })).toMatchObject({
      findings: CLEAN.findings,
      said: [{ code: "hidden-rows", message: expect.stringContaining(": row 4.") }],
      warned: ["1", "2"],
    });
  });

  test("of one of the ITU's tables stand beside every group", async () => {
    const others = asCsvFiles(snsTables());
    delete others["emiss.csv"];
    const emiss = workbook("xlsx", gridOf(snsTables().emiss), [1]);
    expect(await read({ ...others, "emiss.xlsx": emiss })).toMatchObject({
      said: [{ code: "hidden-rows", location: 'emiss.xlsx, sheet "A"' }],
      warned: ["1"],
    });
  });
});

test("a sheet whose header may never have been calculated is not skipped in silence", async () => {
  const empty = { xml: (at) => `<c r="${at}" t="str"><f>Data!A1</f><v></v></c>` };
  const { codes } = await examined({
    "a.xlsx": xlsx({ A: [HEADER.map(() => empty)] }),
    "b.csv": flat({}),
  });
  expect(codes).toEqual(["possibly-uncalculated"]);
});

test("a ragged row carries the ids of its group", async () => {
  const { errors } = await examined(csv([HEADER, passing("S", 1), passing("S", 1).slice(0, -1)]));
  expect(errors).toMatchObject(Array(2).fill({ code: "ragged-row", ntc_id: "S", grp_id: "1" }));
});
