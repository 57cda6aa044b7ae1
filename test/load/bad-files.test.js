import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { load } from "../../pipeline/index.js";
import { xlsx, zip } from "../forms.js";
import { deadLink, examined, fixture, flat, folderWith, textOf } from "../helpers.js";

const mixed = (path) => readFileSync(fixture(`mixed/${path}`));
const [MDB, NESTED, EXPORT] = [
  mixed("filings.mdb"),
  mixed("nested.xml").toString(),
  mixed("access-export.xml").toString(),
];
const GOOD = flat({}, { seq_no: 2 }, { seq_no: 3 });
/** Offsets in the record that lists an entry at the end of a zip. */
const CENTRAL = { crc: 16, size: 24 };

/** The per-table CSV files, with some changed. A change that gives undefined removes the file. */
function tables(changes) {
  const files = readdirSync(fixture("mixed/tables")).map((name) => {
    const text = textOf(fixture(`mixed/tables/${name}`));
    return [`db/${name}`, name in changes ? changes[name](text) : text];
  });
  return Object.fromEntries(files.filter(([, text]) => text !== undefined));
}

function withBytes(bytes, change) {
  const copy = Buffer.from(bytes);
  change(copy);
  return copy;
}

/** The page on which the definition of the table emiss starts: it alone has a column design_emi. */
const EMISS_PAGE = Math.floor(MDB.indexOf(Buffer.from("design_emi", "utf16le")) / 4096);
const LAUGHS = `<!DOCTYPE filings [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]><filings><notice sat_name="&b;"/></filings>`;

