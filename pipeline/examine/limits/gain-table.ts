import type { Parameters } from "../../../schemas/parameters.js";
import type { Remark } from "../../../schemas/problem.js";
import { AntennaError } from "../../itu/antenna-library.js";
import { tabulatedCurve, type GainCurve } from "../../itu/gain-curve.js";
import { gainTableAt, SHOWS_DEG, type GainTable } from "../../itu/gain-tables.js";
import { quoted } from "../../support/text.js";

// The gain tables that the parameters give, as the antenna of one station.

/** No antenna that points at a satellite peaks this low, unless its table is in dB below the peak. */
const RELATIVE_PEAK_DB = 3;
const PEAK_TOLERANCE_DB = 3;
const PEAK_FALL_TOLERANCE_DB = 0.5;

/** A flat panel has most gain at the zenith. An antenna that is tilted may not, so this bars nothing. */
function reversedCutsWords({ name, peakFallDb = 0 }: GainTable): string[] {
  if (peakFallDb <= PEAK_FALL_TOLERANCE_DB) return [];
  return [
    `the peak of ${quoted(name)} falls by ${peakFallDb.toFixed(1)} dB as the elevation rises, where a flat panel's would grow. ` +
      'The cuts are used as they are, but their column is probably misnamed: head angles from the zenith "Scan angle", and angles from the horizon "Beam elevation".',
  ];
}

/**
 * The table under the first of these names that has one.
 * @throws AntennaError if it is plainly relative but given as dBi, or lacks angles or cuts that are used.
 */
export function tabulatedAntenna(
  names: readonly (string | undefined)[],
  filedDbi: number | null,
  parameters: Parameters,
):
  | { name: string; curve: GainCurve; peakDbi: number; warnings: Omit<Remark, "location">[] }
  | undefined {
  const { minElevationDeg } = parameters;
  let table: GainTable | undefined;
  for (const name of names)
    if (name) table ??= gainTableAt(name, filedDbi ?? NaN, minElevationDeg, parameters);
  if (table === undefined) return undefined;
  if (filedDbi === null) throw new AntennaError("gain", "needs a gain, and none is filed");
  const { name, points, peaksDbi } = table;
  const [fromDeg, toDeg] = [points[0]?.offAxisDeg ?? NaN, points.at(-1)?.offAxisDeg ?? NaN];
  if (fromDeg > minElevationDeg || toDeg < minElevationDeg + 90) {
    throw new AntennaError(
      "pattern",
      `runs from ${fromDeg}° to ${toDeg}°, and the angles from ${minElevationDeg}° to ${minElevationDeg + 90}° are used`,
    );
  }

  const antenna = { name, curve: tabulatedCurve(points), peakDbi: table.peakDbi };
  // The filed gain of an antenna that scans may be its peak at any elevation.
  const peakDbi = Math.min(Math.max(filedDbi, peaksDbi[0]), peaksDbi[1]);
  // A table that starts outside the main lobe does not show its peak, but it cannot exceed it.
  const shortDb = fromDeg <= SHOWS_DEG.mainLobe ? filedDbi - peakDbi : 0;
  const hasMainLobe = points.some(({ gainDbi }) => gainDbi < peakDbi - 10);
  if (peakDbi <= RELATIVE_PEAK_DB && shortDb > 10 && hasMainLobe) {
    throw new AntennaError(
      "pattern",
      `peaks at ${peakDbi} dBi where the filed gain is ${filedDbi} dBi, so it is in dB below the peak: such a table belongs in "relativePatterns", or in --pattern-file`,
    );
  }
  const offDb = Math.max(fromDeg <= SHOWS_DEG.peak ? shortDb : 0, peakDbi - filedDbi);
  const mayBeRelative = fromDeg > SHOWS_DEG.mainLobe && peakDbi < 0;
  const warnings = reversedCutsWords(table);
  if (offDb > PEAK_TOLERANCE_DB || mayBeRelative)
    warnings.push(
      `the gain table ${quoted(name)} peaks at ${peakDbi} dBi. The table is used as it is: check that it is ${mayBeRelative ? "in dBi, and not in dB below the peak" : "this antenna's"}.`,
    );
  if (warnings.length === 0) return { ...antenna, warnings: [] };
  const message = `gain is ${filedDbi} dBi, but ${warnings.join(" Also, ")}`;
  return { ...antenna, warnings: [{ code: "implausible-value", field: "gain", message }] };
}
