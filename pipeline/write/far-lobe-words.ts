import type { FarLobe } from "../../schemas/far-lobe.js";

/** What stands beside limits that a far lobe makes unsafe. */
export const farLobeWords = ({ pattern, excessDb }: FarLobe): string =>
  `For the far lobe of ${pattern}, these limits are up to ${excessDb.toFixed(1)} dB too high in some azimuths. Fly by the power table of aesim schedule.`;