describe("no finding comes from a damaged file, and the others are still read", () => {
  test.each([
    ["an empty CSV", { "x.csv": "" }, "damaged-file", /empty/],
    [
      "a CSV that is a web page",
      { "x.csv": "<!DOCTYPE html>\n<h1>Sign in</h1>\n" },
      "damaged-file",
      /web page/,
    ],
    ["a CSV that is no text", { "x.csv": MDB }, "damaged-file", /not text/],
    [
      "a CSV cut within a row",
      { "x.csv": GOOD.slice(0, -20) },
      "damaged-file",
      /line 4.*ends after 9 of 11 cells/,
    ],
    ["a CSV cut within its header", { "x.csv": GOOD.slice(0, 25) }, "damaged-file", /header/],
    [
      "a quote left open",
      { "x.csv": GOOD.replace(",2,", ',"2,') },
      "damaged-file",
      /line 3.*quote/,
    ],
    [
      "two stray quotes",
      { "x.csv": GOOD.replace(",1,6M", ',"1,6M').replace(",3,6M", ',3",6M') },
      "damaged-file",
      /line 2.*stray quote/,
    ],
    [
      "a CSV whose end is zeros",
      { "x.csv": GOOD + "\0".repeat(4096) },
      "damaged-file",
      /zero bytes/,
    ],
    ["no header", { "x.csv": GOOD.replace(/.*\n/, "") }, "missing-column", /Add a header row/],
    [
      "a missing header",
      { "x.csv": flat({ gain: undefined }) },
      "missing-column",
      /line 1.*no column for gain/,
    ],
    [
      "a duplicate header",
      { "x.csv": flat({ C8c3: -70 }) },
      "duplicate-column",
      /Columns 10 and 12 both hold pwr_ds_min/,
    ],
    [
      "a unit that cannot be converted",
      { "x.csv": GOOD.replace("pwr_ds_max", "pwr_ds_max (dBW/4kHz)") },
      "unknown-unit",
      /dBW\/4kHz/,
    ],
    [
      "two encodings in one file",
      { "x.csv": Buffer.concat([Buffer.from(flat({ sat_name: "É" })), Buffer.from([0xe9, 0x0a])]) },
      "unknown-encoding",
      /--encoding/,
    ],
    [
      "truncated XML",
      { "x.xml": NESTED.slice(0, NESTED.lastIndexOf("<notice>")) },
      "damaged-file",
      /line \d+.*unclosed tag/,
    ],
    ["malformed XML", { "x.xml": NESTED.replace("&amp;", "&") }, "damaged-file", /line \d+/],
    ["a truncated export", { "x.xml": EXPORT.slice(0, -200) }, "damaged-file", /unclosed tag/],
    [
      "an export with no classes",
      { "x.xml": EXPORT.replace(/<e_srvcls>.*\n/g, "") },
      "missing-table",
      /e_srvcls/,
    ],
    [
      "groups outside any notice",
      { "x.xml": "<filings><grp/></filings>" },
      "unexpected-element",
      /outside a <notice>/,
    ],
    [
      "groups in a wrapper",
      { "x.xml": "<filings><notice><groups><grp/></groups></notice></filings>" },
      "unexpected-element",
      /<groups>/,
    ],
    [
      "a group misspelt beside one out of scope",
      {
        "x.xml":
          '<filings><notice><grp grp_id="1" emi_rcp="E"/><group gain="3"/></notice></filings>',
      },
      "unexpected-element",
      /<group>/,
    ],
    [
      "an item whose unit has no brackets",
      { "x.csv": GOOD.replace("pwr_ds_max", "C8a2 per 4kHz") },
      "unknown-unit",
      /per 4kHz/,
    ],
    [
      "a unit on the root",
      { "x.xml": NESTED.replace("<filings>", '<filings units="dBm/Hz">') },
      "unexpected-element",
      /unit outside/,
    ],
    ["entities", { "x.xml": LAUGHS }, "unsafe-content", /entities/],
    [
      "an external entity",
      { "x.xml": LAUGHS.replace('"ha"', 'SYSTEM "good.csv"') },
      "unsafe-content",
      /entities/,
    ],
    [
      "XML nested too deep",
      { "x.xml": `<filings>${"<a>".repeat(100_000)}` },
      "limit-exceeded",
      /32 deep/,
    ],
    [
      "a row that never ends",
      { "x.csv": GOOD + "x".repeat(2 ** 21) },
      "limit-exceeded",
      /line 5.*1 MiB/,
    ],
    [
      "a truncated zip",
      { "x.zip": mixed("ific0001.zip").subarray(0, 9000) },
      "damaged-file",
      /zip is damaged/,
    ],
    [
      "a zip with one byte changed",
      {
        "x.zip": withBytes(zip({ "a.csv": GOOD, "b.csv": GOOD }, 0), (bytes) =>
          bytes.write("5", bytes.lastIndexOf("-66.0") + 1),
        ),
      },
      "damaged-file",
      /"b.csv".*CRC/,
    ],
    ...[
      ["another CRC", CENTRAL.crc, 1, /"a.zip".*CRC/],
      ["more bytes than it has", CENTRAL.size, 10, /"a.zip".*does not unpack to/],
      ["fewer bytes than it has", CENTRAL.size, -100, /"a.zip".*does not unpack to/],
    ].map(([what, offset, by, message]) => [
      `an entry that is unpacked whole, and listed with ${what}`,
      {
        "x.zip": withBytes(zip({ "a.zip": zip({ "a.csv": GOOD }) }), (bytes) => {
          const at = bytes.lastIndexOf("PK\x01\x02") + offset;
          bytes.writeUInt32LE(bytes.readUInt32LE(at) + by, at);
        }),
      },
      "damaged-file",
      message,
    ]),
    [
      "a zip entry that points outside",
      { "x.zip": zip({ "../a.csv": GOOD }) },
      "unsafe-content",
      /outside/,
    ],
    [
      "a zip bomb",
      { "x.zip": zip({ "a.csv": Buffer.alloc(2 ** 25, "a") }) },
      "limit-exceeded",
      /400 times/,
    ],
    [
      "zips nested too deep",
      { "x.zip": [1, 2, 3].reduce((inner) => zip({ "a.zip": inner }), zip({ "a.csv": GOOD })) },
      "limit-exceeded",
      /3 deep/,
    ],
    [
      "a truncated workbook",
      { "x.xlsx": mixed("flat.xlsx").subarray(0, 9000) },
      "damaged-file",
      /damaged/,
    ],
    [
      "a workbook with a password",
      { "x.xlsx": Buffer.from("d0cf11e0a1b11ae1", "hex") },
      "unrecognised-file",
      /password/,
    ],
    [
      "a sheet too large",
      {
        "x.xlsx": xlsx({
          A: [...Array(9000).fill([]), [{ xml: () => '<c r="XFD9001"><v>1</v></c>' }]],
        }),
      },
      "limit-exceeded",
      /16384 columns/,
    ],
    [
      "a database cut within a page",
      { "x.mdb": MDB.subarray(0, 100_000) },
      "damaged-file",
      /middle of a page/,
    ],
    [
      "a database cut between pages",
      { "x.mdb": MDB.subarray(0, 4096 * 30) },
      "damaged-file",
      /database is damaged/,
    ],
    [
      "a database that is none",
      { "x.mdb": GOOD },
      "damaged-file",
      /does not start as an Access file/,
    ],
    [
      "a database that has lost a row",
      { "x.mdb": withBytes(MDB, (bytes) => bytes[EMISS_PAGE * 4096 + 16]++) },
      "damaged-file",
      /table emiss.*can be read/,
    ],
    [
      "a database whose pages loop",
      {
        "x.mdb": withBytes(MDB, (bytes) => bytes.writeUInt32LE(EMISS_PAGE, EMISS_PAGE * 4096 + 4)),
      },
      "damaged-file",
      /never ends/,
    ],
    [
      "a missing part",
      { "srs_part1of2.mdb": mixed("parts/srs0001_part1of2.mdb") },
      "missing-part",
      /part 2 is missing/,
    ],
    [
      "a part under a plain name",
      { "x.mdb": mixed("parts/srs0001_part1of2.mdb") },
      "missing-table",
      /has no table/,
    ],
    ["a missing table", tables({ "emiss.csv": () => undefined }), "missing-table", /emiss/],
    [
      "a table with a missing column",
      tables({ "grp.csv": (text) => text.replace("emi_rcp", "x") }),
      "missing-column",
      /grp.csv, line 1.*emi_rcp/,
    ],
    [
      "a table with a ragged row",
      tables({ "emiss.csv": (text) => text.replace(",-60.6,", ",") }),
      "ragged-row",
      /emiss.csv, line 2/,
    ],
  ])("%s", async (_, files, code, said) => {
    const { errors, networks } = await examined({ ...files, "good.csv": GOOD });
    expect(errors.map((one) => one.code)).toEqual([code]);
    expect(`${errors[0].location}: ${errors[0].message}`).toMatch(said);
    expect(networks.map(({ source }) => source)).toEqual(["good.csv"]);
  });

  test("a file past its limit, and one that cannot be opened", async () => {
    const folder = folderWith({ "huge.csv": GOOD });
    truncateSync(join(folder, "huge.csv"), 2 ** 29 + 1);
    deadLink(join(folder, "link.csv"));
    expect((await load(folder)).problems.map(({ code }) => code)).toEqual([
      "limit-exceeded",
      "unreadable-file",
    ]);
  });

  test("a file that the user names must be a filing", async () => {
    const folder = folderWith({ "a.csv": "item,cost\n", "b.pdf": "" });
    const { problems } = await load(["a.csv", "b.pdf"].map((name) => join(folder, name)));
    expect(problems.map(({ code }) => code)).toEqual(["unrecognised-file", "unrecognised-file"]);
  });
});

