import { describe, expect, test } from "vitest";
import { headingOf } from "../../pipeline/load/fields/headers.js";
import { reasonWords } from "../../pipeline/write/result-words.js";
import { asAccessXml, asCsvFiles, gridOf, snsTables, xlsx } from "../forms.js";
import { examined, fixture, flat, substance, textOf } from "../helpers.js";

// The Recommendation's first emission has −69.7 to −66 dB(W/Hz) into 37.5 dBi.
const NO_POWER = { pwr_ds_min: undefined, pwr_ds_max: undefined };
const EIRP = { ...NO_POWER, eirp_ds_min: -32.2, eirp_ds_max: -28.5 };
const densities = ({ groups }) =>
  groups.flatMap(({ emissions }) => emissions.map((one) => [one.pwr_ds_min, one.pwr_ds_max]));

describe("densities as e.i.r.p.", () => {
  test.each([
    ["Min EIRP density", "eirp_ds_min", ""],
    ["Max. e.i.r.p. density (dB(W/Hz))", "eirp_ds_max", "dB(W/Hz)"],
    ["Tx EIRP spectral density, maximum [dBm/Hz]", "eirp_ds_max", "dBm/Hz"],
    ["Max EIRP (dBW/Hz)", "eirp_ds_max", "dBW/Hz"],
    ["Max density (EIRP)", "eirp_ds_max", ""],
    ["Min PSD (dBW/Hz EIRP)", "eirp_ds_min", "dBW/Hz"],
    ["MaxEIRPDensity", "eirp_ds_max", ""],
    ["Min PIRE density", "eirp_ds_min", ""],
    ["Max p.i.r.e. (dBW/Hz)", "eirp_ds_max", "dBW/Hz"],
  ])("the header %j is %s", (header, field, unit) =>
    expect(headingOf(header)).toEqual({ field, unit }),
  );

  test.each([
    "Max EIRP",
    "Max EIRP (dBW)",
    "Max off-axis EIRP density",
    "Max downlink EIRP density",
    "Satellite max EIRP density",
    "C.8.a.2 EIRP (dBW/Hz)",
    "C.8.a.2 pfd",
    "C.8.a.2 ESD",
    "C.8.a.2 radiated density",
  ])("the header %j is no field", (header) => expect(headingOf(header)).toBeUndefined());

  test("each group's own gain is subtracted, and an info shows it", async () => {
    const result = await examined(textOf(fixture("cases/eirp-columns/filing.csv")));
    expect(densities(result)).toEqual([
      [-70.5, -62.5],
      [-73, -65],
    ]);
    expect(result.problems).toMatchObject([
      { severity: "info", code: "eirp-converted", location: "line 2" },
      { message: expect.stringMatching(/^Group 2: .*43 dBi.*-30 becomes -73 and -22 becomes -65/) },
    ]);
  });

  test("they give the result of the powers", async () => {
    const expected = substance(await examined(flat({})));
    const asFiled = { eirp_ds_min: -32.2, eirp_ds_max: -28.5, eirp_gain_dbi: 37.5 };
    Object.assign(expected[0].groups[0].emissions[0], asFiled);
    expect(substance(await examined(flat(EIRP)))).toEqual(expected);
  });

  const emiss = [
    { grp_id: 1, seq_no: 1, design_emi: "20M0G7W--", eirp_ds_min: -32.2, eirp_ds_max: -28.5 },
  ];
  const tables = { ...snsTables(), emiss };
  const sheets = Object.entries(tables).map(([name, records]) => [name, gridOf(records)]);
  const nested = `<filings><notice ntc_id="1"><grp grp_id="1"><assgn freq_mhz="29500"/>
    <e_as_stn gain="37.5" pattern="S.580"/>
    <emiss design_emi="20M0G7W--" eirp_ds_min="-32.2"><eirp_ds_max unit="dBm/Hz">1.5</eirp_ds_max></emiss>
    </grp></notice></filings>`;
  const under = (banner, min, max) =>
    `,,,,,,,,,${banner},\n${flat({ ...NO_POWER, [min]: -32.2, [max]: -28.5 })}`;
  test.each([
    ["nested XML", { "a.xml": nested }],
    ["exported tables", asCsvFiles(tables)],
    ["tables as sheets", { "a.xlsx": xlsx(Object.fromEntries(sheets)) }],
    ["Access's XML", { "a.xml": asAccessXml(tables) }],
    ["dBm/Hz", flat({ ...NO_POWER, "Min ESD (dBm/Hz)": -2.2, "Max ESD (dBm/Hz)": 1.5 })],
    ["a header of two rows", under("EIRP density (dBW/Hz)", "Min", "Max")],
    ["densities under a banner", under("EIRP", "Min density", "Max density")],
    ["one end only", flat({ pwr_ds_max: undefined, eirp_ds_max: -28.5 })],
    ["empty powers beside them", flat({ ...EIRP, pwr_ds_min: "", pwr_ds_max: "" })],
  ])("they are read from %s", async (_, files) => {
    const result = await examined(files);
    expect([densities(result), result.codes]).toEqual([[[-69.7, -66]], ["eirp-converted"]]);
  });

  test("the advice gives the e.i.r.p., which passes when it is typed in", async () => {
    const { groups } = await examined(flat({ ...EIRP, eirp_ds_min: -14, eirp_ds_max: -6 }));
    const [emission] = groups[0].emissions;
    const [, min] = /lower the minimum e\.i\.r\.p\. density to (\S+) /.exec(reasonWords(emission));
    const typed = await examined(flat({ ...EIRP, eirp_ds_min: min, eirp_ds_max: -6 }));
    expect(densities(typed)).toEqual([[emission.advice.pwr_ds_min, -43.5]]);
    expect(typed.outcomes).toEqual(["1/1 pass"]);
  });

  test.each([
    [{ ...EIRP, eirp_ds_max: 14 }, true],
    [{ pwr_ds_max: 4 }, true],
    [{ pwr_ds_max: 66 }, false],
  ])("%j may be per 4 kHz or per MHz: %s", async (change, isSaid) => {
    const [{ message }] = (await examined(flat(change))).errors;
    expect(message).toMatch(/restore its minus sign/i);
    expect(message.includes("subtract 36 or 60 dB")).toBe(isSaid);
  });

  test("an ESD with an item number is not offered for a power", async () => {
    const { errors } = await examined(flat({ pwr_ds_max: undefined, "C.8.a.2 Max ESD": -28.5 }));
    expect(errors[0].message).toMatch(/delete the item number: C\.8\.a\.2 from "[^"]*"\.$/);
  });

  test("a header that keeps its item number is told to delete it", async () => {
    const headers = {
      "Min EIRP density C.8.c.3": -32.2,
      "Max EIRP density C.8.a.2 [dB(W/Hz)]": -28.5,
    };
    const [{ message }] = (await examined(flat({ ...NO_POWER, ...headers }))).errors;
    expect(message).toMatch(/delete the item number: C\.8\.c\.3 from "Min.*C\.8\.a\.2 from "Max/);
    expect(message).not.toContain("Work out");
  });

  test.each([
    ["dBW/MHz", "60"],
    ["dB(W/4 kHz)", "36"],
    ["dBm/40kHz", "46"],
    ["W/MHz", undefined],
  ])("for %s, the dB to subtract are %s", async (unit, db) => {
    const { errors } = await examined(
      flat({ pwr_ds_max: undefined, [`Max density [${unit}]`]: 1 }),
    );
    expect(/flat carrier.*subtract (\S+) dB/.exec(errors[0].message)?.[1]).toBe(db);
  });

  test("of several aircraft the lowest gain counts, and that of another class does not", async () => {
    const station = (stn_name, gain, stn_cls = "UO") => ({ ...EIRP, stn_name, gain, stn_cls });
    const result = await examined(
      flat(station("A", 40), station("B", 37.5), station("C", 30, "TC")),
    );
    expect([densities(result), result.codes]).toEqual([[[-69.7, -66]], ["eirp-converted"]]);
  });

  test.each([
    [{ eirp_ds_max: 28.5 }, "density-sign", "eirp_ds_max"],
    [{ eirp_ds_max: "" }, "missing-value", "eirp_ds_max"],
    [{ eirp_ds_min: "" }, "no-minimum-density", "eirp_ds_min"],
    [{ eirp_ds_min: -20 }, "density-order", "eirp_ds_min"],
    [{ gain: "" }, "missing-value", "gain"],
    [{ eirp_ds_max: undefined, "Max EIRP density (dBW/4kHz)": 7.5 }, "unknown-unit", "eirp_ds_max"],
  ])("%j gives no finding", async (change, code, field) => {
    const { problems, outcomes } = await examined(flat({ ...EIRP, ...change }));
    expect(problems.filter(({ severity }) => severity !== "info")).toMatchObject([{ code, field }]);
    expect(outcomes.filter((one) => !one.endsWith("not-examined"))).toEqual([]);
  });

  test.each([
    [{ eirp_ds_max: -28.5 }, []],
    [{ eirp_ds_max: "n/a" }, []],
    [{ "Max EIRP density (dBW/MHz)": 31.5 }, []],
    [{ eirp_ds_max: -20 }, ["implausible-value"]],
  ])("beside %j, the power counts", async (change, codes) => {
    const result = await examined(flat(change));
    expect([densities(result), result.codes]).toEqual([[[-69.7, -66]], codes]);
  });

  test("one power with an e.i.r.p. for each station is one emission", async () => {
    const row = (stn_name, gain) => ({ seq_no: undefined, stn_name, gain, eirp_ds_max: gain - 66 });
    const { outcomes, codes } = await examined(flat(row("A", 37.5), row("B", 40)));
    expect([outcomes, codes]).toEqual([["1/1 pass"], []]);
  });

  test.each([
    [40, -30, -30, true],
    [40.5, -38, -22, true],
    [40.5, -50, -22, true],
    [40.5, -52, -25, true],
    [40.5, -55, -32, true],
    [40.5, -70, -22, true],
    [40, -69.7, -30, false],
    [36, -40, -35, false],
  ])("into %d dBi, powers of %d to %d look like e.i.r.p.: %s", async (gain, min, max, isSaid) => {
    const result = await examined(flat({ gain, pwr_ds_min: min, pwr_ds_max: max }));
    expect(result.codes.includes("suspect-eirp")).toBe(isSaid);
    expect(densities(result)).toEqual([[min, max]]);
  });
});

