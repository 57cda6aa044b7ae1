import { remark } from "../../../schemas/problem.js";
import {
  EIRP_FIELD_OF,
  EMISSION_FIELDS,
  POWER_FIELDS,
  STATION_FIELDS,
  type Field,
} from "../fields/fields.js";
import { found, type Row } from "../fields/row.js";
import { stationIn, type DraftGroup } from "./draft.js";

// A flat table is a join: a group's rows repeat each emission for each frequency and station.
// This module takes the join apart again.

const differingField = (a: Row, b: Row, fields: readonly Field[]): Field | undefined =>
  fields.find((field) => a.cell(field) !== b.cell(field) && a.read(field) !== b.read(field));

const statesAny = (row: Row, fields: readonly Field[]): boolean =>
  fields.some((field) => row.has(field));

const statesEmission = (row: Row): boolean => statesAny(row, EMISSION_FIELDS);

/** What tells one emission from another. An e.i.r.p. beside a power differs with the station. */
const emissionKey = (row: Row): string =>
  JSON.stringify([
    row.read("seq_no"),
    row.read("design_emi"),
    ...POWER_FIELDS.map((field) => row.read(field) ?? [row.read(EIRP_FIELD_OF[field])]),
  ]);

/** The index in `list` of the row that has the same values, to which `row` is added if none does. */
function indexIn(list: Row[], row: Row, fields: readonly Field[]): number {
  const index = list.findLastIndex((other) => differingField(other, row, fields) === undefined);
  return index >= 0 ? index : list.push(row) - 1;
}

/** Whether a row only repeats part of the station above, the rest being merged cells. */
function continuesStation(row: Row, above: Row, rows: readonly Row[]): boolean {
  if (!statesAny(row, STATION_FIELDS)) return true;
  // A second station would have a name of its own, or would repeat the first one's emissions.
  const addsEmission = (): boolean =>
    rows.find((one) => emissionKey(one) === emissionKey(row)) === row;
  const isKnownSame =
    !row.has("grp_id") ||
    (!row.has("gain") && (row.has("stn_name") || (!row.has("pattern") && addsEmission())));
  const stated = STATION_FIELDS.filter((field) => row.has(field));
  return isKnownSame && differingField(row, above, stated) === undefined;
}

/** An emission that the rows do not repeat under every station and frequency. */
function reportUneven(group: DraftGroup, stations: readonly Row[]): void {
  for (const [i, station] of stations.entries()) {
    const namesake = stations
      .slice(0, i)
      .find((other) => other.text("stn_name") === station.text("stn_name"));
    const field = namesake && differingField(namesake, station, STATION_FIELDS);
    if (namesake === undefined || field === undefined) continue;
    const message =
      `${field} is ${found(station, field)} here but ${found(namesake, field)} at ${namesake.location()}. ` +
      `Make them agree or, for a second station, repeat every emission with it.`;
    group.remarks.push(remark("conflicting-rows", message, station.location(), field));
    return;
  }
  const message =
    "its rows give different emissions different frequencies or stations. Each emission is " +
    "examined with all of them; if that is not meant, split the group.";
  group.remarks.push(remark("uneven-rows", message, group.rows[0].location(), "grp_id"));
}

const FREQUENCY = ["freq_mhz"] as const;

/** The emissions of a group that has several frequencies or stations, each pair with its own rows. */
function joinedEmissions(
  group: DraftGroup,
  pairs: readonly number[],
  stations: readonly Row[],
): Row[] {
  /** For each pair of frequency and station, the emissions listed under it. */
  const listed = new Map<number | undefined, Set<string>>();
  const all = new Set<string>();
  const rows = group.rows.filter((row, i) => {
    if (!statesEmission(row)) return false;
    const here = listed.get(pairs[i]) ?? new Set();
    listed.set(pairs[i], here);
    // With no seq_no, equal values under another station or frequency are the same emission,
    // and equal values under the same one are a further emission.
    const isNumbered = row.cell("seq_no") !== undefined;
    let key = isNumbered ? row.text("seq_no") : emissionKey(row);
    while (!isNumbered && here.has(key)) key += "+";
    const isNew = !all.has(key);
    here.add(key);
    all.add(key);
    return isNumbered || isNew;
  });
  if ([...listed.values()].some((here) => here.size < all.size)) reportUneven(group, stations);
  return rows;
}

export function unjoin(group: DraftGroup): void {
  const stations: Row[] = [];
  let frequency = 0;
  let station = 0;
  // Each row's frequency and station as one number. An empty cell keeps that of the row above.
  const pairs = group.rows.map((row) => {
    if (row.has("freq_mhz")) frequency = indexIn(group.assignments, row, FREQUENCY);
    const above = stations[station];
    const isNew = above
      ? !continuesStation(row, above, group.rows)
      : statesAny(row, STATION_FIELDS);
    if (isNew) station = indexIn(stations, row, STATION_FIELDS);
    return frequency * group.rows.length + station;
  });
  group.stations = stations.map((row) => stationIn(row));
  group.emissions = pairs.every((pair) => pair === 0)
    ? group.rows.filter(statesEmission)
    : joinedEmissions(group, pairs, stations);
}
