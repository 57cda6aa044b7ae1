/** The pfd at the ground when the aircraft transmits P_j, against one mask, for plotting. */
export interface PfdPanel {
  readonly maskName: string;
  readonly refBandwidthMhz: number;
  readonly deltasDeg: readonly number[];
  readonly limitDbwM2: readonly number[];
  readonly curves: readonly {
    readonly altitudeKm: number;
    readonly pfdDbwM2: readonly number[];
    readonly bindingDeltaDeg: number;
    readonly bindingPfdDbwM2: number;
  }[];
}
