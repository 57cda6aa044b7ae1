// E.i.r.p. is the power at the antenna's input times the antenna's gain (Radio Regulations No. 1.161).

/** The field that gives each end of an emission's range as e.i.r.p. */
export const EIRP_FIELD_OF = { pwr_ds_min: "eirp_ds_min", pwr_ds_max: "eirp_ds_max" } as const;
export const POWER_FIELDS = ["pwr_ds_min", "pwr_ds_max"] as const;

/** Fourteen digits drop the error of the subtraction: −32.2 less 37.5 is −69.7, not a hair less. */
export const inputDensityDbwHz = (eirpDbwHz: number, gainDbi: number): number =>
  Number((eirpDbwHz - gainDbi).toPrecision(14));

/**
 * No filed density reaches 0 dB(W/Hz). This is that bound at the antenna's input, which lies lower
 * for a maximum that is filed as e.i.r.p.
 */
export const maximumUnderDbwHz = (emission: {
  pwr_ds_max: number | null;
  eirp_ds_max?: number | undefined;
}): number =>
  emission.eirp_ds_max === undefined ? 0 : (emission.pwr_ds_max ?? NaN) - emission.eirp_ds_max;
