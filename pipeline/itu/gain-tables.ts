import type { GainPoint, Parameters, ScanCut } from "../../schemas/parameters.js";
import { higherOf, type Point } from "../support/higher-curve.js";
import { AntennaError } from "./antenna-library.js";
import { patternKey } from "./pattern-names.js";

// The gain tables that the parameters give, each as it holds at one elevation of the beam.

export interface GainTable {
  readonly name: string;
  readonly points: readonly GainPoint[];
  /** What turns a power at the antenna's input into an e.i.r.p. Of two candidates, the lower. */
  readonly peakDbi: number;
  /** The lowest and the highest peak that the table has at any elevation. */
  readonly peaksDbi: readonly [number, number];
  /** With cuts by scan angle: by how much the peak falls from the lowest elevation to the highest. */
  readonly peakFallDb?: number;
}

/** How far off the axis a table may start, and still show the peak, or the main lobe. */
export const SHOWS_DEG = { peak: 0.2, mainLobe: 1 } as const;

const highestDbi = (points: readonly GainPoint[]): number =>
  points.reduce((dbi, point) => Math.max(dbi, point.gainDbi), -Infinity);

/** Between two cuts, the higher gain at each angle sets the limit, and the lower peak the e.i.r.p. */
function betweenCuts(name: string, cuts: readonly ScanCut[], elevationDeg: number): GainTable {
  const under = cuts.findLast((cut) => cut.elevationDeg <= elevationDeg);
  const over = cuts.find((cut) => cut.elevationDeg >= elevationDeg);
  if (under === undefined || over === undefined) {
    const [fromDeg, toDeg] = [cuts[0]?.elevationDeg ?? NaN, cuts.at(-1)?.elevationDeg ?? NaN];
    throw new AntennaError(
      "pattern",
      `has cuts for elevations from ${fromDeg}° to ${toDeg}°, and none for ${elevationDeg}°`,
      `In a filing, give this antenna's groups ${fromDeg} in a column "Minimum elevation" (aesim_elev_min), and add --set elevation=filed. ` +
        `In schedule and sweep, give --elevation ${fromDeg}:${toDeg}:10. Or add a cut`,
    );
  }
  const curveOf = ({ points }: ScanCut): Point[] =>
    points.map(({ offAxisDeg, gainDbi }) => ({ deg: offAxisDeg, db: gainDbi }));
  const peaksDbi = cuts.map(({ points }) => highestDbi(points));
  return {
    name,
    points: higherOf(curveOf(under), curveOf(over)).map(({ deg, db }) => ({
      offAxisDeg: deg,
      gainDbi: db,
    })),
    peakDbi: Math.min(highestDbi(under.points), highestDbi(over.points)),
    peaksDbi: [Math.min(...peaksDbi), Math.max(...peaksDbi)],
    peakFallDb: (peaksDbi[0] ?? NaN) - (peaksDbi.at(-1) ?? NaN),
  };
}

function single(name: string, points: readonly GainPoint[], filedDbi: number): GainTable {
  const ownDbi = highestDbi(points);
  const showsMainLobe = (points[0]?.offAxisDeg ?? NaN) <= SHOWS_DEG.mainLobe;
  const peakDbi = showsMainLobe ? Math.min(ownDbi, filedDbi) : filedDbi;
  return { name, points, peakDbi, peaksDbi: [ownDbi, ownDbi] };
}

/**
 * The table of this name, if there is one, for a station with this gain.
 * @throws AntennaError if it has cuts by scan angle, and the elevation lies outside them.
 */
export function gainTableAt(
  name: string,
  filedDbi: number,
  elevationDeg: number,
  { patterns, relativePatterns, scanPatterns }: Parameters,
): GainTable | undefined {
  const entryIn = <Table>(tables: Readonly<Record<string, Table>>): [string, Table] | undefined =>
    Object.entries(tables).find(([own]) => patternKey(own) === patternKey(name));
  const [scanned, absolute] = [entryIn(scanPatterns), entryIn(patterns)];
  if (scanned !== undefined) return betweenCuts(...scanned, elevationDeg);
  if (absolute !== undefined) return single(...absolute, filedDbi);
  const [own, relative] = entryIn(relativePatterns) ?? [];
  if (own === undefined || relative === undefined) return undefined;
  const points = relative.map((one) => ({
    offAxisDeg: one.offAxisDeg,
    gainDbi: filedDbi + one.gainDb,
  }));
  return { ...single(own, points, filedDbi), peakDbi: filedDbi };
}
