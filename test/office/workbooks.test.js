import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, parse as parsePath } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { aesim, examined, flat, folderWith, newOut, substance, textOf } from "../helpers.js";
import { partsOf } from "../workbooks.js";

/** Opens a file in LibreOffice Calc, saves it in this form, and gives the folder that it is in. */
function converted(path, form) {
  const folder = folderWith();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", form, "--outdir", folder, path]);
  return folder;
}

test("LibreOffice shows every sheet of results.xlsx, with text as text and failures marked", () => {
  const failing = { sat_name: "=1+1", seq_no: 2, pwr_ds_min: -40, pwr_ds_max: -35 };
  const filing = flat({ sat_name: "=1+1", beam_name: "_x0041_" }, failing);
  const out = newOut();
  aesim("examine", folderWith({ "a.csv": filing }), "--out", out, "--formats", "xlsx");
  // Every sheet, as it is shown, in UTF-8, with quotes around all that is text.
  const everySheet = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true,true,true,false,false,-1";
  const folder = converted(join(out, "results.xlsx"), everySheet);
  const shown = (sheet) => textOf(folder, `results-${sheet}.csv`);

  expect(shown("Summary")).toMatch(/^"Examination of aeronautical[^]*"Emissions",1,1,0/);
  expect(shown("Emissions")).toContain('"=1+1","1","2","6M00G7W--","✗ fail",,,-19.33,-40.0,-35.0,');
  expect(shown("Groups")).toContain('"=1+1","1","_x0041_","favourable"');
  const rows = ["Schedule", "Limits", "Derived groups", "Problems"].map(
    (sheet) => parse(shown(sheet)).length - 1,
  );
  expect(rows).toEqual([1, 16, 1, 0]);
});

test("LibreOffice shows a schedule with its degrees, its feet and its values rounded down", () => {
  const path = join(folderWith(), "s.xlsx");
  const carrier = ["--gain", "37.5", "--pattern", "S.580", "--bandwidth", "6"];
  aesim("schedule", ...carrier, "--altitude", "15", "--elevation", "10", "--out", path);
  // P_j at 15 km is 8.454 dBW, and the gain is added.
  expect(textOf(converted(path, "csv:Text - txt - csv (StarCalc):44,34,76"), "s.csv")).toMatch(
    /Altitude,km,ft,10°,*\s+15 km,15.000,"49,213",45.95/,
  );
});

test("the template keeps its lists and its meaning when LibreOffice saves it", async () => {
  const folder = folderWith();
  aesim("init", folder);
  const path = join(folder, "filing.xlsx");
  const saved = readFileSync(join(converted(path, "xlsx"), parsePath(path).base));
  const [before, after] = await Promise.all(
    [readFileSync(path), saved].map((bytes) => examined({ "filing.xlsx": bytes })),
  );
  expect([substance(after), after.codes]).toEqual([substance(before), []]);
  expect(partsOf(saved)["xl/worksheets/sheet1.xml"]).toMatch(
    /<autoFilter[^]*S\.580,S\.465[^]*yes,no/,
  );
});
