import { OXYGEN_LINES, WATER_VAPOUR_LINES } from "./p676-lines.js";
import type { Air } from "./p835-atmosphere.js";

// Rec. ITU-R P.676-13 Annex 1 § 1, in its own symbols: p and e in hPa, θ = 300 / T, f in GHz.

/** Spectral lines as one parcel of air shapes them: for each f0, S, the width and δ, in a row. */
type ShapedLines = Float64Array;
const VALUES_PER_LINE = 4;

// A path has some 100,000 powers of θ, and `**` takes three times as long as exp(x ln θ).
// Its 60,000 lines are taken apart by index, since `[f0, a1]` would start an iterator for each.

function oxygenLines(p: number, e: number, theta: number): ShapedLines {
  const lnTheta = Math.log(theta);
  const thetaCubed = Math.exp(3 * lnTheta);
  const thetaTo08 = Math.exp(0.8 * lnTheta);
  const lines = new Float64Array(VALUES_PER_LINE * OXYGEN_LINES.length);
  let at = 0;
  for (const { 0: centreGhz, 1: a1, 2: a2, 3: a3, 4: a4, 5: a5, 6: a6 } of OXYGEN_LINES) {
    const widthGhz = a3 * 1e-4 * (p * Math.exp((0.8 - a4) * lnTheta) + 1.1 * e * theta);
    lines[at++] = centreGhz;
    lines[at++] = a1 * 1e-7 * p * thetaCubed * Math.exp(a2 * (1 - theta));
    lines[at++] = Math.sqrt(widthGhz * widthGhz + 2.25e-6); // With Zeeman splitting.
    lines[at++] = (a5 + a6 * theta) * 1e-4 * (p + e) * thetaTo08;
  }
  return lines;
}

function waterVapourLines(p: number, e: number, theta: number): ShapedLines {
  const lnTheta = Math.log(theta);
  const thetaTo35 = Math.exp(3.5 * lnTheta);
  const lines = new Float64Array(VALUES_PER_LINE * WATER_VAPOUR_LINES.length);
  let at = 0;
  for (const { 0: centreGhz, 1: b1, 2: b2, 3: b3, 4: b4, 5: b5, 6: b6 } of WATER_VAPOUR_LINES) {
    const widthGhz = b3 * 1e-4 * (p * Math.exp(b4 * lnTheta) + b5 * e * Math.exp(b6 * lnTheta));
    const dopplerGhz2 = (2.1316e-12 * centreGhz * centreGhz) / theta;
    lines[at++] = centreGhz;
    lines[at++] = b1 * 0.1 * e * thetaTo35 * Math.exp(b2 * (1 - theta));
    lines[at++] = 0.535 * widthGhz + Math.sqrt(0.217 * widthGhz * widthGhz + dopplerGhz2);
    lines[at++] = 0;
  }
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
function dryContinuum(p: number, e: number, theta: number): (f: number) => number {
  const widthGhz = 5.6e-4 * (p + e) * theta ** 0.8;
  return (f) => {
    const debye = 6.14e-5 / (widthGhz * (1 + (f / widthGhz) * (f / widthGhz)));
    const nitrogen = (1.4e-12 * p * theta * Math.sqrt(theta)) / (1 + 1.9e-5 * f * Math.sqrt(f));
    return f * p * (theta * theta) * (debye + nitrogen);
  };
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
  const continuum = dryContinuum(p, e, theta);
  return (f) => ({
    oxygenDbPerKm: 0.182 * f * (lineSum(oxygen, f) + continuum(f)),
    waterDbPerKm: 0.182 * f * lineSum(water, f),
  });
}
