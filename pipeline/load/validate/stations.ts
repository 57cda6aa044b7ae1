import type { Station } from "../../../schemas/filing.js";
import { COEFFICIENTS } from "../../../schemas/vocabulary.js";
import { AIRCRAFT_CLASS } from "../../itu/s2158-band.js";
import type { DraftStation } from "../layouts/draft.js";
import { WRONG, type Judge } from "./judge.js";

/** Aircraft antennas in this band are about 5 to 100 cm across. */
const PLAUSIBLE_DBI = { from: 20, to: 55 };

function classesOf({ row, classRows }: DraftStation, judge: Judge): string[] {
  if (classRows.length === 0) {
    judge.missing(row, "stn_cls", "Add the station's class to the table e_srvcls.");
  }
  const classes = classRows.flatMap(
    (classRow) => judge.required([classRow], "stn_cls", AIRCRAFT_CLASS)?.split(" ") ?? [],
  );
  return classes.length > 1 ? [...new Set(classes)].sort() : classes;
}

function stationOf(draft: DraftStation, groupJudge: Judge): Station {
  const { row, patternRows } = draft;
  const stn_cls = classesOf(draft, groupJudge);
  const isAircraft = stn_cls.includes(AIRCRAFT_CLASS);
  // The examination does not read the antenna of any other station, so a fault there bars nothing.
  const judge = isAircraft ? groupJudge : groupJudge.part();

  const gain = isAircraft ? judge.required([row], "gain") : judge.optional([row], "gain");
  if (isAircraft && gain !== null && (gain < PLAUSIBLE_DBI.from || gain > PLAUSIBLE_DBI.to)) {
    const message = `gain is ${gain} dBi, where aircraft antennas have about 30 to 45. Check it.`;
    judge.report("implausible-value", row, "gain", message);
  }

  const aplName = judge.optional(patternRows, "apl_name");
  const name = judge.agreed(patternRows, "pattern");
  const pattern =
    name === WRONG ? "" : (name ?? aplName ?? judge.optional(patternRows, "pattern_id") ?? "");
  if (isAircraft && draft.fault !== undefined) {
    judge.add(draft.fault);
  } else if (isAircraft && pattern === "" && name !== WRONG) {
    judge.missing(patternRows[0] ?? row, "pattern", "Name the antenna pattern, such as REC-580-6.");
  }

  const station: Station = {
    stn_name: row.text("stn_name"),
    stn_cls,
    gain,
    pattern,
    location: row.location(),
  };
  if (aplName !== null) station.apl_name = aplName;
  for (const coefficient of COEFFICIENTS) {
    const value = judge.optional(patternRows, coefficient);
    if (value !== null) station[coefficient] = value;
  }
  return station;
}

/** A fault in an aircraft's antenna, or in any station's class, bars the whole group. */
export function validateStations(drafts: readonly DraftStation[], judge: Judge): Station[] {
  return drafts.filter((draft) => !draft.isMissing).map((draft) => stationOf(draft, judge));
}
