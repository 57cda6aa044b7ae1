import { buffer } from "node:stream/consumers";
import { packRows, type Column } from "./packed-rows.js";
import type { CellValue } from "./rows.js";
import type { Style } from "./styles.js";
import { tableSheets } from "./table-sheets.js";
import { xlsxStream, type Choices } from "./xlsx.js";

// filing.xlsx: a small synthetic filing to type over, and a sheet that explains its columns.

interface TemplateColumn {
  readonly name: string;
  /** Its item in Appendix 4 to the Radio Regulations. */
  readonly item?: string;
  readonly unit?: string;
  /** What an empty cell means. Without this, the column must be filled in. */
  readonly ifEmpty?: string;
  readonly meaning: string;
  readonly style?: Style;
  readonly choices?: Choices;
  /** One value for every example row, or a value for each. */
  readonly example: CellValue | readonly CellValue[];
}

const EXAMPLE_ROWS = [0, 1, 2];
const PATTERNS = ["S.580", "S.465", "S.1855", "AP7", "AP8", "29-25log(phi)", "32-25log(phi)"];

const COLUMNS: readonly TemplateColumn[] = [
  {
    name: "Satellite network",
    item: "A.1.a",
    meaning: "The name of the network. The example rows are synthetic: type over them.",
    style: "text",
    example: "SYNTHETIC-1",
  },
  {
    name: "Group",
    meaning:
      "Your own id for a group of emissions that share a beam, frequencies and antennas. Each group gets one finding. Give each emission a row, and repeat the cells of its group on it.",
    style: "text",
    example: ["1", "1", "2"],
  },
  {
    name: "Beam",
    item: "B.1.a",
    ifEmpty: "No beam is named.",
    meaning: "The name of the satellite's receiving beam.",
    style: "text",
    example: ["KA1", "KA1", "KA2"],
  },
  {
    name: "Frequency",
    item: "C.2.a.1",
    unit: "MHz",
    ifEmpty: "The top of the band, with a warning.",
    meaning:
      "The assigned frequency, such as 29250. For a group with several, repeat all its rows for each.",
    example: [29_250, 29_250, 28_000],
  },
  {
    name: "Station class",
    item: "C.10.d.1",
    meaning: "UO is an aeronautical earth station in motion. Other classes are out of scope.",
    style: "text",
    example: "UO",
  },
  {
    name: "Antenna gain",
    item: "C.10.d.3",
    unit: "dBi",
    meaning:
      "The peak gain of the aircraft's antenna when it transmits. For a group with several antennas, repeat all its rows for each.",
    style: "filed",
    example: 37.5,
  },
  {
    name: "Antenna pattern",
    item: "C.10.d.5.a",
    meaning:
      "Choose from the list, or type another name or code of the Bureau's library. For a vendor's pattern, type a name of your own, and run aesim with --pattern-file NAME=antenna.csv.",
    style: "text",
    choices: { values: PATTERNS, allowsOthers: true },
    example: "S.580",
  },
  {
    name: "Emission no.",
    ifEmpty: "They are numbered in order.",
    meaning: "The number of the emission within its group.",
    style: "text",
    example: ["1", "2", "1"],
  },
  {
    name: "Emission designator",
    item: "C.7.a",
    meaning:
      "Its bandwidth and class. The first four characters are the bandwidth: 6M00 is 6 MHz and 512K is 512 kHz. The rest is the class as in Appendix 1.",
    style: "text",
    example: ["6M00G7W--", "20M0G7W--", "6M00G7W--"],
  },
  {
    name: "Min power density",
    item: "C.8.c.3",
    unit: "dB(W/Hz)",
    meaning:
      'The lowest power density at the input of the antenna. It is a negative number. For e.i.r.p., head both columns "Min EIRP density" and "Max EIRP density".',
    style: "filed",
    example: [-69.7, -66, -64.7],
  },
  {
    name: "Max power density",
    item: "C.8.a.2",
    unit: "dB(W/Hz)",
    meaning:
      "The highest power density at the input of the antenna. An emission passes if, at some altitude, the density that is allowed lies between its minimum and its maximum.",
    style: "filed",
    example: [-66, -58, -60],
  },
  {
    name: "Single emission",
    ifEmpty: "As no.",
    meaning:
      "Yes confirms that only one emission is sent in the reference bandwidth (Note 2 of the Recommendation). Without it, an emission narrower than 14 MHz is not examined.",
    choices: { values: ["yes", "no"], allowsOthers: false },
    example: "yes",
  },
  {
    name: "Notice id",
    ifEmpty: "The name of the network is its id.",
    meaning: "The number of the notice. Any will do for a draft.",
    style: "text",
    example: "1",
  },
  {
    name: "Administration",
    item: "A.1.f.1",
    ifEmpty: "None is named.",
    meaning: "The ITU's symbol for the notifying administration.",
    style: "text",
    example: "XYZ",
  },
  {
    name: "Orbital position",
    item: "A.4.a.1",
    unit: "deg E",
    ifEmpty: "None is named.",
    meaning: "The longitude of the satellite. West is negative.",
    example: 13,
  },
  {
    name: "Minimum elevation",
    item: "C.10.d.10",
    unit: "deg",
    ifEmpty: "10°, or the parameter minElevationDeg.",
    meaning:
      "The lowest elevation of the beam at which the group transmits. Raise it for a flat panel that cannot scan down to 10°, and run aesim with --set elevation=filed.",
    example: 10,
  },
];

const FILING = COLUMNS.map(({ name, item, unit, style, choices, example }) => ({
  header: [name, item, unit && `[${unit}]`].filter((line) => line !== undefined).join("\n"),
  of: (row: number) => (typeof example === "object" ? example?.[row] : example),
  style,
  choices,
}));

const GUIDE: readonly Column<TemplateColumn>[] = [
  { header: "Column", of: ({ name }) => name, style: "label" },
  { header: "Appendix 4", of: ({ item }) => item },
  { header: "Unit", of: ({ unit }) => unit },
  { header: "What to enter", of: ({ meaning }) => meaning, style: "prose" },
  { header: "If it is empty", of: ({ ifEmpty = "It is needed." }) => ifEmpty },
];

export function filingTemplate(): Promise<Uint8Array> {
  const sheets = [
    ...tableSheets({ name: "Filing", columns: FILING, frozenColumns: 2 }, [
      packRows(FILING, EXAMPLE_ROWS),
    ]),
    ...tableSheets({ name: "Guide", columns: GUIDE, frozenColumns: 1 }, [packRows(GUIDE, COLUMNS)]),
  ];
  return buffer(xlsxStream(sheets));
}
