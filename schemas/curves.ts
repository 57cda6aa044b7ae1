import type { GroupResult } from "./result.js";

/** The pfd at the ground when the aircraft transmits P_j, against one mask, for plotting. */
export interface PfdPanel {
  readonly mask: "table5" | "table6";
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

/** The curves that go with a Table 7, and the group whose antennas they are drawn for. */
export interface GroundPfd {
  readonly group: GroupResult;
  readonly panels: readonly PfdPanel[];
}
