/** The altitudes for which a power can be worked out. */
export const ALTITUDE_RANGE_KM = { least: 0.001, most: 20 } as const;

/** A flight level is 100 ft. */
export const KM_PER = { km: 1, m: 0.001, ft: 0.000_304_8, FL: 0.030_48 } as const;
export type AltitudeUnit = keyof typeof KM_PER;

/** An altitude as its user wrote it. */
export interface Altitude {
  readonly value: number;
  readonly unit: AltitudeUnit;
}

/** Rounding keeps 3000 m from landing a hair above a boundary at 3 km. */
const tidy = (value: number): number => Number(value.toPrecision(12));

export const inUnit = ({ value, unit }: Altitude, other: AltitudeUnit): number =>
  tidy((value * KM_PER[unit]) / KM_PER[other]);

export const kmOf = (altitude: Altitude): number => inUnit(altitude, "km");

/** Rounded down to 0.001 ft. */
export const feetOf = (km: number): number => Math.floor(tidy((km / KM_PER.ft) * 1000)) / 1000;

/** "3000 ft", "FL050", "12 km". */
export const altitudeWords = ({ value, unit }: Altitude): string =>
  unit === "FL" ? `FL${String(value).padStart(3, "0")}` : `${value} ${unit}`;