describe("a column of another quantity is never offered for a field", () => {
  test.each([
    ["pwr_ds_max", "Max EIRP (dBW)", "an e.i.r.p."],
    ["pwr_ds_max", "Max power", "a total power"],
    ["pwr_ds_max", "pep_max", "a total power"],
    ["pwr_ds_max", "Max pfd", "a power flux-density"],
    ["pwr_ds_max", "Max off-axis EIRP density", "a value off the antenna's axis"],
    ["pwr_ds_max", "Densite de PIRE max (dBW/Hz)", "an e.i.r.p."],
    ["pwr_ds_max", "Max ESD at horizon", "a value off the antenna's axis"],
    ["pwr_ds_max", "Max ERP PSD", "a radiated power"],
    ["pwr_ds_max", "Max radiated density", "a radiated power"],
    ["pwr_ds_min", "Min noise density", "a measure of noise"],
    ["gain", "Gain/T"],
    ["gain", "Antenna G/T (dB/K)"],
    ["gain", "Antenna size"],
    ["gain", "Antenna diam. (m)"],
  ])("%s is missing beside %j", async (field, header, quantity) => {
    const { errors } = await examined(flat({ [field]: undefined, [header]: 10 }));
    expect(errors).toMatchObject([{ code: "missing-column", field }]);
    expect(errors[0].message).not.toContain("nearest");
    if (quantity) expect(errors[0].message).not.toMatch(/head it|correct its header/);
    if (quantity) expect(errors[0].message).toContain(`"${header}" is ${quantity}`);
  });

  test.each(["EIRP at centre frequency", "Frequency tolerance (ppm)", "Directional gain (dB)"])(
    "%j is not suspected of holding one",
    async (header) => {
      const { codes } = await examined(flat({ freq_mhz: undefined, [header]: 10 }));
      expect(codes).toEqual(["ignored-column", "frequency-assumed"]);
    },
  );

  test("a misspelt density still is", async () => {
    const { errors } = await examined(flat({ pwr_ds_max: undefined, "Max powr densty": -66 }));
    expect(errors[0].message).toContain('the nearest header here is "Max powr densty"');
    expect(errors[0].message).toContain('"eirp_ds_max" if it is e.i.r.p.');
  });
});
