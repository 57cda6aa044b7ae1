import type { LimitTable } from "../../../schemas/result.js";
import { CannotRunError } from "../../support/errors.js";
import { chunks, listsBy } from "../../support/lists.js";
import { MOST_PANELS, sweepSvg } from "./sweep-plot.js";

interface Point extends LimitTable {
  readonly gain_dbi: number;
  readonly elevation_deg: number;
}

const AXES = [
  { key: "gain_dbi", title: "Peak gain (dBi)", unit: " dBi" },
  { key: "elevation_deg", title: "Minimum elevation (degrees)", unit: "°" },
  { key: "frequency_ghz", title: "Frequency (GHz)", unit: " GHz" },
] as const;

/** More lines than this in one panel cannot be followed. */
const MOST_SERIES = 16;

/**
 * P_j against the quantity that has the most values. If no other is swept, each line is an
 * altitude; otherwise each altitude has a panel, and each line is a setting of the others.
 * @throws CannotRunError if it would take too many panels to read.
 */
export function sweepPlot(title: string, points: readonly Point[]): string {
  const valueCount = ({ key }: (typeof AXES)[number]): number =>
    new Set(points.map((point) => point[key])).size;
  const x = AXES.reduce((most, axis) => (valueCount(axis) > valueCount(most) ? axis : most));
  const words = (point: Point | undefined, isSwept: boolean): string =>
    AXES.filter((axis) => axis !== x && valueCount(axis) > 1 === isSwept)
      .map(({ key, unit }) => `${point?.[key] ?? ""}${unit}`)
      .join(", ");
  const settings = [
    ...listsBy(
      points.toSorted((a, b) => a[x.key] - b[x.key]),
      (point) => words(point, true),
    ),
  ];
  const line = (name: string, own: readonly Point[], j: number) => ({
    name,
    points: own.map((point) => [point[x.key], point.rows[j]?.pj_dbw ?? NaN] as const),
  });
  const rows = [...(points[0]?.rows ?? []).entries()];
  const yTitle = (mhz: number): string => `P_j (dBW in ${mhz} MHz)`;

  const panels =
    settings.length > 1
      ? rows.flatMap(([j, row]) =>
          chunks(settings, MOST_SERIES).map((some) => ({
            title: `At ${row.altitude_km} km`,
            yTitle: yTitle(row.ref_bandwidth_mhz),
            series: some.map(([name, own]) => line(name, own, j)),
          })),
        )
      : [...listsBy(rows, ([, row]) => row.ref_bandwidth_mhz)].flatMap(([mhz, alike]) =>
          chunks(alike, MOST_SERIES).map((some) => ({
            title: `From ${some[0]?.[1].altitude_km ?? ""} to ${some.at(-1)?.[1].altitude_km ?? ""} km`,
            yTitle: yTitle(mhz),
            series: some.map(([j, row]) =>
              line(`${row.altitude_km} km`, settings[0]?.[1] ?? [], j),
            ),
          })),
        );
  if (panels.length > MOST_PANELS)
    throw new CannotRunError(
      `The plot would have ${panels.length} panels. Sweep fewer values, or pick altitudes, as with --set altitudesKm=4,10.`,
    );
  return sweepSvg({
    title: [title, words(points[0], false)].filter(Boolean).join(", "),
    xTitle: x.title,
    panels,
  });
}
