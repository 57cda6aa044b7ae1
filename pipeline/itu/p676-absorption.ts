import { OXYGEN_LINES, WATER_VAPOUR_LINES } from "./p676-lines.js";
import type { Air } from "./p835-atmosphere.js";

// Rec. ITU-R P.676-13 Annex 1 § 1, in its own symbols: p and e in hPa, θ = 300 / T, f in GHz.

/** Spectral lines as one parcel of air shapes them: for each f0, S, the width and δ, in a row. */
type ShapedLines = Float64Array;
const VALUES_PER_LINE = 4;

/** θ to any power. A path has some 100,000 of these, and `**` takes three times as long. */
function powersOf(theta: number): (exponent: number) => number {
  const logTheta = Math.log(theta);
  return (exponent) => Math.exp(exponent * logTheta);
}

function oxygenLines(p: number, e: number, theta: number): ShapedLines {
  const thetaTo = powersOf(theta);
  const lines = new Float64Array(VALUES_PER_LINE * OXYGEN_LINES.length);
  OXYGEN_LINES.forEach(([centreGhz, a1, a2, a3, a4, a5, a6], i) => {
    const strength = a1 * 1e-7 * p * thetaTo(3) * Math.exp(a2 * (1 - theta));
    const widthGhz = a3 * 1e-4 * (p * thetaTo(0.8 - a4) + 1.1 * e * theta);
    const zeemanWidthGhz = Math.sqrt(widthGhz * widthGhz + 2.25e-6);
    const interference = (a5 + a6 * theta) * 1e-4 * (p + e) * thetaTo(0.8);
    lines.set([centreGhz, strength, zeemanWidthGhz, interference], VALUES_PER_LINE * i);
  });
  return lines;
}

function waterVapourLines(p: number, e: number, theta: number): ShapedLines {
  const thetaTo = powersOf(theta);
  const lines = new Float64Array(VALUES_PER_LINE * WATER_VAPOUR_LINES.length);
  WATER_VAPOUR_LINES.forEach(([centreGhz, b1, b2, b3, b4, b5, b6], i) => {
    const strength = b1 * 0.1 * e * thetaTo(3.5) * Math.exp(b2 * (1 - theta));
    const widthGhz = b3 * 1e-4 * (p * thetaTo(b4) + b5 * e * thetaTo(b6));
    const dopplerGhz2 = (2.1316e-12 * centreGhz * centreGhz) / theta;
    const dopplerWidthGhz = 0.535 * widthGhz + Math.sqrt(0.217 * widthGhz * widthGhz + dopplerGhz2);
    lines.set([centreGhz, strength, dopplerWidthGhz, 0], VALUES_PER_LINE * i);
  });
  return lines;
}

/** Σ S F. */
function lineSum(lines: ShapedLines, f: number): number {
  let sum = 0;
  for (let i = 0; i < lines.length; i += VALUES_PER_LINE) {
    const centreGhz = lines[i] ?? NaN;
    const strength = lines[i + 1] ?? NaN;
    const w = lines[i + 2] ?? NaN;
    const d = lines[i + 3] ?? NaN;
    const below = centreGhz - f;
    const above = centreGhz + f;
    // F = (f / f0) [(w − d below) / (below² + w²) + (w − d above) / (above² + w²)], in one division.
    const belowGhz2 = below * below + w * w;
    const aboveGhz2 = above * above + w * w;
    const shape = (w - d * below) * aboveGhz2 + (w - d * above) * belowGhz2;
    sum += (strength * f * shape) / (centreGhz * belowGhz2 * aboveGhz2);
  }
  return sum;
}

/** N_D: the Debye spectrum of oxygen and the absorption that pressure induces in nitrogen. */
function dryContinuum(p: number, e: number, theta: number, f: number): number {
  const widthGhz = 5.6e-4 * (p + e) * theta ** 0.8;
  const debye = 6.14e-5 / (widthGhz * (1 + (f / widthGhz) ** 2));
  const nitrogen = (1.4e-12 * p * theta * Math.sqrt(theta)) / (1 + 1.9e-5 * f * Math.sqrt(f));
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