describe("a fault in one group's records bars that group, and the other 26 are examined", () => {
  const without = (pattern) => (text) => text.replace(pattern, "");
  const firstGroup = /^900000001,.*\n/gm;
  test.each([
    [
      "a pattern that is not there",
      tables({ "e_as_stn.csv": (text) => text.replace("45.5,520", "45.5,999") }),
      "broken-reference",
      "e_as_stn.csv, line 2",
      "pattern_id",
    ],
    [
      "a NULL pattern",
      tables({ "e_as_stn.csv": (text) => text.replace("45.5,520", "45.5,") }),
      "missing-value",
      "e_as_stn.csv, line 2",
      "pattern",
    ],
    [
      "a station that is not there",
      tables({ "e_as_stn.csv": without(firstGroup) }),
      "broken-reference",
      "e_srvcls.csv, line 2",
      "seq_e_as",
    ],
    [
      "a station with no class",
      tables({ "e_srvcls.csv": without(firstGroup) }),
      "missing-value",
      "e_as_stn.csv, line 2",
      "stn_cls",
    ],
    [
      "no emission",
      tables({ "emiss.csv": without(firstGroup) }),
      "no-emission",
      "grp.csv, line 2",
      "design_emi",
    ],
    [
      "one id in two notices",
      tables({ "grp.csv": (text) => `${text}900000001,999000002,R,KA0R,250000,,\n` }),
      "conflicting-rows",
      "grp.csv, line 50",
      "grp_id",
    ],
    [
      "a misspelt element",
      { "x.xml": NESTED.replace(/<emiss>(.*)<\/emiss>/, "<emission>$1</emission>") },
      "unexpected-element",
      "line 7",
      "emission",
    ],
    [
      "a field at the wrong level",
      { "x.xml": NESTED.replace(/<assgn>(.*)<\/assgn>/, "$1") },
      "unexpected-element",
      "line 5",
      "freq_mhz",
    ],
    [
      "a unit for a whole record",
      { "x.xml": NESTED.replace("<emiss>", '<emiss unit="dBm/Hz">') },
      "unexpected-element",
      "line 7",
      "unit",
    ],
    [
      "a lost assignment beside one out of band",
      { "x.xml": NESTED.replace(/<assgn>.*/, '<all>$&</all><assgn freq_mhz="30000"/>') },
      "unexpected-element",
      "line 5",
      "all",
    ],
    [
      "a station with no class beside a UO",
      { "x.xml": NESTED.replace("<emiss>", '<e_as_stn gain="25" pattern="AP8"/><emiss>') },
      "missing-value",
      "line 7",
      "stn_cls",
    ],
    [
      "a field given twice",
      { "x.xml": NESTED.replace("<e_as_stn>", '<e_as_stn gain="30">\n') },
      "conflicting-rows",
      "line 7",
      "gain",
    ],
  ])("%s", async (_, files, code, location, field) => {
    const { errors, groups } = await examined(files, { parameters: { singleEmission: "assume" } });
    expect(errors).toMatchObject([{ code, location, field }]);
    expect(
      groups.filter(({ finding }) => finding === "not-examined").map(({ grp_id }) => grp_id),
    ).toEqual(["900000001"]);
    expect(groups).toHaveLength(27);
  });

  test("a UO group that grp has lost is an error, and its other rows are counted", async () => {
    const { problems, groups } = await examined(tables({ "grp.csv": without(firstGroup) }));
    const said = problems.filter(({ field }) => field === "grp_id").map(({ code }) => code);
    expect([said, groups.length]).toEqual([
      ["broken-reference", "orphan-rows", "orphan-rows", "orphan-rows"],
      26,
    ]);
  });

  test("an emission with no grp_id is an error", async () => {
    const { errors } = await examined(
      tables({ "emiss.csv": (text) => text.replace("900000001", "") }),
    );
    expect(errors).toMatchObject([
      { code: "missing-value", location: "emiss.csv, line 2", field: "grp_id" },
    ]);
  });

  test("groups of a notice that is not there are not examined", async () => {
    const { errors, networks } = await examined(tables({ "notice.csv": without(/999000001.*\n/) }));
    expect(errors).toMatchObject([{ code: "broken-reference", field: "ntc_id" }]);
    expect(new Set(networks[0].groups.map(({ finding }) => finding))).toEqual(
      new Set(["not-examined"]),
    );
  });
});
