/** As toFixed, but never "-0.00". */
export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return value < 0 && Number(text) === 0 ? text.slice(1) : text;
}

/** A power that is already rounded down to 0.001 dB, rounded further down to be shown. */
export function downTo(db: number, decimals: number): number {
  return Math.floor(Math.round(db * 1e3) / 10 ** (3 - decimals)) / 10 ** decimals + 0;
}

/** A filed value with at least one decimal, as the Recommendation prints them: -66.0, 6.0, 0.128. */
export function filed(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(Number(value.toPrecision(10)));
}

/** For people, not programs: the minus sign of print. */
export function typeset(number: string): string {
  return number.replace("-", "−");
}

/** An arrival angle. "0.3+" is the angle just above a breakpoint of the mask. */
export function angle(deg: number): string {
  const rounded = Number(deg.toFixed(6));
  return deg > rounded && deg - rounded < 2e-9 ? `${rounded}+` : String(rounded);
}

export function longitude(deg: number): string {
  return `${Math.abs(deg)}° ${deg < 0 ? "W" : "E"}`;
}

export function latitude(deg: number): string {
  return `${Math.abs(deg)}° ${deg < 0 ? "S" : "N"}`;
}
