const POWER_OF_TEN_MHZ: Readonly<Record<string, number>> = { H: -6, K: -3, M: 0, G: 3 };

// Three digits and a letter. The first character is neither zero nor K, M or G.
const BANDWIDTH = /^(?=[1-9H])(\d{0,3})([HKMG])(\d{0,3})$/;

/**
 * Radio Regulations Appendix 1: the necessary bandwidth in the first four characters of a
 * designator, where the letter stands for the decimal point. Null if they do not hold one.
 */
export function emissionBandwidthMhz(designator: string): number | null {
  const code = designator.slice(0, 4);
  const [, whole = "", letter = "", fraction = ""] = BANDWIDTH.exec(code) ?? [];
  const exponent = POWER_OF_TEN_MHZ[letter];
  if (exponent === undefined || code.length < 4) return null;
  const bandwidthMhz = Number(`${whole}.${fraction}e${exponent}`);
  return bandwidthMhz > 0 ? bandwidthMhz : null;
}

/** Whether a further digit follows the bandwidth, as in 20M048G7W, where the class should start. */
export const hasLongBandwidth = (designator: string): boolean => /\d/.test(designator.charAt(4));

/** Allows for a designator's three digits, which can round it up by 1 %. */
export function isWiderThan(designator: string, bandwidthKhz: number): boolean {
  return (emissionBandwidthMhz(designator) ?? 0) * 1000 > bandwidthKhz * 1.01;
}
