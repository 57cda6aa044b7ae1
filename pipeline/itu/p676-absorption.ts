import { OXYGEN_LINES, WATER_VAPOUR_LINES } from "./p676-lines.js";
import type { Air } from "./p835-atmosphere.js";

// Rec. ITU-R P.676-13 Annex 1 § 1, in its own symbols: p and e in hPa, θ = 300 / T, f in GHz.

/** A spectral line as the pressure and temperature of one parcel of air shape it. */
interface ShapedLine {
  readonly centreGhz: number;
  readonly strength: number;
  readonly widthGhz: number;
  readonly interference: number;
}

function oxygenLines(p: number, e: number, theta: number): ShapedLine[] {
  return OXYGEN_LINES.map(([centreGhz, a1, a2, a3, a4, a5, a6]) => {
    const widthGhz = a3 * 1e-4 * (p * theta ** (0.8 - a4) + 1.1 * e * theta);
    return {
      centreGhz,
      strength: a1 * 1e-7 * p * theta ** 3 * Math.exp(a2 * (1 - theta)),
      widthGhz: Math.sqrt(widthGhz ** 2 + 2.25e-6), // Zeeman splitting
      interference: (a5 + a6 * theta) * 1e-4 * (p + e) * theta ** 0.8,
    };
  });
}

function waterVapourLines(p: number, e: number, theta: number): ShapedLine[] {
  return WATER_VAPOUR_LINES.map(([centreGhz, b1, b2, b3, b4, b5, b6]) => {
    const widthGhz = b3 * 1e-4 * (p * theta ** b4 + b5 * e * theta ** b6);
    const dopplerGhz2 = (2.1316e-12 * centreGhz ** 2) / theta;
    return {
      centreGhz,
      strength: b1 * 0.1 * e * theta ** 3.5 * Math.exp(b2 * (1 - theta)),
      widthGhz: 0.535 * widthGhz + Math.sqrt(0.217 * widthGhz ** 2 + dopplerGhz2),
      interference: 0,
    };
  });
}

/** Σ S F. */
function lineSum(lines: readonly ShapedLine[], f: number): number {
  let sum = 0;
  for (const { centreGhz, strength, widthGhz: w, interference: d } of lines) {
    const below = centreGhz - f;
    const above = centreGhz + f;
    const shape =
      (w - d * below) / (below * below + w * w) + (w - d * above) / (above * above + w * w);
    sum += strength * (f / centreGhz) * shape;
  }
  return sum;
}

/** N_D: the Debye spectrum of oxygen and the absorption that pressure induces in nitrogen. */
function dryContinuum(p: number, e: number, theta: number, f: number): number {
  const widthGhz = 5.6e-4 * (p + e) * theta ** 0.8;
  const debye = 6.14e-5 / (widthGhz * (1 + (f / widthGhz) ** 2));
  const nitrogen = (1.4e-12 * p * theta ** 1.5) / (1 + 1.9e-5 * f ** 1.5);
  return f * p * theta ** 2 * (debye + nitrogen);
}

export interface SpecificAttenuation {
  readonly oxygenDbPerKm: number;
  readonly waterDbPerKm: number;
}

/** The specific attenuation of this air at any frequency. The lines are shaped only once. */
export function spectrumOf(air: Air): (frequencyGhz: number) => SpecificAttenuation {
  const { dryPressureHpa: p, vapourPressureHpa: e } = air;
  const theta = 300 / air.temperatureK;
  const oxygen = oxygenLines(p, e, theta);
  const water = waterVapourLines(p, e, theta);
  return (f) => ({
    oxygenDbPerKm: 0.182 * f * (lineSum(oxygen, f) + dryContinuum(p, e, theta, f)),
    waterDbPerKm: 0.182 * f * lineSum(water, f),
  });
}
